/**
 * The piece of a line that a diagnostic shows.
 *
 * @module
 */
import type { Span } from '../../syntax/positions.js';
import { printable } from '../io/output.js';

/** How many UTF-16 units of a long line are shown before the fault, and in all. */
const shownBefore = 60;
const shownInAll = 120;

const isLowSurrogate = (text: string, at: number): boolean => (text.charCodeAt(at) & 0xfc00) === 0xdc00;

const shown = (text: string): string => printable(text.replaceAll('\t', '    '));

const combining = /[\p{Mn}\p{Me}\p{Cf}]/u;
const wide =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/u;

/** The cells that a terminal gives to the text. */
function cells(text: string): number {
  let count = 0;
  for (const character of text) count += combining.test(character) ? 0 : wide.test(character) ? 2 : 1;
  return count;
}

/** The line on which `span` starts, cut if it is long, and the cells to underline in it. */
export function excerpt(text: string, span: Span): { text: string; indent: number; width: number } {
  const whole = (at: number): number => (isLowSurrogate(text, at) ? at + 1 : at);
  // It does not matter where a line begins or ends beyond what is shown.
  const lead = text.slice(Math.max(0, span.start - shownInAll - 2), span.start);
  const lineStart = span.start - lead.length + lead.search(/[^\r\n]*$/);
  const rest = text.slice(span.start, span.start + shownInAll + 2).search(/[\r\n]|$/);
  const lineEnd = span.start + rest;
  const from =
    lineEnd - lineStart <= shownInAll ? lineStart : whole(Math.max(lineStart, span.start - shownBefore));
  const to = Math.min(lineEnd, whole(from + shownInAll));
  const before = (from > lineStart ? '…' : '') + shown(text.slice(from, span.start));
  return {
    text: before + shown(text.slice(span.start, to)) + (to < lineEnd ? '…' : ''),
    indent: cells(before),
    width: Math.max(1, cells(shown(text.slice(span.start, Math.min(span.end, to))))),
  };
}
