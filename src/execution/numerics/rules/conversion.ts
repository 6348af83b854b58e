/**
 * The conversions of the rule book, each from M bits to N bits.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { Sx } from '../../../syntax/operators.js';
import type { NumType } from '../../../syntax/types.js';
import { f32FromBits, f32ToBits, f64FromBits, f64ToBits } from '../../../syntax/values.js';
import type { Float } from '../../../syntax/values.js';
import type { NumericRules } from '../book.js';
import { invLanes } from '../lanes.js';
import * as to from '../operators/conversions.js';
import { signed } from '../operators/packed.js';
import type { Int, LaneWidth, PackWidth, Raw, ScalarWidth, Unary, Width } from '../operators/signatures.js';
import { unknownOperator } from './selection.js';

/**
 * The low N bits. The operand is a bigint at either width.
 *
 * @def $wrap__
 */
export const $wrap__ = (
  _rules: NumericRules,
  _M: ScalarWidth,
  N: PackWidth | 31 | 32,
): Unary<bigint, number> => (N === 32 ? to.i32WrapI64 : (i) => Number(BigInt.asIntN(N, i)));

/**
 * The same integer in more bits. A 1-bit operand is the 0 or 1 of a comparison. One of 64 bits, which is only
 * ever extended to a vector, is a bigint.
 *
 * @def $extend__
 */
export function $extend__<N extends Width>(
  _rules: NumericRules,
  M: 1 | LaneWidth | 31,
  N: N,
  sx: Sx,
): Unary<number, Int<N>> {
  const above = 32 - M;
  const to32: Unary<number> = sx === 's' ? (i) => (i << above) >> above : (i) => i & (-1 >>> above);
  const from32 = sx === 's' ? to.i64ExtendI32S : to.i64ExtendI32U;
  const to64: Unary<number, bigint> = M === 64 ? BigInt : M === 32 ? from32 : (i) => from32(to32(i));
  const operators: { [W in Width]: Unary<number, Int<W>> } = {
    8: to32,
    16: to32,
    32: to32,
    64: to64,
    128: (i) => invLanes('i64x2', [to64(i), sx === 's' && to64(i) < 0n ? -1n : 0n]),
  };
  return operators[N];
}

type Truncations<Otherwise> = Record<Sx, { [W in ScalarWidth]: Unary<Float, Int<W> | Otherwise> }>;

const truncations: Truncations<undefined> = {
  s: { 32: to.i32TruncS, 64: to.i64TruncS },
  u: { 32: to.i32TruncU, 64: to.i64TruncU },
};

/**
 * The integer part of a float. There is none for a NaN, nor where it does not fit.
 *
 * @def $trunc__
 */
export const $trunc__ = <N extends ScalarWidth>(
  _rules: NumericRules,
  _M: ScalarWidth,
  N: N,
  sx: Sx,
): Unary<Float, Int<N> | undefined> => truncations[sx][N];

const saturations: Truncations<never> = {
  s: { 32: to.i32TruncSatS, 64: to.i64TruncSatS },
  u: { 32: to.i32TruncSatU, 64: to.i64TruncSatU },
};

/**
 * The integer part of a float, clamped to what fits. Zero for a NaN.
 *
 * @def $trunc_sat__
 */
export const $trunc_sat__ = <N extends ScalarWidth>(
  _rules: NumericRules,
  _M: ScalarWidth,
  N: N,
  sx: Sx,
): Unary<Float, Int<N>> => saturations[sx][N];

/**
 * The nearest f32.
 *
 * @def $demote__
 */
export const $demote__ = (_rules: NumericRules, _M: 64, _N: 32): Unary<Float> => to.f32DemoteF64;

/**
 * The same number as an f64. This is arithmetic, so a NaN does not keep its payload.
 *
 * @def $promote__
 */
export const $promote__ = (_rules: NumericRules, _M: 32, _N: 64): Unary<Float> => to.f64PromoteF32;

const conversions: Record<`f${ScalarWidth}${Sx}`, { [W in ScalarWidth]: Unary<Int<W>, Float> }> = {
  f32s: { 32: to.f32ConvertI32S, 64: to.f32ConvertI64S },
  f32u: { 32: to.f32ConvertI32U, 64: to.f32ConvertI64U },
  f64s: { 32: to.f64ConvertI32S, 64: to.f64ConvertI64S },
  f64u: { 32: to.f64ConvertI32U, 64: to.f64ConvertI64U },
};

/**
 * The float nearest to an integer.
 *
 * @def $convert__
 */
export const $convert__ = <M extends ScalarWidth>(
  _rules: NumericRules,
  M: M,
  N: ScalarWidth,
  sx: Sx,
): Unary<Int<M>, Float> => conversions[`f${N}${sx}`][M];

/**
 * The operand clamped to N bits. It is always read as signed; `sx` says which range it is clamped to.
 *
 * @def $narrow__
 */
export function $narrow__(rules: NumericRules, _M: 16 | 32, N: PackWidth, sx: Sx): Unary<number> {
  const sat = sx === 's' ? rules.$sat_s_(rules, N) : rules.$sat_u_(rules, N);
  return (i) => signed(N, sat(i));
}

/**
 * The number of another type with the same bits.
 *
 * @def $reinterpret__
 */
export function $reinterpret__<A extends NumType, B extends NumType>(
  _rules: NumericRules,
  nt1: A,
  nt2: B,
): Unary<Raw<A>, Raw<B>> {
  return match<[NumType, NumType], Unary<never, unknown>>([nt1, nt2])
    .with(['i32', 'f32'], () => f32FromBits)
    .with(['i64', 'f64'], () => f64FromBits)
    .with(['f32', 'i32'], () => f32ToBits)
    .with(['f64', 'i64'], () => f64ToBits)
    .otherwise(() => unknownOperator(nt2, `reinterpret_${nt1}`)) as Unary<Raw<A>, Raw<B>>; // A match on a value does not narrow its type parameter.
}
