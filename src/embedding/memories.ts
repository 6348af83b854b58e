/**
 * The entry points for memories, and access to whole ranges.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import type { MemInst } from '../execution/runtime.js';
import { wroteMem } from '../execution/state.js';
import type { Store } from '../execution/store.js';
import { showMemType } from '../syntax/show.js';
import { pagesOf } from '../syntax/mem-fields.js';
import type { MemType } from '../syntax/types.js';
import { argument, checkStore, checkType, count, own, withinCaps } from './arguments.js';
import { frozenType } from './freezing.js';
import { describe, u8 } from './shapes/combinators.js';
import { closed } from './shapes/types.js';

/** A memory of the type's minimum size, all zeros. */
export function memAlloc(store: Store, type: MemType): MemInst {
  checkStore(store);
  const mt = argument('type', closed.mem, type);
  checkType(() => store.context.rules.Memtype_ok(store.context, mt));
  return withinCaps(() => store.rules.$allocmem(store, mt));
}

/** The type of a memory. Its minimum is the present size. */
export const memType = (store: Store, mem: MemInst): MemType => frozenType(own(store, 'mem', mem).type);

/** The size in pages. */
export const memSize = (store: Store, mem: MemInst): number => pagesOf(own(store, 'mem', mem));

function inBounds(store: Store, mem: MemInst, offset: number | bigint, length: number): number {
  const [size, i] = [own(store, 'mem', mem).bytes.length, count('offset', offset)];
  if (i + length <= size) return i;
  throw new UsageError(
    `out of bounds memory access: length ${length} at offset ${offset}, and the memory has ${size} bytes`,
  );
}

/** The byte at an offset, which must be in bounds. */
export function memRead(store: Store, mem: MemInst, offset: number | bigint): number {
  const i = inBounds(store, mem, offset, 1);
  return mem.bytes[i]!;
}

/** Replaces the byte at an offset, which must be in bounds. */
export function memWrite(store: Store, mem: MemInst, offset: number | bigint, byte: number): void {
  memWriteRange(store, mem, offset, Uint8Array.of(argument('byte', u8, byte)));
}

/** A copy of `length` bytes, all of which must be in bounds. */
export function memReadRange(
  store: Store,
  mem: MemInst,
  offset: number | bigint,
  length: number | bigint,
): Uint8Array<ArrayBuffer> {
  const n = count('length', length);
  const i = inBounds(store, mem, offset, n);
  return mem.bytes.slice(i, i + n);
}

/** Writes all of `bytes`, or nothing if they do not fit. */
export function memWriteRange(store: Store, mem: MemInst, offset: number | bigint, bytes: Uint8Array): void {
  if (!(bytes instanceof Uint8Array))
    throw new UsageError(`bytes: expected a Uint8Array, but found ${describe(bytes)}`);
  const i = inBounds(store, mem, offset, bytes.length);
  mem.bytes.set(bytes, i);
  wroteMem(mem, i, bytes.length);
}

/** Appends `n` pages of zeros and gives the size before. Past the type's maximum or the cap it is an error. */
export function memGrow(store: Store, mem: MemInst, n: number | bigint): number {
  const size = memSize(store, mem);
  if (store.rules.$growmem(mem, count('n', n))) return size;
  throw new UsageError(
    `cannot grow (memory ${showMemType(mem.type)}) by ${n}; the cap is ${store.caps.memoryPages}`,
  );
}
