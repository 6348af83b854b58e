/**
 * Substitution: replacing the type uses inside a type. A {@link DefType} is closed, so none looks inside one.
 *
 * @module
 */
import type { DefType } from './defined-types.js';
import type {
  CompType,
  ExternType,
  FieldType,
  GlobalType,
  HeapType,
  RefType,
  StorageType,
  SubType,
  TableType,
  TypeUse,
} from './types.js';

export type Substitution = (tu: TypeUse) => TypeUse;

/**
 * Replaces each type index by its defined type. One that is out of range stays an index.
 *
 * @def $subst_all_valtype
 * @def $subst_all_reftype
 * @def $subst_all_externtype
 */
export const byIndex =
  (types: readonly DefType[]): Substitution =>
  (tu) =>
    typeof tu === 'number' ? (types[tu] ?? tu) : tu;

/** @def $subst_heaptype */
const substHeapType = (ht: HeapType, s: Substitution): HeapType => (typeof ht === 'string' ? ht : s(ht));

/** @def $subst_reftype */
export function substRefType(rt: RefType, s: Substitution): RefType {
  const heap = substHeapType(rt.heap, s);
  return heap === rt.heap ? rt : { nullable: rt.nullable, heap };
}

/**
 * @def $subst_valtype
 * @def $subst_storagetype
 */
export function substValType<T extends StorageType>(t: T, s: Substitution): T | RefType {
  return typeof t === 'string' ? t : substRefType(t, s);
}

/** @def $subst_fieldtype */
function substFieldType(ft: FieldType, s: Substitution): FieldType {
  return { mutable: ft.mutable, type: substValType(ft.type, s) };
}

/** @def $subst_comptype */
export function substCompType(ct: CompType, s: Substitution): CompType {
  switch (ct.kind) {
    case 'struct':
      return { kind: 'struct', fields: ct.fields.map((ft) => substFieldType(ft, s)) };
    case 'array':
      return { kind: 'array', element: substFieldType(ct.element, s) };
    case 'func':
      return {
        kind: 'func',
        params: ct.params.map((t) => substValType(t, s)),
        results: ct.results.map((t) => substValType(t, s)),
      };
  }
}

/** @def $subst_subtype */
export function substSubType(st: SubType, s: Substitution): SubType {
  return { final: st.final, supers: st.supers.map(s), comp: substCompType(st.comp, s) };
}

/** @def $subst_globaltype */
export function substGlobalType(gt: GlobalType, s: Substitution): GlobalType {
  return { mutable: gt.mutable, type: substValType(gt.type, s) };
}

/** @def $subst_tabletype */
export function substTableType(tt: TableType, s: Substitution): TableType {
  return { addr: tt.addr, limits: tt.limits, element: substRefType(tt.element, s) };
}

/** @def $subst_externtype */
export function substExternType(xt: ExternType, s: Substitution): ExternType {
  switch (xt.kind) {
    case 'tag':
    case 'func':
      return { kind: xt.kind, type: s(xt.type) };
    case 'global':
      return { kind: 'global', type: substGlobalType(xt.type, s) };
    case 'mem':
      return xt;
    case 'table':
      return { kind: 'table', type: substTableType(xt.type, s) };
  }
}
