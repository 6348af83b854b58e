/**
 * The parser's place among the tokens of a file.
 *
 * @module
 */
import type { Written } from '../core.js';
import { SpecTecError } from '../errors.js';
import { tokenize } from './lexer.js';
import type { Token } from './lexer.js';
import { stemsOf } from './surface.js';

/** Deeper brackets than this are refused, since the parser and the elaborator recurse. */
const deepest = 100;

export class Cursor {
  /** Capitalised names that a `syntax` or a `var` has made variables, in this file or an earlier one. */
  readonly declared: Set<string>;
  /** The same for the parameters of the definition at hand. */
  readonly parameters = new Set<string>();
  /** What `+-` stands for, and whether the definition at hand has one. */
  readonly alternate = { plus: true, seen: false };
  position = 0;
  readonly #source: string;
  readonly #tokens: readonly Token[];
  readonly #hints: readonly Token[];
  readonly #end: Token;
  #depth = 0;

  constructor(file: string, source: string, declared: Set<string>) {
    const all = tokenize(file, source);
    this.declared = declared;
    this.#source = source;
    this.#tokens = all.filter(({ kind }) => kind !== 'hint');
    this.#hints = all.filter(({ kind }) => kind === 'hint');
    // The lexer always gives `end`.
    this.#end = all.at(-1) as Token;
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.position + ahead] ?? this.#end;
  }

  next(): Token {
    return this.#tokens[this.position++] ?? this.#end;
  }

  /** Whether this sign or word comes next. */
  at(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'sign' || token.kind === 'word');
  }

  /** Whether the token follows the one before without a space. */
  touches(ahead = 0): boolean {
    return this.peek(ahead).start === this.peek(ahead - 1).end;
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.position++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`"${text}"`);
  }

  /** A word, without its backquote. */
  word(what: string): string {
    if (this.peek().kind !== 'word') this.fail(what);
    return this.next().text.replace('`', '');
  }

  fail(expected: string): never {
    const token = this.peek();
    const found =
      token.kind === 'end'
        ? 'the end of the file'
        : JSON.stringify(this.#source.slice(token.start, token.end));
    throw new SpecTecError(token, `expected ${expected}, found ${found}`);
  }

  isVariable(word: string): boolean {
    if (/^([a-z]|`[A-Z_])/.test(word)) return true;
    return [...stemsOf(word.replace('`', ''))].some(
      (stem) => this.declared.has(stem) || this.parameters.has(stem),
    );
  }

  nested<T>(read: () => T): T {
    if (++this.#depth > deepest) throw new SpecTecError(this.peek(), `nested more than ${deepest} deep`);
    const result = read();
    this.#depth--;
    return result;
  }

  /** Items with commas between them, up to and including `close`. A last comma is allowed. */
  commaList<T>(close: string, read: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(close)) {
      items.push(read());
      if (!this.accept(',') && !this.at(close)) this.fail(`"," or "${close}"`);
    }
    return items;
  }

  /** What has been read since `first`. */
  since(first: Token): Written {
    const { file, line, column } = first;
    return { at: { file, line, column }, text: this.#source.slice(first.start, this.peek(-1).end) };
  }

  hintsSince(first: Token): string[] {
    const limit = this.peek().start;
    return this.#hints.filter(({ start }) => start > first.start && start < limit).map(({ text }) => text);
  }
}
