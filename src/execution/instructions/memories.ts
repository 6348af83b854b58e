/**
 * Reduction of the memory instructions. An address and a static offset are added without wrapping, and alignment
 * is only a hint. A bulk instruction checks its whole range first, so one that traps has written nothing.
 *
 * @module
 */
import { accessWidth } from '../../syntax/instruction-table.js';
import type { MemoryAccess } from '../../syntax/instruction-table.js';
import type { Sz } from '../../syntax/operators.js';
import { pagesOf } from '../../syntax/mem-fields.js';
import { i32, readV128, writeV128 } from '../../syntax/values.js';
import type { V128 } from '../../syntax/values.js';
import { laneReaders, laneWriters, readerOf, writerOf } from '../machine/bytes.js';
import type { Reader } from '../machine/bytes.js';
import type { Code, Reduction, StaticState } from '../machine/code.js';
import { lacks } from '../machine/machine.js';
import type { Machine } from '../machine/machine.js';
import { addr, popCopy, popFill, popInit, popNum } from '../machine/operands.js';
import { unbox } from '../machine/stack.js';
import { invLanes, lanes } from '../numerics/lanes.js';
import type { RuleName } from '../observer.js';
import type { Reductions } from '../signatures.js';
import { dataAt, memAt, withData, wroteMem } from '../state.js';

/** `(at.const i) load ~> trap` by the first rule if the bytes are out of bounds, else `~> c` by the second. */
function loading(instr: MemoryAccess, z: StaticState, oob: RuleName, val: RuleName, read: Reader): Reduction {
  const [mem, offset, width] = [memAt(z, instr.mem), Number(instr.offset), accessWidth(instr)];
  return (m) => {
    const ea = m.popAddr() + offset;
    return ea + width > mem.bytes.length ? m.trap(oob, z) : m.result(val, read(mem.view, ea));
  };
}

/** `(at.const i) c store ~> trap` by the first rule if the bytes are out of bounds, else `~> ε` by the second. */
function storing<C>(
  instr: MemoryAccess,
  z: StaticState,
  oob: RuleName,
  val: RuleName,
  pop: (m: Machine) => C,
  write: (view: DataView, ea: number, c: C) => void,
): Reduction {
  const [mem, offset, width] = [memAt(z, instr.mem), Number(instr.offset), accessWidth(instr)];
  return (m) => {
    const c = pop(m);
    const ea = m.popAddr() + offset;
    if (ea + width > mem.bytes.length) return m.trap(oob, z);
    write(mem.view, ea, c);
    wroteMem(mem, ea, width);
    return m.reduce(val);
  };
}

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

const popV128 = (m: Machine): V128 => m.popV128();

/** @def $memarg0 */
const memarg0 = { align: 0, offset: 0n };
const loadByte = (z: StaticState, mem: number): Code =>
  z.derive({ op: 'load', type: 'i32', size: 8, sx: 'u', mem, ...memarg0 });
const storeByte = (z: StaticState, mem: number): Code =>
  z.derive({ op: 'store', type: 'i32', size: 8, mem, ...memarg0 });

const noBytes = new Uint8Array(0);

export const reductions = {
  /**
   * @rule Step_read/load-num-oob `(at.const i) (nt.load x ao) ~> trap` if `i + ao.offset + |nt|/8 > |mem(x).bytes|`.
   *   One byte past the end is enough to trap.
   * @rule Step_read/load-num-val `(at.const i) (nt.load x ao) ~> (nt.const c)` if
   *   `bytes(nt, c) = mem(x).bytes[i + ao.offset : |nt|/8]`. The bytes are little-endian, and a NaN keeps every bit.
   * @rule Step_read/load-pack-oob `(at.const i) (iN.loadK_sx x ao) ~> trap` if `i + ao.offset + K/8 > |mem(x).bytes|`.
   *   Only the bytes that are read have to be in bounds.
   * @rule Step_read/load-pack-val `(at.const i) (iN.loadK_sx x ao) ~> (iN.const extend_sx(K, |iN|, c))` if
   *   `bytes(K, c) = mem(x).bytes[i + ao.offset : K/8]`. The narrow integer is widened with its sign or with zeros.
   */
  'Step_read/load': (instr, z) =>
    instr.size === undefined
      ? loading(instr, z, 'Step_read/load-num-oob', 'Step_read/load-num-val', readerOf(z.rules, instr))
      : loading(instr, z, 'Step_read/load-pack-oob', 'Step_read/load-pack-val', readerOf(z.rules, instr)),

  /**
   * @rule Step_read/vload-oob `(at.const i) (v128.load x ao) ~> trap` if `i + ao.offset + |v128|/8 > |mem(x).bytes|`.
   *   All sixteen bytes have to be in bounds.
   * @rule Step_read/vload-val `(at.const i) (v128.load x ao) ~> (v128.const c)` if
   *   `bytes(v128, c) = mem(x).bytes[i + ao.offset : |v128|/8]`. The lowest address gives lane 0 of every shape.
   * @rule Step_read/vload-pack-oob `(at.const i) (v128.loadKxM_sx x ao) ~> trap` if
   *   `i + ao.offset + K·M/8 > |mem(x).bytes|`. Only the eight bytes that are read have to be in bounds.
   * @rule Step_read/vload-pack-val `(at.const i) (v128.loadKxM_sx x ao) ~> (v128.const c)` if
   *   `(bytes(K, j) = mem(x).bytes[i + ao.offset + k·K/8 : K/8])^(k<M)`, `|iN| = K·2` and
   *   `c = vector(iN×M, extend_sx(K, |iN|, j)^M)`. Each of the M integers is widened to twice its size, so half a
   *   vector of bytes fills a whole one.
   * @rule Step_read/vload-splat-oob `(at.const i) (v128.loadN_splat x ao) ~> trap` if
   *   `i + ao.offset + N/8 > |mem(x).bytes|`. Only the one lane that is read has to be in bounds.
   * @rule Step_read/vload-splat-val `(at.const i) (v128.loadN_splat x ao) ~> (v128.const c)` if
   *   `bytes(N, j) = mem(x).bytes[i + ao.offset : N/8]`, `|iN| = N`, `M = 128/N` and `c = vector(iN×M, j^M)`. One read
   *   fills all lanes.
   * @rule Step_read/vload-zero-oob `(at.const i) (v128.loadN_zero x ao) ~> trap` if
   *   `i + ao.offset + N/8 > |mem(x).bytes|`. The lanes that become zero are not read, and need not be in bounds.
   * @rule Step_read/vload-zero-val `(at.const i) (v128.loadN_zero x ao) ~> (v128.const c)` if
   *   `bytes(N, j) = mem(x).bytes[i + ao.offset : N/8]` and `c = extend_u(N, 128, j)`. The N bits become lane 0 and all
   *   other bits are zero.
   */
  'Step_read/vload': (instr, z) => {
    const { form, size: N, sx = 's' } = instr;
    if (form === undefined || N === undefined) {
      const read: Reader = (view, ea) => ({ type: 'v128', value: readV128(view, ea) });
      return loading(instr, z, 'Step_read/vload-oob', 'Step_read/vload-val', read);
    }
    const { rules } = z;
    const j = laneReaders.s[N];
    switch (form) {
      case 'pack': {
        const K = N === 64 ? lacks('a narrower lane') : N;
        const extend = rules.$extend__(rules, K, wider[K], sx);
        const read = byLane(wider[K], (view, ea, k) => extend(Number(j(view, ea + (k * K) / 8))));
        return loading(instr, z, 'Step_read/vload-pack-oob', 'Step_read/vload-pack-val', read);
      }
      case 'splat':
        return loading(instr, z, 'Step_read/vload-splat-oob', 'Step_read/vload-splat-val', byLane(N, j));
      case 'zero': {
        // This is the one use of `$extend__` whose operand may be a bigint.
        const extend = rules.$extend__(rules, N, 128, 'u') as (j: number | bigint) => V128;
        const read: Reader = (view, ea) => ({ type: 'v128', value: extend(j(view, ea)) });
        return loading(instr, z, 'Step_read/vload-zero-oob', 'Step_read/vload-zero-val', read);
      }
    }
  },

  /**
   * @rule Step_read/vload_lane-oob `(at.const i) (v128.const c1) (v128.loadN_lane x ao j) ~> trap` if
   *   `i + ao.offset + N/8 > |mem(x).bytes|`. Only the one lane that is read has to be in bounds.
   * @rule Step_read/vload_lane-val `(at.const i) (v128.const c1) (v128.loadN_lane x ao j) ~> (v128.const c)` if
   *   `bytes(N, k) = mem(x).bytes[i + ao.offset : N/8]`, `|iN| = N`, `M = |v128|/N` and
   *   `c = vector(iN×M, lanes(iN×M, c1)[[j] := k])`. The other lanes keep their values.
   */
  'Step_read/vload_lane': ({ mem: x, offset, size: N, lane: j }, z) => {
    const mem = memAt(z, x);
    return (m) => {
      const c1 = lanes(shapes[N], m.popV128());
      const ea = m.popAddr() + Number(offset);
      if (ea + N / 8 > mem.bytes.length) return m.trap('Step_read/vload_lane-oob', z);
      if (j >= c1.length) lacks(`lane ${j}`);
      const value = invLanes(shapes[N], c1.with(j, laneReaders.s[N](mem.view, ea)));
      return m.result('Step_read/vload_lane-val', { type: 'v128', value });
    };
  },

  /**
   * @rule Step/store-num-oob `(at.const i) (nt.const c) (nt.store x ao) ~> trap` if
   *   `i + ao.offset + |nt|/8 > |mem(x).bytes|`. A store that straddles the end writes nothing at all.
   * @rule Step/store-num-val `(at.const i) (nt.const c) (nt.store x ao) ~> ε` if `b* = bytes(nt, c)`, with
   *   `mem(x).bytes[i + ao.offset : |nt|/8] := b*`. The bytes are little-endian, and a NaN keeps every bit.
   * @rule Step/store-pack-oob `(at.const i) (iN.const c) (iN.storeK x ao) ~> trap` if
   *   `i + ao.offset + K/8 > |mem(x).bytes|`. Only the bytes that are written have to be in bounds.
   * @rule Step/store-pack-val `(at.const i) (iN.const c) (iN.storeK x ao) ~> ε` if `b* = bytes(K, wrap(|iN|, K, c))`,
   *   with `mem(x).bytes[i + ao.offset : K/8] := b*`. The high bits are dropped, so no sign has to be named.
   */
  'Step/store': (instr, z) => {
    const [pop, write] = [(m: Machine) => popNum(m, instr.type), writerOf(z.rules, instr)];
    return instr.size === undefined
      ? storing(instr, z, 'Step/store-num-oob', 'Step/store-num-val', pop, write)
      : storing(instr, z, 'Step/store-pack-oob', 'Step/store-pack-val', pop, write);
  },

  /**
   * @rule Step/vstore-oob `(at.const i) (v128.const c) (v128.store x ao) ~> trap` if
   *   `i + ao.offset + |v128|/8 > |mem(x).bytes|`. A store that straddles the end writes nothing at all.
   * @rule Step/vstore-val `(at.const i) (v128.const c) (v128.store x ao) ~> ε` if `b* = bytes(v128, c)`, with
   *   `mem(x).bytes[i + ao.offset : |v128|/8] := b*`. Lane 0 of every shape goes to the lowest address.
   */
  'Step/vstore': (instr, z) => storing(instr, z, 'Step/vstore-oob', 'Step/vstore-val', popV128, writeV128),

  /**
   * @rule Step/vstore_lane-oob `(at.const i) (v128.const c) (v128.storeN_lane x ao j) ~> trap` if
   *   `i + ao.offset + N/8 > |mem(x).bytes|`. Only the one lane that is written has to be in bounds.
   * @rule Step/vstore_lane-val `(at.const i) (v128.const c) (v128.storeN_lane x ao j) ~> ε` if `|iN| = N`, `M = 128/N`
   *   and `b* = bytes(N, lanes(iN×M, c)[j])`, with `mem(x).bytes[i + ao.offset : N/8] := b*`. The other lanes are not
   *   written.
   */
  'Step/vstore_lane': (instr, z) => {
    const { size: N, lane: j } = instr;
    return storing(instr, z, 'Step/vstore_lane-oob', 'Step/vstore_lane-val', popV128, (view, ea, c) =>
      laneWriters[N](view, ea, lanes(shapes[N], c)[j] ?? lacks(`lane ${j}`)),
    );
  },

  /**
   * @rule Step_read/memory.size `(memory.size x) ~> (at.const n)` if `n · 64 · Ki = |mem(x).bytes|` and
   *   `mem(x).type = at lim page`. The size is the present one, counted in pages of 64 KiB.
   */
  'Step_read/memory.size': ({ mem: x }, z) => {
    const mem = memAt(z, x);
    return (m) => m.result('Step_read/memory.size', unbox(addr(mem.type.addr, pagesOf(mem))));
  },

  /**
   * @rule Step/memory.grow-succeed `(at.const n) (memory.grow x) ~> (at.const |mem(x).bytes| / (64 · Ki))` if
   *   `mi = grow(mem(x), n)`, with `mem(x) := mi`. The result is the old size in pages, where the new ones begin.
   * @rule Step/memory.grow-fail `(at.const n) (memory.grow x) ~> (at.const unsigned(|at|, -1))`. The rule has no
   *   premise: growth must fail past the maximum, and may fail at any time.
   */
  'Step/memory.grow': ({ mem: x }, z) => {
    const mem = memAt(z, x);
    return (m) => {
      const at = m.addrTypeAt(0);
      const [n, size] = [m.popAddr(), pagesOf(mem)];
      if (z.rules.$growmem(mem, n)) return m.result('Step/memory.grow-succeed', unbox(addr(at, size)));
      return m.result('Step/memory.grow-fail', unbox(addr(at, -1)));
    };
  },

  /**
   * @rule Step_read/memory.fill-oob `(at.const i) val (at.const n) (memory.fill x) ~> trap` if
   *   `i + n > |mem(x).bytes|`. The whole range is checked before anything is written, even an empty one.
   * @rule Step_read/memory.fill-zero `(at.const i) val (at.const n) (memory.fill x) ~> ε` otherwise, if `n = 0`.
   *   Nothing is left to fill, which ends the recursion.
   * @rule Step_read/memory.fill-succ `(at.const i) val (at.const n) (memory.fill x)
   *   ~> (at.const i) val (i32.store8 x) (at.const (i+1) mod 2^|at|) val (at.const n-1) (memory.fill x)` otherwise. It
   *   stores the low byte of val and fills the rest.
   */
  'Step_read/memory.fill': ({ mem: x }, z) => {
    const mem = memAt(z, x);
    const store = storeByte(z, x);
    return (m) => {
      const { at, i, val, n } = popFill(m);
      if (i + n > mem.bytes.length) return m.trap('Step_read/memory.fill-oob', z);
      if (n === 0) return m.reduce('Step_read/memory.fill-zero');
      const rest = [addr(at, i + 1), val, addr(at, n - 1), z.self];
      return m.reduceTo('Step_read/memory.fill-succ', z, [addr(at, i), val, store, ...rest]);
    };
  },

  /**
   * The direction depends on the addresses, so that overlapping ranges are copied as if through a buffer.
   *
   * @rule Step_read/memory.copy-oob `(at1.const i1) (at2.const i2) (at.const n) (memory.copy x1 x2) ~> trap` if
   *   `i1 + n > |mem(x1).bytes| or i2 + n > |mem(x2).bytes|`. Both ranges are checked before anything is written.
   * @rule Step_read/memory.copy-zero `(at1.const i1) (at2.const i2) (at.const n) (memory.copy x1 x2) ~> ε` otherwise,
   *   if `n = 0`. Nothing is left to copy, which ends the recursion.
   * @rule Step_read/memory.copy-le `(at1.const i1) (at2.const i2) (at.const n) (memory.copy x1 x2) ~> (at1.const i1)
   *   (at2.const i2) (i32.load8_u x2) (i32.store8 x1) (at1.const (i1+1) mod 2^|at1|) (at2.const (i2+1) mod 2^|at2|)
   *   (at.const n-1) (memory.copy x1 x2)` otherwise, if `i1 ≤ i2`. Copying downwards starts at the first byte, which is
   *   read before it can be overwritten.
   * @rule Step_read/memory.copy-gt `(at1.const i1) (at2.const i2) (at.const n) (memory.copy x1 x2) ~>
   *   (at1.const i1+n-1) (at2.const i2+n-1) (i32.load8_u x2) (i32.store8 x1) (at1.const i1) (at2.const i2)
   *   (at.const n-1) (memory.copy x1 x2)` otherwise. Copying upwards starts at the last byte, for the same reason.
   */
  'Step_read/memory.copy': ({ mem: x1, sourceMem: x2 }, z) => {
    const [to, from] = [memAt(z, x1), memAt(z, x2)];
    const move = [loadByte(z, x2), storeByte(z, x1)];
    return (m) => {
      const { i1, i2, n, firstThenRest, lastThenRest } = popCopy(m);
      if (i1 + n > to.bytes.length || i2 + n > from.bytes.length)
        return m.trap('Step_read/memory.copy-oob', z);
      if (n === 0) return m.reduce('Step_read/memory.copy-zero');
      if (i1 <= i2) return m.reduceTo('Step_read/memory.copy-le', z, firstThenRest(move, z.self));
      return m.reduceTo('Step_read/memory.copy-gt', z, lastThenRest(move, z.self));
    };
  },

  /**
   * @rule Step_read/memory.init-oob `(at.const i) j n (memory.init x y) ~> trap` if
   *   `i + n > |mem(x).bytes| or j + n > |data(y).bytes|`. A dropped segment is empty, so only an empty range fits it.
   * @rule Step_read/memory.init-zero `(at.const i) j n (memory.init x y) ~> ε` otherwise, if `n = 0`. Nothing is left
   *   to write, which ends the recursion.
   * @rule Step_read/memory.init-succ `(at.const i) j n (memory.init x y) ~> (at.const i) (i32.const data(y).bytes[j])
   *   (i32.store8 x) (at.const (i+1) mod 2^|at|) (j+1) (n-1) (memory.init x y)` otherwise. It stores the first byte and
   *   then the others.
   */
  'Step_read/memory.init': ({ mem: x, data: y }, z) => {
    const [mem, data] = [memAt(z, x), dataAt(z, y)];
    const store = storeByte(z, x);
    return (m) => {
      const { at, i, j, n } = popInit(m);
      if (i + n > mem.bytes.length || j + n > data.bytes.length)
        return m.trap('Step_read/memory.init-oob', z);
      if (n === 0) return m.reduce('Step_read/memory.init-zero');
      const [b, rest] = [i32(data.bytes[j]!), [addr(at, i + 1), i32(j + 1), i32(n - 1), z.self]];
      return m.reduceTo('Step_read/memory.init-succ', z, [addr(at, i), b, store, ...rest]);
    };
  },

  /**
   * @rule Step/data.drop `(data.drop x) ~> ε` with `data(x).bytes := ε`. The segment keeps its address, so using or
   *   dropping it again is well defined.
   */
  'Step/data.drop': ({ data: x }, z) => {
    const data = dataAt(z, x);
    return (m) => {
      withData(data, noBytes);
      return m.reduce('Step/data.drop');
    };
  },
} satisfies Partial<Reductions>;
