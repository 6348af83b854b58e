/**
 * The operators of wide arithmetic. An `i64` is held as a signed bigint.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { Extwideop, Wideop } from './syntax.js';

export type Halves = readonly [low: bigint, high: bigint];

const unsigned = (i: bigint): bigint => BigInt.asUintN(64, i);

/** @def $iconcat_ */
const iconcat = (low: bigint, high: bigint): bigint => unsigned(low) | (unsigned(high) << 64n);

/** @def $isplit_ */
const isplit = (i: bigint): Halves => [BigInt.asIntN(64, i), BigInt.asIntN(64, i >> 64n)];

export const numerics = {
  /**
   * The sum or difference of two numbers of 128 bits, which wraps as all integer arithmetic does.
   *
   * @def $wideop__
   * @def $wideop_
   */
  $wideop__(wideop: Wideop['wide']): (i1: bigint, i2: bigint, i3: bigint, i4: bigint) => Halves {
    const op = match(wideop)
      .with('add128', () => (i: bigint, j: bigint) => i + j)
      .with('sub128', () => (i: bigint, j: bigint) => i - j)
      .exhaustive();
    return (i1, i2, i3, i4) => isplit(op(iconcat(i1, i2), iconcat(i3, i4)));
  },

  /**
   * The whole product. The sign decides only how the operands are extended, and so only the high half.
   *
   * @def $extwideop__
   */
  $extwideop__: (extwideop: Extwideop['wide']): ((i1: bigint, i2: bigint) => Halves) =>
    match(extwideop)
      .with('mul_wide_s', () => (i1: bigint, i2: bigint) => isplit(i1 * i2))
      .with('mul_wide_u', () => (i1: bigint, i2: bigint) => isplit(unsigned(i1) * unsigned(i2)))
      .exhaustive(),
};
