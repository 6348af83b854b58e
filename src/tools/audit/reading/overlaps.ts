/**
 * Finds two productions of one binary grammar for the same bytes. It counts too if one reads only the beginning of
 * what the other reads, since the rest could be taken for whatever comes next.
 *
 * Most pairs differ in their opcodes. For the others, bytes are made from each production and the text parses them.
 *
 * @module
 */
import { interpreterOf } from '../../bridge/standard.js';
import type { Exp, Grammar, Production, Spec, Sym } from '../../spectec/core.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { equal, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { bare, free, isExp, symbolsWithin } from '../../spectec/traverse.js';
import { leb } from '../binary/inputs.js';
import type { Input } from '../binary/inputs.js';
import type { Finding } from '../check.js';
import { finding, productionsOf, quote } from './reader.js';

const calls = (productions: readonly Production[]): (Sym & { kind: 'grammar' })[] =>
  productions.flatMap(({ symbol }) => symbolsWithin(symbol)).filter((each) => each.kind === 'grammar');

/** The grammar of this name and all that it uses. */
export function reachedFrom({ grammars }: Spec, root: string): Grammar[] {
  const names = new Set([root]);
  for (const name of names)
    for (const each of calls(grammars.get(name)?.productions ?? [])) names.add(each.name);
  return [...names].flatMap((name) => grammars.get(name) ?? []);
}

function numberOf(exp: Exp | undefined): number | undefined {
  const inner = exp && bare(exp);
  return inner?.kind === 'literal' && typeof inner.value === 'number' ? inner.value : undefined;
}

const row = (symbol: Sym): readonly Sym[] =>
  symbol.kind === 'sequence' ? symbol.symbols.flatMap(row) : [symbol];

/** The fixed numbers with which a production begins, each with the grammar that reads it. */
function opcodeOf({ symbol }: Production): (readonly [grammar: string, value: number])[] {
  const opcode: [string, number][] = [];
  for (const part of row(symbol)) {
    const isToken = part.kind === 'range' && numberOf(part.low) === numberOf(part.high);
    const value = numberOf(isToken ? part.low : part.kind === 'bind' ? part.pattern : undefined);
    if (value === undefined) break;
    opcode.push([part.kind === 'bind' && part.symbol.kind === 'grammar' ? part.symbol.name : '', value]);
  }
  return opcode;
}

/** Bytes that the symbol may read: every way to begin, and the plainest way to go on. */
function samplesOf(spec: Spec, symbol: Sym, within: readonly string[] = [], plainest = false): Input[] {
  const of = (inner: Sym, one = plainest): Input[] => samplesOf(spec, inner, within, one);
  switch (symbol.kind) {
    case 'text':
      return [];
    case 'range': {
      const [low = 0, high = 0xff] = [numberOf(symbol.low), numberOf(symbol.high)];
      return Array.from({ length: plainest ? 1 : Math.min(high - low + 1, 0x100) }, (_, i) => [low + i]);
    }
    case 'bind': {
      const fixed = numberOf(symbol.pattern);
      return fixed === undefined ? of(symbol.symbol) : [leb(fixed)];
    }
    case 'iterate':
      return [
        Array.from(
          { length: numberOf(symbol.iteration.count) ?? 0 },
          () => of(symbol.body, true)[0] ?? [],
        ).flat(),
      ];
    case 'choice':
      return symbol.symbols.flatMap((each) => of(each));
    case 'sequence':
      return symbol.symbols.reduce<Input[]>(
        (starts, part) => {
          const ends = of(part, plainest || starts.length > 1);
          return starts.flatMap((start) => ends.map((end) => [...start, ...end]));
        },
        [[]],
      );
    case 'grammar': {
      const productions = within.includes(symbol.name)
        ? []
        : (spec.grammars.get(symbol.name)?.productions ?? []);
      const all = productions.flatMap((each) =>
        samplesOf(spec, each.symbol, [...within, symbol.name], plainest),
      );
      return plainest ? all.slice(0, 1) : all;
    }
  }
}

const literal = (value: Term): Exp => ({ kind: 'literal', value });
const anyBytes: Sym = {
  kind: 'iterate',
  body: { kind: 'range', low: literal(0), high: literal(0xff) },
  iteration: { kind: '*', over: [] },
};
/** Stands for the operands whose size a sample does not know. */
const padding = Array<number>(8).fill(0);

/** An interpreter in which each production is also a grammar, named by its position, that reads on to the end. */
function singly(spec: Spec, grammar: Grammar): Interpreter {
  const singles = grammar.productions.map((production, i): [string, Grammar] => {
    const symbol: Sym = { kind: 'sequence', symbols: [...row(production.symbol), anyBytes] };
    return [
      `${i}`,
      { ...grammar, name: `${i}`, productions: [{ ...production, symbol, result: literal(term('')) }] },
    ];
  });
  return interpreterOf({ ...spec, grammars: new Map([...spec.grammars, ...singles]) });
}

/** The arguments with which the text uses a grammar, where they are constants. */
function argumentsOf(text: Interpreter, { name, params }: Grammar): Term[][] {
  if (params.length === 0) return [[]];
  return calls(productionsOf(text.spec))
    .filter((call) => call.name === name && call.args.every((arg) => isExp(arg) && free(arg).length === 0))
    .map(({ args }) => args.filter(isExp).flatMap((arg) => [text.evaluate(arg) ?? 0]))
    .filter((args, i, all) => all.findIndex((other) => equal(args, other)) === i);
}

export function overlapsIn(text: Interpreter, grammar: Grammar): Finding[] {
  const { productions } = grammar;
  const opcodes = productions.map(opcodeOf);
  function differ(i: number, j: number): boolean {
    const at = opcodes[i]!.findIndex(([by, n], k) => opcodes[j]![k]?.[0] !== by || opcodes[j]![k]?.[1] !== n);
    return at >= 0 && opcodes[i]![at]?.[0] === opcodes[j]![at]?.[0];
  }
  const pairs = productions.flatMap((_, j) =>
    productions.slice(0, j).flatMap((_, i) => (differ(i, j) ? [] : [[i, j]])),
  );
  const all = pairs.length > 0 ? argumentsOf(text, grammar) : [];
  const single = all.length > 0 ? singly(text.spec, grammar) : text;
  return pairs.flatMap((pair) => {
    const both = pair.map((i) => productions[i]!);
    const sides = both.map(({ symbol }) => samplesOf(text.spec, symbol));
    const starts = sides.map((samples) => new Set(samples.map(([first]) => first)));
    const shared = sides.flat().filter(([first]) => starts.every((set) => set.has(first)));
    const distinct = [...new Map(shared.map((sample) => [sample.slice(0, 3).join(), sample])).values()];
    for (const args of all) {
      const reads = (input: Input): boolean =>
        pair.every((i) => single.parse(`${i}`, input, args).values.length > 0);
      const found = distinct.map((sample) => [...sample, ...padding]).find(reads);
      const length = found?.findIndex((_, n) => reads(found.slice(0, n + 1)));
      if (found === undefined || length === undefined) continue;
      const bytes = found.slice(0, length + 1).map((b) => b.toString(16).padStart(2, '0'));
      const summary = `two productions of ${grammar.name} read the same bytes`;
      return [
        finding(
          both.map(({ name }) => name).reverse(),
          summary,
          bytes.join(' '),
          both.map(quote).join(' and '),
        ),
      ];
    }
    return [];
  });
}
