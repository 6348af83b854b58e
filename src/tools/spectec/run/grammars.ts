/**
 * Runs grammars. Every parse is found, since a grammar may be ambiguous or left-recursive, and its premises may
 * choose among the parses.
 *
 * @module
 */
import type { Production } from '../core.js';
import { equal } from '../terms.js';
import type { Term } from '../terms.js';
import { Input } from './input.js';
import type { Tokens } from './input.js';
import { Productions } from './productions.js';
import type { Runtime } from './runtime.js';
import type { Parse, Reading } from './symbols.js';
import { Table } from './table.js';

export interface Parsed {
  /** The distinct attributes of the parses of the whole input. */
  readonly values: readonly Term[];
  /** The furthest position that was looked at. */
  readonly reached: number;
}

/** What one grammar makes of the input from one position. */
interface Attempt {
  readonly start: number;
  readonly parses: Parse[];
  furthest: number;
  /** The ends of the abbreviations that stand for nothing. */
  erasures?: number[];
  underWay: boolean;
  /** Whether it was asked for while under way, which is left recursion. */
  reentered: boolean;
}

/** A grammar with its arguments. */
interface Instance {
  readonly productions: Productions;
  readonly args: readonly Term[];
  readonly attempts: Map<number, Attempt>;
  last?: Attempt;
}

/** An attempt that took less fuel than this is made again rather than kept. */
const worthKeeping = 40;

/** One parse of one input. */
class Parser implements Reading {
  readonly input: Input;
  readonly abbreviates: boolean;
  readonly #runtime: Runtime;
  readonly #productionsOf: (name: string) => Productions;
  readonly #instances: Instance[] = [];
  readonly #numbers = new Table<number>();
  readonly #plainNumbers = new Map<string, number>();
  /** By where an expansion begins, the abbreviations that have led to it. None is expanded there again. */
  readonly #expanded = new Map<number, readonly Production[]>();
  /** How many attempts under way have been met again. What is found meanwhile is not final. */
  #growing = 0;

  constructor(runtime: Runtime, productionsOf: (name: string) => Productions, root: string, input: Input) {
    this.input = input;
    this.abbreviates = productionsOf(root).abbreviates;
    this.#runtime = runtime;
    this.#productionsOf = productionsOf;
  }

  #newInstance(name: string, args: readonly Term[]): number {
    return this.#instances.push({ productions: this.#productionsOf(name), args, attempts: new Map() }) - 1;
  }

  instance(name: string, args: readonly Term[]): number {
    if (args.length > 0) return this.#numbers.at([name, ...args], () => this.#newInstance(name, args));
    let number = this.#plainNumbers.get(name);
    if (number === undefined) this.#plainNumbers.set(name, (number = this.#newInstance(name, args)));
    return number;
  }

  #numbered(number: number): Instance {
    // Only `instance` gives out these numbers.
    return this.#instances[number] as Instance;
  }

  nameOf(number: number): string {
    return this.#numbered(number).productions.name;
  }

  parse(number: number, start: number): readonly Parse[] {
    const { parses, underWay } = this.#attempt(this.#numbered(number), start);
    return underWay ? [...parses] : parses;
  }

  erasures(number: number, start: number): readonly number[] {
    const instance = this.#numbered(number);
    return (instance.productions.abbreviates && this.#attempt(instance, start).erasures) || [];
  }

  /** A left-recursive grammar is tried again for as long as that finds more. */
  #attempt(instance: Instance, start: number): Attempt {
    const known = instance.last?.start === start ? instance.last : instance.attempts.get(start);
    if (known?.underWay && !known.reentered) [known.reentered, this.#growing] = [true, this.#growing + 1];
    if (known !== undefined) return known;
    const attempt: Attempt = {
      start,
      parses: [],
      furthest: -1,
      erasures: undefined,
      underWay: true,
      reentered: false,
    };
    const { fuel } = this.#runtime;
    const before = fuel.left;
    instance.attempts.set(start, attempt);
    let found: number;
    do {
      found = attempt.parses.length;
      this.#tryProductions(instance, attempt);
    } while (attempt.reentered && found < attempt.parses.length);
    attempt.underWay = false;
    if (attempt.reentered) this.#growing--;
    if (this.#growing === 0) instance.last = attempt;
    if (this.#growing > 0 || before - fuel.left < worthKeeping) instance.attempts.delete(start);
    return attempt;
  }

  #tryProductions(instance: Instance, attempt: Attempt): void {
    const { input } = this;
    const { productions } = instance;
    const { start } = attempt;
    const token = input.at(start);
    const placeholder = input.placeholderFor(token);
    if (placeholder?.grammar === productions.name)
      return this.#add(
        attempt,
        placeholder.value,
        input.after(productions.name, start, start + 1, productions.name),
      );
    const given = [start, ...instance.args];
    for (const entry of productions.select(token)) {
      const { production, prefix } = entry;
      if (prefix.length > 1 && !prefix.every((code, i) => input.at(start + i) === code)) continue;
      if (production.expansion && this.#expanded.get(start)?.includes(production)) continue;
      productions.compiled(entry).run(given, (values) => {
        if (values === undefined) return false;
        const end = Number(values[0]);
        if (entry.abbreviation === undefined) this.#add(attempt, values[1], end);
        else if (
          !this.#expand(instance, attempt, production, entry.abbreviation.write(input, values.slice(1)), end)
        )
          return false;
        // An abbreviation that no grammar expands has only been recognised.
        if (!production.expansion || entry.abbreviation) this.#runtime.exercised.add(production.name);
        this.#runtime.listener?.parsed?.(production);
        return false;
      });
    }
  }

  #add(attempt: Attempt, value: Term | undefined, end: number | undefined): void {
    if (value === undefined || end === undefined) return;
    const { parses } = attempt;
    if (end <= attempt.furthest) {
      this.#runtime.fuel.spend(parses.length >> 4);
      if (parses.some((other) => other.end === end && equal(other.value, value))) return;
    } else attempt.furthest = end;
    parses.push({ value, end });
  }

  /**
   * Reads an expansion in place of the abbreviation that ends at `end`, and answers whether it could be read.
   * A parse may stop within the expansion, as when that is several items of a list. What comes next reads on from there.
   */
  #expand(
    instance: Instance,
    attempt: Attempt,
    production: Production,
    expansion: number[] | undefined,
    end: number,
  ): boolean {
    if (expansion === undefined) return false;
    this.#runtime.fuel.spend(expansion.length >> 3);
    const { name, reader = name } = instance.productions;
    let parses: readonly Parse[];
    if (reader !== name) {
      const start = this.input.add(expansion);
      const all = this.parse(this.instance(reader, instance.args), start);
      parses = all
        .filter((each) => each.end === start + expansion.length)
        .map(({ value }) => ({ value, end }));
    } else if (expansion.length > 0) {
      const start = this.input.add(expansion, [attempt.start, end]);
      this.#expanded.set(start, [...(this.#expanded.get(attempt.start) ?? []), production]);
      parses = [...this.#attempt(instance, start).parses];
    } else return end !== attempt.start && (attempt.erasures ??= []).push(end) > 0;
    for (const each of parses) this.#add(attempt, each.value, each.end);
    return parses.length > 0;
  }
}

export class Grammars {
  readonly #runtime: Runtime;
  readonly #productions = new Map<string, Productions>();
  #parser: Parser | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  readonly #productionsOf = (name: string): Productions => {
    // A production is only ever run during a parse.
    const productions =
      this.#productions.get(name) ?? new Productions(this.#runtime, name, () => this.#parser as Parser);
    this.#productions.set(name, productions);
    return productions;
  };

  parse(name: string, given: ArrayLike<number>, args: readonly Term[], tokens: Tokens | undefined): Parsed {
    const [outer, input] = [this.#parser, new Input(given, tokens)];
    const parser = (this.#parser = new Parser(this.#runtime, this.#productionsOf, name, input));
    try {
      const parses = parser.parse(parser.instance(name, args), 0).filter(({ end }) => end <= given.length);
      return {
        values: parses.filter(({ end }) => end === given.length).map(({ value }) => value),
        reached: parses.reduce((most, { end }) => Math.max(most, end), input.reached),
      };
    } finally {
      this.#parser = outer;
    }
  }
}
