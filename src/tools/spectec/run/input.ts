/**
 * The input of a parse, and the expansions of the abbreviations in it. An expansion is put behind the input, so that a
 * position is always a number, and its end leads on to what follows the abbreviation.
 *
 * @module
 */
import { equal } from '../terms.js';
import type { Term } from '../terms.js';

/** For a grammar that says nothing of the space between its tokens. The input has `separator` after each. */
export interface Tokens {
  /** No terminal may match it: -1 will do. */
  readonly separator: number;
  /** Whether this grammar makes a token, or a part of one, rather than a phrase of tokens. */
  isLexical(grammar: string): boolean;
}

/** In an expansion, a symbol of which only the attribute is known. */
interface Placeholder {
  readonly grammar: string;
  readonly value: Term;
}

/** The token for the first placeholder. The others count down from it. */
const firstPlaceholder = -2;

export class Input {
  /** The furthest position of the input itself that has been looked at. */
  reached = 0;
  readonly tokens: Tokens | undefined;
  readonly #given: ArrayLike<number>;
  /** From the end of the input on. Nothing stands at that end, or at an expansion's. */
  readonly #behind: (number | undefined)[] = [undefined];
  readonly #starts = new Map<string, number>();
  /** From where an expansion begins to where its abbreviation does, and likewise for their ends. */
  readonly #origins = new Map<number, number | undefined>();
  readonly #jumps = new Map<number, number>();
  readonly #placeholders: Placeholder[] = [];

  constructor(given: ArrayLike<number>, tokens: Tokens | undefined) {
    this.#given = given;
    this.tokens = tokens;
  }

  at(position: number): number | undefined {
    const past = position - this.#given.length;
    if (past > 0) return this.#behind[past];
    if (position > this.reached) this.reached = position;
    return this.#given[position];
  }

  #onFrom(position: number): number {
    return position <= this.#given.length ? position : (this.#jumps.get(position) ?? position);
  }

  /** Where a production of `grammar` goes on after a terminal, or after the grammar `part`. A token must be read whole. */
  after(grammar: string, start: number, end: number, part?: string): number | undefined {
    const { tokens } = this;
    const isToken =
      tokens && end !== start && !tokens.isLexical(grammar) && (part === undefined || tokens.isLexical(part));
    if (!isToken) return this.#onFrom(end);
    return this.at(end) === tokens.separator ? this.#onFrom(end + 1) : undefined;
  }

  /** The tokens that were read on the way. An abbreviation is taken as it is written, unless `to` lies within its expansion. */
  between(from: number, to: number): number[] | undefined {
    const found: number[] = [];
    for (let position = from; position !== to; position = this.#onFrom(position + 1)) {
      const token = position < this.#given.length ? this.#given[position] : this.at(position);
      if (token === undefined) return this.#intoExpansion(from, to);
      found.push(token);
    }
    return found;
  }

  #intoExpansion(from: number, to: number): number[] | undefined {
    const [start = to, origin] = [...this.#origins].findLast(([start]) => start <= to) ?? [];
    const before = origin === undefined ? undefined : this.between(from, origin);
    return before?.concat(this.between(start, to) ?? []);
  }

  /** The position of an expansion of what stands in `place`. Without that it stands alone, and ends as the input does. */
  add(expansion: readonly number[], place?: readonly [from: number, to: number]): number {
    const key = `${expansion.join()} ${place?.join()}`;
    const known = this.#starts.get(key);
    if (known !== undefined) return known;
    const start = this.#given.length + this.#behind.length;
    for (const token of [...expansion, undefined]) this.#behind.push(token);
    if (place !== undefined) this.#jumps.set(start + expansion.length, place[1]);
    this.#starts.set(key, start);
    this.#origins.set(start, place?.[0]);
    return start;
  }

  /** What to write where the grammar is to read this attribute. */
  placeholder(grammar: string, value: Term): number {
    const known = this.#placeholders.findIndex(
      (each) => each.grammar === grammar && equal(each.value, value),
    );
    return firstPlaceholder - (known >= 0 ? known : this.#placeholders.push({ grammar, value }) - 1);
  }

  placeholderFor(token: number | undefined): Placeholder | undefined {
    return token !== undefined && token <= firstPlaceholder
      ? this.#placeholders[firstPlaceholder - token]
      : undefined;
  }
}
