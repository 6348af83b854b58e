/**
 * Reduction of loads and stores. The address and the static offset are added without wrapping, and
 * alignment plays no part: it is only a hint.
 *
 * @module
 */
import { accessWidth } from '../../syntax/instruction-table.js';
import type { MemoryAccess } from '../../syntax/instruction-table.js';
import type { InstrOf } from '../../syntax/instructions.js';
import type { Sz } from '../../syntax/operators.js';
import { readV128, writeV128 } from '../../syntax/values.js';
import type { V128 } from '../../syntax/values.js';
import type { Reducer, Reduction, Site } from '../machine/code.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import type { RuleName } from '../observer.js';
import { memAt, wroteMem } from '../state.js';
import { laneReaders, laneWriters, readerOf, writerOf } from './bytes.js';
import type { Reader } from './bytes.js';
import { invLanes, lanes } from '../numerics/lanes.js';
import { popNum } from './operands.js';

/** `(at.const i) load ~> trap` by the first rule if the bytes are out of bounds, else `~> c` by the second. */
function loading(instr: MemoryAccess, site: Site, oob: RuleName, val: RuleName, read: Reader): Reduction {
  const [mem, offset, width] = [memAt(site, instr.mem), Number(instr.offset), accessWidth(instr)];
  return (m) => {
    const ea = m.popAddr() + offset;
    return ea + width > mem.bytes.length ? m.trap(oob, site) : m.result(val, read(mem.view, ea));
  };
}

/** `(at.const i) c store ~> trap` by the first rule if the bytes are out of bounds, else `~> ε` by the second. */
function storing<C>(
  instr: MemoryAccess,
  site: Site,
  oob: RuleName,
  val: RuleName,
  pop: (m: Machine) => C,
  write: (view: DataView, ea: number, c: C) => void,
): Reduction {
  const [mem, offset, width] = [memAt(site, instr.mem), Number(instr.offset), accessWidth(instr)];
  return (m) => {
    const c = pop(m);
    const ea = m.popAddr() + offset;
    if (ea + width > mem.bytes.length) return m.trap(oob, site);
    write(mem.view, ea, c);
    wroteMem(mem, ea, width);
    return m.reduce(val);
  };
}

/**
 * @rule Step_read/load-num-oob `(at.const i) (nt.load x ao) ~> trap` if i + offset + |nt|/8 > the memory's length. One byte past the end is enough to trap.
 * @rule Step_read/load-num-val `(at.const i) (nt.load x ao) ~> (nt.const c)` where c has the bytes at i + offset. They are little-endian, and a NaN keeps every bit.
 * @rule Step_read/load-pack-oob `(at.const i) (iN.loadn_sx x ao) ~> trap` if i + offset + n/8 > the memory's length. Only the bytes that are read have to be in bounds.
 * @rule Step_read/load-pack-val `(at.const i) (iN.loadn_sx x ao) ~> (iN.const extend_sx(c))` where c has the n bits at i + offset. The narrow integer is widened with its sign or with zeros.
 */
export const load: Reducer<InstrOf<'load'>> = (instr, site) =>
  instr.size === undefined
    ? loading(instr, site, 'Step_read/load-num-oob', 'Step_read/load-num-val', readerOf(site.rules, instr))
    : loading(instr, site, 'Step_read/load-pack-oob', 'Step_read/load-pack-val', readerOf(site.rules, instr));

const shapes = { 8: 'i8x16', 16: 'i16x8', 32: 'i32x4', 64: 'i64x2' } as const;
const wider = { 8: 16, 16: 32, 32: 64 } as const;

/** Reads the vector whose `N`-bit lane `k` is `lane(view, ea, k)`. */
const byLane =
  (N: Sz, lane: (view: DataView, ea: number, k: number) => number | bigint): Reader =>
  (view, ea) => ({
    type: 'v128',
    value: invLanes(
      shapes[N],
      Array.from({ length: 128 / N }, (_, k) => lane(view, ea, k)),
    ),
  });

/**
 * @rule Step_read/vload-oob `(at.const i) (v128.load x ao) ~> trap` if i + offset + 16 > the memory's length. All sixteen bytes have to be in bounds.
 * @rule Step_read/vload-val `(at.const i) (v128.load x ao) ~> (v128.const c)` where c has the 16 bytes at i + offset. The lowest address gives lane 0 of every shape.
 * @rule Step_read/vload-pack-oob `(at.const i) (v128.loadKxM_sx x ao) ~> trap` if i + offset + 8 > the memory's length. Only the eight bytes that are read have to be in bounds.
 * @rule Step_read/vload-pack-val `(at.const i) (v128.loadKxM_sx x ao) ~> (v128.const c)` where c's lanes are the M integers of K bits at i + offset. Each is widened to twice its size, so half a vector of bytes fills a whole one.
 * @rule Step_read/vload-splat-oob `(at.const i) (v128.loadN_splat x ao) ~> trap` if i + offset + N/8 > the memory's length. Only the one lane that is read has to be in bounds.
 * @rule Step_read/vload-splat-val `(at.const i) (v128.loadN_splat x ao) ~> (v128.const c)` where every lane of c is the N bits at i + offset. One read fills all lanes.
 * @rule Step_read/vload-zero-oob `(at.const i) (v128.loadN_zero x ao) ~> trap` if i + offset + N/8 > the memory's length. The lanes that become zero are not read, and need not be in bounds.
 * @rule Step_read/vload-zero-val `(at.const i) (v128.loadN_zero x ao) ~> (v128.const c)` where c is the N bits at i + offset. They become lane 0 and all other bits are zero.
 */
export const vload: Reducer<InstrOf<'vload'>> = (instr, site) => {
  const { form, size: N, sx = 's' } = instr;
  if (form === undefined || N === undefined) {
    const read: Reader = (view, ea) => ({ type: 'v128', value: readV128(view, ea) });
    return loading(instr, site, 'Step_read/vload-oob', 'Step_read/vload-val', read);
  }
  const { rules } = site;
  const j = laneReaders.s[N];
  switch (form) {
    case 'pack': {
      const K = N === 64 ? lacks('a narrower lane') : N;
      const extend = rules.$extend__(rules, K, wider[K], sx);
      const read = byLane(wider[K], (view, ea, k) => extend(Number(j(view, ea + (k * K) / 8))));
      return loading(instr, site, 'Step_read/vload-pack-oob', 'Step_read/vload-pack-val', read);
    }
    case 'splat':
      return loading(instr, site, 'Step_read/vload-splat-oob', 'Step_read/vload-splat-val', byLane(N, j));
    case 'zero': {
      // This is the one use of `$extend__` whose operand may be a bigint.
      const extend = rules.$extend__(rules, N, 128, 'u') as (j: number | bigint) => V128;
      const read: Reader = (view, ea) => ({ type: 'v128', value: extend(j(view, ea)) });
      return loading(instr, site, 'Step_read/vload-zero-oob', 'Step_read/vload-zero-val', read);
    }
  }
};

/**
 * @rule Step_read/vload_lane-oob `(at.const i) (v128.const c1) (v128.loadN_lane x ao j) ~> trap` if i + offset + N/8 > the memory's length. Only the one lane that is read has to be in bounds.
 * @rule Step_read/vload_lane-val `(at.const i) (v128.const c1) (v128.loadN_lane x ao j) ~> (v128.const c)` where c is c1 with the N bits at i + offset in lane j. The other lanes keep their values.
 */
export const vloadLane: Reducer<InstrOf<'vload_lane'>> = ({ mem: x, offset, size: N, lane: j }, site) => {
  const mem = memAt(site, x);
  return (m) => {
    const c1 = lanes(shapes[N], m.popV128());
    const ea = m.popAddr() + Number(offset);
    if (ea + N / 8 > mem.bytes.length) return m.trap('Step_read/vload_lane-oob', site);
    if (j >= c1.length) lacks(`lane ${j}`);
    const value = invLanes(shapes[N], c1.with(j, laneReaders.s[N](mem.view, ea)));
    return m.result('Step_read/vload_lane-val', { type: 'v128', value });
  };
};

/**
 * @rule Step/store-num-oob `(at.const i) (nt.const c) (nt.store x ao) ~> trap` if i + offset + |nt|/8 > the memory's length. A store that straddles the end writes nothing at all.
 * @rule Step/store-num-val `(at.const i) (nt.const c) (nt.store x ao) ~> ε` with the bytes of c at i + offset. They are little-endian, and a NaN keeps every bit.
 * @rule Step/store-pack-oob `(at.const i) (iN.const c) (iN.storen x ao) ~> trap` if i + offset + n/8 > the memory's length. Only the bytes that are written have to be in bounds.
 * @rule Step/store-pack-val `(at.const i) (iN.const c) (iN.storen x ao) ~> ε` with the low n bits of c at i + offset. The high bits are dropped, so no sign has to be named.
 */
export const store: Reducer<InstrOf<'store'>> = (instr, site) =>
  instr.size === undefined
    ? storing(
        instr,
        site,
        'Step/store-num-oob',
        'Step/store-num-val',
        (m) => popNum(m, instr.type),
        writerOf(site.rules, instr),
      )
    : storing(
        instr,
        site,
        'Step/store-pack-oob',
        'Step/store-pack-val',
        (m) => popNum(m, instr.type),
        writerOf(site.rules, instr),
      );

const popV128 = (m: Machine): V128 => m.popV128();

/**
 * @rule Step/vstore-oob `(at.const i) (v128.const c) (v128.store x ao) ~> trap` if i + offset + 16 > the memory's length. A store that straddles the end writes nothing at all.
 * @rule Step/vstore-val `(at.const i) (v128.const c) (v128.store x ao) ~> ε` with the 16 bytes of c at i + offset. Lane 0 of every shape goes to the lowest address.
 */
export const vstore: Reducer<InstrOf<'vstore'>> = (instr, site) =>
  storing(instr, site, 'Step/vstore-oob', 'Step/vstore-val', popV128, writeV128);

/**
 * @rule Step/vstore_lane-oob `(at.const i) (v128.const c) (v128.storeN_lane x ao j) ~> trap` if i + offset + N/8 > the memory's length. Only the one lane that is written has to be in bounds.
 * @rule Step/vstore_lane-val `(at.const i) (v128.const c) (v128.storeN_lane x ao j) ~> ε` with lane j of c at i + offset. The other lanes are not written.
 */
export const vstoreLane: Reducer<InstrOf<'vstore_lane'>> = (instr, site) => {
  const { size: N, lane: j } = instr;
  return storing(instr, site, 'Step/vstore_lane-oob', 'Step/vstore_lane-val', popV128, (view, ea, c) =>
    laneWriters[N](view, ea, lanes(shapes[N], c)[j] ?? lacks(`lane ${j}`)),
  );
};
