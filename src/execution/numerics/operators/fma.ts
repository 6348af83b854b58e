/**
 * Fused multiply-add, which JavaScript lacks: the sum is formed in integers and rounded once.
 *
 * @module
 */
import { f64ToBits } from '../../../syntax/values.js';
import type { Float } from '../../../syntax/values.js';
import type { ScalarWidth } from './signatures.js';

/** The number `significand · 2^exponent`. */
type Dyadic = readonly [significand: bigint, exponent: number];

/** How many bits a significand has, and the exponent of the smallest subnormal. */
const formats = { 32: { precision: 24, least: -149 }, 64: { precision: 53, least: -1074 } } as const;

function dyadic(z: number): Dyadic {
  const bits = f64ToBits(z);
  const biased = Number(BigInt.asUintN(11, bits >> 52n));
  const magnitude = BigInt.asUintN(52, bits) | (biased === 0 ? 0n : 1n << 52n);
  return [bits < 0n ? -magnitude : magnitude, Math.max(biased, 1) - 1075];
}

const scratch = new DataView(new ArrayBuffer(8));

/** 2^e for -1022 ≤ e ≤ 1023, built from its bits: the language lets `**` be inexact. */
function powerOfTwo(e: number): number {
  scratch.setInt32(0, (e + 1023) << 20);
  return scratch.getFloat64(0);
}

/** The N-bit float nearest to a positive number, the even one on a tie. */
function nearest(N: ScalarWidth, [magnitude, exponent]: Dyadic): number {
  const { precision, least } = formats[N];
  const excess = Math.max(magnitude.toString(2).length - precision, least - exponent, 0);
  const unit = 1n << BigInt(excess);
  const kept = magnitude / unit;
  const twiceTheRest = 2n * (magnitude % unit);
  const up = twiceTheRest > unit || (twiceTheRest === unit && kept % 2n === 1n);
  const scale = exponent + excess;
  if (scale > 1023) return Infinity;
  // Two factors, because one alone may be subnormal.
  const z = Number(up ? kept + 1n : kept) * powerOfTwo(scale >> 1) * powerOfTwo(scale - (scale >> 1));
  return N === 32 ? Math.fround(z) : z;
}

/** `z1 · z2 + z3`, as if with unbounded range and precision until the one rounding at the end. */
export function fma(N: ScalarWidth, z1: Float, z2: Float, z3: Float): number {
  // A product that is zero, infinite or NaN is exact, and so is its sum with anything.
  if (+z1 === 0 || +z2 === 0 || !Number.isFinite(+z1) || !Number.isFinite(+z2)) return +z1 * +z2 + +z3;
  if (!Number.isFinite(+z3)) return +z3;
  const [m1, e1] = dyadic(+z1);
  const [m2, e2] = dyadic(+z2);
  const [m3, e3] = dyadic(+z3);
  const e = Math.min(e1 + e2, e3);
  const sum = ((m1 * m2) << BigInt(e1 + e2 - e)) + (m3 << BigInt(e3 - e));
  if (sum === 0n) return 0;
  return sum < 0n ? -nearest(N, [-sum, e]) : nearest(N, [sum, e]);
}
