/**
 * Reduction of the atomic instructions. Each is one step, so no other thread comes between its read and its write.
 * In the rules, `ea` is `i + ao.offset`, and `N` is `|nt|` where the instruction names no size.
 *
 * The proposal has one rule for all traps of an instruction. Here each cause has its own, in the order of the
 * proposal's prose: alignment, sharing, bounds.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { Reducer, Reduction, StaticState } from '../../execution/machine/code.js';
import type { Machine } from '../../execution/machine/machine.js';
import type { Unboxed } from '../../execution/machine/stack.js';
import type { RuleName } from '../../execution/observer.js';
import type { RuleBook } from '../../execution/signatures.js';
import { memAt, wroteMem } from '../../execution/state.js';
import type { numerics } from './numerics.js';
import { endsOfWait, fence, notify, read, update, wait } from './runtime.js';
import type { EndOfWait, Location } from './runtime.js';
import { isShared, widthOf } from './syntax.js';
import type { Atomic, AtomicRmw } from './syntax.js';

/** A book in which this proposal is enabled has its operators. */
const operators = ({ rules }: StaticState): typeof numerics => rules as RuleBook & typeof numerics;

const popInt = (m: Machine, { type }: Atomic): bigint => (type === 'i32' ? BigInt(m.popI32()) : m.popI64());

const constant = ({ type }: Atomic, c: bigint): Unboxed =>
  type === 'i32' ? Number(BigInt.asIntN(32, c)) : BigInt.asIntN(64, c);

/** The rules by which an instruction traps. Only one that needs a shared memory has `unshared`. */
interface Traps {
  readonly unaligned: RuleName;
  readonly unshared?: RuleName;
  readonly oob: RuleName;
}

/** `(at.const i) operands instr ~> trap` by one of `traps`, and otherwise what `act` does at `ea`. */
function accessing<Operands>(
  instr: Atomic,
  z: StaticState,
  traps: Traps,
  pop: (m: Machine) => Operands,
  act: (m: Machine, loc: Location, operands: Operands) => RuleName,
): Reduction {
  const [mem, width] = [memAt(z, instr.mem), widthOf(instr)];
  return (m) => {
    const operands = pop(m);
    const i = m.addrTypeAt(0) === 'i64' ? BigInt.asUintN(64, m.popI64()) : BigInt(m.popU32());
    const ea = i + instr.offset;
    if (ea % BigInt(width) !== 0n) return m.trap(traps.unaligned, z);
    if (traps.unshared !== undefined && !isShared(mem.type)) return m.trap(traps.unshared, z);
    if (Number(ea) + width > mem.bytes.length) return m.trap(traps.oob, z);
    return act(m, { mem, ea: Number(ea), width }, operands);
  };
}

/** Reads and writes as one action, tells the observer, and answers with what it read. */
function modify(loc: Location, change: (c1: bigint) => bigint): bigint {
  const c1 = update(loc, change);
  wroteMem(loc.mem, loc.ea, loc.width);
  return c1;
}

/** A wait that a scheduler has suspended is taken again when it is over, and then finds why in the machine. */
function endOfSuspension(m: Machine): EndOfWait | undefined {
  const [val] = m.answer?.kind === 'returned' ? m.answer.values : [];
  m.answer = undefined;
  return val?.type === 'i32' ? endsOfWait[val.value] : undefined;
}

export const reductions = {
  /**
   * @rule Step_read/atomic.load-unaligned `(at.const i) (nt.atomic.loadN_u x ao) ~> trap` if `ea mod N/8 ≠ 0`. Hardware
   *   reads only an aligned value in one piece.
   * @rule Step_read/atomic.load-oob `(at.const i) (nt.atomic.loadN_u x ao) ~> trap` if `ea + N/8 > |mem(x).bytes|`. The
   *   bounds are those of a plain load.
   * @rule Step_read/atomic.load-val `(at.const i) (nt.atomic.loadN_u x ao) ~> (nt.const extend_u(N, |nt|, c))` otherwise,
   *   if `bytes(N, c) = mem(x).bytes[ea : N/8]`. All threads agree on where among the atomic writes this read falls.
   */
  'Step_read/atomic.load': ((instr, z) =>
    accessing(
      instr,
      z,
      { unaligned: 'Step_read/atomic.load-unaligned', oob: 'Step_read/atomic.load-oob' },
      () => undefined,
      (m, loc) => m.result('Step_read/atomic.load-val', constant(instr, read(loc))),
    )) satisfies Reducer<Atomic>,

  /**
   * @rule Step/atomic.store-unaligned `(at.const i) (nt.const c) (nt.atomic.storeN x ao) ~> trap` if `ea mod N/8 ≠ 0`.
   *   Hardware writes only an aligned value in one piece.
   * @rule Step/atomic.store-oob `(at.const i) (nt.const c) (nt.atomic.storeN x ao) ~> trap` if
   *   `ea + N/8 > |mem(x).bytes|`. The bounds are those of a plain store.
   * @rule Step/atomic.store-val `(at.const i) (nt.const c) (nt.atomic.storeN x ao) ~> ε` otherwise, with
   *   `mem(x).bytes[ea : N/8] := bytes(N, wrap(|nt|, N, c))`. A thread that reads this value atomically also sees all
   *   that was written before it.
   */
  'Step/atomic.store': ((instr, z) =>
    accessing(
      instr,
      z,
      { unaligned: 'Step/atomic.store-unaligned', oob: 'Step/atomic.store-oob' },
      (m) => popInt(m, instr),
      (m, loc, c) => {
        modify(loc, () => c);
        return m.reduce('Step/atomic.store-val');
      },
    )) satisfies Reducer<Atomic>,

  /**
   * @rule Step/atomic.rmw-unaligned `(at.const i) (nt.const c2) (nt.atomic.rmwN.atop_u x ao) ~> trap` if
   *   `ea mod N/8 ≠ 0`. Hardware updates only an aligned value in one piece.
   * @rule Step/atomic.rmw-oob `(at.const i) (nt.const c2) (nt.atomic.rmwN.atop_u x ao) ~> trap` if
   *   `ea + N/8 > |mem(x).bytes|`. Nothing is read or written then.
   * @rule Step/atomic.rmw-val `(at.const i) (nt.const c2) (nt.atomic.rmwN.atop_u x ao) ~> (nt.const c1)` otherwise, if
   *   `bytes(N, c) = mem(x).bytes[ea : N/8]` and `c1 = extend_u(N, |nt|, c)`, with
   *   `mem(x).bytes[ea : N/8] := bytes(N, wrap(|nt|, N, atop(c1, c2)))`. As it is one step, no update is lost.
   */
  'Step/atomic.rmw': ((instr, z) => {
    const atop = operators(z).$atop_(instr.atop);
    return accessing(
      instr,
      z,
      { unaligned: 'Step/atomic.rmw-unaligned', oob: 'Step/atomic.rmw-oob' },
      (m) => popInt(m, instr),
      (m, loc, c2) => {
        const c1 = modify(loc, (c) => atop(c, c2));
        return m.result('Step/atomic.rmw-val', constant(instr, c1));
      },
    );
  }) satisfies Reducer<AtomicRmw>,

  /**
   * @rule Step/atomic.cmpxchg-unaligned `(at.const i) (nt.const c2) (nt.const c3) (nt.atomic.rmwN.cmpxchg_u x ao) ~> trap`
   *   if `ea mod N/8 ≠ 0`. Hardware exchanges only an aligned value in one piece.
   * @rule Step/atomic.cmpxchg-oob `(at.const i) (nt.const c2) (nt.const c3) (nt.atomic.rmwN.cmpxchg_u x ao) ~> trap` if
   *   `ea + N/8 > |mem(x).bytes|`. There is nothing to compare with.
   * @rule Step/atomic.cmpxchg-succeed `(at.const i) (nt.const c2) (nt.const c3) (nt.atomic.rmwN.cmpxchg_u x ao)
   *   ~> (nt.const extend_u(N, |nt|, c))` otherwise, if `bytes(N, c) = mem(x).bytes[ea : N/8]` and `c = wrap(|nt|, N, c2)`,
   *   with `mem(x).bytes[ea : N/8] := bytes(N, wrap(|nt|, N, c3))`. The high bits of the expected value do not count.
   * @rule Step/atomic.cmpxchg-fail `(at.const i) (nt.const c2) (nt.const c3) (nt.atomic.rmwN.cmpxchg_u x ao)
   *   ~> (nt.const extend_u(N, |nt|, c))` otherwise, if `bytes(N, c) = mem(x).bytes[ea : N/8]`. It is then only a read.
   */
  'Step/atomic.cmpxchg': ((instr, z) =>
    accessing(
      instr,
      z,
      { unaligned: 'Step/atomic.cmpxchg-unaligned', oob: 'Step/atomic.cmpxchg-oob' },
      (m) => ({ c3: popInt(m, instr), c2: popInt(m, instr) }),
      (m, loc, { c2, c3 }) => {
        const expected = BigInt.asUintN(8 * loc.width, c2);
        const c = update(loc, (found) => (found === expected ? c3 : undefined));
        if (c !== expected) return m.result('Step/atomic.cmpxchg-fail', constant(instr, c));
        wroteMem(loc.mem, loc.ea, loc.width);
        return m.result('Step/atomic.cmpxchg-succeed', constant(instr, c));
      },
    )) satisfies Reducer<Atomic>,

  /**
   * The proposal has an administrative instruction for a thread that waits. Here the wait itself stays unreduced until it ends.
   *
   * @rule Step/memory.atomic.wait-unaligned `(at.const i) (iN.const c) (i64.const k) (memory.atomic.waitN x ao) ~> trap`
   *   if `ea mod N/8 ≠ 0`. A wait begins with an atomic load.
   * @rule Step/memory.atomic.wait-unshared `(at.const i) (iN.const c) (i64.const k) (memory.atomic.waitN x ao) ~> trap`
   *   if `mem(x).type = at lim page unshared`. No other thread could ever notify it.
   * @rule Step/memory.atomic.wait-oob `(at.const i) (iN.const c) (i64.const k) (memory.atomic.waitN x ao) ~> trap` if
   *   `ea + N/8 > |mem(x).bytes|`. There is nothing to compare with.
   * @rule Step/memory.atomic.wait-differs `(at.const i) (iN.const c) (i64.const k) (memory.atomic.waitN x ao)
   *   ~> (i32.const 1)` otherwise, if `bytes(N, c) ≠ mem(x).bytes[ea : N/8]`. The comparison and the start of the wait
   *   are one action, so a change that is notified in between cannot be missed.
   * @rule Step/memory.atomic.wait-woken `(at.const i) (iN.const c) (i64.const k) (memory.atomic.waitN x ao)
   *   ~> (i32.const 0)` otherwise, once another thread has notified it. A write alone wakes no one.
   * @rule Step/memory.atomic.wait-timeout `(at.const i) (iN.const c) (i64.const k) (memory.atomic.waitN x ao)
   *   ~> (i32.const 2)` otherwise, if `signed(64, k) ≥ 0`, once `k` nanoseconds have passed. The result tells the
   *   thread that no one woke it. A negative timeout never expires.
   * @rule Step/memory.atomic.wait-refused `(at.const i) (iN.const c) (i64.const k) (memory.atomic.waitN x ao) ~> trap`
   *   if the host does not let this thread block. A browser forbids it on a page's main thread.
   */
  'Step/memory.atomic.wait': ((instr, z) =>
    accessing(
      instr,
      z,
      {
        unaligned: 'Step/memory.atomic.wait-unaligned',
        unshared: 'Step/memory.atomic.wait-unshared',
        oob: 'Step/memory.atomic.wait-oob',
      },
      (m) => ({ k: m.popI64(), c: popInt(m, instr) }),
      (m, loc, { c, k }) =>
        match(endOfSuspension(m) ?? wait(loc, c, k))
          .with('not-equal', () => m.result('Step/memory.atomic.wait-differs', 1))
          .with('ok', () => m.result('Step/memory.atomic.wait-woken', 0))
          .with('timed-out', () => m.result('Step/memory.atomic.wait-timeout', 2))
          .with('refused', () => m.trap('Step/memory.atomic.wait-refused', z))
          .exhaustive(),
    )) satisfies Reducer<Atomic>,

  /**
   * @rule Step/memory.atomic.notify-unaligned `(at.const i) (i32.const k) (memory.atomic.notify x ao) ~> trap` if
   *   `ea mod 4 ≠ 0`. No thread can wait there.
   * @rule Step/memory.atomic.notify-oob `(at.const i) (i32.const k) (memory.atomic.notify x ao) ~> trap` if
   *   `ea + 4 > |mem(x).bytes|`. It traps even where `k` is 0.
   * @rule Step/memory.atomic.notify-val `(at.const i) (i32.const k) (memory.atomic.notify x ao) ~> (i32.const j)`
   *   otherwise, if `j = min(k, n)` and `n` threads wait at `ea` of `mem(x)`. The `j` that have waited longest are woken.
   *   No thread waits on an unshared memory, so there `j` is 0.
   */
  'Step/memory.atomic.notify': ((instr, z) =>
    accessing(
      instr,
      z,
      { unaligned: 'Step/memory.atomic.notify-unaligned', oob: 'Step/memory.atomic.notify-oob' },
      (m) => m.popU32(),
      (m, loc, k) => m.result('Step/memory.atomic.notify-val', notify(loc, k)),
    )) satisfies Reducer<Atomic>,

  /**
   * @rule Step_pure/atomic.fence `atomic.fence ~> ε`. No access moves across it. The machine moves none anyway, and has
   *   only to tell the host.
   */
  'Step_pure/atomic.fence': (() => (m) => {
    fence();
    return m.reduce('Step_pure/atomic.fence');
  }) satisfies Reducer<unknown>,
};
