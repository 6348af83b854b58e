/**
 * The entry points for tables.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import type { Ref, TableInst } from '../execution/runtime.js';
import { withTable } from '../execution/state.js';
import type { Store } from '../execution/store.js';
import { showTableType } from '../syntax/show.js';
import type { TableType } from '../syntax/types.js';
import { argument, checkStore, checkType, checkedRef, count, own, withinCaps } from './arguments.js';
import { frozenType, frozenVal } from './freezing.js';
import { closed } from './shapes/types.js';

/** A table of the type's minimum size, with `ref` in every element. */
export function tableAlloc(store: Store, type: TableType, ref: Ref): TableInst {
  checkStore(store);
  const tt = argument('type', closed.table, type);
  checkType(() => store.context.rules.Tabletype_ok(store.context, tt));
  return withinCaps(() =>
    store.rules.$alloctable(store, tt, checkedRef(store, ref, tt.element, 'the initial value')),
  );
}

/** The type of a table. Its minimum is the present size. */
export const tableType = (store: Store, table: TableInst): TableType =>
  frozenType(own(store, 'table', table).type);

/** The number of elements. */
export const tableSize = (store: Store, table: TableInst): number => own(store, 'table', table).refs.length;

function inBounds(store: Store, table: TableInst, index: number | bigint): number {
  const [size, i] = [tableSize(store, table), count('index', index)];
  if (i >= size)
    throw new UsageError(`out of bounds table access: index ${index}, and the table has ${size} elements`);
  return i;
}

/** The element at an index, which must be in bounds. */
export function tableRead(store: Store, table: TableInst, index: number | bigint): Ref {
  const i = inBounds(store, table, index);
  return frozenVal(table.refs[i]!);
}

/** Replaces the element at an index, which must be in bounds. */
export function tableWrite(store: Store, table: TableInst, index: number | bigint, ref: Ref): void {
  withTable(table, inBounds(store, table, index), checkedRef(store, ref, table.type.element, 'the element'));
}

/** Appends `n` copies of `ref` and gives the size before. Past the type's maximum or the cap it is an error. */
export function tableGrow(store: Store, table: TableInst, n: number | bigint, ref: Ref): number {
  const size = tableSize(store, table);
  const element = checkedRef(store, ref, table.type.element, 'the element');
  if (withinCaps(() => store.rules.$growtable(table, count('n', n), element))) return size;
  throw new UsageError(
    `cannot grow (table ${showTableType(table.type)}) by ${n}; the cap is ${store.caps.tableSize}`,
  );
}
