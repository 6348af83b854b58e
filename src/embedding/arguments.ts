/**
 * Checks what the embedder hands in: that it has its shape, that it belongs to this store, and that a
 * value has its type. The appendix makes these the embedder's duty; here a slip is an error.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import { Interruption } from '../execution/outcomes.js';
import { nullRef } from '../execution/runtime.js';
import type { AnyInst, Ref, Val } from '../execution/runtime.js';
import { showVal } from '../execution/show.js';
import type { Store } from '../execution/store.js';
import { LimitError } from '../syntax/errors.js';
import { showResultType, showValType } from '../syntax/show.js';
import type { RefType, ResultType, ValType } from '../syntax/types.js';
import { InvalidError } from '../validation/errors.js';
import { Misshapen, describe, expected, fieldsOf, u64, whole, within } from './shapes/combinators.js';
import type { Shape } from './shapes/combinators.js';
import { numbers } from './shapes/numbers.js';

/** Reads the argument that is called `what`. */
export function argument<T>(what: string, shape: Shape<T>, value: unknown): T {
  try {
    return shape(value);
  } catch (thrown) {
    throw thrown instanceof Misshapen ? new UsageError(`${what}${thrown.path}: ${thrown.problem}`) : thrown;
  }
}

/** An index, a length or a count. Beyond 2^53 it is rounded, and out of all bounds either way. */
export const count = (what: string, value: number | bigint): number => Number(argument(what, u64, value));

// prettier-ignore
export const kindNames: Readonly<Record<AnyInst['kind'], string>> = {
  tag: 'tag', global: 'global', mem: 'memory', table: 'table', func: 'function', data: 'data segment',
  elem: 'element segment', struct: 'struct', array: 'array', exn: 'exception',
};

/** Not by its class, which would bring the whole rule book into each file that `vdash compile` writes. */
const isStore = (store: Store | undefined): boolean => typeof store?.nextAddress === 'function';

type InstOf<K extends AnyInst['kind']> = Extract<AnyInst, { readonly kind: K }>;

function address<K extends AnyInst['kind']>(store: Store, kind: K, value: unknown): InstOf<K> {
  const inst: Partial<AnyInst> = typeof value === 'object' && value !== null ? value : {};
  if (inst.store === store && inst.kind === kind) return value as InstOf<K>; // The store made it, so it is whole.
  if (!isStore(inst.store) || inst.kind === undefined) expected(`the address of a ${kindNames[kind]}`, value);
  if (inst.kind !== kind)
    throw new Misshapen(`expected a ${kindNames[kind]}, but found a ${kindNames[inst.kind]}`);
  throw new Misshapen(`this ${kindNames[kind]} belongs to another store`);
}

/** Refuses anything but a store. */
export function checkStore(store: Store): void {
  if (!isStore(store)) throw new UsageError(`expected a store from storeInit, but found ${describe(store)}`);
}

// #region own
/** Refuses anything but an address of this kind in this store. */
export function own<K extends AnyInst['kind']>(
  store: Store,
  kind: K,
  inst: InstOf<K>,
  what = 'address',
): InstOf<K> {
  checkStore(store);
  return argument(what, (value) => address(store, kind, value), inst);
}
// #endregion own

const i31 = whole('an unsigned 31-bit number', 0, 2 ** 31);

function readRef(store: Store, value: unknown, wrapped = false): Ref {
  const given = fieldsOf(value);
  const { type } = given;
  if (type === 'ref.null' && !wrapped) return nullRef;
  if (type === 'ref.i31') return { type, value: within('value', i31, given.value) };
  if (type === 'ref.struct') return { type, addr: address(store, 'struct', given.addr) };
  if (type === 'ref.array') return { type, addr: address(store, 'array', given.addr) };
  if (type === 'ref.func') return { type, addr: address(store, 'func', given.addr) };
  if (type === 'ref.exn') return { type, addr: address(store, 'exn', given.addr) };
  if (type === 'ref.host') return { type, value: given.value };
  if (type === 'ref.extern' && !wrapped) return { type, ref: readRef(store, given.ref, true) };
  return expected(wrapped ? 'an internal reference' : 'a value, such as i32(1) or nullRef', type ?? value);
}

function readVal(store: Store, value: unknown): Val {
  if (typeof value !== 'object' || value === null) expected('a value, such as i32(1) or nullRef', value);
  const { type, value: c } = fieldsOf(value);
  if (type === 'i32') return { type, value: numbers.i32(c) };
  if (type === 'i64') return { type, value: numbers.i64(c) };
  if (type === 'f32' || type === 'f64') return { type, value: numbers[type](c) };
  return type === 'v128' ? { type, value: numbers.v128(c) } : readRef(store, value);
}

/** The store's own copy of a reference. */
export const anyRef = (store: Store, ref: Ref): Ref =>
  argument('reference', (value) => readRef(store, value), ref);

/** The store's own copy of a value, which must have the type `t`. */
export function checkedVal(store: Store, given: Val, t: ValType, what: string): Val {
  const val = argument(what, (value) => readVal(store, value), given);
  if (store.rules.Val_ok(store, val, t)) return val;
  throw new UsageError(`type mismatch: ${what} must be of type ${showValType(t)}, but is ${showVal(val)}`);
}

export const checkedRef = (store: Store, given: Ref, rt: RefType, what: string): Ref =>
  checkedVal(store, given, rt, what) as Ref; // Only a reference has a reference type.

/** The same for a list. `what` is the word for one of them. */
export function checkedVals(store: Store, given: readonly Val[], ts: ResultType, what: string): Val[] {
  if (!Array.isArray(given))
    throw new UsageError(`expected an array of ${what}s, but found ${describe(given)}`);
  if (given.length !== ts.length)
    throw new UsageError(
      `wrong number of ${what}s: expected ${showResultType(ts)}, but found ${given.length}`,
    );
  return ts.map((t, i) => checkedVal(store, given[i], t, `${what} ${i}`));
}

/** Runs a judgment on a type that the embedder gave. No module is at fault if it fails. */
export function checkType(judgment: () => unknown): void {
  try {
    judgment();
  } catch (thrown) {
    throw thrown instanceof InvalidError ? new UsageError(thrown.message) : thrown;
  }
}

/** Outside a run there is no outcome to report exhaustion in, so it is an error. */
export function withinCaps<T>(allocate: () => T): T {
  try {
    return allocate();
  } catch (thrown) {
    if (thrown instanceof Interruption && thrown.outcome.kind === 'exhausted')
      throw new LimitError(thrown.outcome.message);
    throw thrown;
  }
}
