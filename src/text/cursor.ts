/**
 * A place in a text, with the small steps that every production takes and the errors that they give.
 *
 * @module
 */
import { MalformedError } from '../syntax/errors.js';
import { admitParts } from '../syntax/heap.js';
import type { Additions, Row } from '../syntax/instruction-table.js';
import type { Span } from '../syntax/positions.js';
import type { KnownProposal } from '../syntax/proposal-names.js';
import { adviceOn, belongsTo, isKnownAtom, proposalOfWord } from './keywords.js';
import { groupEnd, tokenAt } from './lexer.js';
import type { Token } from './lexer.js';
import { isNatural, readUnsigned } from './literals.js';
import type { LiteralFault } from './literals.js';
import { escapeUnprintable, stringBytes, stringName } from './strings.js';

/** One import of a field: where its name is, and where its type. */
export interface ImportItem {
  readonly name: string;
  /** The offset of the parenthesis that opens its type. */
  readonly type: number;
  /** Where it is written together with others. */
  readonly group?: object;
}

export interface TextAdditions extends Additions {
  /** Reads a form of import that 3.0 does not have, from after its module's name up to its `)`. Otherwise it reads nothing. */
  readonly Timports_?: (p: Cursor) => ImportItem[] | undefined;
}

/** Reads tokens on demand, one ahead at most. */
export class Cursor {
  readonly source: string;
  /** The next token to be taken. */
  token: Token;
  /** The function that is being read, for errors. */
  func: number | undefined;
  /** The rows that a book adds to the instruction table. */
  readonly rows: readonly Row[];
  readonly added: TextAdditions;
  #ahead: Token | undefined;

  constructor(source: string, offset = 0, added: TextAdditions = {}) {
    this.source = source;
    this.rows = added.rows ?? [];
    this.added = added;
    this.token = tokenAt(source, offset);
  }

  /** The token after {@link token}. */
  get ahead(): Token {
    return (this.#ahead ??= tokenAt(this.source, this.token.end));
  }

  /** The keyword after the opening parenthesis that comes next, if that is what comes. */
  get head(): string | undefined {
    return this.token.kind === 'open' && this.ahead.kind === 'atom' ? this.ahead.text : undefined;
  }

  /** The atom that comes next, if one does. */
  get atom(): string | undefined {
    return this.token.kind === 'atom' ? this.token.text : undefined;
  }

  at(kind: Token['kind']): boolean {
    return this.token.kind === kind;
  }

  take(): Token {
    admitParts(1);
    const taken = this.token;
    this.token = this.ahead;
    this.#ahead = undefined;
    return taken;
  }

  /** Goes on from `offset`. */
  seek(offset: number): void {
    this.token = tokenAt(this.source, offset);
    this.#ahead = undefined;
  }

  /** Takes the keyword if it comes next. */
  accept(keyword: string): boolean {
    if (this.atom !== keyword) return false;
    this.take();
    return true;
  }

  /** Takes whichever of the keywords comes next. */
  acceptAny<K extends string>(keywords: readonly K[]): K | undefined {
    return keywords.find((keyword) => this.accept(keyword));
  }

  /** Takes `(keyword` if it comes next. */
  enter(keyword: string): boolean {
    if (this.head !== keyword) return false;
    this.take();
    this.take();
    return true;
  }

  /** Takes `(` and whichever of the keywords follows it. */
  enterAny<K extends string>(keywords: readonly K[]): K | undefined {
    return keywords.find((keyword) => this.enter(keyword));
  }

  /** Takes `)`, which must come next. */
  close(): Token {
    return this.at('close') ? this.take() : this.unexpected('`)`');
  }

  /** Takes the `)` after something that has been read, and gives that back. */
  closing<T>(contents: T): T {
    this.close();
    return contents;
  }

  /** The span of the parenthesised group that opens with `open`. */
  group(open: Token): Span {
    const end = groupEnd(this.source, open.start);
    if (end !== undefined) return { start: open.start, end };
    return this.fail('unexpected end of input: expected a `)` to match this `(`', open);
  }

  /** Takes the next token, or the whole group that it opens. */
  skip(): void {
    if (this.at('open')) this.seek(this.group(this.token).end);
    else this.take();
  }

  /** Takes an identifier if one comes next. */
  id(): Token | undefined {
    return this.at('id') ? this.take() : undefined;
  }

  name(): string {
    if (!this.at('string')) this.unexpected('a string');
    const token = this.take();
    return stringName(token.text) ?? this.fail('malformed UTF-8 encoding: a name must be UTF-8', token);
  }

  /**
   * Any number of strings, joined.
   *
   * @grammar Tdatastring
   */
  bytes(): Uint8Array {
    const spellings: string[] = [];
    while (this.at('string')) spellings.push(this.take().text);
    return stringBytes(spellings.join(''));
  }

  /** Takes a literal, given what it reads as. `what` describes it, as in "an i32". */
  literal<T>(value: T | LiteralFault, what: string, wording = 'constant out of range'): T {
    if (value === 'malformed') this.unexpected(what);
    if (value === 'out of range') this.fail(`${wording}: expected ${what}, found ${this.show(this.token)}`);
    this.take();
    return value;
  }

  u32(what: string): number {
    const text = this.atom ?? '';
    const value = /^\d{1,9}$/.test(text) ? text : readUnsigned(32, text);
    return Number(this.literal(value, what));
  }

  /** A token as it is written, made safe to show and cut short. */
  show({ start, end }: Span): string {
    const shown = this.source.slice(start, Math.min(end, start + 60));
    return escapeUnprintable(shown) + (end - start > 60 ? '...' : '');
  }

  fail(message: string, { start, end }: Span = this.token, custom = false): never {
    throw new MalformedError(message, { start, end }, { func: this.func, custom });
  }

  /** Refuses the next token; for a parenthesis, the word after it says more. */
  unexpected(expected: string, advice?: string, proposal = this.#proposalOfNext()): never {
    const opens = this.at('open') && (this.ahead.kind === 'atom' || this.ahead.kind === 'annotation');
    const token = opens ? this.ahead : this.token;
    if (token.kind === 'annotation') {
      const place =
        token.text === 'name'
          ? "once, after a definition's keyword and identifier"
          : 'among the fields of a module';
      this.fail(`misplaced @${token.text} annotation: it may stand ${place}`, token, true);
    }
    if (token.kind === 'end') this.fail(`unexpected end of input: expected ${expected}`);
    const isUnknown = token.kind === 'atom' && !this.knows(token.text);
    const mayBeSlip = token.kind === 'atom' && !this.#isAdded(token.text);
    const remark =
      (proposal && belongsTo(proposal)) ?? (mayBeSlip ? adviceOn(token.text) : undefined) ?? advice;
    const message = isUnknown
      ? `unknown operator ${this.show(token)}: expected ${expected}`
      : `unexpected token: expected ${expected}, found \`${opens ? '(' : ''}${this.show(token)}\``;
    const whole = remark === undefined ? message : `${message}; ${remark}`;
    throw new MalformedError(whole, { start: token.start, end: token.end }, { func: this.func, proposal });
  }

  /** Whether an atom means something somewhere, by 3.0 or by the book. */
  knows(word: string): boolean {
    return isKnownAtom(word) || this.#isAdded(word);
  }

  #isAdded(word: string): boolean {
    const isOfRow = this.rows.some(({ mnemonic, firstBody }) => word === mnemonic || word === firstBody);
    return isOfRow || (this.added.memFields ?? []).some(({ name }) => name === word);
  }

  #proposalOfNext(): KnownProposal | undefined {
    const word = this.head ?? this.atom;
    const proposal = word === undefined || this.#isAdded(word) ? undefined : proposalOfWord(word);
    return this.added.enabled?.some((name) => name === proposal) ? undefined : proposal;
  }
}

/** Whether a token can be an index. */
export const isIndex = (token: Token): boolean =>
  token.kind === 'id' || (token.kind === 'atom' && token.text[0]! <= '9' && isNatural(token.text));
