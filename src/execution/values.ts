/**
 * The types of values and addresses. Casts ask for them at run time, and so do linking and the embedding.
 *
 * @module
 */
import { showExternType, showValType } from '../syntax/show.js';
import { byIndex, substRefType } from '../syntax/substitution.js';
import { isPackType, isRefType, ref as refTo, refNull } from '../syntax/types.js';
import type { ExternType, RefType, StorageType, ValType } from '../syntax/types.js';
import type { Context } from '../validation/context.js';
import { lacks } from './machine/machine.js';
import { isPacked, isRef } from './runtime.js';
import type { ExternAddr, FieldVal, ModuleInst, Ref, Val } from './runtime.js';
import { showAddress, showVal } from './show.js';
import type { Store } from './store.js';

/**
 * A reference type of a module, closed by the types of its instance.
 *
 * @def $inst_reftype
 */
export function instRefType({ types }: ModuleInst, rt: RefType): RefType {
  const closed = substRefType(rt, byIndex(types));
  return typeof closed.heap === 'number' ? lacks(`type ${closed.heap}`) : closed;
}

/** Whether two references are the same value. */
export function sameRef(ref1: Ref, ref2: Ref): boolean {
  if (ref1.type === 'ref.extern') return ref2.type === 'ref.extern' && sameRef(ref1.ref, ref2.ref);
  if (ref1.type !== ref2.type) return false;
  if ('addr' in ref1) return 'addr' in ref2 && ref1.addr === ref2.addr;
  return !('value' in ref1) || ('value' in ref2 && Object.is(ref1.value, ref2.value));
}

/** Tells the observer of a goal, of the rule that is tried for it, and of whether its premises hold. */
function derive({ proof }: Context, rule: string, show: () => string, premises: () => boolean): boolean {
  if (!proof.heard) return premises();
  proof.enter(rule.split('/')[0]!, show, rule);
  const holds = premises();
  proof.leave(holds);
  return holds;
}

const typing = (fv: FieldVal, zt: StorageType) => (): string => `s ⊢ ${showVal(fv)} : ${showValType(zt)}`;

/** For each form of reference, the rule that types it without subsumption. */
const refRules = {
  'ref.null': 'Ref_ok/null',
  'ref.i31': 'Ref_ok/i31',
  'ref.struct': 'Ref_ok/struct',
  'ref.array': 'Ref_ok/array',
  'ref.func': 'Ref_ok/func',
  'ref.exn': 'Ref_ok/exn',
  'ref.host': 'Ref_ok/host',
  'ref.extern': 'Ref_ok/extern',
} as const;

/**
 * The most precise type of a reference.
 *
 * @rule Ref_ok/null `s ⊢ ref.null : ref null bot`. Null lies below all four hierarchies, so the one value has every nullable type.
 * @rule Ref_ok/i31 `s ⊢ ref.i31 i : ref i31`. An unboxed integer needs no store to tell its type.
 * @rule Ref_ok/struct `s ⊢ ref.struct a : ref dt` if `s.structs[a].type = dt`. A structure keeps the type that it was
 *   made with, which is what a cast looks at.
 * @rule Ref_ok/array `s ⊢ ref.array a : ref dt` if `s.arrays[a].type = dt`. An array keeps the type that it was made
 *   with, whatever its length.
 * @rule Ref_ok/func `s ⊢ ref.func a : ref dt` if `s.funcs[a].type = dt`. That is the type of the function's definition,
 *   also where it was imported at a supertype.
 * @rule Ref_ok/exn `s ⊢ ref.exn a : ref exn` if `s.exns[a] = exn1`. An exception's tag is no part of its type: only a
 *   handler can find that out.
 * @rule Ref_ok/host `s ⊢ ref.host a : ref any`. A value of the host is opaque, so it passes no cast to anything narrower.
 * @rule Ref_ok/extern `s ⊢ ref.extern ref : ref extern` if `s ⊢ ref : ref any` and `ref ≠ ref.null`. Only an internal
 *   reference other than null can be wrapped, so unwrapping gives one back.
 */
export function leastRefType(ref: Ref): RefType {
  switch (ref.type) {
    case 'ref.null':
      return refNull('bot');
    case 'ref.i31':
      return refTo('i31');
    case 'ref.struct':
    case 'ref.array':
    case 'ref.func':
      return refTo(ref.addr.type);
    case 'ref.exn':
      return refTo('exn');
    case 'ref.host':
      return refTo('any');
    case 'ref.extern':
      return refTo('extern');
  }
}

/** The premises of a reference's own rule. */
function inhabits(s: Store, ref: Ref): boolean {
  if (ref.type === 'ref.extern') return s.rules.Ref_ok(s, ref.ref, refTo('any'));
  return ref.type === 'ref.null' || ref.type === 'ref.i31' || ref.type === 'ref.host' || ref.addr.store === s;
}

/**
 * @rule Ref_ok/sub `s ⊢ ref : rt` if `s ⊢ ref : rt'`, `{} ⊢ rt : ok` and `{} ⊢ rt' <: rt`. A reference has every
 *   supertype of its most precise type, so one use of this rule is always enough.
 */
export function refOk(s: Store, ref: Ref, rt: RefType): boolean {
  const C = s.context;
  const least = leastRefType(ref);
  const own = () => derive(C, refRules[ref.type], typing(ref, least), () => inhabits(s, ref));
  const subsumed = () => C.isImplied('Reftype_ok', rt) && C.rules.Reftype_sub(C, least, rt);
  return derive(C, 'Ref_ok/sub', typing(ref, rt), () => own() && subsumed());
}

/**
 * @rule Val_ok/num `s ⊢ num : nt` if `Num_ok`. A number is a value of its number type and of no other.
 * @rule Num_ok `s ⊢ nt.const c : nt`. A number carries its type with it, so the store plays no part.
 * @rule Val_ok/vec `s ⊢ vec : vt` if `Vec_ok`. A vector is a value of its vector type and of no other.
 * @rule Vec_ok `s ⊢ vt.const c : vt`. Any 128 bits will do: a shape belongs to instructions, not to values.
 * @rule Val_ok/ref `s ⊢ ref : rt` if `Ref_ok`. Only for references does the type depend on the store, and only they have more than one.
 */
export function valOk(s: Store, val: Val, t: ValType): boolean {
  const C = s.context;
  const show = typing(val, t);
  if (isRef(val)) return derive(C, 'Val_ok/ref', show, () => isRefType(t) && s.rules.Ref_ok(s, val, t));
  const axiom = (rule: string) => () => derive(C, rule, show, () => val.type === t);
  return val.type === 'v128'
    ? derive(C, 'Val_ok/vec', show, axiom('Vec_ok'))
    : derive(C, 'Val_ok/num', show, axiom('Num_ok'));
}

/**
 * @rule Fieldval_ok/val `s ⊢ val : t` if `Val_ok`. A field that is not packed holds an ordinary value.
 * @rule Fieldval_ok/packval `s ⊢ packval : pt` if `Packval_ok`. A packed field holds something that is no value, and must be widened to be read.
 * @rule Packval_ok `s ⊢ pt.pack c : pt`. A packed integer has just the width that it was stored at.
 */
export function fieldvalOk(s: Store, fv: FieldVal, zt: StorageType): boolean {
  const C = s.context;
  const show = typing(fv, zt);
  if (!isPacked(fv))
    return derive(C, 'Fieldval_ok/val', show, () => !isPackType(zt) && s.rules.Val_ok(s, fv, zt));
  return derive(C, 'Fieldval_ok/packval', show, () => derive(C, 'Packval_ok', show, () => fv.type === zt));
}

const externRules = {
  tag: 'Externaddr_ok/tag',
  global: 'Externaddr_ok/global',
  mem: 'Externaddr_ok/mem',
  table: 'Externaddr_ok/table',
  func: 'Externaddr_ok/func',
} as const;

/**
 * The most precise type of an external address: the one that its instance has at this moment.
 *
 * @rule Externaddr_ok/tag `s ⊢ tag a : tag taginst.type` if `s.tags[a] = taginst`. The type only says what its
 *   exceptions carry; its identity is the address.
 * @rule Externaddr_ok/global `s ⊢ global a : global globalinst.type` if `s.globals[a] = globalinst`. What counts is the
 *   declared type, not that of the value it holds.
 * @rule Externaddr_ok/mem `s ⊢ mem a : mem meminst.type` if `s.mems[a] = meminst`. Growth raises the minimum, so a
 *   grown memory satisfies larger imports.
 * @rule Externaddr_ok/table `s ⊢ table a : table tableinst.type` if `s.tables[a] = tableinst`. Growth raises the
 *   minimum, so a grown table satisfies larger imports.
 * @rule Externaddr_ok/func `s ⊢ func a : func funcinst.type` if `s.funcs[a] = funcinst`. A function that is imported
 *   and exported again keeps the type of its definition.
 */
export const leastExternType = ({ kind, type }: ExternAddr): ExternType =>
  // Each kind of instance holds the type of its own kind.
  ({ kind, type }) as ExternType;

/**
 * @rule Externaddr_ok/sub `s ⊢ externaddr : xt` if `s ⊢ externaddr : xt'`, `{} ⊢ xt : ok` and `{} ⊢ xt' <: xt`. This is
 *   import subtyping: what is offered may promise more than the import asks for.
 */
export function externaddrOk(s: Store, xa: ExternAddr, xt: ExternType): boolean {
  const C = s.context;
  const least = leastExternType(xa);
  const show = (shown: ExternType) => () => `s ⊢ ${showAddress(xa)} : ${showExternType(shown)}`;
  return derive(
    C,
    'Externaddr_ok/sub',
    show(xt),
    () =>
      derive(C, externRules[xa.kind], show(least), () => xa.store === s) &&
      C.isImplied('Externtype_ok', xt) &&
      C.rules.Externtype_sub(C, least, xt),
  );
}
