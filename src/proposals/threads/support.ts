/**
 * What compiled code calls for the atomic instructions. Each function is given an address that has passed {@link atomicAddress}.
 * Unlike the rules, these leave the arithmetic to the host's `Atomics`.
 *
 * @module
 */
import type { MemInst } from '../../execution/runtime.js';
import { trap } from '../../tools/compiler/support/unwinding.js';
import { cellsOf, endsOfWait, narrowCells, notify, wait } from './runtime.js';
import type { Atop } from './syntax.js';

export { fence as atomicFence } from './runtime.js';

/** The effective address, if it is in bounds. Its alignment has been checked. */
export const atomicAddress = (mem: MemInst, ea: number, width: number): number =>
  ea + width > mem.bytes.length ? trap('memory-out-of-bounds') : ea;

export type Operation = 'load' | 'store' | Exclude<Atop, 'xchg'> | 'exchange' | 'compareExchange';

/** Each of these functions ignores the operands that it has no use for, which their types do not say. */
const operations = Atomics as unknown as Record<
  Operation,
  <C>(cells: ArrayLike<C>, i: number, c1?: C, c2?: C) => C
>;

/** An operation on 1, 2 or 4 bytes. */
export const atomic32 = (
  name: Operation,
  mem: MemInst,
  ea: number,
  width: number,
  c1?: number,
  c2?: number,
): number => operations[name](narrowCells(mem, width), ea / width, c1, c2);

export const atomic64 = (name: Operation, mem: MemInst, ea: number, c1?: bigint, c2?: bigint): bigint =>
  operations[name](cellsOf(mem)[8], ea / 8, c1, c2);

export function atomicWait(
  mem: MemInst,
  ea: number,
  width: number,
  c: number | bigint,
  timeout: bigint,
): number {
  const end = wait({ mem, ea, width }, BigInt(c), timeout);
  return end === 'refused' ? trap('cannot-block') : endsOfWait.indexOf(end);
}

export const atomicNotify = (mem: MemInst, ea: number, k: number): number =>
  notify({ mem, ea, width: 4 }, k >>> 0);
