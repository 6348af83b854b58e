/**
 * Contexts and module instances, with each component damaged in turn.
 *
 * @module
 */
import { nullRef } from '../../../execution/runtime.js';
import type { ExternAddr, ModuleInst } from '../../../execution/runtime.js';
import { showAddress } from '../../../execution/show.js';
import { contextOk, exportinstOk, moduleinstOk } from '../../../soundness/contexts.js';
import { defineType } from '../../../syntax/defined-types.js';
import { ref, refNull } from '../../../syntax/types.js';
import type { SubType, TypeUse, ValType } from '../../../syntax/types.js';
import type { Components } from '../../../validation/context.js';
import { exportinstTerm, moduleinstTerm, storeTerm } from '../../bridge/execution/store.js';
import { deftype } from '../../bridge/types.js';
import { contextTerm } from '../../bridge/validation/contexts.js';
import { Struct, equal, showTerm } from '../../spectec/terms.js';
import type { Directed } from './compare.js';
import { World, anyref, invalidFunc, limits, types, unknown } from './world.js';

const struct = (type: ValType, ...supers: TypeUse[]): SubType => ({
  final: false,
  supers,
  comp: { kind: 'struct', fields: [{ mutable: false, type }] },
});
const rec = (index: number): TypeUse => ({ kind: 'rec', index });
const unary = defineType({ kind: 'func', params: ['i32'], results: ['i64'] });

/** What a component that holds a type may hold: a closed type, an index, and what it may not. */
const held = [anyref, refNull(0), unknown, refNull(rec(0))];

// prettier-ignore
const contexts: readonly Partial<Components>[] = [
  {},
  { types: [types.point, types.finer, types.take] },
  { types: [types.point, invalidFunc] },
  { types: [defineType(struct(refNull(0)).comp)] },
  ...[[struct(refNull(rec(1))), struct(refNull(rec(1)), rec(0))], [struct('i32', rec(1)), struct('i32')], [struct('i32', rec(0))], [struct(unknown)]]
    .map((recs) => ({ recs })),
  { types: [types.point], recs: [struct(refNull(0))] },
  ...[types.take, types.give, invalidFunc, 0].map((jt) => ({ types: [types.take], tags: [jt] })),
  ...[limits(1, 2), limits(2, 1)].flatMap((size): Partial<Components>[] => [
    { mems: [{ addr: 'i32', limits: size }] },
    { tables: [{ addr: 'i32', limits: size, element: anyref }] },
  ]),
  ...[unary, types.nothing, types.mixed, types.point, invalidFunc, defineType({ kind: 'func', params: [unknown], results: ['i32'] })]
    .map((dt) => ({ funcs: [dt] })),
  { datas: ['ok', 'ok'] },
  ...held.flatMap((type): Partial<Components>[] => [
    { globals: [{ mutable: true, type }] },
    { tables: [{ addr: 'i64', limits: limits(0), element: type }] },
    { elems: [type] },
    { locals: [{ set: false, type }] },
    { labels: [[type]] },
    { return: [type] },
  ]).map((components) => ({ types: [types.point], recs: [struct('i32')], ...components })),
  { labels: [[], ['i32', 'f64']] },
  { return: [] },
  { return: ['i32'] },
  ...[[0, 1], [2], [3]].map((refs) => ({ funcs: [unary, unary], refs: new Set(refs) })),
];

const validateContext =
  (components: Partial<Components>): Directed =>
  (judge) => {
    const C = new World(judge.rules).empty.with(components);
    const t = contextTerm(C);
    judge.agree({
      rule: 'Context_ok',
      alone: true,
      input: () => `⊢ ${showTerm(t)} : ok`,
      vdash: () => contextOk(C),
      text: (text) => text.holds('Context_ok', [t]),
    });
  };

/** The text's contexts may name an earlier type by its index, where vdash's have the type itself. */
const withIndices: Directed = (judge) => {
  const [open, closed] = [0, types.point].map((ht) => defineType(struct(refNull(ht)).comp));
  const C = new World(judge.rules).empty.with({ types: [types.point, closed!] });
  const t = new Struct({ ...contextTerm(C).fields, TYPES: [types.point, open!].map(deftype.to) });
  judge.agree({
    rule: 'Context_ok',
    input: () => `⊢ ${showTerm(t)} : ok`,
    vdash: () => contextOk(C),
    text: (text) => text.holds('Context_ok', [t]),
  });
};

const exporting = (...addrs: ExternAddr[]): Partial<ModuleInst> => ({
  exports: addrs.map((addr, i) => ({ name: `${i}`, addr })),
});

const modules: readonly ((w: World) => Partial<ModuleInst>)[] = [
  () => ({}),
  () => ({ funcs: [], exports: [] }),
  (w) => ({ funcs: [w.one.func, w.one.func], ...exporting(w.one.func, w.one.func) }),
  () => ({ types: [types.point, invalidFunc] }),
  ...(['tag', 'global', 'mem', 'table', 'func', 'data', 'elem'] as const).map((kind) => (w: World) => ({
    [`${kind}s`]: [w.one[kind], w.dangling(kind)],
  })),
  (w) => ({ elems: [w.add('elem', { type: ref('any'), refs: [nullRef] })] }),
  ({ one }) => ({ exports: [one.mem, one.tag, one.func].map((addr, i) => ({ name: 'aba'[i]!, addr })) }),
  ...['tags', 'globals', 'mems', 'tables', 'funcs'].map((space) => () => ({ [space]: [] })),
  (w) => exporting(w.dangling('mem')),
];

const typeExports: Directed = (judge) => {
  const w = new World(judge.rules);
  for (const xi of [...w.module.exports, { name: 'dangling', addr: w.dangling('mem') }])
    judge.agree({
      rule: 'Exportinst_ok',
      alone: true,
      input: () => `s ⊢ {name ${xi.name}, addr ${showAddress(xi.addr)}} : ok`,
      vdash: () => exportinstOk(w.empty, w.module, xi),
      text: (text) => text.holds('Exportinst_ok', [storeTerm(w.store), exportinstTerm(xi)]),
    });
};

/** Contexts that the sound module instance does not have. */
const strangers: readonly Partial<Components>[] = [
  { recs: [struct(unknown)] },
  { types: [] },
  { tags: [types.nothing] },
  { globals: [{ mutable: true, type: anyref }] },
  { mems: [{ addr: 'i64', limits: limits(1, 2) }] },
  { tables: [{ addr: 'i64', limits: limits(1, 2), element: anyref }] },
  { funcs: [types.nothing] },
  { datas: [] },
  { elems: [refNull('eq')] },
  { locals: [{ set: true, type: 'i32' }] },
  { labels: [[]] },
  { return: [] },
  { refs: new Set([0, 1]) },
];

/** Whether the instance has the context that vdash gives the sound one, with these changes. */
const giveContext =
  (components: Partial<Components>): Directed =>
  (judge) => {
    const { store, empty, module } = new World(judge.rules);
    const own = empty.attempt(() => moduleinstOk(empty, module));
    if (own === undefined) return;
    const t = contextTerm(own.with(components));
    judge.agree({
      rule: 'Moduleinst_ok',
      input: () =>
        `s ⊢ moduleinst : C, where C is its context${Object.keys(components)
          .map((name) => ` but for ${name.toUpperCase()} ${showTerm(t.fields[name.toUpperCase()])}`)
          .join('')}`,
      // vdash gives the context that declares the most functions, and the rule allows one with fewer.
      vdash: () => [own, own.with({ refs: new Set() })].some((C) => equal(t, contextTerm(C))),
      text: (text) => text.holds('Moduleinst_ok', [storeTerm(store), moduleinstTerm(module), t]),
    });
  };

const typeModule =
  (change: (typeof modules)[number]): Directed =>
  (judge) => {
    const w = new World(judge.rules);
    const module = { ...w.module, ...change(w) };
    const t = moduleinstTerm(module);
    const shown = (): string =>
      showTerm(new Struct({ ...t.fields, TYPES: module.types === w.module.types ? [] : t.fields.TYPES! }));
    judge.agree({
      rule: 'Moduleinst_ok',
      input: () => `s ⊢ ${shown()} : C`,
      vdash: () => moduleinstOk(w.empty, module),
      text: () => judge.theirs.Moduleinst_ok(module),
    });
  };

export const contextCases = (): Directed[] => [
  ...contexts.map(validateContext),
  withIndices,
  typeExports,
  ...modules.map(typeModule),
  ...[{}, { refs: new Set<number>() }, ...strangers].map(giveContext),
];
