/**
 * `WebAssembly.Memory`, and the buffers through which JavaScript sees a memory's bytes.
 *
 * @module
 */
import { memAlloc, memGrow } from '../embedding/memories.js';
import type { MemInst } from '../execution/runtime.js';
import { moveMem } from '../execution/state.js';
import { jsApiLimits } from '../syntax/implementation-limits.js';
import { pageSize } from '../syntax/types.js';
import type { Agent } from './agent.js';
import {
  addressType,
  addressValueToU64,
  asInterface,
  dictionary,
  limitsOf,
  toNumber,
  u64ToAddressValue,
} from './idl.js';
import type { AddressValue, Namespace } from './interfaces.js';

import { inRange } from './values.js';

const detach = (buffer: ArrayBuffer): void => void structuredClone(buffer, { transfer: [buffer] });

/** The buffers that JavaScript has been given. Until it has one, a memory may keep room to grow into. */
const handedOut = new WeakSet<ArrayBuffer>();
const watched = new WeakSet<MemInst>();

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

function bufferOf(mem: MemInst): ArrayBuffer {
  if (handedOut.has(mem.bytes.buffer)) return mem.bytes.buffer;
  if (!watched.has(mem)) mem.watchers.add((before) => refresh(mem, before));
  watched.add(mem);
  if (mem.bytes.buffer.byteLength !== mem.bytes.length) replaceBuffer(mem, new ArrayBuffer(mem.bytes.length));
  mem.exact = true;
  handedOut.add(mem.bytes.buffer);
  return mem.bytes.buffer;
}

/** The host's hook on `resize` is out of a library's reach, so the buffer gets a method of its own. */
function resizableBuffer(mem: MemInst, max: bigint): ArrayBuffer {
  const maxByteLength = Math.min(Number(max), jsApiLimits['pages of a memory']) * pageSize;
  const resize = (newLength: unknown): void => {
    const delta = Math.trunc(toNumber(newLength) || 0) - mem.bytes.length;
    if (mem.bytes.buffer !== buffer) throw new TypeError('this buffer is detached');
    if (delta < 0 || delta % pageSize !== 0)
      throw new RangeError(`the buffer of a memory can only grow, by whole pages of ${pageSize} bytes`);
    inRange(() => memGrow(mem.store, mem, delta / pageSize));
  };
  const buffer = new ArrayBuffer(mem.bytes.length, { maxByteLength });
  return Object.defineProperty(buffer, 'resize', { value: resize, writable: true, configurable: true });
}

export function memoryInterface({ store, memories }: Agent): Namespace['Memory'] {
  class Memory {
    constructor(descriptor: unknown) {
      const members = dictionary('the descriptor', descriptor);
      const addr = addressType(members['address']);
      const type = { addr, limits: limitsOf(members, addr) };
      memories.initialize(
        this,
        inRange(() => memAlloc(store, type)),
      );
    }

    grow(delta: unknown): AddressValue {
      const mem = memories.require(this);
      const n = addressValueToU64('delta', delta, mem.type.addr);
      const before = inRange(() => memGrow(store, mem, n));
      return u64ToAddressValue(before, mem.type.addr);
    }

    toFixedLengthBuffer(): ArrayBuffer {
      const mem = memories.require(this);
      if (mem.bytes.buffer.resizable) replaceBuffer(mem, new ArrayBuffer(mem.bytes.length));
      return bufferOf(mem);
    }

    toResizableBuffer(): ArrayBuffer {
      const mem = memories.require(this);
      const { max } = mem.type.limits;
      if (max === undefined) throw new TypeError('only a memory with a maximum has a resizable buffer');
      if (!mem.bytes.buffer.resizable) replaceBuffer(mem, resizableBuffer(mem, max));
      return bufferOf(mem);
    }

    get buffer(): ArrayBuffer {
      return bufferOf(memories.require(this));
    }
  }
  memories.prototype = Memory.prototype;
  return asInterface('Memory', Memory);
}
