/** Deletes each `)` of a module in turn, and judges what the parser then says. */
import { lineAndColumn } from '../../src/text/lines.js';
import { refusal } from './reading.js';

/** Strings and comments are matched so as to be passed over. A text with nested block comments will not do. */
const pieces = /"(?:[^"\\]|\\.)*"|;;.*|\(;[^]*?;\)|[()]/g;

/**
 * A deletion is `exact` if the error points at the form that lost its `)`. In `)))` each deletion gives the same
 * text, so any form that the run closes counts. It is `near` if the line that the message names is right.
 */
export function deletions(text: string): { line: number; exact: boolean; near: boolean; message: string }[] {
  const open: number[] = [];
  const forms: { start: number; close: number }[] = [];
  for (const { 0: piece, index } of text.matchAll(pieces)) {
    if (piece === '(') open.push(index);
    else if (piece === ')') forms.push({ start: open.pop()!, close: index });
  }
  return forms.map(({ close }) => {
    const { span, message } = refusal(text.slice(0, close) + text.slice(close + 1));
    const blamed = forms.find(({ start }) => start === span!.start);
    const between = blamed && text.slice(Math.min(blamed.close, close), Math.max(blamed.close, close));
    const { line } = lineAndColumn(text, close);
    const exact = between !== undefined && /^[\s)]*$/.test(between);
    return { line, exact, near: exact || message.includes(`at line ${line},`), message };
  });
}
