/**
 * Where a command that cannot be read ends, so that the script can go on at the next.
 *
 * @module
 */
import { looseTokens } from '../../text/loose-tokens.js';

const commandWord = /^(?:assert_\w+|register|module|invoke|get|script|input|output|thread|wait)$/;
/** What an assertion holds first. */
const subjectWord = /^(?:module|invoke|get)$/;

/** Where the first command from `from` on begins that is in no group. */
export function nextCommand(text: string, from: number): number | undefined {
  let depth = 0;
  for (const token of looseTokens(text, from)) {
    if (token.kind === 'open' && depth++ === 0 && commandWord.test(token.text)) return token.start;
    if (token.kind === 'close') depth--;
  }
  return undefined;
}

/**
 * The end of the command at `start`: its closing parenthesis, or else its last token before what can only be
 * another command. Text that stands between commands goes on up to the next parenthesis that opens.
 */
export function commandEnd(text: string, start: number): number {
  const tokens = looseTokens(text, start);
  const { done, value: first } = tokens.next();
  if (done) return text.length;
  const holdsCommands = first.text === 'script' || first.text === 'thread';
  const isStray = first.kind !== 'open' && !commandWord.test(first.text);
  let awaitsSubject = first.text.startsWith('assert_');
  let [depth, end, annotationDepth] = [1, first.end, Infinity];
  for (const { kind, text: head, leads, indent, end: tokenEnd } of tokens) {
    if (kind === 'open') {
      if (isStray) return end;
      const isSubject = awaitsSubject && subjectWord.test(head);
      const isCommand = commandWord.test(head) && !isSubject && !holdsCommands;
      if (isCommand && (depth < annotationDepth || (leads && indent <= first.indent))) return end;
      depth++;
      if (head.startsWith('@')) annotationDepth = Math.min(annotationDepth, depth);
      else awaitsSubject = false;
    } else if (kind === 'close' && !isStray) {
      if (depth === annotationDepth) annotationDepth = Infinity;
      if (--depth === 0) return tokenEnd;
    }
    end = tokenEnd;
  }
  return end;
}

/** About how many commands a text holds after its own, be they in a subscript, or in an unclosed comment or string. */
export function commandsWithin(text: string): number {
  const heads = Array.from(text.matchAll(/;;.*|\(\s*(\w+)(?=[\s)])/g), ({ 1: head = '', index }) => ({
    head,
    index,
  })).filter(({ head }) => commandWord.test(head));
  const isSubject = (head: string, i: number): boolean =>
    subjectWord.test(head) && (heads[i - 1]?.head ?? text).startsWith('assert_');
  return heads.filter(({ head, index }, i) => index > 0 && !isSubject(head, i)).length;
}
