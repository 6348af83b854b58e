/**
 * Shrinks whole functions: it empties them, puts them where they are called, and changes what they take and give.
 *
 * @module
 */
import type { Expr, Instr } from '../../../syntax/instructions.js';
import { importsOf } from '../../../syntax/modules.js';
import type { Func, Module } from '../../../syntax/modules.js';
import type { ValType } from '../../../syntax/types.js';
import { rewrite, rewriteExpr, sizeOfSpace } from '../rewrite.js';
import { editCode, weigh } from '../sequences.js';
import { Signatures } from './arity.js';
import { statements, unreachable } from './code.js';
import { retyped, without } from './definitions.js';
import { atEach, changeMost, range } from './search.js';
import type { Place, Search } from './search.js';

/** Most of a large module's functions play no part, and this takes out half of them at a time. */
export function hollowFunctions(module: Module, place: Place<Module>): Search<Module> {
  const { funcs } = module;
  const hollow = (chosen: ReadonlySet<number>): Module => ({
    ...module,
    funcs: funcs.map((func, i) => (chosen.has(i) ? { ...func, locals: [], body: [unreachable] } : func)),
  });
  const full = range(funcs.length).filter((i) => weigh(funcs[i]!.body) > 1);
  return changeMost(module, full, hollow, place);
}

/** For each function, the kind of place of each reference to it. */
function referencesIn(module: Module): Map<number, string[]> {
  const places = new Map<number, string[]>();
  const note = (x: number, place: string): unknown => places.get(x)?.push(place) ?? places.set(x, [place]);
  rewrite(module, { index: (x, space, place) => (space === 'func' && note(x, place), x) });
  return places;
}

const isCall = (place: string): boolean => place === 'call func' || place === 'return_call func';

/** The module without its `i`th function, whose code stands at its one call. */
function inlined(module: Module, i: number): Module {
  const types = new Signatures(module);
  const [callee, x] = [module.funcs[i]!, importsOf(module, 'func').length + i];
  const { params, results } = types.func(callee.type);
  const blockType = results.length > 1 ? sizeOfSpace(module, 'type') : (results[0] ?? null);
  const into = (caller: Func): Func => {
    const first = types.func(caller.type).params.length + caller.locals.length;
    let calls = 0;
    const body = editCode(caller.body, {
      instr(call) {
        if ((call.op !== 'call' && call.op !== 'return_call') || call.func !== x) return undefined;
        calls++;
        const moved = rewriteExpr(callee.body, { index: (y, space) => (space === 'local' ? first + y : y) });
        const body = editCode(moved, {
          instr: ({ op }, _, { length }) => (op === 'return' ? { op: 'br', label: length } : undefined),
        });
        return [
          ...params.map((_, k): Instr => ({ op: 'local.set', local: first + k })).reverse(),
          { op: 'block', blockType, body },
          ...(call.op === 'call' ? [] : [{ op: 'return' } as const]),
        ];
      },
    });
    return calls === 0
      ? caller
      : { ...caller, locals: [...caller.locals, ...params, ...callee.locals], body };
  };
  const added = [{ final: true, supers: [], comp: { kind: 'func', params: [], results } } as const];
  const all = results.length > 1 ? [...module.types, added] : module.types;
  return without({ ...module, types: all, funcs: module.funcs.map(into) }, 'func', [x]);
}

export function inlineCalls(module: Module, place: Place<Module>): Search<Module> {
  // Inlining moves references and adds none, and the functions before the one in hand keep their indices.
  const [references, imported] = [referencesIn(module), importsOf(module, 'func').length];
  const candidates = (current: Module, i: number): Module[] => {
    const places = references.get(imported + i) ?? [];
    return places.length === 1 && places.every(isCall) ? [inlined(current, i)] : [];
  };
  return atEach(module, module.funcs.length, candidates, place);
}

/** The type of a value is not known here. Validation turns the wrong guesses away before anything runs. */
const guesses: readonly ValType[] = [
  ...(['i32', 'i64', 'f32', 'f64', 'v128'] as const),
  ...(['func', 'extern', 'any'] as const).map((heap) => ({ nullable: true, heap })),
];

/** A longer function is left to the other passes until it is shorter. */
const longestNarrowed = 60;

/** Forms of the `i`th function that return a value as soon as they have it. */
function* endingEarly(module: Module, i: number): Generator<Module> {
  const [types, { type, body }] = [new Signatures(module), module.funcs[i]!];
  if (weigh(body) > longestNarrowed) return;
  const before: Instr[] = [];
  for (const statement of statements(body, types)) {
    for (let end = 1; end <= statement.length; end++) {
      const start = types.startOfValue(statement, end);
      const last = statement[end - 1]!;
      if (start === undefined || /^(v?const|local\.get)$/.test(last.op) || types.arity(last)[1] !== 1)
        continue;
      const shorter: Expr = [...before, ...statement.slice(start, end)];
      if (shorter.length >= body.length - (body.at(-1)?.op === 'drop' ? 1 : 0)) continue;
      for (const t of guesses)
        yield retyped(module, i, { ...types.func(type), results: [t] }, (f) => ({ ...f, body: shorter }));
    }
    before.push(...statement);
  }
}

/** The `i`th function with a local in place of its parameter `k`. */
function withoutParam(module: Module, i: number, k: number): Module {
  const comp = new Signatures(module).func(module.funcs[i]!.type);
  const last = comp.params.length - 1;
  const moved = (x: number): number => (x === k ? last : x > k && x <= last ? x - 1 : x);
  return retyped(module, i, { ...comp, params: comp.params.toSpliced(k, 1) }, (f) => ({
    ...f,
    locals: [comp.params[k]!, ...f.locals],
    body: rewriteExpr(f.body, { index: (x, space) => (space === 'local' ? moved(x) : x) }),
  }));
}

/** Forms of the `i`th function that use an earlier local or parameter in place of local `k`. */
function* sharingLocal(module: Module, i: number, k: number): Generator<Module> {
  const func = module.funcs[i]!;
  const all = [...new Signatures(module).func(func.type).params, ...func.locals];
  const x = all.length - func.locals.length + k;
  for (const y of range(x)
    .filter((y) => all[y] === all[x])
    .slice(0, 2)) {
    const moved = (z: number): number => (z === x ? y : z > x ? z - 1 : z);
    const body = rewriteExpr(func.body, { index: (z, space) => (space === 'local' ? moved(z) : z) });
    yield { ...module, funcs: module.funcs.with(i, { ...func, locals: func.locals.toSpliced(k, 1), body }) };
  }
}

/** Gives short functions fewer locals, and those that only the host calls fewer parameters and earlier results. */
export function* narrowFunctions(given: Module, place: Place<Module>): Search<Module> {
  const [references, imported] = [referencesIn(given), importsOf(given, 'func').length];
  let module = given;
  for (const [i, { type, locals, body }] of given.funcs.entries()) {
    if (weigh(body) <= longestNarrowed && locals.length <= 8)
      module = yield* atEach(module, locals.length, (m, k) => sharingLocal(m, i, k), place);
    if (references.get(imported + i)?.some(isCall)) continue;
    const { params } = new Signatures(given).func(type);
    module = yield* atEach(module, params.length, (m, k) => [withoutParam(m, i, k)], place);
    module = yield* atEach(module, 1, (m) => endingEarly(m, i), place);
  }
  return module;
}
