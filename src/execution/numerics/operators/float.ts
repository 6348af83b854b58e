/**
 * The operators on f32 and f64. JavaScript's arithmetic is IEEE 754 binary64, and any NaN that it gives
 * stands for the positive canonical one, as the deterministic profile asks. Only the operators that
 * touch nothing but the sign, or that return an operand, keep a payload.
 *
 * An f32 operator computes in binary64 and rounds again. For `+ − × ÷ √` that equals rounding once,
 * because binary64 has at least two bits more than twice the precision of binary32. Operators whose
 * result needs no rounding serve both widths, and are named `float…`.
 *
 * @module
 */
import { canonicalPayload, nan } from '../../../syntax/values.js';
import type { Float } from '../../../syntax/values.js';
import type { ScalarWidth } from './signatures.js';

/** Whether the sign bit is set. */
const isNegative = (z: Float): boolean => (typeof z === 'number' ? z < 0 || Object.is(z, -0) : z.negative);

/** `z` with its sign bit set or cleared, and every other bit kept. */
function withSign(N: ScalarWidth, z: Float, negative: boolean): Float {
  if (typeof z !== 'number') return nan(N, negative, z.payload);
  if (Number.isNaN(z)) return nan(N, negative, canonicalPayload(N));
  return negative ? -Math.abs(z) : Math.abs(z);
}

export const f32Abs = (z1: Float): Float => (typeof z1 === 'number' ? Math.abs(z1) : withSign(32, z1, false));
export const f64Abs = (z1: Float): Float => (typeof z1 === 'number' ? Math.abs(z1) : withSign(64, z1, false));
export const f32Neg = (z1: Float): Float =>
  typeof z1 === 'number' && !Number.isNaN(z1) ? -z1 : withSign(32, z1, !isNegative(z1));
export const f64Neg = (z1: Float): Float =>
  typeof z1 === 'number' && !Number.isNaN(z1) ? -z1 : withSign(64, z1, !isNegative(z1));
export const f32Copysign = (z1: Float, z2: Float): Float => withSign(32, z1, isNegative(z2));
export const f64Copysign = (z1: Float, z2: Float): Float => withSign(64, z1, isNegative(z2));

export const f32Sqrt = (z1: Float): number => Math.fround(Math.sqrt(+z1));
export const f32Add = (z1: Float, z2: Float): number => Math.fround(+z1 + +z2);
export const f32Sub = (z1: Float, z2: Float): number => Math.fround(+z1 - +z2);
export const f32Mul = (z1: Float, z2: Float): number => Math.fround(+z1 * +z2);
export const f32Div = (z1: Float, z2: Float): number => Math.fround(+z1 / +z2);

export const f64Sqrt = (z1: Float): number => Math.sqrt(+z1);
export const f64Add = (z1: Float, z2: Float): number => +z1 + +z2;
export const f64Sub = (z1: Float, z2: Float): number => +z1 - +z2;
export const f64Mul = (z1: Float, z2: Float): number => +z1 * +z2;
export const f64Div = (z1: Float, z2: Float): number => +z1 / +z2;

export const floatCeil = (z1: Float): number => Math.ceil(+z1);
export const floatFloor = (z1: Float): number => Math.floor(+z1);
export const floatTrunc = (z1: Float): number => Math.trunc(+z1);

/** `Math.round` breaks a tie upwards; where that lands on an odd integer, the even one is just below. */
export function floatNearest(z1: Float): number {
  const up = Math.round(+z1);
  return up - +z1 === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

export const floatMin = (z1: Float, z2: Float): number => Math.min(+z1, +z2);
export const floatMax = (z1: Float, z2: Float): number => Math.max(+z1, +z2);

export const floatEq = (z1: Float, z2: Float): number => (+z1 === +z2 ? 1 : 0);
export const floatNe = (z1: Float, z2: Float): number => (+z1 !== +z2 ? 1 : 0);
export const floatLt = (z1: Float, z2: Float): number => (+z1 < +z2 ? 1 : 0);
export const floatGt = (z1: Float, z2: Float): number => (+z1 > +z2 ? 1 : 0);
export const floatLe = (z1: Float, z2: Float): number => (+z1 <= +z2 ? 1 : 0);
export const floatGe = (z1: Float, z2: Float): number => (+z1 >= +z2 ? 1 : 0);
