/**
 * The functions through which compiled code reads and writes a memory. Each takes an address and an offset, and
 * the bounds check of the memory's `DataView` is the trap.
 *
 * Most code of a real program is never optimised, and there a call of a function that is costs a third of a call
 * of the view's own method. V8 inlines a function of up to 27 bytes of bytecode wherever it is hot, and these are
 * just within that. For the same reason a store is given its address unsigned already.
 *
 * @module
 */
import type { MemInst } from '../../../execution/runtime.js';

type Load = (address: number, offset: number) => number;
type Store = (address: number, offset: number, value: number) => void;

export type LoadName = `get${`${'Int' | 'Uint'}${8 | 16}` | 'Int32' | `Float${32 | 64}`}`;
export type StoreName = `set${`Int${8 | 16 | 32}` | `Float${32 | 64}`}`;
export type Accessors = Record<LoadName, Load> & Record<StoreName, Store>;

/** Growth replaces the view, so the memory's `view` becomes a window on this parameter. */
function accessorsOver(mem: MemInst, view: MemInst['view']): Accessors {
  Object.defineProperty(mem, 'view', { get: () => view, set: (next) => (view = next), enumerable: true });
  return {
    getInt8: (a, offset) => view.getInt8(offset + (a >>> 0)),
    getUint8: (a, offset) => view.getUint8(offset + (a >>> 0)),
    getInt16: (a, offset) => view.getInt16(offset + (a >>> 0), true),
    getUint16: (a, offset) => view.getUint16(offset + (a >>> 0), true),
    getInt32: (a, offset) => view.getInt32(offset + (a >>> 0), true),
    getFloat32: (a, offset) => view.getFloat32(offset + (a >>> 0), true),
    getFloat64: (a, offset) => view.getFloat64(offset + (a >>> 0), true),
    setInt8: (a, offset, i) => view.setInt8(a + offset, i),
    setInt16: (a, offset, i) => view.setInt16(a + offset, i, true),
    setInt32: (a, offset, i) => view.setInt32(a + offset, i, true),
    setFloat32: (a, offset, z) => view.setFloat32(a + offset, z, true),
    setFloat64: (a, offset, z) => view.setFloat64(a + offset, z, true),
  };
}

const known = new WeakMap<MemInst, Accessors>();

export function accessorsOf(mem: MemInst): Accessors {
  const accessors = known.get(mem) ?? accessorsOver(mem, mem.view);
  known.set(mem, accessors);
  return accessors;
}
