/**
 * The parameters that fix the relaxed operators for a whole run. All are 0, as in the deterministic
 * profile. They are entries of the rule book, so `{ $R_fmadd: () => 1 }` amends it to an engine that fuses.
 *
 * @module
 */
import type { NumericRules } from '../numerics/book.js';

/** @syntax relaxed2 */
export type Relaxed2 = 0 | 1;
/** @syntax relaxed4 */
export type Relaxed4 = 0 | 1 | 2 | 3;

export interface RelaxedParameters {
  /** Multiply-add rounds twice, or once. */
  readonly $R_fmadd: (rules: NumericRules) => Relaxed2;
  /** On NaNs and zeros the minimum is strict, the first operand, the second, or the one that is a number. */
  readonly $R_fmin: (rules: NumericRules) => Relaxed4;
  /** The same for the maximum. */
  readonly $R_fmax: (rules: NumericRules) => Relaxed4;
  /** The second operand of a dot product is signed, or unsigned. */
  readonly $R_idot: (rules: NumericRules) => Relaxed2;
  /** Q15 multiplication saturates, or wraps. */
  readonly $R_iq15mulr: (rules: NumericRules) => Relaxed2;
  /** Unsigned truncation saturates, or gives any integer. */
  readonly $R_trunc_u: (rules: NumericRules) => Relaxed4;
  /** Signed truncation saturates, or gives any integer. */
  readonly $R_trunc_s: (rules: NumericRules) => Relaxed2;
  /** A swizzle index from 16 to 127 gives zero, or wraps around. */
  readonly $R_swizzle: (rules: NumericRules) => Relaxed2;
  /** A lane is selected bit by bit, or by the top bit of its mask. */
  readonly $R_laneselect: (rules: NumericRules) => Relaxed2;
}

/**
 * @def $R_fmadd
 * @def $R_fmin
 * @def $R_fmax
 * @def $R_idot
 * @def $R_iq15mulr
 * @def $R_trunc_u
 * @def $R_trunc_s
 * @def $R_swizzle
 * @def $R_laneselect
 */
export const deterministicParameters: RelaxedParameters = {
  $R_fmadd: () => 0,
  $R_fmin: () => 0,
  $R_fmax: () => 0,
  $R_idot: () => 0,
  $R_iq15mulr: () => 0,
  $R_trunc_u: () => 0,
  $R_trunc_s: () => 0,
  $R_swizzle: () => 0,
  $R_laneselect: () => 0,
};

/**
 * The member of a family that the parameter `R` picks.
 *
 * @def $relaxed2
 * @def $relaxed4
 */
export const relaxed = <X>(R: Relaxed4, members: readonly [X, ...X[]]): X => members[R] ?? members[0];
