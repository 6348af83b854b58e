/**
 * The relaxed operators. Each is a family, of which a parameter of the book (`$R_fmadd` and so on) picks
 * one member for the whole run. Member 0 is that of the deterministic profile.
 *
 * @module
 */
import type { Sx } from '../../../syntax/operators.js';
import type { Float } from '../../../syntax/values.js';
import { relaxed } from '../../choices/numeric-parameters.js';
import type { Relaxed4 } from '../../choices/numeric-parameters.js';
import type { NumericRules } from '../book.js';
import { fma } from '../operators/fma.js';
import { laneAt } from '../operators/lanewise.js';
import type { Binary, Int, LaneWidth, ScalarWidth, Ternary, Unary } from '../operators/signatures.js';
import type { FloatEntry } from './float.js';

/**
 * Q15 multiplication whose one overflow, -1 times -1, either saturates or wraps.
 *
 * @def $irelaxed_q15mulr_
 */
export function $irelaxed_q15mulr_(rules: NumericRules, N: 16, sx: 's'): Binary<number> {
  const q15mulr = rules.$iq15mulr_sat_(rules, N, sx);
  const overflow = relaxed(rules.$R_iq15mulr(rules), [0x7fff, -0x8000]);
  return (i1, i2) => (i1 === -0x8000 && i2 === -0x8000 ? overflow : q15mulr(i1, i2));
}

/**
 * Selects either bit by bit, or the whole lane by the top bit of the mask.
 *
 * @def $irelaxed_laneselect_
 */
export function $irelaxed_laneselect_<N extends LaneWidth>(rules: NumericRules, N: N): Ternary<Int<N>> {
  const bitselect = rules.$ibitselect_(rules, N);
  const spread = rules.$extend__(rules, 1, N, 's');
  return relaxed<Ternary<Int<N>>>(rules.$R_laneselect(rules), [
    bitselect,
    (i1, i2, i3) => bitselect(i1, i2, spread(i3 < 0 ? 1 : 0)),
  ]);
}

/**
 * Minimum and maximum are relaxed only for a NaN or two zeros. There the four members give: what the
 * strict operator gives; the first operand; the second; the operand that is a number.
 */
function relaxedExtremum(R: Relaxed4, strict: Binary<Float>, zero: number): Binary<Float> {
  return (z1, z2) => {
    if (Number.isNaN(+z1)) return relaxed(R, [strict(z1, z2), z1, z2, z2]);
    if (Number.isNaN(+z2)) return relaxed(R, [strict(z1, z2), z1, z2, z1]);
    if (z1 === 0 && z2 === 0 && !Object.is(z1, z2)) return relaxed(R, [strict(z1, z2), z1, z2, zero]);
    return strict(z1, z2);
  };
}

/** @def $frelaxed_min_ */
export const $frelaxed_min_: FloatEntry<'binary'> = (rules, N) =>
  relaxedExtremum(rules.$R_fmin(rules), rules.$fmin_(rules, N), -0);

/** @def $frelaxed_max_ */
export const $frelaxed_max_: FloatEntry<'binary'> = (rules, N) =>
  relaxedExtremum(rules.$R_fmax(rules), rules.$fmax_(rules, N), +0);

/**
 * `z1 · z2 + z3`, rounded either twice or once.
 *
 * @def $frelaxed_madd_
 */
export const $frelaxed_madd_: FloatEntry<'ternary'> = (rules, N) => {
  const add = rules.$fadd_(rules, N);
  const mul = rules.$fmul_(rules, N);
  return relaxed<Ternary<Float>>(rules.$R_fmadd(rules), [
    (z1, z2, z3) => add(mul(z1, z2), z3),
    (z1, z2, z3) => fma(N, z1, z2, z3),
  ]);
};

/**
 * `-z1 · z2 + z3`, rounded either twice or once.
 *
 * @def $frelaxed_nmadd_
 */
export const $frelaxed_nmadd_: FloatEntry<'ternary'> = (rules, N) => {
  const madd = rules.$frelaxed_madd_(rules, N);
  const neg = rules.$fneg_(rules, N);
  return (z1, z2, z3) => madd(neg(z1), z2, z3);
};

/**
 * Truncation where it is defined. Elsewhere member 0 saturates, and the others may give any integer at
 * all; they give the least signed or the greatest unsigned one.
 *
 * @def $relaxed_trunc__
 */
export function $relaxed_trunc__(rules: NumericRules, M: ScalarWidth, N: 32, sx: Sx): Unary<Float, number> {
  const trunc = rules.$trunc__(rules, M, N, sx);
  const R = sx === 's' ? rules.$R_trunc_s(rules) : rules.$R_trunc_u(rules);
  const otherwise = R === 0 ? rules.$trunc_sat__(rules, M, N, sx) : () => (sx === 's' ? -0x80000000 : -1);
  return (z) => trunc(z) ?? otherwise(z);
}

/**
 * The lane at index `i`. An index with its top bit set gives zero; any other that is out of range gives
 * either zero or the lane that it wraps around to.
 *
 * @def $irelaxed_swizzle_lane_
 */
export function $irelaxed_swizzle_lane_(
  rules: NumericRules,
  _N: 8,
): (cs: readonly number[], i: number) => number {
  const R = rules.$R_swizzle(rules);
  return (cs, i) => (i < 0 ? 0 : (cs[i] ?? relaxed(R, [0, laneAt(cs, i % cs.length)])));
}
