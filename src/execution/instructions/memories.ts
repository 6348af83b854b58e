/**
 * Reduction of the instructions on whole memories and ranges of them. A bulk instruction checks its whole
 * range first, so one that traps has written nothing, and then goes one byte at a time.
 *
 * @module
 */
import type { InstrOf } from '../../syntax/instructions.js';
import { pageSize } from '../../syntax/types.js';
import { i32 } from '../../syntax/values.js';
import type { Code, Reducer, Site } from '../machine/code.js';
import { toSlot } from '../machine/stack.js';
import { dataAt, memAt, withData } from '../state.js';
import { addr, popCopy, popFill, popInit } from './addresses.js';

/** @def $memarg0 */
const memarg0 = { align: 0, offset: 0n };
const loadByte = (site: Site, mem: number): Code =>
  site.derive({ op: 'load', type: 'i32', size: 8, sx: 'u', mem, ...memarg0 });
const storeByte = (site: Site, mem: number): Code =>
  site.derive({ op: 'store', type: 'i32', size: 8, mem, ...memarg0 });

/** @rule Step_read/memory.size `(memory.size x) ~> (at.const n)` if the memory has n pages and address type at. The size is the present one, counted in pages of 64 KiB. */
export const memorySize: Reducer<InstrOf<'memory.size'>> = ({ mem: x }, site) => {
  const mem = memAt(site, x);
  return (m) => m.result('Step_read/memory.size', toSlot(addr(mem.type.addr, mem.bytes.length / pageSize)));
};

/**
 * @rule Step/memory.grow-succeed `(at.const n) (memory.grow x) ~> (at.const size)` with the memory longer by n pages of zeros. The result is the old size in pages, where the new ones begin.
 * @rule Step/memory.grow-fail `(at.const n) (memory.grow x) ~> (at.const -1)`. The rule has no premise: growth must fail past the maximum, and may fail at any time.
 */
export const memoryGrow: Reducer<InstrOf<'memory.grow'>> = ({ mem: x }, site) => {
  const mem = memAt(site, x);
  return (m) => {
    const at = m.addrTypeAt(0);
    const [n, size] = [m.popAddr(), mem.bytes.length / pageSize];
    if (site.rules.$growmem(mem, n)) return m.result('Step/memory.grow-succeed', toSlot(addr(at, size)));
    return m.result('Step/memory.grow-fail', toSlot(addr(at, -1)));
  };
};

// #region fill
/**
 * @rule Step_read/memory.fill-oob `(at.const i) val (at.const n) (memory.fill x) ~> trap` if i + n > the memory's length. The whole range is checked before anything is written, even an empty one.
 * @rule Step_read/memory.fill-zero `(at.const i) val (at.const 0) (memory.fill x) ~> ε` otherwise. Nothing is left to fill, which ends the recursion.
 * @rule Step_read/memory.fill-succ `(at.const i) val (at.const n) (memory.fill x) ~> (at.const i) val (i32.store8 x) (at.const i+1) val (at.const n-1) (memory.fill x)` otherwise. It stores the low byte of val and fills the rest.
 */
export const memoryFill: Reducer<InstrOf<'memory.fill'>> = ({ mem: x }, site) => {
  const mem = memAt(site, x);
  const store = storeByte(site, x);
  return (m) => {
    const { at, i, val, n } = popFill(m);
    if (i + n > mem.bytes.length) return m.trap('Step_read/memory.fill-oob', site);
    if (n > 0 && val.type === 'i32' && m.fuse(2 * n)) mem.bytes.fill(val.value, i, i + n);
    else if (n > 0)
      return m.reduceTo('Step_read/memory.fill-succ', site, [
        addr(at, i),
        val,
        store,
        addr(at, i + 1),
        val,
        addr(at, n - 1),
        site.self,
      ]);
    return m.reduce('Step_read/memory.fill-zero');
  };
};
// #endregion fill

/**
 * The direction depends on the addresses, so that overlapping ranges are copied as if through a buffer.
 *
 * @rule Step_read/memory.copy-oob `i1 i2 n (memory.copy x1 x2) ~> trap` if either range passes the end of its memory. Both are checked before anything is written.
 * @rule Step_read/memory.copy-zero `i1 i2 0 (memory.copy x1 x2) ~> ε` otherwise. Nothing is left to copy, which ends the recursion.
 * @rule Step_read/memory.copy-le `i1 i2 n (memory.copy x1 x2) ~> i1 i2 (i32.load8_u x2) (i32.store8 x1) (i1+1) (i2+1) (n-1) (memory.copy x1 x2)` if i1 ≤ i2. Copying downwards starts at the first byte, which is read before it can be overwritten.
 * @rule Step_read/memory.copy-gt `i1 i2 n (memory.copy x1 x2) ~> (i1+n-1) (i2+n-1) (i32.load8_u x2) (i32.store8 x1) i1 i2 (n-1) (memory.copy x1 x2)` otherwise. Copying upwards starts at the last byte, for the same reason.
 */
export const memoryCopy: Reducer<InstrOf<'memory.copy'>> = ({ mem: x1, sourceMem: x2 }, site) => {
  const [to, from] = [memAt(site, x1), memAt(site, x2)];
  const move = [loadByte(site, x2), storeByte(site, x1)];
  return (m) => {
    const { i1, i2, n, firstThenRest, lastThenRest } = popCopy(m);
    if (i1 + n > to.bytes.length || i2 + n > from.bytes.length)
      return m.trap('Step_read/memory.copy-oob', site);
    if (n > 0 && m.fuse(3 * n)) to.bytes.set(from.bytes.subarray(i2, i2 + n), i1);
    else if (n > 0 && i1 <= i2)
      return m.reduceTo('Step_read/memory.copy-le', site, firstThenRest(move, site.self));
    else if (n > 0) return m.reduceTo('Step_read/memory.copy-gt', site, lastThenRest(move, site.self));
    return m.reduce('Step_read/memory.copy-zero');
  };
};

/**
 * @rule Step_read/memory.init-oob `i j n (memory.init x y) ~> trap` if either range passes the end of the memory or of the segment. A dropped segment is empty, so only an empty range fits it.
 * @rule Step_read/memory.init-zero `i j 0 (memory.init x y) ~> ε` otherwise. Nothing is left to write, which ends the recursion.
 * @rule Step_read/memory.init-succ `i j n (memory.init x y) ~> i (i32.const b) (i32.store8 x) (i+1) (j+1) (n-1) (memory.init x y)` otherwise, where b is byte j of the segment. It stores the first byte and then the others.
 */
export const memoryInit: Reducer<InstrOf<'memory.init'>> = ({ mem: x, data: y }, site) => {
  const [mem, data] = [memAt(site, x), dataAt(site, y)];
  const store = storeByte(site, x);
  return (m) => {
    const { at, i, j, n } = popInit(m);
    if (i + n > mem.bytes.length || j + n > data.bytes.length)
      return m.trap('Step_read/memory.init-oob', site);
    if (n > 0 && m.fuse(2 * n)) mem.bytes.set(data.bytes.subarray(j, j + n), i);
    else if (n > 0)
      return m.reduceTo('Step_read/memory.init-succ', site, [
        addr(at, i),
        i32(data.bytes[j]!),
        store,
        addr(at, i + 1),
        i32(j + 1),
        i32(n - 1),
        site.self,
      ]);
    return m.reduce('Step_read/memory.init-zero');
  };
};

const noBytes = new Uint8Array(0);

/** @rule Step/data.drop `(data.drop x) ~> ε` with segment x emptied. The segment keeps its address, so using or dropping it again is well defined. */
export const dataDrop: Reducer<InstrOf<'data.drop'>> = ({ data: x }, site) => {
  const data = dataAt(site, x);
  return (m) => {
    withData(data, noBytes);
    return m.reduce('Step/data.drop');
  };
};
