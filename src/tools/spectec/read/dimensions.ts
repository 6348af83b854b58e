/**
 * Finds which variables take part in which iterations. A variable's dimension is the fewest iterations that any of
 * its uses stands under. At each use it takes part in that many, the innermost ones.
 *
 * @module
 */
import type { Arg, Exp, Iteration, Premise, Sym, Type, Variable } from '../core.js';
import { isExp, mapParts } from '../traverse.js';

export interface Parts {
  readonly head: readonly Arg[];
  readonly premises: readonly Premise[];
  readonly result?: Exp;
  readonly symbol?: Sym;
  readonly expansion?: Sym;
}

interface Level {
  readonly iteration: Iteration;
  readonly suffix: string;
  readonly over: Map<string, string>;
}

/** The name that the text has for a variable, without the marks of the iterations that it is in. */
export const writtenName = (name: string): string => name.replace(/#.*/, '');

function rename<P extends Parts>(parts: P, nameAt: (name: string, levels: readonly Level[]) => string): P {
  const levels: Level[] = [];
  let made = 0;

  function under<T>(iteration: Iteration, body: () => T): { body: T; iteration: Iteration } {
    const level = { iteration, suffix: `#${made++}`, over: new Map<string, string>() };
    levels.push(level);
    const inner = body();
    levels.pop();
    const { kind, count, index } = iteration;
    return {
      body: inner,
      iteration: {
        kind,
        count: count && exp(count),
        index: index && index + level.suffix,
        over: [...level.over],
      },
    };
  }

  function exp(e: Exp): Exp {
    if (e.kind === 'iterate') return { ...e, ...under(e.iteration, () => exp(e.body)) };
    if (e.kind !== 'var') return mapParts(e, exp);
    const binder = levels.findLast(({ iteration }) => iteration.index === e.name);
    return { ...e, name: binder ? e.name + binder.suffix : nameAt(e.name, levels) };
  }

  const arg = (a: Arg): Arg =>
    isExp(a) ? exp(a) : a.kind === 'grammar' ? { ...a, symbol: symbol(a.symbol) } : a;

  function premise(p: Premise): Premise {
    if (p.kind === 'iterate') return { ...p, ...under(p.iteration, () => premise(p.body)) };
    return p.kind === 'if'
      ? { ...p, condition: exp(p.condition) }
      : p.kind === 'judgment'
        ? { ...p, args: p.args.map(exp) }
        : p;
  }

  function symbol(g: Sym): Sym {
    if (g.kind === 'iterate') return { ...g, ...under(g.iteration, () => symbol(g.body)) };
    if (g.kind === 'bind') return { ...g, pattern: exp(g.pattern), symbol: symbol(g.symbol) };
    if (g.kind === 'range') return { ...g, low: exp(g.low), high: exp(g.high) };
    return g.kind === 'grammar'
      ? { ...g, args: g.args.map(arg) }
      : g.kind === 'text'
        ? g
        : { ...g, symbols: g.symbols.map(symbol) };
  }

  return {
    ...parts,
    head: parts.head.map(arg),
    premises: parts.premises.map(premise),
    ...(parts.result && { result: exp(parts.result) }),
    ...(parts.symbol && { symbol: symbol(parts.symbol) }),
    ...(parts.expansion && { expansion: symbol(parts.expansion) }),
  };
}

/** The parts with every iteration's `over` filled in, and their variables. */
export function withDimensions<P extends Parts>(
  parts: P,
  types: ReadonlyMap<string, Type>,
): P & { variables: Map<string, Variable> } {
  const variables = new Map<string, Variable>();
  rename(parts, (name, levels) => {
    const type = types.get(name);
    if (type !== undefined && levels.length < (variables.get(name)?.dimension.length ?? Infinity))
      variables.set(name, { type, dimension: levels.map(({ iteration }) => iteration.kind).reverse() });
    return name;
  });
  const renamed = rename(parts, (name, levels) =>
    levels
      .slice(levels.length - (variables.get(name)?.dimension.length ?? 0))
      .reduce((list, { over, suffix }) => {
        over.set(list, list + suffix);
        return list + suffix;
      }, name),
  );
  return { ...renamed, variables };
}
