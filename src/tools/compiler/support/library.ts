/**
 * The support library: all that compiled code can name.
 *
 * @module
 */
export { packField } from '../../../execution/fields.js';
export {
  f32ConvertI64S,
  f32ConvertI64U,
  i32TruncSatS,
  i32TruncSatU,
  i64TruncSatS,
  i64TruncSatU,
} from '../../../execution/numerics/operators/conversions.js';
export {
  f32Abs,
  f32Copysign,
  f32Neg,
  f64Abs,
  f64Copysign,
  f64Neg,
  floatNearest,
} from '../../../execution/numerics/operators/float.js';
export { i32Ctz, i32Popcnt } from '../../../execution/numerics/operators/i32.js';
export { nullRef } from '../../../execution/runtime.js';
export { sameRef } from '../../../execution/values.js';
export { f32FromBits, f32ToBits, nan, readF32, readF64, writeF32, writeF64 } from '../../../syntax/values.js';
export { accessorsOf } from './accessors.js';
export { bounce, checkedCallee, postpone } from './calls.js';
export { highWord, ints, joinWords, lowWord, others } from './convention.js';
export * from './heap.js';
export * from './lanes.js';
export * from './numbers.js';
export * from './storage.js';
export { Thrown, trap } from './unwinding.js';

export const { ceil, clz32, floor, fround, imul, max, min, sqrt, trunc } = Math;
