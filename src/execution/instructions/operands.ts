/**
 * Taking and giving numbers by their type, chosen once for an instruction.
 *
 * @module
 */
import type { NumType } from '../../syntax/types.js';
import type { Machine } from '../machine/machine.js';
import type { Slot } from '../machine/stack.js';
import type { Raw } from '../numerics/book.js';

/** The left-hand side `(nt.const c)`, for each `nt`. */
export const popNum: { readonly [T in NumType]: (m: Machine) => Raw<T> } = {
  i32: (m) => m.popI32(),
  i64: (m) => m.popI64(),
  f32: (m) => m.popF32(),
  f64: (m) => m.popF64(),
};

/** The right-hand side `(nt.const c)`, for each `nt`. */
export const numSlot: { readonly [T in NumType]: (c: Raw<T>) => Slot } = {
  i32: (c) => c,
  i64: (c) => c,
  f32: (value) => ({ type: 'f32', value }),
  f64: (value) => ({ type: 'f64', value }),
};
