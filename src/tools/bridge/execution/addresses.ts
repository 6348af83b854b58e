/**
 * The way from an address back to its instance. vdash's store keeps no lists, so an instance is noted here when its
 * address becomes a term. From then on it lives as long as its store, as it does in the standard.
 *
 * @module
 */
import type { Observer } from '../../../execution/observer.js';
import type { AnyInst } from '../../../execution/runtime.js';
import type { Store } from '../../../execution/store.js';

export type Kind = AnyInst['kind'];
export type InstOf<K extends Kind> = Extract<AnyInst, { readonly kind: K }>;

/** Finds the instance at an address, if there is one. */
export type Finder = <K extends Kind>(kind: K, address: number) => InstOf<K> | undefined;

/** The list of the text's store that holds each kind. */
// prettier-ignore
export const spaces = {
  tag: 'TAGS', global: 'GLOBALS', mem: 'MEMS', table: 'TABLES', func: 'FUNCS',
  data: 'DATAS', elem: 'ELEMS', struct: 'STRUCTS', array: 'ARRAYS', exn: 'EXNS',
} as const;

// `Object.keys` forgets the keys' type.
export const kinds = Object.keys(spaces) as readonly Kind[];

/** A map takes -0 for 0, and `ref.eq` does not. */
const minusZero = Symbol('-0');

class Registry {
  readonly #instances = new Map(kinds.map((kind) => [kind, new Map<number, AnyInst>()]));
  readonly #hostAddresses = new Map<unknown, number>();
  /** The values of the host, by their addresses. */
  readonly hostValues: unknown[] = [];

  // An instance is noted under its own kind.
  readonly find = ((kind, address) => this.#instances.get(kind)?.get(address)) as Finder;

  note(inst: AnyInst): void {
    this.#instances.get(inst.kind)?.set(inst.address, inst);
  }

  hostAddress(value: unknown): number {
    const key = Object.is(value, -0) ? minusZero : value;
    let address = this.#hostAddresses.get(key);
    if (address === undefined) this.#hostAddresses.set(key, (address = this.hostValues.push(value) - 1));
    return address;
  }
}

const registries = new WeakMap<Store, Registry>();

export function registryOf(store: Store): Registry {
  let registry = registries.get(store);
  if (registry === undefined) registries.set(store, (registry = new Registry()));
  return registry;
}

/** The address of an instance, by which it can be found from now on. */
export function addressOf(inst: AnyInst): number {
  registryOf(inst.store).note(inst);
  return inst.address;
}

/** A step reads only what it has an address for. A store whose term is to be read whole needs this observer from its start. */
export const registering: Observer = {
  changed: ({ kind, inst }) => void (kind === 'allocated' && addressOf(inst)),
};
