/**
 * Fields that a book adds to memory types. Reading and validation go by the book. Writing needs none, since a
 * field is spelled the same in every book that has it.
 *
 * @module
 */
import { pageSize, size } from './types.js';
import type { MemType } from './types.js';

export interface MemField {
  /** The name of the field, which is also its keyword in the text format. */
  readonly name: string;
  /** The bit of the limits' flags that says that the field is there. */
  readonly flag: number;
  /**
   * A `mark` is `true` where it is there, and is written as its keyword. A `page size` is a power of two, written
   * `(keyword n)` in text and as its exponent in binary, and is left out where it is the usual one.
   */
  readonly kind: 'mark' | 'page size';
}

/** In the order of their flags, which is also the order in which they are written. */
const defined: MemField[] = [];

/** Makes a field for the `memFields` of a book. */
export function defineMemField(field: MemField): MemField {
  defined.push(Object.freeze(field));
  defined.sort((a, b) => a.flag - b.flag);
  return field;
}

export const valueOfField = (mt: MemType, { name }: MemField): unknown => Reflect.get(mt, name);

/** The added fields that a type has. */
export const memFieldsOf = (mt: MemType): MemField[] => defined.filter((field) => valueOfField(mt, field));

/** The size in bytes of a memory's pages. */
export function pageSizeOf(mt: MemType): number {
  for (const field of defined)
    if (field.kind === 'page size') return Number(valueOfField(mt, field) ?? pageSize);
  return pageSize;
}

/** The most pages that a memory may have: all can be addressed, and their number is an address too. */
export function mostPages(mt: MemType): bigint {
  const [addresses, unit] = [2n ** BigInt(size(mt.addr)), BigInt(pageSizeOf(mt))];
  return unit === 1n ? addresses - 1n : addresses / unit;
}

/** How many pages a memory has. */
export const pagesOf = ({ type, bytes }: { readonly type: MemType; readonly bytes: Uint8Array }): number =>
  bytes.length / pageSizeOf(type);

/** The type with one more field. `value` is a page size, where the field is one. */
export const withMemField = (mt: MemType, { name }: MemField, value: number | true = true): MemType =>
  value === pageSize ? mt : { ...mt, [name]: value };

/** The added fields as the text format writes them. */
export const showMemFields = (mt: MemType): string[] =>
  memFieldsOf(mt).map((field) =>
    field.kind === 'mark' ? field.name : `(${field.name} ${BigInt(pageSizeOf(mt))})`,
  );
