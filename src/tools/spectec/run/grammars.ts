/**
 * Runs grammars. Every parse is found, since a grammar may be ambiguous or left-recursive, and its premises may
 * choose among the parses.
 *
 * @module
 */
import type { Production, Sym } from '../core.js';
import { Undecided } from '../errors.js';
import { equal } from '../terms.js';
import type { Term } from '../terms.js';
import { compileClause, patternsOf } from './clauses.js';
import type { Compiled } from './clauses.js';
import { variable } from './plan.js';
import { goalsOf } from './premises.js';
import type { Runtime } from './runtime.js';
import { goalsOfSymbol } from './symbols.js';
import type { Parse, Reading } from './symbols.js';
import { Table } from './table.js';

/** For a grammar that says nothing of the space between its tokens. The input has `separator` after each. */
export interface Tokens {
  readonly separator: number;
  /** Whether this grammar makes a token, or a part of one, rather than a phrase of tokens. */
  isLexical(grammar: string): boolean;
}

export interface Parsed {
  /** The distinct attributes of the parses of the whole input. */
  readonly values: readonly Term[];
  /** The furthest position that was looked at. */
  readonly reached: number;
}

interface Entry {
  readonly production: Production;
  plain?: Compiled;
  watched?: Compiled;
}

/** What one grammar makes of the input from one position. */
interface Attempt {
  readonly start: number;
  readonly parses: Parse[];
  underWay: boolean;
  /** Whether it was asked for while under way, which is left recursion. */
  reentered: boolean;
}

interface Instance {
  readonly name: string;
  readonly args: readonly Term[];
  readonly select: (token: number | undefined) => readonly Entry[];
  readonly attempts: Map<number, Attempt>;
  last?: Attempt;
}

/** An attempt that took less fuel than this is made again rather than kept. */
const worthKeeping = 40;

function firstToken(symbol: Sym | undefined): Term | undefined {
  if (symbol?.kind === 'sequence') return firstToken(symbol.symbols[0]);
  if (symbol?.kind === 'text') return symbol.text.codePointAt(0);
  const single =
    symbol?.kind === 'range' &&
    symbol.low.kind === 'literal' &&
    symbol.high.kind === 'literal' &&
    symbol.low.value === symbol.high.value;
  return single && symbol.low.kind === 'literal' ? symbol.low.value : undefined;
}

export class Grammars {
  readonly #runtime: Runtime;
  readonly #selectors = new Map<string, Instance['select']>();
  #reading: Reading | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  #selector(name: string): Instance['select'] {
    const known = this.#selectors.get(name);
    if (known !== undefined) return known;
    const grammar = this.#runtime.spec.grammars.get(name);
    if (grammar === undefined) throw new Undecided(`there is no grammar ${name}`, name);
    const entries = grammar.productions
      .filter(({ expansion }) => expansion === undefined)
      .map((production): Entry => ({ production }));
    const byToken = new Map<number | undefined, Entry[]>();
    const select: Instance['select'] = (token) => {
      const selected =
        byToken.get(token) ??
        entries.filter(({ production }) => (firstToken(production.symbol) ?? token) === token);
      byToken.set(token, selected);
      return selected;
    };
    this.#selectors.set(name, select);
    return select;
  }

  #compile(grammar: string, production: Production): Compiled {
    const ends = { from: '%%from', to: '%%to', value: '%%value' };
    // A production is only ever run during a parse.
    const reading = (): Reading => this.#reading as Reading;
    return compileClause(this.#runtime, production, {
      patterns: [variable(ends.from), ...patternsOf(production.head)],
      goals: (layout) => [
        ...goalsOfSymbol({ grammar, layout, reading }, production.symbol, ends),
        ...goalsOf(production.premises),
      ],
      wanted: [production.result ?? variable(ends.value), variable(ends.to)],
    });
  }

  /** Adds to the attempt's parses those that it does not have yet. */
  #tryProductions(
    { name, args, select }: Instance,
    { start, parses }: Attempt,
    token: number | undefined,
  ): void {
    const runtime = this.#runtime;
    const given = [start, ...args];
    let furthest = parses.reduce((most, { end }) => Math.max(most, end), -1);
    for (const entry of select(token)) {
      const { production } = entry;
      const compiled = runtime.listener
        ? (entry.watched ??= this.#compile(name, production))
        : (entry.plain ??= this.#compile(name, production));
      compiled.run(given, (values) => {
        const [value, end] = [values?.[0], Number(values?.[1])];
        if (value === undefined) return false;
        runtime.exercised.add(production.name);
        runtime.listener?.parsed?.(production);
        if (end > furthest || !parses.some((other) => other.end === end && equal(other.value, value)))
          parses.push({ value, end });
        furthest = Math.max(furthest, end);
        return false;
      });
    }
  }

  parse(name: string, input: ArrayLike<number>, args: readonly Term[], tokens: Tokens | undefined): Parsed {
    const { fuel } = this.#runtime;
    const [instances, numbers] = [new Array<Instance>(), new Table<number>()];
    const plainNumbers = new Map<string, number>();
    let reached = 0;
    /** How many attempts under way have been met again. What is found meanwhile is not final. */
    let growing = 0;
    const add = (name: string, args: readonly Term[]): number =>
      instances.push({ name, args, select: this.#selector(name), attempts: new Map() }) - 1;
    const reading: Reading = {
      token: (position) => ((reached = Math.max(reached, position)), input[position]),
      instance: (name, args) =>
        args.length > 0
          ? numbers.at([name, ...args], () => add(name, args))
          : (plainNumbers.get(name) ?? plainNumbers.set(name, add(name, args)).get(name) ?? 0),
      after(grammar, start, end, instance) {
        const whole =
          tokens &&
          end > start &&
          !tokens.isLexical(grammar) &&
          (instance === undefined || tokens.isLexical(instances[instance]?.name ?? ''));
        return !whole ? end : input[end] === tokens.separator ? end + 1 : undefined;
      },
      parse: (number, start) => {
        // Only `instance` gives out these numbers.
        const instance = instances[number] as Instance;
        const known = instance.last?.start === start ? instance.last : instance.attempts.get(start);
        if (known?.underWay && !known.reentered) [known.reentered, growing] = [true, growing + 1];
        if (known !== undefined) return known.underWay ? [...known.parses] : known.parses;
        const attempt: Attempt = { start, parses: [], underWay: true, reentered: false };
        const before = fuel.left;
        instance.attempts.set(start, attempt);
        for (let found = -1; found < 0 || (attempt.reentered && found < attempt.parses.length);) {
          found = attempt.parses.length;
          this.#tryProductions(instance, attempt, reading.token(start));
        }
        attempt.underWay = false;
        if (attempt.reentered) growing--;
        if (growing === 0) instance.last = attempt;
        if (growing > 0 || before - fuel.left < worthKeeping) instance.attempts.delete(start);
        return attempt.parses;
      },
    };
    const outer = this.#reading;
    this.#reading = reading;
    try {
      const parses = reading.parse(reading.instance(name, args), 0);
      const values = parses.filter(({ end }) => end === input.length).map(({ value }) => value);
      return { values, reached: parses.reduce((most, { end }) => Math.max(most, end), reached) };
    } finally {
      this.#reading = outer;
    }
  }
}
