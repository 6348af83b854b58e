/**
 * Shared memories and atomic instructions. An access is spoiled in one way at most, since engines differ in which of
 * two traps they report. A generated program has one thread, so no wait is made that could block for long.
 *
 * @module
 */
import type { Row } from '../../syntax/instruction-table.js';
import { withMemField } from '../../syntax/mem-fields.js';
import type { ResultType } from '../../syntax/types.js';
import type { Body } from '../../tools/generator/build/body.js';
import { fromRow } from '../../tools/generator/build/instructions/maker.js';
import type { AddedMakers, Maker } from '../../tools/generator/build/instructions/maker.js';
import { isShared, shared, widthOf } from './syntax.js';
import type { Atomic } from './syntax.js';

/** The rows of this proposal that have a memory argument have these fields. */
const fieldsOf = ({ fixed }: Row): Pick<Atomic, 'type' | 'size'> => fixed as Pick<Atomic, 'type' | 'size'>;

/** An effective address near one end of a memory of `size` bytes, where plain accesses go too. */
function effectiveAddress({ random }: Body, size: number, width: number, trap: boolean): number {
  const cells = Math.floor(size / width);
  if (trap && width > 1 && cells > 1 && random.chance(0.5))
    return width * random.below(Math.min(cells - 1, 4)) + random.between(1, width - 1);
  if (trap) return random.chance(0.7) ? cells * width : random.pick([2 ** 31, 2 ** 32 - width]);
  const reach = random.below(Math.min(cells, 1 + 16 / width));
  return width * (random.chance(0.7) ? reach : cells - 1 - reach);
}

/** Where an instruction goes. */
interface Target {
  /** Emits a plain load of the value that is there, unless the access is to trap. */
  present(): boolean;
}

/** An access whose other operands `operands` emits. Only their sum has to be aligned, so address and offset seldom both are. */
function access(b: Body, row: Row, mem: number, trap: boolean, operands: (at: Target) => void): boolean {
  const { random } = b;
  const { type: mt, size } = b.m.mems[mem]!;
  const { type, size: bits } = fieldsOf(row);
  const width = widthOf(fieldsOf(row));
  if (size < width && !trap) return false;
  const ea = effectiveAddress(b, size, width, trap);
  const offset = ea > 0 && random.chance(0.5) ? random.pick([ea, 1, random.below(ea)]) : 0;
  // The sum of the two does not wrap round.
  const wraps = trap && ea % width === 0 && random.chance(0.2);
  b.integer(mt.addr, wraps ? -width : ea - offset);
  operands({
    present() {
      if (trap) return false;
      b.integer(mt.addr, ea, false);
      b.emit({
        op: 'load',
        type,
        ...(bits && { size: bits, sx: random.pick(['s', 'u'] as const) }),
        mem,
        align: 0,
        offset: 0n,
      });
      return true;
    },
  });
  b.emit(fromRow(row, { mem, align: Math.log2(width), offset: BigInt(wraps ? width : offset) }));
  if (!trap && row.access !== 'load' && random.chance(0.5)) {
    // What has been written is looked at before something else overwrites it.
    b.integer(mt.addr, ea, false);
    b.emit({ op: 'load', type, ...(bits && { size: bits, sx: 'u' }), mem, align: 0, offset: 0n });
    b.use(type);
  }
  return true;
}

/** Half of the time, the value that is there. A narrow one may have other bits above it. */
function expected(b: Body, row: Row, at: Target): void {
  if (!(b.random.chance(0.55) && at.present())) b.value(fieldsOf(row).type);
}

const accessWith =
  (operands: (b: Body, row: Row, at: Target) => void, results: (row: Row) => ResultType): Maker =>
  (b, row) =>
    access(b, row, b.m.someMem(), b.wantsTrap(), (at) => operands(b, row, at)) ? results(row) : [];

const one = (b: Body, row: Row): void => b.value(fieldsOf(row).type);
const old = (row: Row): ResultType => [fieldsOf(row).type];

/** On an unshared memory it traps, whatever its address. */
const wait: Maker = (b, row) => {
  const { m, random } = b;
  const [some, trap] = [m.someMem(), b.wantsTrap()];
  const mem = trap && random.chance(0.5) ? some : random.indexWhere(m.mems, ({ type }) => isShared(type));
  if (mem === undefined) return [];
  const made = access(b, row, mem, trap && isShared(m.mems[mem]!.type), (at) => {
    if (trap || random.chance(0.7)) {
      expected(b, row, at);
      return b.integer('i64', random.pick([0, 0, 1, 1000]));
    }
    // One bit differs, so it returns at once even without a timeout.
    const { type } = fieldsOf(row);
    at.present();
    b.integer(type, 1n << BigInt(random.below(type === 'i32' ? 32 : 64)), false);
    b.emit({ op: 'binop', type, operator: 'xor' });
    b.integer('i64', random.pick([-1n, -(2n ** 63n), 2n ** 63n - 1n]));
  });
  return made ? ['i32'] : [];
};

export const makers: AddedMakers = {
  memType({ random }, mt) {
    if (!random.chance(0.55)) return mt;
    const { min, max = min + BigInt(random.below(4)) } = mt.limits;
    // An engine reserves room for the maximum at once, and may refuse a vast one.
    return withMemField({ ...mt, limits: { min, max: max - min < 4n ? max : min + 64n } }, shared);
  },
  importedMemType: (mt, { limits: { max } }) =>
    isShared(mt) ? { ...mt, limits: { ...mt.limits, max: mt.limits.max ?? max } } : mt,
  otherMemType: (mt) => (isShared(mt) ? { ...mt, [shared.name]: undefined } : withMemField(mt, shared)),
  instructions: {
    'atomic.load': accessWith(() => {}, old),
    'atomic.store': accessWith(one, () => []),
    'atomic.rmw': accessWith(one, old),
    'atomic.cmpxchg': accessWith((b, row, at) => {
      expected(b, row, at);
      one(b, row);
    }, old),
    'memory.atomic.wait': wait,
    'memory.atomic.notify': accessWith(one, old),
    'atomic.fence'(b, row) {
      b.emit(fromRow(row, { reserved: 0 }));
      return [];
    },
  },
};
