/**
 * The integer operators of the rule book. An entry takes the width N, and the sign where there is one,
 * and gives the operator. It covers the widths at which some instruction uses it.
 *
 * @module
 */
import type { Sx } from '../../../syntax/operators.js';
import type { NumericRules } from '../book.js';
import * as i32 from '../operators/i32.js';
import * as i64 from '../operators/i64.js';
import * as lane from '../operators/packed.js';
import type {
  Binary,
  Int,
  LaneWidth,
  PackWidth,
  ScalarWidth,
  Unary,
  Width,
} from '../operators/signatures.js';
import * as v128 from '../operators/v128.js';
import { bySign, byWidth, packed, upTo32 } from './selection.js';

/**
 * The N-bit unsigned integer closest to an integer of any size.
 *
 * @def $sat_u_
 */
export const $sat_u_ = (_rules: NumericRules, N: PackWidth): Unary<number> => lane.clamp(0, (1 << N) - 1);

/**
 * The N-bit signed integer closest to an integer of any size.
 *
 * @def $sat_s_
 */
export const $sat_s_ = (_rules: NumericRules, N: PackWidth): Unary<number> =>
  lane.clamp(-(1 << (N - 1)), (1 << (N - 1)) - 1);

/**
 * Negation modulo 2^N.
 *
 * @def $ineg_
 */
export const $ineg_ = byWidth<'unary', LaneWidth>({
  ...packed(lane.packedNeg),
  32: i32.i32Neg,
  64: i64.i64Neg,
});

/**
 * The magnitude. The least integer is its own negation, and so stays negative.
 *
 * @def $iabs_
 */
export function $iabs_<N extends LaneWidth>(rules: NumericRules, N: N): Unary<Int<N>> {
  const neg = rules.$ineg_(rules, N);
  return (i1) => (i1 >= 0 ? i1 : neg(i1));
}

/**
 * The number of leading zero bits: N for zero.
 *
 * @def $iclz_
 */
export const $iclz_ = byWidth<'unary', ScalarWidth>({ 32: i32.i32Clz, 64: i64.i64Clz });

/**
 * The number of trailing zero bits: N for zero.
 *
 * @def $ictz_
 */
export const $ictz_ = byWidth<'unary', ScalarWidth>({ 32: i32.i32Ctz, 64: i64.i64Ctz });

/**
 * The number of set bits.
 *
 * @def $ipopcnt_
 */
export const $ipopcnt_ = byWidth<'unary', LaneWidth>({
  ...packed(lane.packedPopcnt),
  32: i32.i32Popcnt,
  64: i64.i64Popcnt,
});

/**
 * The low K bits, extended to N bits again.
 *
 * @def $iextend_
 */
export function $iextend_<N extends ScalarWidth>(
  _rules: NumericRules,
  N: N,
  K: PackWidth | 32,
  sx: Sx,
): Unary<Int<N>> {
  const operators: { [W in ScalarWidth]: Unary<Int<W>> } =
    sx === 's'
      ? {
          32: { 8: i32.i32Extend8S, 16: i32.i32Extend16S, 32: (i: number) => i }[K],
          64: { 8: i64.i64Extend8S, 16: i64.i64Extend16S, 32: i64.i64Extend32S }[K],
        }
      : { 32: (i) => i & (-1 >>> (32 - K)), 64: (i) => BigInt.asUintN(K, i) };
  return operators[N];
}

/**
 * The sum modulo 2^N.
 *
 * @def $iadd_
 */
export const $iadd_ = byWidth<'binary', LaneWidth>({
  ...packed(lane.packedAdd),
  32: i32.i32Add,
  64: i64.i64Add,
});

/**
 * The difference modulo 2^N.
 *
 * @def $isub_
 */
export const $isub_ = byWidth<'binary', LaneWidth>({
  ...packed(lane.packedSub),
  32: i32.i32Sub,
  64: i64.i64Sub,
});

/**
 * The product modulo 2^N.
 *
 * @def $imul_
 */
export const $imul_ = byWidth<'binary', LaneWidth>({
  ...packed(lane.packedMul),
  32: i32.i32Mul,
  64: i64.i64Mul,
});

// #region idiv
/**
 * The quotient, rounded towards zero. There is none for a zero divisor, nor where it would be 2^(N-1) and
 * signed.
 *
 * @def $idiv_
 * @def $truncz
 */
export const $idiv_ = bySign<'partial', ScalarWidth>({
  s: { 32: i32.i32DivS, 64: i64.i64DivS },
  u: { 32: i32.i32DivU, 64: i64.i64DivU },
});
// #endregion idiv

/**
 * The remainder, with the sign of the dividend. There is none for a zero divisor.
 *
 * @def $irem_
 */
export const $irem_ = bySign<'partial', ScalarWidth>({
  s: { 32: i32.i32RemS, 64: i64.i64RemS },
  u: { 32: i32.i32RemU, 64: i64.i64RemU },
});

/**
 * The lesser operand.
 *
 * @def $imin_
 */
export const $imin_ = bySign<'binary', PackWidth | 32>({
  s: upTo32(i32.i32MinS),
  u: upTo32(i32.i32MinU),
});

/**
 * The greater operand.
 *
 * @def $imax_
 */
export const $imax_ = bySign<'binary', PackWidth | 32>({
  s: upTo32(i32.i32MaxS),
  u: upTo32(i32.i32MaxU),
});

/** Computes on the operands as `sx` interprets them, and clamps the result to what `sx` can express. */
function saturating(rules: NumericRules, N: PackWidth, sx: Sx, exact: Binary<number>): Binary<number> {
  const sat = sx === 's' ? rules.$sat_s_(rules, N) : rules.$sat_u_(rules, N);
  const interpret = sx === 's' ? lane.signed : lane.unsigned;
  return (i1, i2) => lane.signed(N, sat(exact(interpret(N, i1), interpret(N, i2))));
}

/**
 * The sum, clamped to the range of the lane.
 *
 * @def $iadd_sat_
 */
export const $iadd_sat_ = (rules: NumericRules, N: PackWidth, sx: Sx): Binary<number> =>
  saturating(rules, N, sx, (i1, i2) => i1 + i2);

/**
 * The difference, clamped to the range of the lane.
 *
 * @def $isub_sat_
 */
export const $isub_sat_ = (rules: NumericRules, N: PackWidth, sx: Sx): Binary<number> =>
  saturating(rules, N, sx, (i1, i2) => i1 - i2);

/**
 * The rounded product of two fractions with 15 binary places. Only -1 times -1 needs the clamp.
 *
 * @def $iq15mulr_sat_
 */
export const $iq15mulr_sat_ = (rules: NumericRules, N: 16, sx: 's'): Binary<number> =>
  saturating(rules, N, sx, (i1, i2) => (i1 * i2 + 0x4000) >> 15);

/**
 * The mean, rounded up.
 *
 * @def $iavgr_
 */
export const $iavgr_ = (_rules: NumericRules, N: PackWidth, _sx: 'u'): Binary<number> => lane.packedAvgrU(N);

/**
 * Every bit flipped.
 *
 * @def $inot_
 */
export const $inot_ = byWidth<'unary', 128>({ 128: v128.v128Not });

/**
 * The bits set in both operands.
 *
 * @def $iand_
 */
export const $iand_ = byWidth<'binary', ScalarWidth | 128>({
  32: i32.i32And,
  64: i64.i64And,
  128: v128.v128And,
});

/**
 * The bits set in the first operand and not in the second.
 *
 * @def $iandnot_
 */
export const $iandnot_ = byWidth<'binary', 128>({ 128: v128.v128Andnot });

/**
 * The bits set in either operand.
 *
 * @def $ior_
 */
export const $ior_ = byWidth<'binary', ScalarWidth | 128>({
  32: i32.i32Or,
  64: i64.i64Or,
  128: v128.v128Or,
});

/**
 * The bits in which the operands differ.
 *
 * @def $ixor_
 */
export const $ixor_ = byWidth<'binary', ScalarWidth | 128>({
  32: i32.i32Xor,
  64: i64.i64Xor,
  128: v128.v128Xor,
});

/**
 * A shift to the left, by a count taken modulo N.
 *
 * @def $ishl_
 */
export const $ishl_ = byWidth<'binary', LaneWidth>({
  ...packed(lane.packedShl),
  32: i32.i32Shl,
  64: i64.i64Shl,
});

/**
 * A shift to the right, by a count taken modulo N, that brings in zeros or copies of the sign.
 *
 * @def $ishr_
 */
export const $ishr_ = bySign<'binary', LaneWidth>({
  s: { ...packed(lane.packedShrS), 32: i32.i32ShrS, 64: i64.i64ShrS },
  u: { ...packed(lane.packedShrU), 32: i32.i32ShrU, 64: i64.i64ShrU },
});

/**
 * A rotation to the left.
 *
 * @def $irotl_
 */
export const $irotl_ = byWidth<'binary', ScalarWidth>({ 32: i32.i32Rotl, 64: i64.i64Rotl });

/**
 * A rotation to the right.
 *
 * @def $irotr_
 */
export const $irotr_ = byWidth<'binary', ScalarWidth>({ 32: i32.i32Rotr, 64: i64.i64Rotr });

/**
 * The bits of the first operand where the third has ones, and of the second where it has zeros.
 *
 * @def $ibitselect_
 */
export const $ibitselect_ = byWidth<'ternary', Width>({
  ...upTo32(i32.i32Bitselect),
  64: i64.i64Bitselect,
  128: v128.v128Bitselect,
});

/**
 * Whether the operand is zero. Tests and comparisons answer with the i32 1 or 0.
 *
 * @def $ieqz_
 * @def $bool
 */
export const $ieqz_ = byWidth<'test', ScalarWidth>({ 32: i32.i32Eqz, 64: i64.i64Eqz });

/**
 * Whether any bit is set.
 *
 * @def $inez_
 */
export const $inez_ = byWidth<'test', Width>({
  ...upTo32(i32.i32Nez),
  64: i64.i64Nez,
  128: v128.v128Nez,
});

/**
 * Whether the operands are equal.
 *
 * @def $ieq_
 */
export const $ieq_ = byWidth<'relation', LaneWidth>({ ...upTo32(i32.i32Eq), 64: i64.i64Eq });

/**
 * Whether the operands differ.
 *
 * @def $ine_
 */
export const $ine_ = byWidth<'relation', LaneWidth>({ ...upTo32(i32.i32Ne), 64: i64.i64Ne });

/**
 * Whether the first operand is less than the second.
 *
 * @def $ilt_
 */
export const $ilt_ = bySign<'relation', LaneWidth>({
  s: { ...upTo32(i32.i32LtS), 64: i64.i64LtS },
  u: { ...upTo32(i32.i32LtU), 64: i64.i64LtU },
});

/**
 * Whether the first operand is greater than the second.
 *
 * @def $igt_
 */
export const $igt_ = bySign<'relation', LaneWidth>({
  s: { ...upTo32(i32.i32GtS), 64: i64.i64GtS },
  u: { ...upTo32(i32.i32GtU), 64: i64.i64GtU },
});

/**
 * Whether the first operand is at most the second.
 *
 * @def $ile_
 */
export const $ile_ = bySign<'relation', LaneWidth>({
  s: { ...upTo32(i32.i32LeS), 64: i64.i64LeS },
  u: { ...upTo32(i32.i32LeU), 64: i64.i64LeU },
});

/**
 * Whether the first operand is at least the second.
 *
 * @def $ige_
 */
export const $ige_ = bySign<'relation', LaneWidth>({
  s: { ...upTo32(i32.i32GeS), 64: i64.i64GeS },
  u: { ...upTo32(i32.i32GeU), 64: i64.i64GeU },
});
