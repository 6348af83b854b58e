/**
 * What the generator knows about each entry of a module's index spaces: its type, and what it takes to
 * use it without a trap. An importer inherits this from the exporter.
 *
 * @module
 */
import type { GlobalType, MemType, TableType, TypeIdx } from '../../../syntax/types.js';

/**
 * Why programs end: a function calls only those of a lower rank, and only leaves are ever referred to.
 * Any other call first spends one unit of its module's fuel, which is never refilled.
 */
export const Rank = {
  leaf: 0,
  inner: 1,
  /** Called from outside, or from the one place that it was made for. */
  outer: 2,
} as const;
export type Rank = (typeof Rank)[keyof typeof Rank];

export interface FuncEntity {
  readonly kind: 'func';
  readonly type: TypeIdx;
  readonly rank: Rank;
}

export interface GlobalEntity {
  readonly kind: 'global';
  readonly type: GlobalType;
  /** One of the generator's own registers, which ordinary code leaves alone. */
  readonly reserved?: boolean;
}

export interface TableEntity {
  readonly kind: 'table';
  readonly type: TableType;
  /** The elements that it has at least, whatever an importer's type says. */
  readonly size: number;
  /** The types of the functions in its first slots, which ordinary writes avoid. */
  readonly pinned: readonly TypeIdx[];
}

export interface MemEntity {
  readonly kind: 'mem';
  readonly type: MemType;
  /** The bytes that it has at least. */
  readonly size: number;
}

export interface TagEntity {
  readonly kind: 'tag';
  readonly type: TypeIdx;
  /** A function without parameters or results that throws it. */
  thrower?: number;
}

export type Entity = FuncEntity | GlobalEntity | TableEntity | MemEntity | TagEntity;

/** Every array that is passed on has at least this many elements, so small indices are safe. */
export const leastLength = 3;
