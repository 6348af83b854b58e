/**
 * Walks over the core language.
 *
 * @module
 */
import type { Access, Arg, Exp, Iteration, Sym, Type } from './core.js';

type Rewrite = (exp: Exp) => Exp;

export const isExp = (arg: Arg): arg is Exp =>
  arg.kind !== 'type' && arg.kind !== 'def' && arg.kind !== 'grammar';

/** The expression without the changes of type around it. */
export const bare = (exp: Exp): Exp =>
  exp.kind === 'inject' || exp.kind === 'convert' ? bare(exp.operand) : exp;

const mapAccess = (access: Access, f: Rewrite): Access =>
  access.kind === 'index'
    ? { ...access, index: f(access.index) }
    : access.kind === 'slice'
      ? { ...access, start: f(access.start), length: f(access.length) }
      : access;

const mapCount = (iteration: Iteration, f: Rewrite): Iteration =>
  iteration.count === undefined ? iteration : { ...iteration, count: f(iteration.count) };

/** The expression with `f` applied to each of its immediate parts. */
export function mapParts(exp: Exp, f: Rewrite): Exp {
  switch (exp.kind) {
    case 'var':
    case 'literal':
      return exp;
    case 'unary':
    case 'length':
    case 'inject':
    case 'convert':
      return { ...exp, operand: f(exp.operand) };
    case 'binary':
      return { ...exp, left: f(exp.left), right: f(exp.right) };
    case 'case':
      return { ...exp, args: exp.args.map((arg) => f(arg)) };
    case 'record':
      return { ...exp, fields: exp.fields.map(([name, field]) => [name, f(field)]) };
    case 'list':
      return { ...exp, parts: exp.parts.map((part) => ({ ...part, exp: f(part.exp) })) };
    case 'iterate':
      return { ...exp, body: f(exp.body), iteration: mapCount(exp.iteration, f) };
    case 'access':
      return { ...exp, operand: f(exp.operand), access: mapAccess(exp.access, f) };
    case 'update':
      return {
        ...exp,
        operand: f(exp.operand),
        path: exp.path.map((step) => mapAccess(step, f)),
        value: f(exp.value),
      };
    case 'call':
      return { ...exp, args: exp.args.map((arg) => (isExp(arg) ? f(arg) : arg)) };
  }
}

export function partsOf(exp: Exp): Exp[] {
  const parts: Exp[] = [];
  mapParts(exp, (part) => (parts.push(part), part));
  return parts;
}

/** The expression and all that lie within it. */
export const within = (exp: Exp): Exp[] => [exp, ...partsOf(exp).flatMap(within)];

/** What an iteration needs from outside, given what its body needs. */
export function freeOutside({ over, index, count }: Iteration, inside: Iterable<string>): string[] {
  const own = new Set([index, ...over.map(([, element]) => element)]);
  return [
    ...[...inside].filter((name) => !own.has(name)),
    ...over.map(([list]) => list),
    ...(count ? free(count) : []),
  ];
}

const freeVariables = new WeakMap<Exp, readonly string[]>();

/** The variables that an expression needs, perhaps with repeats. */
export function free(exp: Exp): readonly string[] {
  let names = freeVariables.get(exp);
  if (names === undefined) {
    names =
      exp.kind === 'var'
        ? [exp.name]
        : exp.kind === 'iterate'
          ? freeOutside(exp.iteration, free(exp.body))
          : partsOf(exp).flatMap(free);
    freeVariables.set(exp, names);
  }
  return names;
}

/** The symbol and all that lie within it, those in arguments too. */
export function symbolsWithin(symbol: Sym): Sym[] {
  const inner =
    symbol.kind === 'grammar'
      ? symbol.args.flatMap((arg) => (arg.kind === 'grammar' ? [arg.symbol] : []))
      : symbol.kind === 'iterate'
        ? [symbol.body]
        : symbol.kind === 'bind'
          ? [symbol.symbol]
          : 'symbols' in symbol
            ? symbol.symbols
            : [];
  return [symbol, ...inner.flatMap(symbolsWithin)];
}

/** Values and types for the names of parameters. */
export type Substitution = ReadonlyMap<string, Arg>;

function substituteExp(exp: Exp, given: Substitution): Exp {
  const found = exp.kind === 'var' ? given.get(exp.name) : undefined;
  return found !== undefined && isExp(found) ? found : mapParts(exp, (part) => substituteExp(part, given));
}

export function substitute(type: Type, given: Substitution): Type {
  if (given.size === 0) return type;
  if ('element' in type) return { ...type, element: substitute(type.element, given) };
  if (type.kind === 'tuple') return { ...type, parts: type.parts.map((part) => substitute(part, given)) };
  if (type.kind !== 'named') return type;
  const found = given.get(type.name);
  if (found?.kind === 'type') return found.type;
  if (type.args.length === 0) return type;
  const args = type.args.map((arg) =>
    arg.kind === 'type'
      ? { ...arg, type: substitute(arg.type, given) }
      : isExp(arg)
        ? substituteExp(arg, given)
        : arg,
  );
  return { ...type, args };
}

export function showType(type: Type): string {
  if ('element' in type) return showType(type.element) + (type.kind === 'list' ? '*' : '?');
  if (type.kind === 'tuple') return `(${type.parts.map(showType).join(', ')})`;
  return type.kind === 'named' ? type.name + (type.args.length > 0 ? '(…)' : '') : type.kind;
}
