/**
 * The runtime structure: values and instances. An address is the instance itself, so the host collects
 * whatever nothing refers to, and the store keeps no lists.
 *
 * @module
 */
import type { DefType } from '../syntax/defined-types.js';
import type { Func, Names } from '../syntax/modules.js';
import type { ExternType, GlobalType, MemType, PackType, RefType, TableType } from '../syntax/types.js';
import type { NullRef, Num, Vec } from '../syntax/values.js';
import type { Activation } from './machine/code.js';
import type { HostResult } from './outcomes.js';
import type { Store } from './store.js';

export { nullRef } from '../syntax/values.js';
export type { NullRef } from '../syntax/values.js';

/** 31 bits, held unsigned. */
export interface I31Ref {
  readonly type: 'ref.i31';
  readonly value: number;
}
export interface StructRef {
  readonly type: 'ref.struct';
  readonly addr: StructInst;
}
export interface ArrayRef {
  readonly type: 'ref.array';
  readonly addr: ArrayInst;
}
export interface FuncRef {
  readonly type: 'ref.func';
  readonly addr: FuncInst;
}
export interface ExnRef {
  readonly type: 'ref.exn';
  readonly addr: ExnInst;
}
/** Any value of the host, as an `anyref`. As an `externref` it is wrapped in an {@link ExternRef}. */
export interface HostRef {
  readonly type: 'ref.host';
  readonly value: unknown;
}
export interface ExternRef {
  readonly type: 'ref.extern';
  readonly ref: Ref;
}

/** @syntax ref */
export type Ref = NullRef | I31Ref | StructRef | ArrayRef | FuncRef | ExnRef | HostRef | ExternRef;

/** @syntax val */
export type Val = Num | Vec | Ref;

/**
 * 8 or 16 bits, held unsigned.
 *
 * @syntax packval
 */
export interface PackVal {
  readonly type: PackType;
  readonly value: number;
}

/** @syntax fieldval */
export type FieldVal = Val | PackVal;

/** Every reference's tag begins with `ref.`, and no other value's begins with that letter. */
export const isRef = (val: FieldVal): val is Ref => val.type.charCodeAt(0) === 0x72;

export const isPacked = (fv: FieldVal): fv is PackVal => fv.type === 'i8' || fv.type === 'i16';

/** What every instance has. */
export interface Instance<Kind extends string> {
  readonly kind: Kind;
  readonly store: Store;
  /** The standard's address: how many instances of this kind the store had before. */
  readonly address: number;
}

/** @syntax taginst */
export interface TagInst extends Instance<'tag'> {
  readonly type: DefType;
}

/** @syntax globalinst */
export interface GlobalInst extends Instance<'global'> {
  readonly type: GlobalType;
  value: Val;
}

/** @syntax meminst */
export interface MemInst extends Instance<'mem'> {
  type: MemType;
  /** Exactly the memory's bytes. Their buffer may be longer, so that growing by a page need not copy. */
  bytes: Uint8Array<ArrayBuffer>;
  /** The same bytes. */
  view: DataView<ArrayBuffer>;
  /** Set by one who hands the buffer out: growth then makes a new buffer of just the right length. */
  exact: boolean;
  /** Asked first at each growth: for a buffer of just this length that begins with the memory's bytes. */
  lengthen?: (length: number) => ArrayBuffer | undefined;
  /** Whether growth fails where `lengthen` does, because others hold the bytes where they are. */
  immovable?: boolean;
  /** Told after each growth, with the buffer that the memory had before. */
  readonly watchers: Set<(before: ArrayBuffer) => void>;
}

/** @syntax tableinst */
export interface TableInst extends Instance<'table'> {
  type: TableType;
  readonly refs: Ref[];
}

export interface WasmFunc extends Instance<'func'> {
  readonly type: DefType;
  readonly module: ModuleInst;
  readonly code: Func;
  /** Its index in that module. */
  readonly index: number;
  /** The rules selected for its body, from its first call on. */
  activation: Activation | undefined;
  /** What the store's engine made of it, from its first call on. */
  entry: unknown;
}

/**
 * What the host does when it is called. `caller` is the module whose code makes the call.
 *
 * @syntax hostfunc
 */
export type HostCode = (args: Val[], caller: ModuleInst) => HostResult;

export interface HostFunc extends Instance<'func'> {
  readonly type: DefType;
  readonly module: undefined;
  readonly code: HostCode;
}

/** @syntax funcinst */
export type FuncInst = WasmFunc | HostFunc;

/** @syntax datainst */
export interface DataInst extends Instance<'data'> {
  bytes: Uint8Array;
}

/** @syntax eleminst */
export interface ElemInst extends Instance<'elem'> {
  readonly type: RefType;
  refs: readonly Ref[];
}

/** @syntax structinst */
export interface StructInst extends Instance<'struct'> {
  readonly type: DefType;
  readonly fields: FieldVal[];
}

/** @syntax arrayinst */
export interface ArrayInst extends Instance<'array'> {
  readonly type: DefType;
  readonly fields: FieldVal[];
}

/** @syntax exninst */
export interface ExnInst extends Instance<'exn'> {
  readonly tag: TagInst;
  readonly fields: readonly Val[];
}

/** @syntax externaddr */
export type ExternAddr = TagInst | GlobalInst | MemInst | TableInst | FuncInst;

/** Anything that has an address. */
export type AnyInst = ExternAddr | DataInst | ElemInst | StructInst | ArrayInst | ExnInst;

/** @syntax exportinst */
export interface ExportInst {
  readonly name: string;
  readonly addr: ExternAddr;
}

/**
 * Its lists are filled in during instantiation and do not change afterwards.
 *
 * @syntax moduleinst
 */
export interface ModuleInst {
  readonly store: Store;
  types: readonly DefType[];
  /** The closed types at which its module declared its imports, kept for the soundness check. */
  importTypes: readonly ExternType[];
  tags: readonly TagInst[];
  globals: readonly GlobalInst[];
  mems: readonly MemInst[];
  tables: readonly TableInst[];
  funcs: readonly FuncInst[];
  /** How many of its functions are imported. */
  importedFuncs: number;
  datas: readonly DataInst[];
  elems: readonly ElemInst[];
  exports: readonly ExportInst[];
  /** The names of the module that it was made from, for call stacks and traces. */
  readonly names: Names | undefined;
}

/** The instance with nothing in it, which is the module of an invocation's outermost frame. */
export function emptyModuleInst(store: Store, names?: Names): ModuleInst {
  // prettier-ignore
  return {
    store, types: [], importTypes: [], tags: [], globals: [], mems: [], tables: [], funcs: [], importedFuncs: 0,
    datas: [], elems: [], exports: [], names,
  };
}
