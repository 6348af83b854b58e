/**
 * The actions on a memory that other threads can tell apart from plain ones. All go through the host's `Atomics`, so
 * JavaScript workers that hold the memory's buffer see them as atomic too. That needs a little-endian host.
 *
 * @module
 */
import { Interruption } from '../../execution/outcomes.js';
import type { MemInst } from '../../execution/runtime.js';

/** A memory's bytes as cells of each width. Those of 4 and 8 bytes are signed, since `Atomics.wait` takes no others. */
interface Cells {
  readonly 1: Uint8Array;
  readonly 2: Uint16Array;
  readonly 4: Int32Array;
  readonly 8: BigInt64Array;
}

/** By the memory's bytes, which each growth replaces. */
const known = new WeakMap<Uint8Array, Cells>();

export function cellsOf({ bytes }: MemInst): Cells {
  let cells = known.get(bytes);
  if (cells === undefined) {
    const range = (width: number) => [bytes.buffer, 0, Math.floor(bytes.length / width)] as const;
    cells = {
      1: bytes,
      2: new Uint16Array(...range(2)),
      4: new Int32Array(...range(4)),
      8: new BigInt64Array(...range(8)),
    };
    known.set(bytes, cells);
  }
  return cells;
}

/** So many bytes at an address that is in bounds and a multiple of their number. */
export interface Location {
  readonly mem: MemInst;
  readonly ea: number;
  readonly width: number;
}

/** The cells of a width that is not 8. */
export const narrowCells = (mem: MemInst, width: number): Cells[1 | 2 | 4] =>
  cellsOf(mem)[width === 4 ? 4 : width === 2 ? 2 : 1];

/** The unsigned integer there. */
export const read = ({ mem, ea, width }: Location): bigint =>
  BigInt.asUintN(
    8 * width,
    width === 8
      ? Atomics.load(cellsOf(mem)[8], ea / 8)
      : BigInt(Atomics.load(narrowCells(mem, width), ea / width)),
  );

const low = (c: bigint): number => Number(BigInt.asIntN(32, c));

/** Writes the low bits of `after` if `before` is still there. */
const replace = ({ mem, ea, width }: Location, before: bigint, after: bigint): boolean =>
  width === 8
    ? Atomics.compareExchange(cellsOf(mem)[8], ea / 8, before, after) === BigInt.asIntN(64, before)
    : Atomics.compareExchange(narrowCells(mem, width), ea / width, low(before), low(after)) === low(before);

/** Reads and writes as one action, and answers with what it read. `change` may be asked again, if a worker has come between. */
export function update(loc: Location, change: (before: bigint) => bigint | undefined): bigint {
  for (;;) {
    const before = read(loc);
    const after = change(before);
    if (after === undefined || replace(loc, before, after)) return before;
  }
}

/** A cell that is there only to be written, since the host has no fence but an atomic write. */
let fenceCell: Int32Array | undefined;

export function fence(): void {
  if (typeof SharedArrayBuffer !== 'undefined')
    Atomics.add((fenceCell ??= new Int32Array(new SharedArrayBuffer(4))), 0, 0);
}

/** The memories whose bytes are in a `SharedArrayBuffer` that JavaScript has been given. */
export const exposed = new WeakSet<MemInst>();

/** Why a wait has ended, by its result. `refused` is for a thread that the host does not let block. */
export const endsOfWait = ['ok', 'not-equal', 'timed-out', 'refused'] as const;

export type EndOfWait = (typeof endsOfWait)[number];

/** The host's own wait. `timeout` is in nanoseconds, and a negative one never expires. */
export function waitOnHost(
  cells: Int32Array | BigInt64Array,
  i: number,
  c: bigint,
  timeout: bigint,
): EndOfWait {
  const milliseconds = timeout < 0n ? Infinity : Number(timeout) / 1e6;
  try {
    return cells instanceof Int32Array
      ? Atomics.wait(cells, i, low(c), milliseconds)
      : Atomics.wait(cells, i, c, milliseconds);
  } catch (error) {
    if (error instanceof TypeError) return 'refused';
    throw error;
  }
}

/**
 * Waits if `c` is there. In a store without a scheduler no other thread runs: a timeout expires at once, since nothing
 * could tell, and a wait without one is a deadlock.
 */
export function wait(loc: Location, c: bigint, timeout: bigint): EndOfWait {
  const { mem, ea, width } = loc;
  if (exposed.has(mem)) return waitOnHost(cellsOf(mem)[width === 8 ? 8 : 4], ea / width, c, timeout);
  if (read(loc) !== BigInt.asUintN(8 * width, c)) return 'not-equal';
  mem.store.scheduler?.wait(mem, ea, timeout);
  if (timeout >= 0n) return 'timed-out';
  const message = `deadlock: the wait at address ${ea} has no timeout, and there is no other thread to notify it`;
  throw new Interruption({ kind: 'deadlocked', message });
}

/** Wakes up to `k` threads that wait there, and answers with how many. */
export const notify = ({ mem, ea }: Location, k: number): number =>
  exposed.has(mem)
    ? Atomics.notify(cellsOf(mem)[4], ea / 4, k)
    : (mem.store.scheduler?.notify(mem, ea, k) ?? 0);
