/**
 * The lexical syntax: tokens, white space, comments and annotations.
 *
 * @module
 */
import { MalformedError } from '../syntax/errors.js';
import type { Span } from '../syntax/positions.js';
import { stringName } from './strings.js';

/**
 * An `atom` is a keyword, a number or a reserved word: what it must be depends on where it stands. Only
 * `@name` and `@custom` give an `annotation`, which spans all of it; any other annotation is white space.
 */
export interface Token extends Span {
  readonly kind: 'open' | 'close' | 'atom' | 'id' | 'string' | 'annotation' | 'end';
  /** An atom's spelling, the name of an identifier or annotation, or what is between a string's quotes. */
  readonly text: string;
}

const [TAB, LF, CR, SPACE, QUOTE, DOLLAR, OPEN, CLOSE, SEMICOLON, AT, BACKSLASH, DELETE] = [
  9, 10, 13, 32, 34, 36, 40, 41, 59, 64, 92, 127,
] as const;

/** @grammar Tidchar */
const idChars = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(code > SPACE && code < DELETE && !'"(),;[]{}'.includes(String.fromCharCode(code))),
);

/**
 * @grammar Tformat
 * @grammar Tnewline
 */
const isBlank = (code: number): boolean => code === SPACE || code === LF || code === TAB || code === CR;

const isVisible = (code: number): boolean => code > SPACE && code < DELETE;

const fault = (message: string, start: number, end = start + 1): MalformedError =>
  new MalformedError(message, { start, end });

const showCode = (code: number): string => `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;

/** What terminals, word processors and web pages leave in a text, by how it begins. */
const strays: readonly (readonly [RegExp, string])[] = [
  // eslint-disable-next-line no-control-regex -- the codes begin with an escape character
  [/^\x1b\[[\d;]*[mK]/, 'the text has terminal colour codes, so save it again with colour turned off'],
  [/^[\u2018-\u201f]/, 'that is a curly quote, write `"`'],
  [/^[\u2010-\u2015\u2212]/, 'that is a typographic dash, write `-`'],
  [/^\p{Zs}/u, 'that is a no-break or other special space, write a plain one'],
  [/^[\u00ad\u200b-\u200f\u2060]/, 'that character is invisible, delete it'],
];

function illegalCharacter(source: string, at: number): MalformedError {
  const code = source.codePointAt(at)!;
  const what = code === 0xfeff ? 'a byte-order mark' : showCode(code);
  const advice = strays.find(([pattern]) => pattern.test(source.slice(at, at + 40)))?.[1];
  return fault(
    `illegal character: ${what} cannot stand outside a string or comment${advice ? `; ${advice}` : ''}`,
    at,
    at + (code > 0xffff ? 2 : 1),
  );
}

/**
 * Refuses half a surrogate pair, which a JavaScript string can hold but which is not a character.
 *
 * @grammar Tsource
 * @grammar Tchar
 */
export function checkCharacters(source: string): void {
  const at = source.search(/\p{Surrogate}/u);
  if (at >= 0)
    throw fault(`malformed UTF-8 encoding: ${showCode(source.charCodeAt(at))} is no character`, at);
}

function idCharsEnd(source: string, start: number): number {
  let at = start;
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (code > DELETE || idChars[code] === 0) break;
    at++;
  }
  return at;
}

/**
 * Where the comment that starts at `start` ends; `start` itself if none does.
 *
 * @grammar Tcomment
 * @grammar Tlinecomment
 * @grammar Tlinechar
 * @grammar Teof
 * @grammar Tblockcomment
 * @grammar Tblockchar
 */
function commentEnd(source: string, start: number): number {
  if (source.charCodeAt(start + 1) !== SEMICOLON) return start;
  if (source.charCodeAt(start) === SEMICOLON) {
    let at = start + 2;
    while (at < source.length && source.charCodeAt(at) !== LF && source.charCodeAt(at) !== CR) at++;
    return at;
  }
  const end = blockCommentEnd(source, start);
  if (end === undefined) throw fault('unclosed comment: expected `;)`', start, start + 2);
  return end;
}

/** Nothing if the source ends first. */
export function blockCommentEnd(source: string, start: number): number | undefined {
  let at = start + 2;
  for (let depth = 1; depth > 0;) {
    if (at >= source.length) return undefined;
    const step = source.startsWith('(;', at) ? 1 : source.startsWith(';)', at) ? -1 : 0;
    depth += step;
    at += step === 0 ? 1 : 2;
  }
  return at;
}

const escape = /\\(?:[0-9a-fA-F]{2}|[tnr"'\\]|u\{([0-9a-fA-F_]+)\})/y;

function isScalarValue(digits: string): boolean {
  const code = parseInt(digits.replaceAll('_', ''), 16);
  return !/^_|__|_$/.test(digits) && (code < 0xd800 || (code >= 0xe000 && code < 0x110000));
}

/** Where the string that starts at `start` ends, or what is wrong with it. */
function stringEnd(source: string, start: number): number | MalformedError {
  for (let at = start + 1; ;) {
    const code = at < source.length ? source.charCodeAt(at) : LF;
    if (code === QUOTE) return at + 1;
    if (code === LF || code === CR) return fault('unclosed string: expected `"` on the same line', start, at);
    if (code < SPACE || code === DELETE)
      return fault(`illegal control character in string literal: write ${showCode(code)} as an escape`, at);
    if (code !== BACKSLASH || at + 1 === source.length) {
      at++;
      continue;
    }
    escape.lastIndex = at;
    const found = escape.exec(source);
    if (found === null)
      return fault(
        'illegal escape: expected t, n, r, ", \', \\, two hexadecimal digits or u{...}',
        at,
        at + 2,
      );
    if (found[1] !== undefined && !isScalarValue(found[1]))
      return fault('illegal escape: expected a Unicode scalar value', at, escape.lastIndex);
    at = escape.lastIndex;
  }
}

function checkedStringEnd(source: string, start: number): number {
  const end = stringEnd(source, start);
  if (typeof end !== 'number') throw end;
  return end;
}

/**
 * The offset after the parenthesis that closes the one at `start`, or nothing if the source ends first.
 * What is in between is checked as far as the lexical syntax goes, but makes no tokens.
 */
export function groupEnd(source: string, start: number): number | undefined {
  let depth = 0;
  for (let at = start; at < source.length;) {
    const code = source.charCodeAt(at);
    if (code === QUOTE) {
      const end = stringEnd(source, at);
      if (typeof end !== 'number')
        throw source.charCodeAt(at - 1) === DOLLAR ? noName(at - 1, '$', end) : end;
      at = end;
    } else if (code === OPEN || code === SEMICOLON) {
      const end = commentEnd(source, at);
      if (end === at && code === OPEN) depth++;
      at = Math.max(end, at + 1);
    } else if (isVisible(code) || isBlank(code)) {
      at++;
      if (code === CLOSE && --depth === 0) return at;
    } else throw illegalCharacter(source, at);
  }
  return undefined;
}

/**
 * The name after `$` or `(@`, which is plain or in quotes, and where it ends.
 *
 * @grammar Tid
 * @grammar Tannotid
 */
function nameAfter(source: string, start: number, sigil: '$' | '(@'): { text: string; end: number } {
  const from = start + sigil.length;
  const quotedEnd = source.charCodeAt(from) === QUOTE ? stringEnd(source, from) : undefined;
  const end = typeof quotedEnd === 'number' ? quotedEnd : idCharsEnd(source, from);
  const text = end === quotedEnd ? stringName(source.slice(from + 1, end - 1)) : source.slice(from, end);
  if (text === undefined) throw fault('malformed UTF-8 encoding: a name must be UTF-8', start, end);
  if (text !== '') return { text, end };
  throw noName(start, sigil, typeof quotedEnd === 'object' ? quotedEnd : undefined);
}

/** A sigil before a faulty string is a token by itself, so the suite's wording is that of an empty name. */
function noName(start: number, sigil: '$' | '(@', inString?: MalformedError): MalformedError {
  const what = sigil === '$' ? 'identifier' : 'annotation id';
  const cause = inString === undefined ? '' : `, found a faulty string (${inString.message})`;
  const message = `empty ${what}: expected a name directly after \`${sigil}\`${cause}`;
  return fault(message, start, start + sigil.length);
}

function annotation(source: string, start: number): Token {
  const { text, end: idEnd } = nameAfter(source, start, '(@');
  const end = groupEnd(source, start);
  if (end === undefined) throw fault('unclosed annotation: expected `)`', start, idEnd);
  return { kind: 'annotation', text, start, end };
}

/** The annotations of a text, whatever their ids, but for those inside others. */
export function* annotationsIn(source: string): Generator<Token> {
  const next = /"|[(;];|\(@/g;
  for (let found = next.exec(source); found !== null; found = next.exec(source)) {
    const { 0: opening, index } = found;
    if (opening === '(@') {
      const token = annotation(source, index);
      next.lastIndex = token.end;
      yield token;
    } else next.lastIndex = opening === '"' ? checkedStringEnd(source, index) : commentEnd(source, index);
  }
}

/** Where the contents of an annotation begin. */
export const annotationContents = (source: string, { start }: Token): number =>
  nameAfter(source, start, '(@').end;

/**
 * A token other than a parenthesis. It runs on to the next space, parenthesis or comment, so that
 * `"a""b"` is one reserved word and not two strings.
 *
 * @grammar Tkeyword
 * @grammar Treserved
 */
function word(source: string, start: number): Token {
  const first = source.charCodeAt(start);
  let kind: Token['kind'] = 'atom';
  let text: string;
  let end: number;
  if (first === DOLLAR) {
    kind = 'id';
    ({ text, end } = nameAfter(source, start, '$'));
  } else if (first === QUOTE) {
    kind = 'string';
    end = checkedStringEnd(source, start);
    text = source.slice(start + 1, end - 1);
  } else {
    end = idCharsEnd(source, start);
    text = source.slice(start, end);
  }
  let at = end;
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (!isVisible(code) || code === OPEN || code === CLOSE || source.startsWith(';;', at)) break;
    at = code === QUOTE ? checkedStringEnd(source, at) : at + 1;
  }
  if (at === start) throw illegalCharacter(source, at);
  return at === end
    ? { kind, text, start, end }
    : { kind: 'atom', text: source.slice(start, at), start, end: at };
}

// #region token
/**
 * The first token at or after `offset`.
 *
 * @grammar Ttoken
 * @grammar Tspace
 * @grammar Tannot
 */
export function tokenAt(source: string, offset: number): Token {
  let start = offset;
  while (start < source.length) {
    const code = source.charCodeAt(start);
    if (isBlank(code)) {
      start++;
      continue;
    }
    if (code === CLOSE) return { kind: 'close', text: ')', start, end: start + 1 };
    if (code !== OPEN && code !== SEMICOLON) return word(source, start);
    const afterComment = commentEnd(source, start);
    if (afterComment > start) start = afterComment;
    else if (code === SEMICOLON) return word(source, start);
    else if (source.charCodeAt(start + 1) !== AT) return { kind: 'open', text: '(', start, end: start + 1 };
    else {
      const token = annotation(source, start);
      if (token.text === 'name' || token.text === 'custom') return token;
      start = token.end;
    }
  }
  return { kind: 'end', text: '', start, end: start };
}
// #endregion token
