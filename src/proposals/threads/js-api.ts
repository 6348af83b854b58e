/**
 * Shared memories in the JavaScript API.
 *
 * A memory's bytes move to a `SharedArrayBuffer` when JavaScript first asks for its buffer, and never move again. The
 * proposal wants a new buffer after each growth, over the same bytes as the old ones. Only pages of the host can give
 * that. Without them the memory has one growable buffer, which grows with it.
 *
 * @module
 */
/// <reference lib="es2024.sharedmemory" />
import { memGrow } from '../../embedding/memories.js';
import type { MemInst } from '../../execution/runtime.js';
import { moveMem } from '../../execution/state.js';
import type { Scheduler } from '../../execution/store.js';
import type { AddedMemories } from '../../js-api/agent.js';
import type { AllocatePages, Pages } from '../../js-api/buffers.js';
import { toNumber } from '../../js-api/idl.js';
import { inRange } from '../../js-api/values.js';
import { pageSizeOf, withMemField } from '../../syntax/mem-fields.js';
import { pageSize } from '../../syntax/types.js';
import { exposed, waitOnHost } from './runtime.js';
import { isShared, shared } from './syntax.js';

/** What holds a shared memory's bytes. The buffers are shared ones, which the types of a memory instance do not allow for. */
interface Block {
  /** The buffer that JavaScript is given now. */
  buffer(): ArrayBuffer;
  /** Throws a `RangeError` if the host has no room. */
  lengthen(length: number): void;
}

/** The most bytes that the memory can come to have. */
const mostBytes = ({ type, store }: MemInst): number =>
  Math.min(Number(type.limits.max) * pageSizeOf(type), store.caps.memoryPages * pageSize, 2 ** 32);

/** The host's hook on `grow` is out of a library's reach, so a growable buffer gets a method of its own. */
function growableBlock(mem: MemInst): Block {
  const unit = pageSizeOf(mem.type);
  const grow = (newLength: unknown): void => {
    const delta = Math.trunc(toNumber(newLength) || 0) - mem.bytes.length;
    if (delta < 0 || delta % unit !== 0)
      throw new RangeError(`the buffer of a memory can only grow, by whole pages of ${unit} bytes`);
    inRange(() => memGrow(mem.store, mem, delta / unit));
  };
  const buffer = new SharedArrayBuffer(mem.bytes.length, { maxByteLength: mostBytes(mem) });
  Object.freeze(Object.defineProperty(buffer, 'grow', { value: grow }));
  return {
    buffer: () => buffer as unknown as ArrayBuffer,
    lengthen: (length) => SharedArrayBuffer.prototype.grow.call(buffer, Math.max(length, buffer.byteLength)),
  };
}

const blockOver = (pages: Pages): Block => ({
  buffer: () => pages.buffer,
  lengthen: (length) => void pages.grow((length - pages.buffer.byteLength) / pageSize),
});

const blocks = new WeakMap<MemInst, Block>();

function expose(mem: MemInst, allocatePages: AllocatePages | undefined): Block {
  const block =
    allocatePages === undefined || pageSizeOf(mem.type) !== pageSize
      ? growableBlock(mem)
      : blockOver(
          allocatePages(mem.bytes.length / pageSize, { shared: true, maximum: mostBytes(mem) / pageSize }),
        );
  moveMem(mem, block.buffer());
  mem.immovable = true;
  mem.lengthen = (length) => {
    try {
      block.lengthen(length);
      return block.buffer();
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  };
  blocks.set(mem, block);
  exposed.add(mem);
  return block;
}

export const sharedMemories: AddedMemories = {
  typeOf(descriptor, mt) {
    if (!descriptor['shared']) return mt;
    if (mt.limits.max === undefined) throw new TypeError('a shared memory must have a maximum');
    return withMemField(mt, shared);
  },

  bufferOf(mem, wanted, allocatePages) {
    if (!isShared(mem.type)) return undefined;
    const resizable = wanted === 'resizable';
    const buffer = (blocks.get(mem) ?? expose(mem, resizable ? undefined : allocatePages)).buffer();
    if (resizable && !Reflect.get(buffer, 'growable'))
      throw new TypeError(
        'a shared memory cannot have a growable buffer once it has given out one of fixed length',
      );
    return buffer;
  },
};

/** For a memory whose buffer no one has asked for. No worker can notify its waiters, but their time passes all the same. */
export const sleeper: Scheduler = {
  wait(_mem, _address, timeout) {
    if (timeout > 0n && typeof SharedArrayBuffer !== 'undefined')
      waitOnHost(new Int32Array(new SharedArrayBuffer(4)), 0, 0n, timeout);
  },
  notify: () => 0,
};
