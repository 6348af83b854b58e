/**
 * The buffers through which JavaScript sees a memory's bytes.
 *
 * A buffer is exactly as long as its memory, and the language has no way to lengthen one without a copy but to make
 * it resizable, which a program can tell. So each growth of a memory whose buffer is in use copies it, unless the
 * host has pages that grow in place.
 *
 * @module
 */
import { memGrow } from '../embedding/memories.js';
import type { MemInst } from '../execution/runtime.js';
import { moveMem } from '../execution/state.js';
import { jsApiLimits } from '../syntax/implementation-limits.js';
import { pageSizeOf } from '../syntax/mem-fields.js';
import { pageSize } from '../syntax/types.js';
import { toNumber } from './idl.js';
import { inRange } from './values.js';

/** Zeroed storage that grows in place. Growth, even by nothing, detaches the buffer and makes the next. */
export interface Pages {
  readonly buffer: ArrayBuffer;
  grow(delta: number): unknown;
}

/** It and `grow` throw a `RangeError` when the host has no room. */
export type AllocatePages = (
  count: number,
  more?: { readonly shared: true; readonly maximum: number },
) => Pages;

/** A host may reserve gigabytes of addresses for pages, and below this size a copy costs little. */
const leastPages = 16;

/** The buffers that JavaScript has been given. Until it has one, a memory may keep room to grow into. */
const handedOut = new WeakSet<ArrayBuffer>();
const watched = new WeakSet<MemInst>();
const owners = new WeakMap<ArrayBuffer, Pages>();

function detach(buffer: ArrayBuffer): void {
  const pages = owners.get(buffer);
  if (pages === undefined) structuredClone(buffer, { transfer: [buffer] });
  else if (pages.buffer === buffer) pages.grow(0);
}

/** The memory's bytes in pages of the host, with this length. They are copied only the first time. */
function lengthen({ bytes }: MemInst, length: number, allocatePages: AllocatePages): ArrayBuffer | undefined {
  let pages = owners.get(bytes.buffer);
  try {
    if (pages !== undefined) pages.grow((length - bytes.length) / pageSize);
    else if (length < leastPages * pageSize || !handedOut.has(bytes.buffer)) return undefined;
    else new Uint8Array((pages = allocatePages(length / pageSize)).buffer).set(bytes);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  owners.set(pages.buffer, pages);
  return pages.buffer;
}

/** Refreshes a memory's buffer after growth. The next one is made when JavaScript asks for it. */
function refresh(mem: MemInst, before: ArrayBuffer): void {
  if (!handedOut.has(before)) mem.exact = false;
  else if (!before.resizable) detach(before);
}

/** Gives the memory's bytes a new buffer, and takes the old one from whoever holds it. */
function replaceBuffer(mem: MemInst, buffer: ArrayBuffer): void {
  const before = mem.bytes.buffer;
  moveMem(mem, buffer);
  if (handedOut.has(before)) detach(before);
}

export const makeFixedLength = (mem: MemInst): void => replaceBuffer(mem, new ArrayBuffer(mem.bytes.length));

/** The host's hook on `resize` is out of a library's reach, so the buffer gets a method of its own. */
export function makeResizable(mem: MemInst, max: bigint): void {
  const unit = pageSizeOf(mem.type);
  const maxByteLength = Math.min(Number(max) * unit, jsApiLimits['pages of a memory'] * pageSize);
  const resize = (newLength: unknown): void => {
    const delta = Math.trunc(toNumber(newLength) || 0) - mem.bytes.length;
    if (mem.bytes.buffer !== buffer) throw new TypeError('this buffer is detached');
    if (delta < 0 || delta % unit !== 0)
      throw new RangeError(`the buffer of a memory can only grow, by whole pages of ${unit} bytes`);
    inRange(() => memGrow(mem.store, mem, delta / unit));
  };
  const buffer = new ArrayBuffer(mem.bytes.length, { maxByteLength });
  replaceBuffer(
    mem,
    Object.defineProperty(buffer, 'resize', { value: resize, writable: true, configurable: true }),
  );
}

/** Hands out the memory's buffer. */
export function bufferOf(mem: MemInst, allocatePages: AllocatePages | undefined): ArrayBuffer {
  if (handedOut.has(mem.bytes.buffer)) return mem.bytes.buffer;
  if (!watched.has(mem)) {
    watched.add(mem);
    mem.watchers.add((before) => refresh(mem, before));
    if (allocatePages !== undefined && pageSizeOf(mem.type) === pageSize)
      mem.lengthen = (length) => lengthen(mem, length, allocatePages);
  }
  if (mem.bytes.buffer.byteLength !== mem.bytes.length) makeFixedLength(mem);
  mem.exact = true;
  handedOut.add(mem.bytes.buffer);
  return mem.bytes.buffer;
}
