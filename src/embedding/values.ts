/**
 * The entry points for values and for matching, and constructors for references.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import type {
  ExnInst,
  ExnRef,
  ExternAddr,
  ExternRef,
  FuncInst,
  FuncRef,
  HostRef,
  I31Ref,
  Ref,
  Val,
} from '../execution/runtime.js';
import type { Store } from '../execution/store.js';
import { leastExternType, leastRefType } from '../execution/values.js';
import { showValType } from '../syntax/show.js';
import type { ExternType, RefType, ValType } from '../syntax/types.js';
import { emptyContext } from '../validation/book.js';
import { anyRef, argument, checkStore } from './arguments.js';
import { frozenType } from './freezing.js';
import { bookOf } from './modules.js';
import type { BookOptions } from './modules.js';
import { closed } from './shapes/types.js';

/** A reference to a function. */
export const funcRef = (addr: FuncInst): FuncRef => ({ type: 'ref.func', addr });
/** A reference to an exception. */
export const exnRef = (addr: ExnInst): ExnRef => ({ type: 'ref.exn', addr });
/** The low 31 bits of `n`, as a reference. */
export const i31Ref = (n: number): I31Ref => ({ type: 'ref.i31', value: n & 0x7fffffff });
/** Any JavaScript value, as an `anyref`. */
export const hostRef = (value: unknown): HostRef => ({ type: 'ref.host', value });
/** Any JavaScript value, as an `externref`. */
export const externRef = (value: unknown): ExternRef => ({ type: 'ref.extern', ref: hostRef(value) });

/** The most precise type of a reference. That of null is `(ref null bot)`, which matches every nullable type. */
export function refType(store: Store, ref: Ref): RefType {
  checkStore(store);
  return frozenType(leastRefType(anyRef(store, ref)));
}

/** The most precise type of a tag, global, memory, table or function. */
export const externType = (extern: ExternAddr): ExternType => frozenType(leastExternType(extern));

/** Zero or null. A reference type that excludes null has no default, and that is an error. */
export function valDefault(type: ValType, options?: BookOptions): Val {
  const rules = bookOf('valDefault', options);
  const t = argument('type', closed.val, type);
  const val = rules.$default_(t);
  if (val === undefined) throw new UsageError(`type ${showValType(t)} has no default value`);
  return val;
}

/** Whether a value of the closed type `t1` may be used where `t2` is asked for. */
export function matchValtype(t1: ValType, t2: ValType, options?: BookOptions): boolean {
  const rules = bookOf('matchValtype', options);
  const C = emptyContext(rules);
  return C.rules.Valtype_sub(C, argument('t1', closed.val, t1), argument('t2', closed.val, t2));
}

/** Whether an export of the closed type `xt1` satisfies an import of type `xt2`. */
export function matchExterntype(xt1: ExternType, xt2: ExternType, options?: BookOptions): boolean {
  const rules = bookOf('matchExterntype', options);
  const C = emptyContext(rules);
  return C.rules.Externtype_sub(C, argument('xt1', closed.extern, xt1), argument('xt2', closed.extern, xt2));
}

/** ESM integration's name for {@link matchExterntype}. */
export const moduleExternSubtype = (xt1: ExternType, xt2: ExternType, options?: BookOptions): boolean =>
  matchExterntype(xt1, xt2, { rules: bookOf('moduleExternSubtype', options) });
