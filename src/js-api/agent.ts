/**
 * What the standard associates with an agent: a store, and one JavaScript object for each address in it.
 *
 * @module
 */
import { tagAlloc } from '../embedding/exceptions.js';
import type { Outcome } from '../execution/outcomes.js';
import type {
  ArrayInst,
  ExnInst,
  FuncInst,
  GlobalInst,
  MemInst,
  StructInst,
  TableInst,
  TagInst,
  Val,
} from '../execution/runtime.js';
import type { Store } from '../execution/store.js';
import { refNull } from '../syntax/types.js';
import type { MemType } from '../syntax/types.js';
import type { AllocatePages } from './buffers.js';
import { isObject, refuse } from './idl.js';
import type {
  Exception,
  ExportedFunction,
  Exports,
  Global,
  Instance,
  Memory,
  Module,
  Table,
  Tag,
} from './interfaces.js';
import type { Compiled } from './modules.js';

/** An object cache and the internal slot of its objects, which are each other's inverse. */
class Cache<Addr extends object, Made extends object> {
  /** Of the objects that {@link objectFor} makes. The interface sets it. */
  prototype: object | null = null;
  readonly #what: string;
  readonly #objects = new WeakMap<Addr, Made>();
  readonly #addresses = new WeakMap<object, Addr>();

  constructor(what: string) {
    this.#what = what;
  }

  initialize(object: Made, addr: Addr): Made {
    this.#objects.set(addr, object);
    this.#addresses.set(object, addr);
    return object;
  }

  objectFor(addr: Addr, create = (): Made => Object.create(this.prototype)): Made {
    return this.#objects.get(addr) ?? this.initialize(create(), addr);
  }

  /** The address in the slot of `v`, if `v` has that slot. */
  addressIn(v: unknown): Addr | undefined {
    return isObject(v) ? this.#addresses.get(v) : undefined;
  }

  require(v: unknown, what = 'the receiver'): Addr {
    return this.addressIn(v) ?? refuse(what, this.#what, v);
  }
}

/** A kind of memory that a proposal adds. */
export interface AddedMemories {
  /** The type that a descriptor asks for, given what 3.0 makes of it. */
  typeOf(descriptor: Readonly<Record<string, unknown>>, mt: MemType): MemType;
  /** The buffer of a memory of this kind; nothing for any other. */
  bufferOf(
    mem: MemInst,
    wanted: 'any' | 'resizable',
    allocatePages: AllocatePages | undefined,
  ): ArrayBuffer | undefined;
}

/** What lies around the boundary, which `vdash/js-api` and a file from `vdash compile` each have their own of. */
export interface Surroundings {
  readonly store: Store;
  /** Calls a function with arguments that have its types. */
  invoke(func: FuncInst, args: Val[]): Outcome;
  readonly allocatePages: AllocatePages | undefined;
  readonly addedMemories?: AddedMemories | undefined;
  /** Whether a number may stand for a 64-bit size or index, and a missing module of imports is a `LinkError`. */
  readonly lenient: boolean;
}

export class Agent {
  readonly store: Store;
  readonly surroundings: Surroundings;
  readonly modules = new Cache<Compiled, Module>('a WebAssembly.Module');
  readonly instances = new Cache<Exports, Instance>('a WebAssembly.Instance');
  readonly memories = new Cache<MemInst, Memory>('a WebAssembly.Memory');
  readonly tables = new Cache<TableInst, Table>('a WebAssembly.Table');
  readonly globals = new Cache<GlobalInst, Global>('a WebAssembly.Global');
  readonly tags = new Cache<TagInst, Tag>('a WebAssembly.Tag');
  readonly exceptions = new Cache<ExnInst, Exception>('a WebAssembly.Exception');
  readonly functions = new Cache<FuncInst, ExportedFunction>('an exported function');
  readonly gcObjects = new Cache<StructInst | ArrayInst, object>('a struct or an array');
  /** A host function is named by its index in the module that imported it. */
  readonly hostIndices = new WeakMap<FuncInst, number>();
  #jsTag: TagInst | undefined;

  constructor(surroundings: Surroundings) {
    this.store = surroundings.store;
    this.surroundings = surroundings;
  }

  /** The tag of exceptions that carry what JavaScript threw. */
  get jsTag(): TagInst {
    return (this.#jsTag ??= tagAlloc(this.store, { params: [refNull('extern')], results: [] }));
  }
}
