/**
 * Lifting an operator on lanes to one on vectors. The standard has one lifting for each kind of lane
 * operator (signed or not, with one result or a set); here the sign is already chosen and a result is one
 * value, so only the number of operands matters.
 *
 * @module
 */
import type { Shape } from '../../../syntax/operators.js';
import type { V128 } from '../../../syntax/values.js';
import { layout } from '../lanes.js';
import type { Lane } from '../lanes.js';
import type { Binary, Ternary, Unary } from './signatures.js';

/** The lane at an index that the shape is known to have. */
export const laneAt = <L>(cs: readonly L[], i: number): L => cs[i] as L; // Every caller stays below `cs.length`.

/** `f` on the lanes of two sequences that are equally long. */
export const zip = <A, B>(f: Binary<A, B>, cs1: readonly A[], cs2: readonly A[]): B[] =>
  cs1.map((c1, i) => f(c1, laneAt(cs2, i)));

/** `f` on lanes 0 and 1, on 2 and 3, and so on. */
export function pairwise<L>(f: Binary<L>, cs: readonly L[]): L[] {
  const results: L[] = [];
  for (let i = 0; i < cs.length; i += 2) results.push(f(laneAt(cs, i), laneAt(cs, i + 1)));
  return results;
}

/**
 * @def $ivunop_
 * @def $fvunop_
 */
export function lanewiseUnary<L extends Lane>(shape: Shape, f: Unary<L>): Unary<V128> {
  const { split, join } = layout<L>(shape);
  return (v1) => join(split(v1).map((c1) => f(c1)));
}

/**
 * The result has the shape of the operands, unless `to` gives it another with as many lanes.
 *
 * @def $ivbinop_
 * @def $ivbinopsx_
 * @def $ivbinopsxnd_
 * @def $fvbinop_
 */
export function lanewiseBinary<A extends Lane, B extends Lane>(
  shape: Shape,
  f: Binary<A, B>,
  to: Shape = shape,
): Binary<V128> {
  const { split } = layout<A>(shape);
  const { join } = layout<B>(to);
  return (v1, v2) => join(zip(f, split(v1), split(v2)));
}

/**
 * @def $ivternopnd_
 * @def $fvternop_
 */
export function lanewiseTernary<L extends Lane>(shape: Shape, f: Ternary<L>): Ternary<V128> {
  const { split, join } = layout<L>(shape);
  return (v1, v2, v3) => {
    const cs2 = split(v2);
    const cs3 = split(v3);
    return join(split(v1).map((c1, i) => f(c1, laneAt(cs2, i), laneAt(cs3, i))));
  };
}

/**
 * Every lane is shifted by the same i32, taken as a number of the lane's kind.
 *
 * @def $ivshiftop_
 * @def $ivshiftopsx_
 */
export function lanewiseShift(shape: Shape, f: Binary<number | bigint>): (v1: V128, i: number) => V128 {
  const { split, join } = layout<number | bigint>(shape);
  const asLane = shape === 'i64x2' ? BigInt : Number;
  return (v1, i) => {
    const count = asLane(i);
    return join(split(v1).map((c1) => f(c1, count)));
  };
}

/**
 * Each lane of the second operand picks from all the lanes of the first.
 *
 * @def $ivswizzlop_
 */
export function swizzle(shape: 'i8x16', f: (cs: readonly number[], i: number) => number): Binary<V128> {
  const { split, join } = layout<number>(shape);
  return (v1, v2) => {
    const cs1 = split(v1);
    return join(split(v2).map((c2) => f(cs1, c2)));
  };
}

/**
 * Each index picks from the lanes of both operands, one after the other.
 *
 * @def $ivshufflop_
 */
export function shuffle(shape: 'i8x16', indices: readonly number[]): Binary<V128> {
  const { split, join } = layout<number>(shape);
  return (v1, v2) => {
    const cs = split(v1).concat(split(v2));
    return join(indices.map((i) => laneAt(cs, i)));
  };
}
