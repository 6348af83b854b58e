/**
 * `WebAssembly.Memory`.
 *
 * @module
 */
import { memAlloc, memGrow } from '../embedding/memories.js';
import type { MemInst } from '../execution/runtime.js';
import { addressType, addressValueToU64, limitsOf, u64ToAddressValue } from './addresses.js';
import type { Agent } from './agent.js';
import { bufferOf, makeFixedLength, makeResizable } from './buffers.js';
import { asInterface, dictionary } from './idl.js';
import type { AddressValue, Namespace } from './interfaces.js';
import { inRange } from './values.js';

export function memoryInterface(agent: Agent): Namespace['Memory'] {
  const { store, memories } = agent;
  const { allocatePages, addedMemories: added } = agent.surroundings;
  const current = (mem: MemInst): ArrayBuffer =>
    added?.bufferOf(mem, 'any', allocatePages) ?? bufferOf(mem, allocatePages);

  class Memory {
    constructor(descriptor: unknown) {
      const members = dictionary('the descriptor', descriptor);
      const addr = addressType(members['address']);
      const usual = { addr, limits: limitsOf(agent, members, addr) };
      const type = added?.typeOf(members, usual) ?? usual;
      memories.initialize(
        this,
        inRange(() => memAlloc(store, type)),
      );
    }

    grow(delta: unknown): AddressValue {
      const mem = memories.require(this);
      const n = addressValueToU64(agent, 'delta', delta, mem.type.addr);
      const before = inRange(() => memGrow(store, mem, n));
      return u64ToAddressValue(before, mem.type.addr, delta);
    }

    toFixedLengthBuffer(): ArrayBuffer {
      const mem = memories.require(this);
      if (mem.bytes.buffer.resizable) makeFixedLength(mem);
      return current(mem);
    }

    toResizableBuffer(): ArrayBuffer {
      const mem = memories.require(this);
      const { max } = mem.type.limits;
      if (max === undefined) throw new TypeError('only a memory with a maximum has a resizable buffer');
      const own = added?.bufferOf(mem, 'resizable', allocatePages);
      if (own !== undefined) return own;
      if (!mem.bytes.buffer.resizable) makeResizable(mem, max);
      return bufferOf(mem, allocatePages);
    }

    get buffer(): ArrayBuffer {
      return current(memories.require(this));
    }
  }
  memories.prototype = Memory.prototype;
  return asInterface('Memory', Memory);
}
