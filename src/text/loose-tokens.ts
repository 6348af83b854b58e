/**
 * Tokens of a text that may be malformed, for finding one's way past a fault. Nothing is refused here.
 *
 * @module
 */
import { MalformedError, orMalformed } from '../syntax/errors.js';
import type { Span } from '../syntax/positions.js';
import { blockCommentEnd, tokenAt } from './lexer.js';

export interface LooseToken extends Span {
  /** A comment is a token only if it is not closed. */
  readonly kind: 'open' | 'close' | 'word' | 'comment';
  /** A word's spelling; for an opening parenthesis, the word that follows it. */
  readonly text: string;
  /** The width of the white space that its line begins with. A tab is four wide. */
  readonly indent: number;
  /** Whether it is the first token of its line. */
  readonly leads: boolean;
}

const lineBreak = /[\n\r]|$/g;
const wordBreak = /[ \t\n\r()"]|;;|$/g;
const stringBreak = /["\\\n\r]|$/g;
const head = /[ \t\n\r]*([^\s()";]{0,64})/y;
const margin = /[ \t]*/y;

function search(pattern: RegExp, source: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(source)?.index ?? source.length;
}

function matchAt(pattern: RegExp, source: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(source);
}

/** A string that is not closed takes the rest of its line, but for the parentheses that end it. */
function stringEnd(source: string, start: number): number {
  let at = search(stringBreak, source, start + 1);
  while (source[at] === '\\')
    at = search(stringBreak, source, at + (/["\\]/.test(source[at + 1] ?? '') ? 2 : 1));
  if (source[at] === '"') return at + 1;
  while (' \t)'.includes(source[at - 1]!)) at--;
  return at;
}

function wordEnd(source: string, start: number): number {
  let at = search(wordBreak, source, start);
  while (source[at] === '"') at = search(wordBreak, source, stringEnd(source, at));
  return at;
}

/** The word at `from`, which may come after a few short comments and annotations. */
function headAt(source: string, from: number): string {
  const plain = matchAt(head, source, from)?.[1] ?? '';
  if (plain !== '' || !/^\s*(?:\([@;]|;;)/.test(source.slice(from, from + 80))) return plain;
  const token = orMalformed(() => tokenAt(source.slice(from, from + 1000), 0));
  return token instanceof MalformedError || token.kind !== 'atom' ? '' : token.text;
}

const indentAt = (source: string, lineStart: number): number =>
  (matchAt(margin, source, lineStart)?.[0] ?? '').replaceAll('\t', '    ').length;

/** The tokens from `from` on. An annotation is a group like any other, whose head begins with `@`. */
export function* looseTokens(source: string, from = 0): Generator<LooseToken, void> {
  let lineStart = from;
  while (source[lineStart - 1] === ' ' || source[lineStart - 1] === '\t') lineStart--;
  let [indent, leads] = [indentAt(source, lineStart), true];
  for (let start = from, end; start < source.length; start = end) {
    const char = source[start]!;
    end = start + 1;
    if (char === '\n' || char === '\r') [indent, leads] = [indentAt(source, end), true];
    else if (char === ';' && source[end] === ';') end = search(lineBreak, source, end);
    else if (char === '(' && source[end] === ';') {
      const closed = blockCommentEnd(source, start);
      end = closed ?? source.length;
      if (closed === undefined) yield { kind: 'comment', text: '', start, end, indent, leads };
    } else if (char !== ' ' && char !== '\t') {
      const kind = char === '(' ? 'open' : char === ')' ? 'close' : 'word';
      if (kind === 'word') end = wordEnd(source, start);
      const text = kind === 'open' ? headAt(source, end) : source.slice(start, end);
      yield { kind, text, start, end, indent, leads };
      leads = false;
    }
  }
}
