/**
 * Abbreviations: in `short == long`, a text that the left side derives stands for the right side. There, each grammar
 * stands for the text that its namesake on the left has read, the first for the first and so on. One without a namesake
 * stands for the attribute that its pattern gives it. What was read once may be repeated under an iteration.
 *
 * @module
 */
import type { Exp, Grammar, Spec, Sym } from '../core.js';
import { Undecided } from '../errors.js';
import { isList, toArray } from '../lists.js';
import { Case } from '../terms.js';
import type { Term } from '../terms.js';
import { showType, symbolsWithin } from '../traverse.js';
import type { Input } from './input.js';
import { variable } from './plan.js';

export interface Abbreviation {
  /** The left side, which also binds the variables in `spans`. */
  readonly symbol: Sym;
  /** For each grammar in `symbol`, a variable for where it begins and ends. */
  readonly spans: ReadonlyMap<Sym, string>;
  /** What must be known of a parse of the left side to write the right. */
  readonly wanted: readonly Exp[];
  write(input: Input, values: readonly Term[]): number[] | undefined;
}

/** Gives the tokens of a symbol. `path` has the position in each iteration that it stands under. */
type Writer = (input: Input, values: readonly Term[], path: readonly number[]) => number[] | undefined;

const elementAt = (t: Term | undefined, path: readonly number[]): Term | undefined =>
  path.reduce((list, i) => (isList<Term>(list) ? list.at(i) : undefined), t);

const nameOf = (pattern: Exp | undefined): string | undefined =>
  pattern?.kind === 'var' ? pattern.name : undefined;

const joined = (parts: readonly (number[] | undefined)[]): number[] | undefined =>
  parts.every((part) => part !== undefined) ? parts.flat() : undefined;

const ended = ({ tokens }: Input, grammar: string, token: number[]): number[] =>
  tokens && !tokens.isLexical(grammar) ? [...token, tokens.separator] : token;

export function abbreviationOf(grammar: string, short: Sym, long: Sym): Abbreviation {
  const spans = new Map<Sym, string>();
  const read: {
    readonly grammar: string;
    readonly list: string;
    readonly depth: number;
    readonly bound?: string;
  }[] = [];
  const wanted: Exp[] = [];
  /** The places in `wanted` of what an iteration repeats unchanged. */
  const repeated = new Set<number>();
  const spanName = (n: number, depth: number): string => `%span${n}${'#'.repeat(depth)}`;

  function marked(symbol: Sym, depth: number, pattern?: Exp): Sym {
    if (symbol.kind === 'grammar') {
      spans.set(symbol, spanName(read.length, depth));
      read.push({ grammar: symbol.name, list: spanName(read.length, 0), depth, bound: nameOf(pattern) });
    }
    if (symbol.kind === 'bind') return { ...symbol, symbol: marked(symbol.symbol, depth, symbol.pattern) };
    if (symbol.kind === 'sequence')
      return { ...symbol, symbols: symbol.symbols.map((part) => marked(part, depth)) };
    if (symbol.kind !== 'iterate') return symbol;
    const before = read.length;
    const body = marked(symbol.body, depth + 1);
    const pairs = read
      .slice(before)
      .map((_, i) => [spanName(before + i, depth), spanName(before + i, depth + 1)] as const);
    return {
      ...symbol,
      body,
      iteration: { ...symbol.iteration, over: [...symbol.iteration.over, ...pairs] },
    };
  }

  function unwritable(what: string): never {
    throw new Undecided(`an abbreviation does not say ${what} its expansion has`);
  }

  function grammarWriter(name: string, depth: number, pattern: Exp | undefined): Writer {
    const namesakes = read.filter((each) => each.grammar === name && each.depth <= depth);
    const namesake =
      namesakes.find(({ bound }) => bound !== undefined && bound === nameOf(pattern)) ??
      namesakes.find((each) => each.depth === depth) ??
      namesakes[0];
    if (namesake) read.splice(read.indexOf(namesake), 1);
    const exp = namesake ? variable(namesake.list) : depth === 0 ? pattern : undefined;
    const place = wanted.push(exp ?? unwritable(`which ${name}`)) - 1;
    if (namesake && namesake.depth < depth) repeated.add(place);
    return (input, values, path) => {
      const found = elementAt(values[place], path.slice(0, namesake?.depth));
      if (namesake && found instanceof Case)
        return input.between(Number(found.args[0]), Number(found.args[1]));
      if (found === undefined) return undefined;
      const token = [input.placeholder(name, found)];
      return input.tokens?.isLexical(name) ? ended(input, grammar, token) : token;
    };
  }

  function writer(symbol: Sym, depth: number, pattern?: Exp): Writer {
    switch (symbol.kind) {
      case 'text':
        return (input) =>
          ended(
            input,
            grammar,
            [...symbol.text].map((each) => each.codePointAt(0) ?? 0),
          );
      case 'range': {
        const place = wanted.push(symbol.low) - 1;
        return (input, values) => ended(input, grammar, [Number(values[place])]);
      }
      case 'grammar':
        return grammarWriter(symbol.name, depth, pattern);
      case 'bind':
        return writer(symbol.symbol, depth, symbol.pattern);
      case 'sequence': {
        const parts = symbol.symbols.map((part) => writer(part, depth));
        return (input, values, path) => joined(parts.map((part) => part(input, values, path)));
      }
      case 'iterate': {
        const before = wanted.length;
        const body = writer(symbol.body, depth + 1);
        const place = wanted.findIndex(({ kind }, i) => i >= before && kind === 'var' && !repeated.has(i));
        if (place < 0) unwritable('how many repetitions');
        return (input, values, path) => {
          const list = elementAt(values[place], path);
          return joined(
            isList<Term>(list) ? toArray(list).map((_, i) => body(input, values, [...path, i])) : [],
          );
        };
      }
      case 'choice':
        return unwritable('which alternative');
    }
  }

  const symbol = marked(short, 0);
  const write = writer(long, 0);
  return { symbol, spans, wanted, write: (input, values) => write(input, values, []) };
}

const usedBy = ({ productions }: Grammar): string[] =>
  productions
    .flatMap(({ symbol }) => symbolsWithin(symbol))
    .flatMap((part) => (part.kind === 'grammar' ? part.name : []));

/**
 * The grammar that reads this one's expansions: itself, unless it has only abbreviations. Then it is one of the same type
 * that uses it, if there is any.
 */
export function readerOf({ grammars }: Spec, grammar: Grammar): Grammar | undefined {
  const isPlain = ({ productions }: Grammar): boolean => productions.some(({ expansion }) => !expansion);
  const fits = (other: Grammar): boolean =>
    isPlain(other) && showType(other.type) === showType(grammar.type) && usedBy(other).includes(grammar.name);
  return isPlain(grammar) ? grammar : [...grammars.values()].find(fits);
}

/** Whether the grammar, or one that it leads to, has an abbreviation. */
export function abbreviates({ grammars }: Spec, name: string): boolean {
  const reached = new Set([grammars.get(name)]);
  for (const grammar of reached) {
    if (grammar?.productions.some(({ expansion }) => expansion)) return true;
    for (const used of grammar ? usedBy(grammar) : []) reached.add(grammars.get(used));
  }
  return false;
}
