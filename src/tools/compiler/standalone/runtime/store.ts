/**
 * The store of a standalone file, and the JavaScript objects that stand for its instances.
 *
 * @module
 */
import {
  allocdata,
  allocelem,
  allocexport,
  allocmem,
  alloctable,
  alloctag,
} from '../../../../execution/modules/allocation.js';
import type { AnyInst } from '../../../../execution/runtime.js';
import type { Store } from '../../../../execution/store.js';
import { storeLimits } from '../../../../syntax/implementation-limits.js';

// A real store would bring the whole rule book into the file. This is all that allocation and growth ask of one.
export const store = {
  caps: storeLimits,
  unprobed: 0,
  nextAddress: () => 0,
  rules: {
    $alloctag: alloctag, $allocmem: allocmem, $alloctable: alloctable,
    $allocdata: allocdata, $allocelem: allocelem, $allocexport: allocexport,
  }, // prettier-ignore
} as unknown as Store;

const instances = new WeakMap<object, AnyInst>();
const objects = new WeakMap<AnyInst, object>();

/** Makes `object` the one that stands for `inst`. */
export function pair<T extends object>(object: T, inst: AnyInst): T {
  instances.set(object, inst);
  objects.set(inst, object);
  return object;
}

export const objectFor = (inst: AnyInst, make: () => object): object =>
  objects.get(inst) ?? pair(make(), inst);

/** The instance that a JavaScript value stands for, if it stands for one. */
export const instanceOf = (value: unknown): AnyInst | undefined =>
  (typeof value === 'object' && value !== null) || typeof value === 'function'
    ? instances.get(value)
    : undefined;

/** The instance behind an object of one of the classes. */
export function behind<K extends AnyInst['kind']>(kind: K, value: unknown): Extract<AnyInst, { kind: K }> {
  const inst = instanceOf(value);
  if (inst?.kind !== kind) throw new TypeError(`expected a ${kind} of this compiled module`);
  // The comparison does not narrow by a type parameter.
  return inst as Extract<AnyInst, { kind: K }>;
}
