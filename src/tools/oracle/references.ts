/**
 * References that a reply has given and a later request passes back.
 *
 * @module
 */
import type { Ref, Val } from '../../execution/runtime.js';
import type { LinkGroup } from './choices/shadows.js';
import { findTarget } from './lookup.js';
import { Refusal } from './protocol.js';
import type { Argument } from './protocol.js';
import type { Instance } from './session.js';
import { readArgument } from './spelling.js';
import type { Address } from './spelling.js';

/** A reference to a function, a struct, an array or an exception. */
export type Addressed = Extract<Ref, { addr: unknown }>;

/** A handle keeps its reference alive, so only a request that asks for them is given any. */
export class Handles {
  readonly #numbers = new Map<Addressed['addr'], number>();
  readonly #kept: { readonly ref: Addressed; readonly group: LinkGroup }[] = [];

  /** The same for the same function or object. `group` is one that can reach it. */
  keep(ref: Addressed, group: LinkGroup): number {
    let handle = this.#numbers.get(ref.addr);
    if (handle === undefined) this.#numbers.set(ref.addr, (handle = this.#kept.push({ ref, group }) - 1));
    return handle;
  }

  find(handle: number): { readonly ref: Addressed; readonly group: LinkGroup } {
    const kept = this.#kept[handle];
    if (kept !== undefined) return kept;
    throw new Refusal('bad-arguments', `no reply since the last reset has given the handle ${handle}`);
  }
}

const holds: Readonly<Record<Address['type'], readonly Addressed['type'][]>> = {
  anyref: ['ref.struct', 'ref.array'],
  eqref: ['ref.struct', 'ref.array'],
  structref: ['ref.struct'],
  arrayref: ['ref.array'],
  exnref: ['ref.exn'],
  funcref: ['ref.func'],
};

/** Reads the values of one request. */
export class ArgumentReader {
  /** Those that the values refer into. */
  readonly groups: LinkGroup[] = [];
  readonly #handles: Handles;
  readonly #instance: (name: string | undefined) => Instance | undefined;

  constructor(handles: Handles, instance: (name: string | undefined) => Instance | undefined) {
    this.#handles = handles;
    this.#instance = instance;
  }

  read(argument: Argument): Val {
    return readArgument(argument, (address) => {
      const { ref, group } = this.#find(address);
      if (!holds[address.type].includes(ref.type))
        throw new Refusal(
          'bad-arguments',
          `handle ${address.handle} is a ${ref.type}, and no ${address.type}`,
        );
      this.groups.push(group);
      return ref;
    });
  }

  #find(address: Address): ReturnType<Handles['find']> {
    if (typeof address.handle === 'number') return this.#handles.find(address.handle);
    if (address.type !== 'funcref' || typeof address.value !== 'object' || address.value === null)
      throw new Refusal(
        'bad-arguments',
        `this ${address.type} has no "value" and no "handle"; to get handles, add "keep": true to the request that gave it`,
      );
    const instance = this.#instance(address.instance ?? undefined);
    if (instance === undefined)
      throw new Refusal('bad-arguments', 'a function that a stub gives needs an "instance" or a "handle"');
    const addr = findTarget(instance.module, 'func', address.value);
    return { ref: { type: 'ref.func', addr }, group: instance.group };
  }
}
