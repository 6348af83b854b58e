/**
 * The productions of each grammar, compiled when they are first tried, and selected by the token that they begin with.
 *
 * @module
 */
import type { Production, Sym } from '../core.js';
import { Undecided } from '../errors.js';
import type { Term } from '../terms.js';
import { abbreviates, abbreviationOf, readerOf } from './abbreviations.js';
import type { Abbreviation } from './abbreviations.js';
import { compileClause, patternsOf } from './clauses.js';
import type { Compiled } from './clauses.js';
import { variable } from './plan.js';
import { goalsOf } from './premises.js';
import type { Runtime } from './runtime.js';
import { goalsOfSymbol } from './symbols.js';
import type { Reading } from './symbols.js';

export interface Entry {
  readonly production: Production;
  /** The tokens that it must begin with. */
  readonly prefix: readonly Term[];
  abbreviation?: Abbreviation;
  plain?: Compiled;
  watched?: Compiled;
}

function prefixOf(symbol: Sym | undefined): Term[] {
  if (symbol?.kind === 'sequence') return prefixOf(symbol.symbols[0]);
  if (symbol?.kind === 'text') return [...symbol.text].map((character) => character.codePointAt(0) ?? 0);
  if (symbol?.kind !== 'range' || symbol.low.kind !== 'literal' || symbol.high.kind !== 'literal') return [];
  return symbol.low.value === symbol.high.value ? [symbol.low.value] : [];
}

const ends = { from: '%%from', to: '%%to', value: '%%value' };

export class Productions {
  readonly name: string;
  /** The grammar that reads the expansions of its abbreviations. */
  readonly reader: string | undefined;
  readonly #runtime: Runtime;
  readonly #reading: () => Reading;
  readonly #entries: readonly Entry[];
  readonly #byToken = new Map<number | undefined, readonly Entry[]>();
  #abbreviates: boolean | undefined;

  constructor(runtime: Runtime, name: string, reading: () => Reading) {
    const grammar = runtime.spec.grammars.get(name);
    if (grammar === undefined) throw new Undecided(`there is no grammar ${name}`, name);
    this.name = name;
    this.reader = readerOf(runtime.spec, grammar)?.name;
    this.#runtime = runtime;
    this.#reading = reading;
    this.#entries = grammar.productions.map((production) => ({
      production,
      prefix: prefixOf(production.symbol),
    }));
  }

  /** Whether this grammar, or one that it leads to, has an abbreviation. */
  get abbreviates(): boolean {
    return (this.#abbreviates ??= abbreviates(this.#runtime.spec, this.name));
  }

  select(token: number | undefined): readonly Entry[] {
    let selected = this.#byToken.get(token);
    if (selected === undefined)
      this.#byToken.set(
        token,
        (selected = this.#entries.filter(({ prefix }) => (prefix[0] ?? token) === token)),
      );
    return selected;
  }

  /** It takes a position and the grammar's arguments. It gives the end, and then the attribute or what the abbreviation wants. */
  compiled(entry: Entry): Compiled {
    return this.#runtime.listener
      ? (entry.watched ??= this.#compile(entry))
      : (entry.plain ??= this.#compile(entry));
  }

  #compile(entry: Entry): Compiled {
    const { production } = entry;
    const { symbol, expansion, result = variable(ends.value) } = production;
    if (expansion && this.reader) entry.abbreviation ??= abbreviationOf(this.name, symbol, expansion);
    const { abbreviation } = entry;
    const about = { grammar: this.name, reading: this.#reading, spans: abbreviation?.spans };
    return compileClause(this.#runtime, production, {
      patterns: [variable(ends.from), ...patternsOf(production.head)],
      goals: (layout) => [
        ...goalsOfSymbol({ ...about, layout }, abbreviation?.symbol ?? symbol, ends),
        ...goalsOf(production.premises),
      ],
      wanted: [variable(ends.to), ...(abbreviation?.wanted ?? [result])],
    });
  }
}
