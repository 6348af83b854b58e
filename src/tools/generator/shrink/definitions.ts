/**
 * Shrinks what a module defines: it takes out what nothing refers to, and makes the rest plainer.
 *
 * @module
 */
import type { Instr } from '../../../syntax/instructions.js';
import { emptyModule } from '../../../syntax/modules.js';
import type { Func, Module, Names } from '../../../syntax/modules.js';
import type { FuncType, SubType } from '../../../syntax/types.js';
import { rewrite, rewriteExpr, sizeOfSpace } from '../rewrite.js';
import type { Space } from '../rewrite.js';
import { Signatures } from './arity.js';
import { changeMost, fewer, firstOf, inField, range, within } from './search.js';
import type { Place, Search } from './search.js';

/** What an index becomes when these, which are in order, are gone. One that was out of range stays so. */
function closingUp(gone: readonly number[], x: number): number {
  let [low, high] = [0, gone.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (gone[middle]! < x) low = middle + 1;
    else high = middle;
  }
  return x - low;
}

function namesWithout(names: Names, space: Space, gone: readonly number[]): Names {
  const isGone = new Set(gone);
  const closed = <T>(map: ReadonlyMap<number, T>): Map<number, T> =>
    new Map([...map].flatMap(([x, name]) => (isGone.has(x) ? [] : [[closingUp(gone, x), name] as const])));
  return {
    ...names,
    [`${space}s`]: closed(names[`${space}s`]),
    ...(space === 'func' && { locals: closed(names.locals), labels: closed(names.labels) }),
    ...(space === 'type' && { fields: closed(names.fields) }),
  };
}

/** The module without the definitions and imports at these indices, which are in order. */
export function without(module: Module, space: Space, gone: readonly number[]): Module {
  if (gone.length === 0) return module;
  const isGone = new Set(gone);
  let next = 0;
  const stays = (): boolean => !isGone.has(next++);
  const rest: Module =
    space === 'type'
      ? {
          ...module,
          types: module.types.map((group) => group.filter(stays)).filter((group) => group.length > 0),
        }
      : {
          ...module,
          imports: module.imports.filter(({ type }) => type.kind !== space || stays()),
          [`${space}s`]: module[`${space}s`].filter(stays),
        };
  return rewrite(
    { ...rest, names: namesWithout(module.names, space, gone) },
    { index: (x, its) => (its === space ? closingUp(gone, x) : x) },
  );
}

/** The indices of a space that nothing refers to, or only their own definitions and others among them. */
function unused(module: Module, space: Space): number[] {
  const all = range(sizeOfSpace(module, space));
  if (all.length === 0) return all;
  const used = new Set<number>();
  const note = (part: Module): void =>
    void rewrite(part, { index: (x, its) => (its === space && used.add(x), x) });
  note({ ...module, ...(space === 'type' && { types: [] }), ...(space === 'func' && { funcs: [] }) });
  const [types, nothing] = [module.types.flat(), emptyModule()];
  // The loop comes to what it adds, too.
  for (const x of used) {
    const [type, func] = [types[x], module.funcs[x - all.length + module.funcs.length]];
    if (space === 'type' && type) note({ ...nothing, types: [[type]] });
    if (space === 'func' && func) note({ ...nothing, funcs: [func] });
  }
  return all.filter((x) => !used.has(x));
}

/** Takes out whatever of these spaces nothing refers to, and the failure does not need. */
export function* dropUnused(given: Module, spaces: readonly Space[], place: Place<Module>): Search<Module> {
  let module = given;
  for (const space of spaces) {
    const whole = module;
    module = yield* changeMost(
      whole,
      unused(whole, space),
      (gone) => without(whole, space, [...gone]),
      place,
    );
  }
  return module;
}

function withoutUnusedLocals(func: Func, params: number): Func {
  const used = new Set<number>();
  rewriteExpr(func.body, { index: (x, space) => (space === 'local' && used.add(x), x) });
  const gone = func.locals.map((_, i) => params + i).filter((x) => !used.has(x));
  if (gone.length === 0) return func;
  const body = rewriteExpr(func.body, { index: (x, space) => (space === 'local' ? closingUp(gone, x) : x) });
  return { type: func.type, locals: func.locals.filter((_, i) => used.has(params + i)), body };
}

/** The module with another type for its `i`th function, and with what `adapt` makes of that function. */
export function retyped(module: Module, i: number, comp: FuncType, adapt: (func: Func) => Func): Module {
  const funcs = module.funcs.with(i, { ...adapt(module.funcs[i]!), type: sizeOfSpace(module, 'type') });
  return { ...module, types: [...module.types, [{ final: true, supers: [], comp }]], funcs };
}

/** Functions that lose their results, or whose parameters become locals. */
function* plainerSignatures(module: Module, i: number): Generator<Module> {
  const { params, results } = new Signatures(module).func(module.funcs[i]!.type);
  const drops = results.map((): Instr => ({ op: 'drop' }));
  if (results.length > 0)
    yield retyped(module, i, { kind: 'func', params, results: [] }, (f) => ({
      ...f,
      body: [...f.body, ...drops],
    }));
  if (params.length > 0)
    yield retyped(module, i, { kind: 'func', params: [], results }, (f) => ({
      ...f,
      locals: [...params, ...f.locals],
    }));
}

/** Plainer forms of the type with index `x`, each with the code that makes its values put right. */
export function* plainerTypes(module: Module, x: number): Generator<Module> {
  const st = module.types.flat()[x];
  if (st === undefined) return;
  const put = (other: SubType, base = module): Module => {
    let next = 0;
    return { ...base, types: base.types.map((group) => group.map((each) => (next++ === x ? other : each))) };
  };
  const { comp } = st;
  if (st.supers.length > 0) yield put({ ...st, supers: [] });
  if (comp.kind === 'func') {
    if (comp.params.length > 0) yield put({ ...st, comp: { ...comp, params: comp.params.slice(0, -1) } });
    if (comp.results.length > 0) yield put({ ...st, comp: { ...comp, results: [] } });
  } else if (comp.kind === 'array') {
    if (typeof comp.element.type === 'object')
      yield put({ ...st, comp: { ...comp, element: { ...comp.element, type: 'i32' } } });
  } else if (comp.fields.length > 0) {
    const dropping = (instr: Instr): Instr[] =>
      instr.op === 'struct.new' && instr.typeIdx === x ? [{ op: 'drop' }, instr] : [instr];
    const base = rewrite(module, { sequence: (instrs) => instrs.flatMap(dropping) });
    yield put({ ...st, comp: { ...comp, fields: comp.fields.slice(0, -1) } }, base);
  }
}

/** Shrinks segments, locals and signatures. */
export function* simplifyDefinitions(given: Module, place: Place<Module>): Search<Module> {
  let module = yield* inField(given, 'elems', place, (elems, at) =>
    within(elems, at, function* (elem, here) {
      const passive = yield* firstOf(
        elem,
        elem.mode.kind === 'active' ? [{ ...elem, mode: { kind: 'passive' } } as const] : [],
        here,
      );
      return yield* inField(passive, 'inits', here, fewer);
    }),
  );
  module = yield* inField(module, 'datas', place, (datas, at) =>
    within(datas, at, (data, here) => {
      const lengths = [0, 1, data.bytes.length >> 1].filter((n) => n < data.bytes.length);
      return firstOf(
        data,
        lengths.map((n) => ({ ...data, bytes: data.bytes.slice(0, n) })),
        here,
      );
    }),
  );
  for (const i of module.funcs.keys()) module = yield* firstOf(module, plainerSignatures(module, i), place);
  const types = new Signatures(module);
  return yield* inField(module, 'funcs', place, (funcs, at) =>
    within(funcs, at, (func, here) => {
      const tidy = withoutUnusedLocals(func, types.func(func.type).params.length);
      return firstOf(func, tidy === func ? [] : [tidy], here);
    }),
  );
}
