/**
 * Tables and element segments. What is written is read back, so that a wrong element is noticed.
 *
 * @module
 */
import type { TableInstr } from '../../../../syntax/instructions.js';
import { minat } from '../../../../syntax/types.js';
import type { RefType, ResultType } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { leastLength } from '../entities.js';
import { addressResult, copyOperands, countIn, growth, startIn } from './maker.js';
import type { Extent, Makers } from './maker.js';

function extent(b: Body, table: number, writing: boolean): Extent {
  const { type, size, pinned } = b.m.tables[table]!;
  return { at: type.addr, low: writing ? pinned.length : 0, high: size };
}

export function readTable(b: Body, table: number, slot?: number): ResultType {
  const { type, size } = b.m.tables[table]!;
  if (!b.config.has('reference-types')) return [];
  b.integer(
    type.addr,
    slot === undefined ? startIn(b, extent(b, table, false), 1, b.wantsTrap()) : Math.min(slot, size - 1),
  );
  b.emit({ op: 'table.get', table });
  return [type.element];
}

/** Answers with the slot that it writes. */
export function writeTable(
  b: Body,
  table: number,
  slot = startIn(b, extent(b, table, true), 1, b.wantsTrap()),
): number {
  const { addr, element } = b.m.tables[table]!.type;
  b.integer(addr, slot);
  b.value(element);
  b.emit({ op: 'table.set', table });
  return slot;
}

/**
 * A segment from which elements of type `rt` can be taken, and what may be taken from it. For a trap
 * it may be one that is dropped by then.
 */
export function elemFor(b: Body, rt: RefType, trap: boolean): Extent & { readonly elem: number } {
  const { m, random, types } = b;
  const mutates = b.config.mutates('elements of another type');
  const dropped = trap && random.chance(0.3);
  const found = random.indexWhere(
    m.elems,
    ({ type, inits, mode }) =>
      types.matches(type, rt) &&
      (dropped ? mode.kind !== 'passive' : mode.kind === 'passive' && inits.length >= leastLength),
  );
  const fresh = (): number =>
    m.addElem(mutates ? types.refNotBelow(rt) : types.narrower(rt), leastLength + random.below(2));
  const elem = mutates || found === undefined ? fresh() : found;
  if (dropped && found === undefined) b.emit({ op: 'elem.drop', elem });
  return { elem, at: 'i32', low: 0, high: dropped ? 0 : m.elems[elem]!.inits.length };
}

export const makers: Makers<TableInstr> = {
  'table.get': (b) => readTable(b, b.m.someTable()),
  'table.set'(b) {
    const table = b.m.someTable();
    return readTable(b, table, writeTable(b, table));
  },
  'table.size'(b) {
    const table = b.m.someTable();
    b.emit({ op: 'table.size', table });
    return addressResult(b, b.m.tables[table]!.type.addr);
  },
  'table.grow'(b) {
    const table = b.m.someTable();
    const { addr, element, limits } = b.m.tables[table]!.type;
    b.value(element);
    // An importer's type may hide a maximum so high that only the engine's own limit would refuse.
    if (limits.max === undefined || limits.max > 99n) b.integer(addr, b.random.below(3));
    else growth(b, addr);
    b.emit({ op: 'table.grow', table });
    return addressResult(b, addr);
  },
  'table.fill'(b) {
    const [table, trap] = [b.m.someTable(), b.wantsTrap()];
    const to = extent(b, table, true);
    const count = countIn(b, to);
    const start = startIn(b, to, count, trap);
    b.integer(to.at, start);
    b.value(b.m.tables[table]!.type.element);
    b.integer(to.at, count);
    b.emit({ op: 'table.fill', table });
    return readTable(b, table, start + b.random.below(count + 1));
  },
  'table.copy'(b) {
    const { m, types } = b;
    const [table, trap] = [m.someTable(), b.wantsTrap()];
    const { element } = m.tables[table]!.type;
    const sourceTable = b.config.mutates('elements of another type')
      ? m.addTable(types.refNotBelow(element))
      : m.tableWhere((rt) => types.matches(rt, element), () => types.narrower(element)); // prettier-ignore
    const [to, from] = [extent(b, table, true), extent(b, sourceTable, false)];
    const start = copyOperands(b, to, from, minat(to.at, from.at), trap);
    b.emit({ op: 'table.copy', table, sourceTable });
    return readTable(b, table, start + b.random.below(2));
  },
  'table.init'(b) {
    const [table, trap] = [b.m.someTable(), b.wantsTrap()];
    const from = elemFor(b, b.m.tables[table]!.type.element, trap);
    const start = copyOperands(b, extent(b, table, true), from, 'i32', trap);
    b.emit({ op: 'table.init', table, elem: from.elem });
    return readTable(b, table, start + b.random.below(2));
  },
  'elem.drop'(b) {
    const { m, random } = b;
    const spare = random.indexWhere(
      m.elems,
      ({ mode, inits }) => mode.kind !== 'passive' || inits.length < leastLength,
    );
    b.emit({ op: 'elem.drop', elem: spare ?? m.addElem(b.types.someRef(), random.below(leastLength)) });
    return [];
  },
};
