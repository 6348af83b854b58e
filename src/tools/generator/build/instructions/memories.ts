/**
 * Memories and data segments. Accesses keep to the two ends of a memory, so that loads meet stores.
 *
 * @module
 */
import { accessWidth } from '../../../../syntax/instruction-table.js';
import type { Row } from '../../../../syntax/instruction-table.js';
import type { MemoryInstr } from '../../../../syntax/instructions.js';
import { minat } from '../../../../syntax/types.js';
import type { ResultType } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { addressResult, copyOperands, countIn, fromRow, growth, startIn } from './maker.js';
import type { Extent, Maker, Makers } from './maker.js';
import { exactValue } from './numeric.js';

function extent(b: Body, mem: number): Extent {
  const { type, size } = b.m.mems[mem]!;
  return { at: type.addr, low: 0, high: size };
}

/** Emits an address, and answers with the static offset that goes with it. */
function address(b: Body, within: Extent, width: number, trap: boolean): bigint {
  const { random } = b;
  const { at } = within;
  if (trap && random.chance(0.25)) {
    // The sum of the two does not wrap round.
    b.integer(at, random.between(1, 16));
    return 2n ** (at === 'i32' ? 32n : 64n) - 1n;
  }
  if (!trap && b.budget > 0 && random.chance(0.3)) {
    b.value(at);
    b.integer(at, 31, false);
    b.emit({ op: 'binop', type: at, operator: 'and' });
    return BigInt(random.below(9));
  }
  const start = startIn(b, within, width, trap);
  const offset = start > 0 && random.chance(0.5) ? random.pick([start, 1, random.below(start)]) : 0;
  b.integer(at, start - offset);
  return BigInt(offset);
}

/** A load or a store of any row. */
export function access(b: Body, row: Row, mem: number): ResultType {
  const { op, type = 'v128' } = row.fixed;
  const width = accessWidth(row.fixed);
  const [within, trap] = [extent(b, mem), b.wantsTrap()];
  if (within.high === 0 && !trap) return [];
  const offset = address(b, within, width, trap);
  const [stores, hasLane] = [op.includes('store'), op.endsWith('_lane')];
  if (stores || hasLane) exactValue(b, type);
  const memarg = { mem, align: b.random.between(0, Math.log2(width)), offset };
  b.emit(fromRow(row, hasLane ? { ...memarg, lane: b.random.below(16 / width) } : memarg));
  return stores ? [] : [type];
}

export function sizeOfMem(b: Body, mem: number): ResultType {
  b.emit({ op: 'memory.size', mem });
  return addressResult(b, b.m.mems[mem]!.type.addr);
}

/** A segment with at least `least` bytes, and what may be taken from it. For a trap it may be dropped by then. */
export function dataFor(b: Body, least: number, trap: boolean): Extent & { readonly data: number } {
  const { m, random } = b;
  const dropped = trap && random.chance(0.3);
  const found = random.indexWhere(m.datas, ({ bytes, mode }) =>
    dropped
      ? mode.kind === 'active'
      : mode.kind === 'passive' && bytes.length >= Math.max(least, spareLength),
  );
  const data = found ?? m.addData(Math.max(least, spareLength) + random.below(5));
  if (dropped && found === undefined) b.emit({ op: 'data.drop', data });
  return { data, at: 'i32', low: 0, high: dropped ? 0 : m.datas[data]!.bytes.length };
}

/** Segments shorter than this are only there to be dropped. */
const spareLength = 4;

const someAccess: Maker = (b, row) => access(b, row, b.m.someMem());

export const makers: Makers<MemoryInstr> = {
  load: someAccess,
  store: someAccess,
  vload: someAccess,
  vstore: someAccess,
  vload_lane: someAccess,
  vstore_lane: someAccess,
  'memory.size': (b) => sizeOfMem(b, b.m.someMem()),
  'memory.grow'(b) {
    const mem = b.m.someMem();
    const { addr } = b.m.mems[mem]!.type;
    growth(b, addr);
    b.emit({ op: 'memory.grow', mem });
    return addressResult(b, addr);
  },
  'memory.fill'(b) {
    const [mem, trap] = [b.m.someMem(), b.wantsTrap()];
    const to = extent(b, mem);
    const count = countIn(b, to);
    b.integer(to.at, startIn(b, to, count, trap));
    b.value('i32');
    b.integer(to.at, count);
    b.emit({ op: 'memory.fill', mem });
    return [];
  },
  'memory.copy'(b) {
    const [mem, sourceMem] = [b.m.someMem(), b.m.someMem()];
    const [to, from] = [extent(b, mem), extent(b, sourceMem)];
    const trap = b.wantsTrap();
    // In a few bytes, the two ranges are likely to overlap.
    const narrow = !trap && b.random.chance(0.5);
    const part = (whole: Extent): Extent => (narrow ? { ...whole, high: Math.min(whole.high, 8) } : whole);
    copyOperands(b, part(to), part(from), minat(to.at, from.at), trap);
    b.emit({ op: 'memory.copy', mem, sourceMem });
    return [];
  },
  'memory.init'(b) {
    const [mem, trap] = [b.m.someMem(), b.wantsTrap()];
    const from = dataFor(b, 0, trap);
    copyOperands(b, extent(b, mem), from, 'i32', trap);
    b.emit({ op: 'memory.init', mem, data: from.data });
    return [];
  },
  'data.drop'(b) {
    const { m, random } = b;
    const spare = random.indexWhere(
      m.datas,
      ({ mode, bytes }) => mode.kind === 'active' || bytes.length < spareLength,
    );
    b.emit({ op: 'data.drop', data: spare ?? m.addData(random.below(spareLength)) });
    return [];
  },
};
