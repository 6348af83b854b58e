/**
 * The floating-point operators of the rule book. Where the standard allows a set of NaNs, they give the
 * positive canonical one; choices/numeric.ts says what else was allowed.
 *
 * @module
 */
import type { Float } from '../../../syntax/values.js';
import type { NumericRules } from '../book.js';
import * as float from '../operators/float.js';
import type { ScalarWidth } from '../operators/signatures.js';
import type { Signature, Signatures } from './selection.js';

/** An entry that gives a floating-point operator of the kind `S` at either width. */
export type FloatEntry<S extends Signature> = (rules: NumericRules, N: ScalarWidth) => Signatures<Float>[S];

/**
 * Clears the sign bit, even of a NaN.
 *
 * @def $fabs_
 */
export const $fabs_: FloatEntry<'unary'> = (_rules, N) => (N === 32 ? float.f32Abs : float.f64Abs);

/**
 * Flips the sign bit, even of a NaN.
 *
 * @def $fneg_
 */
export const $fneg_: FloatEntry<'unary'> = (_rules, N) => (N === 32 ? float.f32Neg : float.f64Neg);

/**
 * The rounded square root. That of -0 is -0, and that of any other negative number is a NaN.
 *
 * @def $fsqrt_
 */
export const $fsqrt_: FloatEntry<'unary'> = (_rules, N) => (N === 32 ? float.f32Sqrt : float.f64Sqrt);

/**
 * The next integer upwards. Like the other roundings, it keeps the sign when it reaches zero.
 *
 * @def $fceil_
 */
export const $fceil_: FloatEntry<'unary'> = () => float.floatCeil;

/**
 * The next integer downwards.
 *
 * @def $ffloor_
 */
export const $ffloor_: FloatEntry<'unary'> = () => float.floatFloor;

/**
 * The next integer towards zero.
 *
 * @def $ftrunc_
 */
export const $ftrunc_: FloatEntry<'unary'> = () => float.floatTrunc;

/**
 * The nearest integer, the even one on a tie.
 *
 * @def $fnearest_
 */
export const $fnearest_: FloatEntry<'unary'> = () => float.floatNearest;

/**
 * The sum, rounded to the nearest float, the even one on a tie.
 *
 * @def $fadd_
 */
export const $fadd_: FloatEntry<'binary'> = (_rules, N) => (N === 32 ? float.f32Add : float.f64Add);

/**
 * The rounded difference.
 *
 * @def $fsub_
 */
export const $fsub_: FloatEntry<'binary'> = (_rules, N) => (N === 32 ? float.f32Sub : float.f64Sub);

/**
 * The rounded product.
 *
 * @def $fmul_
 */
export const $fmul_: FloatEntry<'binary'> = (_rules, N) => (N === 32 ? float.f32Mul : float.f64Mul);

/**
 * The rounded quotient. Division by zero gives an infinity or a NaN, never a trap.
 *
 * @def $fdiv_
 */
export const $fdiv_: FloatEntry<'binary'> = (_rules, N) => (N === 32 ? float.f32Div : float.f64Div);

/**
 * The lesser operand, with -0 below +0. A NaN if either is one.
 *
 * @def $fmin_
 */
export const $fmin_: FloatEntry<'binary'> = () => float.floatMin;

/**
 * The greater operand, with +0 above -0. A NaN if either is one.
 *
 * @def $fmax_
 */
export const $fmax_: FloatEntry<'binary'> = () => float.floatMax;

/**
 * The second operand if it is less than the first, and otherwise the first, with its bits unchanged.
 *
 * @def $fpmin_
 */
export const $fpmin_: FloatEntry<'binary'> = (rules, N) => {
  const lt = rules.$flt_(rules, N);
  return (z1, z2) => (lt(z2, z1) === 1 ? z2 : z1);
};

/**
 * The second operand if it is greater than the first, and otherwise the first, with its bits unchanged.
 *
 * @def $fpmax_
 */
export const $fpmax_: FloatEntry<'binary'> = (rules, N) => {
  const lt = rules.$flt_(rules, N);
  return (z1, z2) => (lt(z1, z2) === 1 ? z2 : z1);
};

/**
 * The first operand with the sign bit of the second.
 *
 * @def $fcopysign_
 */
export const $fcopysign_: FloatEntry<'binary'> = (_rules, N) =>
  N === 32 ? float.f32Copysign : float.f64Copysign;

/**
 * Whether the operands are equal. The two zeros are, and a NaN equals nothing.
 *
 * @def $feq_
 */
export const $feq_: FloatEntry<'relation'> = () => float.floatEq;

/**
 * Whether the operands are not equal: the only comparison that holds of a NaN.
 *
 * @def $fne_
 */
export const $fne_: FloatEntry<'relation'> = () => float.floatNe;

/**
 * Whether the first operand is less than the second.
 *
 * @def $flt_
 */
export const $flt_: FloatEntry<'relation'> = () => float.floatLt;

/**
 * Whether the first operand is greater than the second.
 *
 * @def $fgt_
 */
export const $fgt_: FloatEntry<'relation'> = () => float.floatGt;

/**
 * Whether the first operand is at most the second.
 *
 * @def $fle_
 */
export const $fle_: FloatEntry<'relation'> = () => float.floatLe;

/**
 * Whether the first operand is at least the second.
 *
 * @def $fge_
 */
export const $fge_: FloatEntry<'relation'> = () => float.floatGe;
