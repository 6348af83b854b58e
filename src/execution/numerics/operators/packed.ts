/**
 * The operators on 8- and 16-bit lanes, each made for one width. A lane is held sign-extended to an i32.
 * That keeps both the signed and the unsigned order, so lanes share the comparisons of i32.
 *
 * @module
 */
import { i32Popcnt } from './i32.js';
import type { Binary, PackWidth, Unary } from './signatures.js';

/**
 * The signed interpretation of the low N bits.
 *
 * @def $signed_
 */
export const signed = (N: PackWidth, i: number): number => (i << (32 - N)) >> (32 - N);

/**
 * The unsigned interpretation of the low N bits.
 *
 * @def $inv_signed_
 */
export const unsigned = (N: PackWidth, i: number): number => i & ((1 << N) - 1);

export const packedNeg =
  (N: PackWidth): Unary<number> =>
  (i1) =>
    signed(N, 0 - i1);
export const packedPopcnt =
  (N: PackWidth): Unary<number> =>
  (i1) =>
    i32Popcnt(unsigned(N, i1));
export const packedAdd =
  (N: PackWidth): Binary<number> =>
  (i1, i2) =>
    signed(N, i1 + i2);
export const packedSub =
  (N: PackWidth): Binary<number> =>
  (i1, i2) =>
    signed(N, i1 - i2);
export const packedMul =
  (N: PackWidth): Binary<number> =>
  (i1, i2) =>
    signed(N, Math.imul(i1, i2));
export const packedShl =
  (N: PackWidth): Binary<number> =>
  (i1, i2) =>
    signed(N, i1 << (i2 & (N - 1)));
export const packedShrS =
  (N: PackWidth): Binary<number> =>
  (i1, i2) =>
    i1 >> (i2 & (N - 1));
export const packedShrU =
  (N: PackWidth): Binary<number> =>
  (i1, i2) =>
    signed(N, unsigned(N, i1) >> (i2 & (N - 1)));
export const packedAvgrU =
  (N: PackWidth): Binary<number> =>
  (i1, i2) =>
    signed(N, (unsigned(N, i1) + unsigned(N, i2) + 1) >> 1);

/** The integer from `least` to `greatest` that is closest to the operand. */
export const clamp =
  (least: number, greatest: number): Unary<number> =>
  (i) =>
    i < least ? least : i > greatest ? greatest : i;
