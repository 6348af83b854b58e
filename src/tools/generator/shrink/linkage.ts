/**
 * Shrinks how the parts of a module are tied to each other and to the outside: names, imports, limits, and which
 * definition an index stands for.
 *
 * @module
 */
import { emptyNames, hasNames, importsOf } from '../../../syntax/modules.js';
import type { Module } from '../../../syntax/modules.js';
import { walk } from '../../../syntax/positions.js';
import type { ExternKind, ExternType, Limits } from '../../../syntax/types.js';
import { rewrite, sizeOfSpace } from '../rewrite.js';
import type { Space } from '../rewrite.js';
import { Signatures } from './arity.js';
import { zero } from './code.js';
import { without } from './definitions.js';
import { atEach, changeMost, fewer, firstOf, inField, range, within } from './search.js';
import type { Place, Search } from './search.js';

/** Takes out the custom sections and the names for debugging. */
export function* stripNames(given: Module, place: Place<Module>): Search<Module> {
  const module = yield* inField(given, 'customs', place, fewer);
  return yield* firstOf(module, hasNames(module.names) ? [{ ...module, names: emptyNames() }] : [], place);
}

/** The module with the plainest definition of this type before its others of that kind. */
function defining(module: Module, xt: ExternType): Module {
  switch (xt.kind) {
    case 'func': {
      const body = new Signatures(module).func(xt.type).results.map(zero);
      return { ...module, funcs: [{ type: Number(xt.type), locals: [], body }, ...module.funcs] };
    }
    case 'global':
      return { ...module, globals: [{ type: xt.type, init: [zero(xt.type.type)] }, ...module.globals] };
    case 'table':
      return { ...module, tables: [{ type: xt.type, init: [zero(xt.type.element)] }, ...module.tables] };
    case 'mem': {
      // An import may ask for less than the code goes on to use.
      const { limits } = xt.type;
      const type =
        limits.min === 0n && limits.max !== 0n ? { ...xt.type, limits: { ...limits, min: 1n } } : xt.type;
      return { ...module, mems: [{ type }, ...module.mems] };
    }
    case 'tag':
      return { ...module, tags: [{ type: Number(xt.type) }, ...module.tags] };
  }
}

/** Puts definitions for imports. The last import of a kind and the first definition have the same index. */
export function defineImports(given: Module, place: Place<Module>): Search<Module> {
  const candidates = (module: Module, i: number): Module[] => {
    const { imports } = module;
    const { type } = imports[i]!;
    const isLast = importsOf(module, type.kind).at(-1) === imports[i];
    return isLast ? [defining({ ...module, imports: imports.toSpliced(i, 1) }, type)] : [];
  };
  return atEach(given, given.imports.length, candidates, place);
}

/** How many others are tried in the place of one definition. */
const mostSubstitutes = 3;

/** What might stand wherever `x` does: for a function, one that it calls or one of its type; for a type, an equal one. */
function substitutes(module: Module, space: Space, x: number): number[] {
  const others = range(sizeOfSpace(module, space)).filter((y) => y !== x);
  const types = new Signatures(module);
  const shape = (y: number): string =>
    JSON.stringify(space === 'type' ? types.comps[y] : types.of('func', y));
  if (space !== 'type' && space !== 'func') return others.slice(0, mostSubstitutes);
  const callees: number[] = [];
  const body = space === 'func' ? module.funcs[x - importsOf(module, 'func').length]?.body : undefined;
  walk(body ?? [], { instr: (instr) => 'func' in instr && instr.func !== x && callees.push(instr.func) });
  return [...new Set([...callees, ...others.filter((y) => shape(y) === shape(x))])].slice(0, mostSubstitutes);
}

/** Takes out definitions by putting others in their place. */
export function* mergeDefinitions(given: Module, place: Place<Module>): Search<Module> {
  let module = given;
  for (const space of ['func', 'global', 'table', 'mem', 'tag', 'type'] satisfies (ExternKind | 'type')[]) {
    function* merged(current: Module, x: number): Generator<Module> {
      for (const y of substitutes(current, space, x))
        yield without(rewrite(current, { index: (z, its) => (its === space && z === x ? y : z) }), space, [
          x,
        ]);
    }
    module = yield* atEach(module, sizeOfSpace(module, space), merged, place);
  }
  return module;
}

function* withPlainerLimits<T extends { readonly type: { readonly limits: Limits } }>(
  given: T,
  place: Place<T>,
): Search<T> {
  const { min, max } = given.type.limits;
  const mins = [0n, 1n, 127n].filter((n) => n < min);
  const plainer = [...mins.map((n) => ({ min: n })), ...(max === undefined ? [] : [{ min }])];
  const candidates = plainer.map((limits) => ({ ...given, type: { ...given.type, limits } }));
  return yield* firstOf(given, candidates, place);
}

export function* plainerLimits(given: Module, place: Place<Module>): Search<Module> {
  const module = yield* inField(given, 'mems', place, (mems, at) => within(mems, at, withPlainerLimits));
  return yield* inField(module, 'tables', place, (tables, at) => within(tables, at, withPlainerLimits));
}

/** Gives imports and exports names of a letter or two. */
export function* shorterNames(given: Module, place: Place<Module>): Search<Module> {
  const short = (i: number): string => (10 + i).toString(36);
  function renaming<T extends object>(key: keyof T, name: (i: number) => string) {
    return (items: readonly T[], at: Place<readonly T[]>): Search<readonly T[]> => {
      const long = range(items.length).filter((i) => String(items[i]![key]).length > name(i).length);
      const renamed = (chosen: ReadonlySet<number>): readonly T[] =>
        items.map((item, i) => (chosen.has(i) ? { ...item, [key]: name(i) } : item));
      return changeMost(items, long, renamed, at);
    };
  }
  let module = yield* inField(given, 'exports', place, renaming('name', short));
  module = yield* inField(module, 'imports', place, renaming('name', short));
  return yield* inField(
    module,
    'imports',
    place,
    renaming('module', () => 'm'),
  );
}
