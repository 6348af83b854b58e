/**
 * Splits SpecTec into tokens. Comments, and the marks that tell the typesetter where to break a line, are dropped.
 * A hint is one token, since its expression is for other tools.
 *
 * @module
 */
import { SpecTecError } from '../errors.js';
import type { Location } from '../errors.js';

export interface Token extends Location {
  /** `escaped` is an operator behind a backquote, which makes it a plain atom. */
  readonly kind: 'word' | 'def' | 'number' | 'text' | 'sign' | 'escaped' | 'hint' | 'end';
  /** A text without its quotes and escapes, a hint without `hint(` and `)`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const subscriptable = ['~>*', '==', '~~', '->', '=>', '~>', '<<', '>>', '|-', '-|', ':', '='];
const operators = String.raw`<=> ==> =/= </- =++ ... _|_ ^|^ (/\) (\/) (!) (?) (+) (*) (++) /\ \/ <: :> := <= >= <- ++ +- -+ -- || ..`;

const anyOf = (texts: readonly string[]): string =>
  texts
    .toSorted((a, b) => b.length - a.length)
    .map((text) => text.replace(/[^\w]/g, '\\$&'))
    .join('|');

const long = anyOf([...operators.split(' '), ...subscriptable.flatMap((sign) => [sign, `${sign}_`])]);

const lexeme = new RegExp(
  [
    String.raw`(?<skip>\s+|;;.*|-{3,}|\\(?=[^\S\n]*(?:;;.*)?$))`,
    String.raw`(?<comment>\(;)`,
    String.raw`(?<hint>hint\()`,
    String.raw`(?<text>"(?:[^"\\\n]|\\.)*")`,
    String.raw`(?<number>0x[\dA-Fa-f]+|U\+[\dA-F]+|\x60?\d+)`,
    String.raw`(?<sign>${long}|\x60[([{]|[-+*/\\^?~<>|,.;()[\]{}]|\$(?![A-Za-z_]))`,
    String.raw`(?<word>\x60?[A-Za-z_][\w']*)`,
    String.raw`(?<def>\$[A-Za-z_][\w']*)`,
    String.raw`(?<escaped>\x60(?:${long}|\^[?+*]|[-+*/\\~<>|,.;]))`,
  ].join('|'),
  'my',
);

const kinds = ['word', 'sign', 'def', 'number', 'text', 'escaped', 'hint'] as const;
const escapes: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

const unescape = (quoted: string): string =>
  quoted.slice(1, -1).replace(/\\(.)/g, (_, c: string) => escapes[c] ?? c);

/** The tokens of a file, of which the last is `end`. */
export function tokenize(file: string, source: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart, counted] = [1, 0, 0];

  function locate(offset: number): Location {
    for (; counted < offset; counted++)
      if (source[counted] === '\n') [line, lineStart] = [line + 1, counted + 1];
    return { file, line, column: offset - lineStart + 1 };
  }

  /** The offset after the mark that closes what opens at `start`. Other marks, such as strings, are passed over. */
  function endOf(what: string, start: number, marks: RegExp, open: string, close: string): number {
    marks.lastIndex = start;
    for (let depth = 0, mark; (mark = marks.exec(source));)
      if (mark[0] === open) depth++;
      else if (mark[0] === close && --depth === 0) return marks.lastIndex;
    throw new SpecTecError(locate(start), `unclosed ${what}`);
  }

  for (let start = source.startsWith('\ufeff') ? 1 : 0, end; start < source.length; start = end) {
    lexeme.lastIndex = start;
    const groups = lexeme.exec(source)?.groups;
    if (groups === undefined) {
      const found = String.fromCodePoint(source.codePointAt(start) ?? 0);
      throw new SpecTecError(
        locate(start),
        found === '"' ? 'unclosed string' : `illegal character ${JSON.stringify(found)}`,
      );
    }
    end = lexeme.lastIndex;
    if (groups.comment !== undefined) end = endOf('comment', start, /\(;|;\)/g, '(;', ';)');
    if (groups.hint !== undefined) end = endOf('hint', start, /"(?:[^"\\\n]|\\.)*"|[()]/g, '(', ')');
    const kind = groups.skip === undefined ? kinds.find((each) => groups[each] !== undefined) : undefined;
    if (kind === undefined) continue;
    const written = source.slice(start, end);
    const text =
      kind === 'text'
        ? unescape(written)
        : kind === 'hint'
          ? written.slice(5, -1)
          : kind === 'escaped'
            ? written.slice(1)
            : written;
    const { column } = locate(start);
    tokens.push({ kind, text, start, end, file, line, column });
  }
  tokens.push({ kind: 'end', text: '', start: source.length, end: source.length, ...locate(source.length) });
  return tokens;
}
