/**
 * Storage that grows in place, where the host has WebAssembly of its own. It is asked for zeroed bytes and for
 * nothing else: whether a memory may grow, and all that is done to it, is decided here as without it.
 *
 * @module
 */
import type { AllocatePages } from '../../../js-api/buffers.js';

/** The global may be a stand-in, such as vdash's own, or be barred. */
function nativeMemory(): typeof WebAssembly.Memory | undefined {
  try {
    const { Memory } = globalThis.WebAssembly;
    return Function.prototype.toString.call(Memory).includes('[native code]') ? Memory : undefined;
  } catch {
    return undefined;
  }
}

const Memory = nativeMemory();

export const hostPages: AllocatePages | undefined =
  Memory && ((initial, more) => new Memory({ initial, ...more }));
