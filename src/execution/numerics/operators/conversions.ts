/**
 * Conversions between the number types, named as their instructions are. An f32 is held as the f64 of the
 * same value, so one truncation serves both. Reinterpretation is in syntax/values.ts.
 *
 * @module
 */
import type { Float } from '../../../syntax/values.js';

const two31 = 0x80000000;
const two32 = 0x100000000;
const two63 = two31 * two32;
const two64 = two32 * two32;

export const i32WrapI64 = (i: bigint): number => Number(BigInt.asIntN(32, i)) | 0;
export const i64ExtendI32S = (i: number): bigint => BigInt(i);
export const i64ExtendI32U = (i: number): bigint => BigInt(i >>> 0);

// A NaN fails every comparison, and so has no truncation.
export const i32TruncS = (z: Float): number | undefined =>
  +z > -two31 - 1 && +z < two31 ? +z | 0 : undefined;
export const i32TruncU = (z: Float): number | undefined => (+z > -1 && +z < two32 ? +z | 0 : undefined);
export const i64TruncS = (z: Float): bigint | undefined =>
  +z >= -two63 && +z < two63 ? BigInt(Math.trunc(+z)) : undefined;
export const i64TruncU = (z: Float): bigint | undefined =>
  +z > -1 && +z < two64 ? BigInt.asIntN(64, BigInt(Math.trunc(+z))) : undefined;

export const i32TruncSatS = (z: Float): number =>
  i32TruncS(z) ?? (+z > 0 ? 0x7fffffff : +z < 0 ? -0x80000000 : 0);
export const i32TruncSatU = (z: Float): number => i32TruncU(z) ?? (+z > 0 ? -1 : 0);
export const i64TruncSatS = (z: Float): bigint =>
  i64TruncS(z) ?? (+z > 0 ? 0x7fffffffffffffffn : +z < 0 ? -0x8000000000000000n : 0n);
export const i64TruncSatU = (z: Float): bigint => i64TruncU(z) ?? (+z > 0 ? -1n : 0n);

export const f32DemoteF64 = (z: Float): number => Math.fround(+z);
export const f64PromoteF32 = (z: Float): number => +z;

export const f32ConvertI32S = (i: number): number => Math.fround(i);
export const f32ConvertI32U = (i: number): number => Math.fround(i >>> 0);
export const f64ConvertI32S = (i: number): number => i;
export const f64ConvertI32U = (i: number): number => i >>> 0;
export const f64ConvertI64S = (i: bigint): number => Number(i);
export const f64ConvertI64U = (i: bigint): number => Number(BigInt.asUintN(64, i));

/**
 * Rounding to an f64 first could land on a tie between two f32s that the integer itself misses. So the
 * eleven bits that an f64 may have no room for are folded into one that only says whether any was set.
 */
function nearestF32(i: bigint): number {
  const z = Number(i);
  if (Number.isSafeInteger(z)) return Math.fround(z);
  return Math.fround(Number((i >> 11n) | ((i & 0x7ffn) === 0n ? 0n : 1n)) * 0x800);
}

export const f32ConvertI64S = (i: bigint): number => nearestF32(i);
export const f32ConvertI64U = (i: bigint): number => nearestF32(BigInt.asUintN(64, i));
