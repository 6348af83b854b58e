/**
 * Each form of value and of external address, against types on both sides of its own.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import { isPacked, isRef, nullRef } from '../../../execution/runtime.js';
import type { ExternAddr, FieldVal } from '../../../execution/runtime.js';
import { showAddress, showVal } from '../../../execution/show.js';
import { leastExternType, leastRefType } from '../../../execution/values.js';
import { showExternType, showValType } from '../../../syntax/show.js';
import { isPackType, isRefType, ref, refNull } from '../../../syntax/types.js';
import type { ExternKind, ExternType, HeapType, StorageType, ValType } from '../../../syntax/types.js';
import { f32, f64, i32, i64, v128 } from '../../../syntax/values.js';
import { storeTerm } from '../../bridge/execution/store.js';
import { externaddrTerm, valueTerm } from '../../bridge/execution/values.js';
import { externtype, storagetype, valtype } from '../../bridge/types.js';
import type { Term } from '../../spectec/terms.js';
import type { Directed, Judge } from './compare.js';
import {
  World,
  anyref,
  external,
  i31,
  invalidFunc,
  limits,
  refTo,
  strictly,
  types,
  unknown,
} from './world.js';

const addressed = ['struct', 'array', 'func', 'exn'] as const;

const values: readonly ((w: World) => FieldVal)[] = [
  ...[i32(1), i64(1n), f32(1), f64(1), v128([1, 2, 3, 4]), nullRef, i31].map((val) => () => val),
  ...(['i8', 'i16'] as const).map((type) => () => ({ type, value: 1 })),
  ...addressed.flatMap((kind) => [(w: World) => refTo(w.one[kind]), (w: World) => refTo(w.dangling(kind))]),
  () => ({ type: 'ref.host', value: 'host' }),
  ...[i31, nullRef, external(i31)].map((inner) => () => external(inner)),
  (w) => external(refTo(w.one.func)),
  (w) => external(refTo(w.dangling('struct'))),
  () => external({ type: 'ref.host', value: 'host' }),
];

// prettier-ignore
const heaptypes: readonly HeapType[] = [
  'any', 'eq', 'i31', 'struct', 'array', 'none', 'func', 'nofunc', 'exn', 'noexn', 'extern', 'noextern',
  types.point, types.finer, types.row, types.buffer, types.take, types.takeToo,
];
const valtypes: readonly ValType[] = [
  'i32',
  'i64',
  'f32',
  'f64',
  'v128',
  ...heaptypes.flatMap((ht) => [ref(ht), refNull(ht)]),
];
const storagetypes: readonly StorageType[] = [...valtypes, 'i8', 'i16'];

/** The rules that vdash names in a derivation, as an observer hears them. */
function named(rules: RuleBook, ask: (w: World) => boolean): string[] {
  const names: string[] = [];
  if (
    !ask(
      new World(rules, {
        leave: ({ rule }, holds) => void (holds && rule !== undefined && names.push(rule)),
      }),
    )
  )
    return [];
  return [...new Set(names)].filter((name) => /^(Num|Vec|Ref|Val|Packval|Fieldval|Externaddr)_ok/.test(name));
}

/** Whether each of these rules gives the judgment by itself. */
const eachGives = (
  judge: Judge,
  rules: readonly string[],
  args: readonly Term[],
  input: () => string,
): boolean =>
  rules.every((rule) =>
    judge.agree({ rule, input, vdash: () => true, text: (text) => text.apply(rule, args)[0] }),
  );

function typeValue(judge: Judge, make: (w: World) => FieldVal): void {
  const w = new World(judge.rules);
  const fv = make(w);
  const [s, value, least] = [
    storeTerm(w.store),
    valueTerm(w.store, fv),
    isRef(fv) ? leastRefType(fv) : fv.type,
  ];
  const input = (zt: StorageType) => () => `s ⊢ ${showVal(fv)} : ${showValType(zt)}`;
  const heard = named(judge.rules, (w) => w.store.rules.Fieldval_ok(w.store, make(w), least));
  const own = isRef(fv)
    ? `Ref_ok/${fv.type.slice('ref.'.length)}`
    : isPacked(fv)
      ? 'Packval_ok'
      : fv.type === 'v128'
        ? 'Vec_ok'
        : 'Num_ok';
  // A wrapped reference has a derivation of its own within.
  const rules = heard.filter(
    (rule) => fv.type !== 'ref.extern' || !rule.startsWith('Ref_ok') || rule === own,
  );
  if (!eachGives(judge, rules, [s, value, storagetype.to(least)], input(least))) return;

  const ask = (relation: string, rule: string, zt: StorageType, vdash: () => boolean): boolean =>
    judge.agree({
      rule,
      others: [own],
      input: input(zt),
      vdash,
      text: (text) => text.holds(relation, [s, value, storagetype.to(zt)]),
    });
  const { store } = w;
  const valRule = isRef(fv) ? 'Val_ok/ref' : fv.type === 'v128' ? 'Val_ok/vec' : 'Val_ok/num';
  const agreesAt = (zt: StorageType): boolean =>
    (!isRef(fv) ||
      !isRefType(zt) ||
      ask('Ref_ok', zt === least ? own : 'Ref_ok/sub', zt, () => store.rules.Ref_ok(store, fv, zt))) &&
    (isPacked(fv) || isPackType(zt) || ask('Val_ok', valRule, zt, () => store.rules.Val_ok(store, fv, zt))) &&
    ask('Fieldval_ok', isPacked(fv) ? 'Fieldval_ok/packval' : 'Fieldval_ok/val', zt, () =>
      store.rules.Fieldval_ok(store, fv, zt),
    );
  [least, ...storagetypes].every(agreesAt);
}

const externtypes: readonly ExternType[] = [
  ...[types.take, types.takeToo, types.nothing].flatMap((type) => [
    { kind: 'tag', type } as const,
    { kind: 'func', type } as const,
  ]),
  ...[anyref, ref('i31')].flatMap((type) =>
    [true, false].map((mutable) => ({ kind: 'global', type: { mutable, type } }) as const),
  ),
  ...[limits(0), limits(1, 2), limits(2), limits(1, 1)].flatMap((size): ExternType[] => [
    { kind: 'mem', type: { addr: 'i32', limits: size } },
    { kind: 'table', type: { addr: 'i32', limits: size, element: anyref } },
  ]),
];

function typeAddress(
  judge: Judge,
  make: (w: World) => ExternAddr,
  among: readonly ExternType[],
  rules = judge.rules,
): void {
  const w = new World(rules);
  const [xa, { store }] = [make(w), w];
  const [least, own] = [leastExternType(xa), `Externaddr_ok/${xa.kind}`];
  const args = (xt: ExternType): Term[] => [storeTerm(store), externaddrTerm(xa), externtype.to(xt)];
  const input = (xt: ExternType) => () => `s ⊢ ${showAddress(xa)} : ${showExternType(xt)}`;
  const heard = named(rules, (w) => rules.Externaddr_ok(w.store, make(w), least));
  if (!eachGives(judge, heard, args(least), input(least))) return;
  [least, ...among].every((xt) =>
    judge.agree({
      rule: xt === least ? own : 'Externaddr_ok/sub',
      others: [own],
      input: input(xt),
      vdash: () => rules.Externaddr_ok(store, xa, xt),
      text: (text) => text.holds('Externaddr_ok', args(xt)),
    }),
  );
}

/** Supertypes that are not valid. */
const atInvalidTypes: Directed = (judge) => {
  const rules = strictly(judge.rules);
  const { store } = new World(rules);
  for (const rt of [unknown, refNull(invalidFunc)])
    judge.agree({
      rule: 'Ref_ok/sub',
      input: () => `s ⊢ ref.null : ${showValType(rt)}`,
      vdash: () => rules.Ref_ok(store, nullRef, rt),
      text: (text) => text.holds('Ref_ok', [storeTerm(store), valueTerm(store, nullRef), valtype.to(rt)]),
    });
  typeAddress(
    judge,
    (w) => w.one.mem,
    [{ kind: 'mem', type: { addr: 'i32', limits: limits(1, 2 ** 16 + 1) } }],
    rules,
  );
};

const defaults: Directed = (judge) => {
  const { empty: C } = new World(judge.rules);
  for (const rule of ['Defaultable', 'Nondefaultable'] as const)
    for (const t of valtypes)
      judge.agree({
        rule,
        others: ['$default_'],
        input: () => `⊢ ${showValType(t)} ${rule.toLowerCase()}`,
        vdash: () => C.rules[rule](C, t),
        text: (text) => text.holds(rule, [valtype.to(t)]),
      });
};

const externKinds: readonly ExternKind[] = ['tag', 'global', 'mem', 'table', 'func'];

export const valueCases = (): Directed[] => [
  ...values.map(
    (make): Directed =>
      (judge) =>
        typeValue(judge, make),
  ),
  ...externKinds.flatMap((kind): Directed[] => [
    (judge) => typeAddress(judge, (w) => w.one[kind], externtypes),
    (judge) => typeAddress(judge, (w) => w.dangling(kind), []),
  ]),
  atInvalidTypes,
  defaults,
];
