/**
 * Instances of each kind, sound and damaged. Each is typed by itself and in a store, and each is held against each
 * other of its kind as its extension.
 *
 * @module
 */
import { nullRef } from '../../../execution/runtime.js';
import type { AnyInst, FieldVal, ModuleInst, Ref } from '../../../execution/runtime.js';
import { showAddress, showVals } from '../../../execution/show.js';
import { moduleinstOk } from '../../../soundness/contexts.js';
import { extendInstance, extendStore, snapshot } from '../../../soundness/extension.js';
import type { Snapshot } from '../../../soundness/extension.js';
import { instanceOk } from '../../../soundness/instances.js';
import { extensionOf, typingOf } from '../../../soundness/replacements.js';
import { storeOk } from '../../../soundness/stores.js';
import { defineType } from '../../../syntax/defined-types.js';
import type { DefType } from '../../../syntax/defined-types.js';
import {
  showCompType,
  showGlobalType,
  showMemType,
  showTableType,
  showValType,
} from '../../../syntax/show.js';
import { pageSize, ref, refNull } from '../../../syntax/types.js';
import type { ValType } from '../../../syntax/types.js';
import { f32, i32, i64 } from '../../../syntax/values.js';
import type { Context } from '../../../validation/context.js';
import { kinds, spaces } from '../../bridge/execution/addresses.js';
import type { InstOf, Kind } from '../../bridge/execution/addresses.js';
import { instanceTerm, storeTerm } from '../../bridge/execution/store.js';
import { func } from '../../bridge/modules.js';
import { Struct, showTerm } from '../../spectec/terms.js';
import type { Directed, Judge } from './compare.js';
import {
  World,
  anyref,
  closure,
  external,
  funcOf,
  hostFunction,
  i31,
  invalidFunc,
  limits,
  memory,
  refTo,
  table,
  types,
  unknown,
} from './world.js';
import type { Parts } from './world.js';

const byte = (value: number): FieldVal => ({ type: 'i8', value });
const holding = (type: DefType, ...contents: FieldVal[][]): Parts<'struct'>[] =>
  contents.map((fields) => ({ type, fields }));
const global = (mutable: boolean, type: ValType, value: Parts<'global'>['value']): Parts<'global'> => ({
  type: { mutable, type },
  value,
});

const variants: { readonly [K in Kind]: (w: World) => Parts<K>[] } = {
  tag: () => [types.take, types.nothing, types.give, types.point, invalidFunc].map((type) => ({ type })),
  global: (w) => [
    ...[true, false].flatMap((mutable) =>
      [i32(1), i32(2), i64(1n)].map((value) => global(mutable, 'i32', value)),
    ),
    global(true, anyref, i31),
    global(false, refNull('eq'), i31),
    global(false, anyref, i31),
    global(false, anyref, refTo(w.dangling('struct'))),
    global(false, unknown, nullRef),
  ],
  mem: () => [
    ...[0, 1, 2, 3].map((n) => memory(limits(n, 2), n * pageSize)),
    ...[pageSize - 1, pageSize + 1, 2 * pageSize].map((length) => memory(limits(1, 2), length)),
    memory(limits(2, 2), pageSize),
    memory(limits(1, 3), pageSize),
    memory(limits(1), pageSize),
    memory(limits(1, 2), pageSize, 'i64'),
  ],
  table: (w) => [
    ...[[], [i31], [nullRef], [i31, nullRef], [i31, i31, i31]].map((refs) =>
      table(limits(refs.length, 2), anyref, refs),
    ),
    ...[[], [i31, i31]].map((refs) => table(limits(1, 2), anyref, refs)),
    table(limits(2, 2), anyref, [i31]),
    table(limits(2, 2), anyref, [i31, refTo(w.one.func)]),
    table(limits(1, 3), anyref, [i31]),
    table(limits(1, 2), ref('any'), [nullRef]),
    table(limits(1, 2), anyref, [i31], 'i64'),
    table(limits(0), unknown, []),
  ],
  func: ({ module }) => [
    ...[types.take, types.takeToo, types.nothing].flatMap((type) =>
      ['(type $take)', '(type $takeToo)'].map((code) => closure(type, module, funcOf(code))),
    ),
    closure(
      types.take,
      module,
      funcOf('(type $take) (drop (ref.func 0)) (drop (global.get 0)) (data.drop 0) (elem.drop 0)'),
    ),
    closure(types.take, module, funcOf('(type $take) (i32.const 1)')),
    closure(types.take, module, funcOf('(type $take) (drop (ref.func 1))')),
    closure(
      types.take,
      { ...module, exports: [...module.exports, ...module.exports] },
      funcOf('(type $take)'),
    ),
    closure(
      defineType({ kind: 'func', params: [refNull(0)], results: [] }),
      module,
      funcOf('(type $callback)'),
    ),
    ...[types.take, types.point, invalidFunc].map(hostFunction),
  ],
  data: () => [[], [1], [1, 2], [1, 3], [1, 2, 3]].map((bytes) => ({ bytes: Uint8Array.from(bytes) })),
  elem: (w) => [
    ...[[], [i31], [nullRef], [i31, nullRef], [i31, refTo(w.one.func)]].map((refs) => ({
      type: anyref,
      refs,
    })),
    ...[refNull('eq'), unknown].map((type) => ({ type, refs: [] })),
  ],
  struct: () => [
    ...holding(
      types.point,
      [i32(1), byte(1)],
      [i32(1), byte(2)],
      [i32(2), byte(1)],
      [i32(1), i32(1)],
      [f32(1), byte(1)],
    ),
    ...holding(types.point, [i32(1)], [i32(1), byte(1), i64(1n)]),
    ...holding(types.finer, [i32(1), byte(1), i64(1n)]),
    ...holding(types.row, [], [i31]),
  ],
  array: () => [
    ...[types.row, types.buffer].flatMap((type) =>
      holding(type, [], [i31, i31], [i31, nullRef], [i31, i32(1)]),
    ),
    ...holding(types.bytes, [byte(1)], [i32(1)]),
    ...holding(types.point, [], [i32(1), byte(1)]),
  ],
  exn: (w) => [
    ...[[i32(1)], [i32(2)], [i64(1n)], [], [i32(1), i32(1)]].map((fields) => ({ tag: w.one.tag, fields })),
    { tag: w.add('tag', { type: types.take }), fields: [i32(1)] },
    { tag: w.add('tag', { type: types.carry }), fields: [i31, i32(1)] },
    { tag: w.dangling('tag'), fields: [i32(1)] },
  ],
};

/** Instances that refer to an invalid one, which would spoil the store of any other variant. */
const withInvalidParts: readonly ((w: World) => AnyInst)[] = [
  ...[types.give, types.point].map(
    (type) => (w: World) => w.add('exn', { tag: w.add('tag', { type }), fields: [] }),
  ),
  (w) => w.add('global', global(false, ref(invalidFunc), refTo(w.add('func', hostFunction(invalidFunc))))),
];

function showInstance(inst: AnyInst): string {
  const typed = ({ unrolled }: DefType): string => `type ${showCompType(unrolled.comp)}`;
  const few = (fvs: readonly FieldVal[]): string =>
    `[${showVals(fvs.slice(0, 8))}${fvs.length > 8 ? ' …' : ''}]`;
  switch (inst.kind) {
    case 'tag':
      return `{${typed(inst.type)}}`;
    case 'global':
      return `{type ${showGlobalType(inst.type)}, value ${showVals([inst.value])}}`;
    case 'mem':
      return `{type ${showMemType(inst.type)}, ${inst.bytes.length} bytes}`;
    case 'table':
      return `{type ${showTableType(inst.type)}, refs ${few(inst.refs)}}`;
    case 'func':
      return `{${typed(inst.type)}, ${inst.module === undefined ? 'of the host' : `code ${showTerm(func.to(inst.code))}`}}`;
    case 'data':
      return `{bytes [${inst.bytes.subarray(0, 16).join(' ')}]}`;
    case 'elem':
      return `{type ${showValType(inst.type)}, refs ${few(inst.refs)}}`;
    case 'exn':
      return `{${showAddress(inst.tag)}, fields ${few(inst.fields)}}`;
    default:
      return `{${typed(inst.type)}, fields ${few(inst.fields)}}`;
  }
}

const contextsIn =
  (C: Context) =>
  (module: ModuleInst): Context =>
    moduleinstOk(C, module);

/** `C` is the empty context. */
export const agreeOnInstance = (judge: Judge, C: Context, inst: AnyInst): boolean =>
  judge.agree({
    rule: typingOf(inst.kind),
    alone: inst.kind !== 'func',
    input: () => `s ⊢ ${inst.kind} ${showInstance(inst)} : ok`,
    vdash: () => instanceOk(C, inst, contextsIn(C)),
    text: () => judge.theirs[typingOf(inst.kind)](inst),
  });

export const agreeOnExtension = (judge: Judge, C: Context, old: Snapshot, now: AnyInst): boolean =>
  judge.agree({
    rule: extensionOf(now.kind),
    alone: true,
    input: () => `${now.kind} ${showInstance(old)} ≤ ${showInstance(now)}`,
    vdash: () => extendInstance(C, old, now),
    text: () => judge.theirs[extensionOf(now.kind)](old, now),
  });

const agreeOnStore = (judge: Judge, w: World, added: readonly AnyInst[], rule = 'Store_ok'): boolean =>
  judge.agree({
    rule,
    others: rule === 'Store_ok' ? [] : ['$NotImmutReachable', 'Store_ok'],
    input: () =>
      `⊢ s : ok, where s is sound but perhaps for ${added.map((inst) => `${showAddress(inst)} = ${showInstance(inst)}`).join(' and ')}`,
    vdash: () => storeOk(w.empty, new Set(w.instances), contextsIn(w.empty)),
    text: (text) => text.holds('Store_ok', [storeTerm(w.store)]),
  });

const typeInstance =
  (make: (w: World) => AnyInst): Directed =>
  (judge) => {
    const w = new World(judge.rules);
    const inst = make(w);
    if (agreeOnInstance(judge, w.empty, inst)) agreeOnStore(judge, w, [inst]);
  };

const storeOf = (insts: readonly AnyInst[]): Struct =>
  new Struct(
    Object.fromEntries(
      kinds.map((kind) => [spaces[kind], insts.filter((inst) => inst.kind === kind).map(instanceTerm)]),
    ),
  );

/** The text has one host function, and vdash tells them apart. All the variants have the same. */
const extendEach =
  <K extends Kind>(kind: K): Directed =>
  (judge) => {
    const w = new World(judge.rules);
    const parts = variants[kind](w);
    const [rest, all] = [[...w.instances], parts.map((each): AnyInst => w.add(kind, each))];
    const pairs = all.flatMap((old) => all.map((now) => [snapshot(old), now] as const));
    if (!pairs.every(([old, now]) => agreeOnExtension(judge, w.empty, old, now))) return;
    // The instance is first in its store, or last. The new store has more of every kind.
    for (const [i, [old, now]] of pairs.slice(0, 2 * all.length).entries()) {
      const place = (inst: AnyInst): AnyInst[] => (i < all.length ? [inst, ...rest] : [...rest, inst]);
      judge.agree({
        rule: 'Extend_store',
        input: () =>
          `s ≤ s', where ${kind} ${showInstance(old)} has become ${showInstance(now)}, and s' has more instances`,
        vdash: () =>
          extendStore(w.empty, new Map([...rest.map((inst) => [inst, snapshot(inst)] as const), [now, old]])),
        text: (text) => text.holds('Extend_store', [storeOf(place(old)), storeOf([...place(now), ...rest])]),
      });
    }
  };

/** Where an object holds its reference to the next. Only the mutable places may close a cycle. */
const links = {
  struct: (w: World) => [link(w), 0],
  'mutable field': (w: World) => [link(w), 1],
  extern: (w: World) => [link(w), 2],
  'field for an exception': (w: World) => [link(w), 3],
  array: (w: World) => [w.add('array', { type: types.row, fields: [i31, i31] }), 1],
  'mutable array': (w: World) => [w.add('array', { type: types.buffer, fields: [i31] }), 0],
  exn: (w: World) => [w.add('exn', { tag: w.add('tag', { type: types.carry }), fields: [i31, i32(1)] }), 0],
  'exception for an exception': (w: World) => [
    w.add('exn', { tag: w.add('tag', { type: types.rethrow }), fields: [i32(1), nullRef] }),
    1,
  ],
} satisfies Record<string, (w: World) => [InstOf<'struct' | 'array' | 'exn'>, number]>;

const link = (w: World): InstOf<'struct'> =>
  w.add('struct', { type: types.link, fields: [nullRef, nullRef, nullRef, nullRef] });

/** Objects that each refer to the next, and the last to the first if the chain is closed. */
const chain =
  (rule: string, closed: boolean, ...places: (keyof typeof links)[]): Directed =>
  (judge) => {
    const w = new World(judge.rules);
    const objects = places.map((place) => links[place](w));
    objects.forEach(([inst, field], i) => {
      const next = objects[closed ? (i + 1) % objects.length : i + 1]?.[0];
      const to: Ref = next === undefined ? i31 : refTo(next);
      // No rule can close an immutable cycle, which is what is checked.
      (inst.fields as FieldVal[])[field] = places[i] === 'extern' ? external(to) : to;
    });
    agreeOnStore(
      judge,
      w,
      objects.map(([inst]) => inst),
      rule,
    );
  };

export function* instanceCases(rules: Judge['rules']): Iterable<Directed> {
  for (const kind of kinds) {
    const { length } = variants[kind](new World(rules));
    for (let i = 0; i < length; i++) yield typeInstance((w) => w.add(kind, variants[kind](w)[i]!));
    yield extendEach(kind);
  }
  yield* withInvalidParts.map(typeInstance);
  yield chain('NotImmutReachable', false, 'struct');
  yield chain('NotImmutReachable', true, 'struct');
  yield chain('ImmutReachable/ref.struct', true, 'struct');
  yield chain('ImmutReachable/ref.struct', true, 'mutable field');
  yield chain('ImmutReachable/ref.array', true, 'array');
  yield chain('ImmutReachable/ref.array', true, 'mutable array');
  yield chain('ImmutReachable/ref.exn', true, 'exception for an exception');
  yield chain('ImmutReachable/ref.extern', true, 'extern');
  yield chain('ImmutReachable/trans', true, 'field for an exception', 'exn', 'array');
  yield chain('ImmutReachable/trans', true, 'struct', 'array', 'mutable field');
  yield chain('ImmutReachable/trans', false, 'exn', 'struct', 'extern', 'array');
}
