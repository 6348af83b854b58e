/**
 * Shrinks what a module defines: it takes out what nothing refers to, and makes the rest plainer.
 *
 * @module
 */
import type { Instr } from '../../../syntax/instructions.js';
import type { Func, Module } from '../../../syntax/modules.js';
import type { FuncType, SubType } from '../../../syntax/types.js';
import { rewrite, rewriteExpr, sizeOfSpace } from '../rewrite.js';
import type { Space } from '../rewrite.js';
import { Signatures } from './arity.js';
import { fewer, firstOf, inField, within } from './search.js';
import type { Place, Search } from './search.js';

const range = (n: number): number[] => Array.from({ length: n }, (_, i) => i);

/** What an index becomes when these are gone. One that was out of range stays so. */
const closingUp = (gone: readonly number[], x: number): number => x - gone.filter((y) => y < x).length;

function without(module: Module, space: Space, gone: readonly number[]): Module {
  if (gone.length === 0) return module;
  let next = 0;
  const stays = (): boolean => !gone.includes(next++);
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
  return rewrite(rest, { index: (x, its) => (its === space ? closingUp(gone, x) : x) });
}

/** The indices of a space that nothing refers to, or only their own definitions and others among them. */
function unused(module: Module, space: Space): number[] {
  const all = range(sizeOfSpace(module, space));
  const used = new Set<number>();
  const note = (part: Module): void =>
    void rewrite(part, { index: (x, its) => (its === space && used.add(x), x) });
  const isUsed = (i: number, list: readonly unknown[]): boolean => used.has(all.length - list.length + i);
  const types = module.types.flat();
  for (let known = -1; known < used.size;) {
    known = used.size;
    note({
      ...module,
      ...(space === 'type' ? { types: [types.filter((_, i) => isUsed(i, types))] } : {}),
      ...(space === 'func' ? { funcs: module.funcs.filter((_, i) => isUsed(i, module.funcs)) } : {}),
    });
  }
  return all.filter((x) => !used.has(x));
}

/** Takes out whatever of these spaces nothing refers to, and the failure does not need. */
export function* dropUnused(given: Module, spaces: readonly Space[], place: Place<Module>): Search<Module> {
  let module = given;
  for (const space of spaces) {
    const [whole, spare] = [module, unused(module, space)];
    const keeping = (kept: readonly number[]): Module =>
      without(
        whole,
        space,
        spare.filter((x) => !kept.includes(x)),
      );
    module = keeping(yield* fewer(spare, (kept) => place(keeping(kept))));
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
function retyped(module: Module, i: number, comp: FuncType, adapt: (func: Func) => Func): Module {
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
