/**
 * How compiled code reads and writes a memory. An *accessor* takes an address and an offset, and the bounds check of
 * the memory's `DataView` is the trap.
 *
 * Most code of a real program is never optimised, and there a call of a function that is costs a third of a call
 * of the view's own method. V8 inlines a function of up to 27 bytes of bytecode wherever it is hot, and the accessors
 * of one unit are just within that. For the same reason a store is given its address unsigned already.
 *
 * But it inlines only some 170 of them into one function. So code that makes no calls, which is where programs
 * compute, first tries a typed array. That has no element for an access that is unaligned or out of bounds.
 *
 * @module
 */
import type { MemInst } from '../../../execution/runtime.js';

type View = MemInst['view'];

const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

function elementsOf({ buffer, byteLength }: View) {
  const length = isLittleEndian ? Math.min(byteLength, 2 ** 32) : 0;
  const count = (width: number): number => Math.floor(length / width);
  return {
    i8: new Int8Array(buffer, 0, length),
    u8: new Uint8Array(buffer, 0, length),
    i16: new Int16Array(buffer, 0, count(2)),
    u16: new Uint16Array(buffer, 0, count(2)),
    i32: new Int32Array(buffer, 0, count(4)),
    f32: new Float32Array(buffer, 0, count(4)),
    f64: new Float64Array(buffer, 0, count(8)),
  };
}

/** A memory's bytes, as each kind of typed array. */
export type Elements = ReturnType<typeof elementsOf>;

type Load = (address: number, offset: number) => number;
type Store = (address: number, offset: number, ...values: never[]) => void;

/** The accessors are named `l` or `s`, and their unit. */
type Accessors = { readonly m: Elements } & Record<`l${keyof Elements}`, Load> &
  Record<`s${Exclude<keyof Elements, 'u8' | 'u16'> | 'i64' | 'v128'}`, Store>;

/** Growth replaces the view, so the memory's `view` becomes a window on this parameter. */
function accessorsOver(mem: MemInst, view: View): Accessors {
  const m = elementsOf(view);
  const set = (next: View): void => void Object.assign(m, elementsOf((view = next)));
  // V8 takes a field that has never changed for a constant, and would discard all optimised code at the first growth.
  set(view);
  Object.defineProperty(mem, 'view', { get: () => view, set, enumerable: true });
  return {
    m,
    li8: (a, offset) => view.getInt8(offset + (a >>> 0)),
    lu8: (a, offset) => view.getUint8(offset + (a >>> 0)),
    li16: (a, offset) => view.getInt16(offset + (a >>> 0), true),
    lu16: (a, offset) => view.getUint16(offset + (a >>> 0), true),
    li32: (a, offset) => view.getInt32(offset + (a >>> 0), true),
    lf32: (a, offset) => view.getFloat32(offset + (a >>> 0), true),
    lf64: (a, offset) => view.getFloat64(offset + (a >>> 0), true),
    si8: (a, offset, i: number) => view.setInt8(a + offset, i),
    si16: (a, offset, i: number) => view.setInt16(a + offset, i, true),
    si32: (a, offset, i: number) => view.setInt32(a + offset, i, true),
    sf32: (a, offset, z: number) => view.setFloat32(a + offset, z, true),
    sf64: (a, offset, z: number) => view.setFloat64(a + offset, z, true),
    si64(a, offset, low: number, high: number) {
      view.setInt32(a + offset + 4, high, true);
      view.setInt32(a + offset, low, true);
    },
    sv128(a, offset, first: number, second: number, third: number, fourth: number) {
      view.setInt32(a + offset + 12, fourth, true);
      view.setInt32(a + offset + 8, third, true);
      view.setInt32(a + offset + 4, second, true);
      view.setInt32(a + offset, first, true);
    },
  };
}

const known = new WeakMap<MemInst, Accessors>();

export function accessorsOf(mem: MemInst): Accessors {
  let accessors = known.get(mem);
  if (accessors === undefined) known.set(mem, (accessors = accessorsOver(mem, mem.view)));
  return accessors;
}
