/**
 * The abstract syntax of types. A type in a module names other types by index; a *closed* type, as
 * contexts and stores hold them, names them by {@link DefType}.
 *
 * @module
 */
import type { DefType } from './defined-types.js';

/** @syntax addrtype */
export type AddrType = 'i32' | 'i64';
/** @syntax numtype */
export type NumType = 'i32' | 'i64' | 'f32' | 'f64';
/** @syntax vectype */
export type VecType = 'v128';
/** @syntax packtype */
export type PackType = 'i8' | 'i16';
/** @syntax lanetype */
export type LaneType = NumType | PackType;

/**
 * `bot` cannot be written in a module: it arises in validation, and as the type of null.
 *
 * @syntax absheaptype
 */
export type AbsHeapType =
  | 'any' | 'eq' | 'i31' | 'struct' | 'array' | 'none'
  | 'func' | 'nofunc' | 'exn' | 'noexn' | 'extern' | 'noextern'
  | 'bot'; // prettier-ignore

/** @syntax typeidx */
export type TypeIdx = number;

/** A member of the enclosing recursive type, by its place there. Found only inside a {@link DefType}. */
export interface RecIdx {
  readonly kind: 'rec';
  readonly index: number;
}

/** @syntax typeuse */
export type TypeUse = TypeIdx | DefType | RecIdx;

/** @syntax heaptype */
export type HeapType = AbsHeapType | TypeUse;

/** @syntax reftype */
export interface RefType {
  readonly nullable: boolean;
  readonly heap: HeapType;
}

/** @syntax valtype */
export type ValType = NumType | VecType | RefType | 'bot';

/** @syntax resulttype */
export type ResultType = readonly ValType[];

/** @syntax storagetype */
export type StorageType = ValType | PackType;

/** @syntax fieldtype */
export interface FieldType {
  readonly mutable: boolean;
  readonly type: StorageType;
}

export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly FieldType[];
}
export interface ArrayType {
  readonly kind: 'array';
  readonly element: FieldType;
}
export interface FuncType {
  readonly kind: 'func';
  readonly params: ResultType;
  readonly results: ResultType;
}

/** @syntax comptype */
export type CompType = StructType | ArrayType | FuncType;

/** @syntax subtype */
export interface SubType {
  readonly final: boolean;
  readonly supers: readonly TypeUse[];
  readonly comp: CompType;
}

/** @syntax rectype */
export type RecType = readonly SubType[];

/** @syntax limits */
export interface Limits {
  readonly min: bigint;
  readonly max?: bigint;
}

/** @syntax tagtype */
export type TagType = TypeUse;

/** @syntax globaltype */
export interface GlobalType {
  readonly mutable: boolean;
  readonly type: ValType;
}

/** @syntax memtype */
export interface MemType {
  readonly addr: AddrType;
  readonly limits: Limits;
}

/** @syntax tabletype */
export interface TableType {
  readonly addr: AddrType;
  readonly limits: Limits;
  readonly element: RefType;
}

/** @syntax externtype */
export type ExternType =
  | { readonly kind: 'tag'; readonly type: TagType }
  | { readonly kind: 'global'; readonly type: GlobalType }
  | { readonly kind: 'mem'; readonly type: MemType }
  | { readonly kind: 'table'; readonly type: TableType }
  | { readonly kind: 'func'; readonly type: TypeUse };

export type ExternKind = ExternType['kind'];

/** @syntax moduletype */
export interface ModuleType {
  readonly imports: readonly ExternType[];
  readonly exports: readonly ExternType[];
}

/** The bytes in a page of memory. */
export const pageSize = 65536;

/** `(ref ht)` */
export const ref = (heap: HeapType): RefType => ({ nullable: false, heap });
/** `(ref null ht)` */
export const refNull = (heap: HeapType): RefType => ({ nullable: true, heap });

export const isRefType = (zt: StorageType): zt is RefType => typeof zt === 'object';
export const isNumType = (zt: StorageType): zt is NumType =>
  zt === 'i32' || zt === 'i64' || zt === 'f32' || zt === 'f64';
/** @def $is_packtype */
export const isPackType = (zt: StorageType): zt is PackType => zt === 'i8' || zt === 'i16';
export const isDefType = (ht: HeapType): ht is DefType => typeof ht === 'object' && ht.kind === 'def';

const sizes = { i8: 8, i16: 16, i32: 32, i64: 64, f32: 32, f64: 64, v128: 128 } as const;

/**
 * The width of a type in bits.
 *
 * @def $size
 * @def $vsize
 * @def $psize
 * @def $lsize
 * @def $zsize
 */
export const size = <T extends LaneType | VecType>(t: T): (typeof sizes)[T] => sizes[t];

/**
 * The type at which a field or lane is seen on the stack.
 *
 * @def $unpack
 * @def $lunpack
 */
export function unpack<T extends StorageType>(zt: T): Exclude<T, PackType> | 'i32' {
  // The guard does not narrow a type parameter.
  return isPackType(zt) ? 'i32' : (zt as Exclude<T, PackType>);
}

/**
 * The narrower of two address types.
 *
 * @def $minat
 */
export const minat = (at1: AddrType, at2: AddrType): AddrType => (at1 === 'i32' ? at1 : at2);

/**
 * What is known of a reference of type `rt1` that is not of type `rt2`.
 *
 * @def $diffrt
 */
export const diffrt = (rt1: RefType, rt2: RefType): RefType => (rt2.nullable ? ref(rt1.heap) : rt1);
