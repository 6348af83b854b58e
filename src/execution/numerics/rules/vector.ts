/**
 * From the operator of a vector instruction to the function that it stands for, where operands and
 * result have one shape.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import type {
  IntShape,
  RelOperator,
  Shape,
  VBinOperator,
  VShiftOperator,
  VSwizzlOperator,
  VTernOperator,
  VUnOperator,
  VVBinOperator,
} from '../../../syntax/operators.js';
import type { V128 } from '../../../syntax/values.js';
import type { NumericRules } from '../book.js';
import { layout } from '../lanes.js';
import type { Lane } from '../lanes.js';
import {
  lanewiseBinary,
  lanewiseShift,
  lanewiseTernary,
  lanewiseUnary,
  shuffle,
  swizzle,
} from '../operators/lanewise.js';
import type { Binary, Ternary, Unary } from '../operators/signatures.js';
import {
  floatBinary,
  floatRelation,
  floatUnary,
  intRelation,
  isFloatShape,
  laneWidth,
  sxOf,
  unknownOperator,
} from './selection.js';

/** @def $vvunop_ */
export const $vvunop_ = (rules: NumericRules, _operator: 'not'): Unary<V128> => rules.$inot_(rules, 128);

/** @def $vvbinop_ */
export const $vvbinop_ = (rules: NumericRules, operator: VVBinOperator): Binary<V128> =>
  match(operator)
    .with('and', () => rules.$iand_(rules, 128))
    .with('andnot', () => rules.$iandnot_(rules, 128))
    .with('or', () => rules.$ior_(rules, 128))
    .with('xor', () => rules.$ixor_(rules, 128))
    .exhaustive();

/** @def $vvternop_ */
export const $vvternop_ = (rules: NumericRules, _operator: 'bitselect'): Ternary<V128> =>
  rules.$ibitselect_(rules, 128);

/** @def $vunop_ */
export function $vunop_(rules: NumericRules, shape: Shape, operator: VUnOperator): Unary<V128> {
  if (isFloatShape(shape))
    return lanewiseUnary(
      shape,
      floatUnary(rules, laneWidth(shape), operator) ?? unknownOperator(shape, operator),
    );
  const N = laneWidth(shape);
  return match(operator)
    .with('abs', () => lanewiseUnary(shape, rules.$iabs_(rules, N)))
    .with('neg', () => lanewiseUnary(shape, rules.$ineg_(rules, N)))
    .with('popcnt', () => lanewiseUnary(shape, rules.$ipopcnt_(rules, N)))
    .otherwise(() => unknownOperator(shape, operator));
}

/** @def $vbinop_ */
export function $vbinop_(rules: NumericRules, shape: Shape, operator: VBinOperator): Binary<V128> {
  const lift = <L extends Lane>(f: Binary<L> | undefined): Binary<V128> =>
    lanewiseBinary(shape, f ?? unknownOperator(shape, operator));
  if (isFloatShape(shape)) {
    const N = laneWidth(shape);
    return match(operator)
      .with('pmin', () => lift(rules.$fpmin_(rules, N)))
      .with('pmax', () => lift(rules.$fpmax_(rules, N)))
      .with('relaxed_min', () => lift(rules.$frelaxed_min_(rules, N)))
      .with('relaxed_max', () => lift(rules.$frelaxed_max_(rules, N)))
      .otherwise(() => lift(floatBinary(rules, N, operator)));
  }
  const sx = sxOf(operator);
  const [packed, upTo32] = [P.union(8, 16), P.union(8, 16, 32)];
  return match([operator, laneWidth(shape)])
    .with(['add', P._], ([, N]) => lift(rules.$iadd_(rules, N)))
    .with(['sub', P._], ([, N]) => lift(rules.$isub_(rules, N)))
    .with(['mul', P._], ([, N]) => lift(rules.$imul_(rules, N)))
    .with([P.union('add_sat_s', 'add_sat_u'), packed], ([, N]) => lift(rules.$iadd_sat_(rules, N, sx)))
    .with([P.union('sub_sat_s', 'sub_sat_u'), packed], ([, N]) => lift(rules.$isub_sat_(rules, N, sx)))
    .with([P.union('min_s', 'min_u'), upTo32], ([, N]) => lift(rules.$imin_(rules, N, sx)))
    .with([P.union('max_s', 'max_u'), upTo32], ([, N]) => lift(rules.$imax_(rules, N, sx)))
    .with(['avgr_u', packed], ([, N]) => lift(rules.$iavgr_(rules, N, 'u')))
    .with(['q15mulr_sat_s', 16], () => lift(rules.$iq15mulr_sat_(rules, 16, 's')))
    .with(['relaxed_q15mulr_s', 16], () => lift(rules.$irelaxed_q15mulr_(rules, 16, 's')))
    .otherwise(() => unknownOperator(shape, operator));
}

/** @def $vternop_ */
export const $vternop_ = (rules: NumericRules, shape: Shape, operator: VTernOperator): Ternary<V128> =>
  isFloatShape(shape)
    ? match(operator)
        .with('relaxed_madd', () => lanewiseTernary(shape, rules.$frelaxed_madd_(rules, laneWidth(shape))))
        .with('relaxed_nmadd', () => lanewiseTernary(shape, rules.$frelaxed_nmadd_(rules, laneWidth(shape))))
        .otherwise(() => unknownOperator(shape, operator))
    : match(operator)
        .with('relaxed_laneselect', () =>
          lanewiseTernary(shape, rules.$irelaxed_laneselect_(rules, laneWidth(shape))),
        )
        .otherwise(() => unknownOperator(shape, operator));

/**
 * A comparison fills a lane with ones where it holds, so that the result can serve as a mask.
 *
 * @def $vrelop_
 * @def $ivrelop_
 * @def $ivrelopsx_
 * @def $fvrelop_
 */
export function $vrelop_(rules: NumericRules, shape: Shape, operator: RelOperator): Binary<V128> {
  const N = laneWidth(shape);
  const spread = rules.$extend__(rules, 1, N, 's');
  const mask = <L extends Lane>(to: IntShape, relation: Binary<L, number> | undefined): Binary<V128> => {
    const holds = relation ?? unknownOperator(shape, operator);
    return lanewiseBinary(shape, (c1: L, c2: L) => spread(holds(c1, c2)), to);
  };
  return match(shape)
    .with('f32x4', () => mask('i32x4', floatRelation(rules, 32, operator)))
    .with('f64x2', () => mask('i64x2', floatRelation(rules, 64, operator)))
    .otherwise((ishape) => mask(ishape, intRelation(rules, N, operator)));
}

/** @def $vshiftop_ */
export const $vshiftop_ = (
  rules: NumericRules,
  shape: IntShape,
  operator: VShiftOperator,
): ((c1: V128, i: number) => V128) =>
  match(operator)
    .with('shl', () => lanewiseShift(shape, rules.$ishl_(rules, laneWidth(shape))))
    .with('shr_s', 'shr_u', () => lanewiseShift(shape, rules.$ishr_(rules, laneWidth(shape), sxOf(operator))))
    .exhaustive();

/**
 * Bit k of the result says whether lane k is negative. The standard lists the bits from the top and then
 * reverses them; this puts each in its place at once.
 *
 * @def $vbitmaskop_
 * @def $ivbitmaskop_
 * @def $irev_
 */
export function $vbitmaskop_(rules: NumericRules, shape: IntShape): Unary<V128, number> {
  const { split } = layout<number | bigint>(shape);
  const lt = rules.$ilt_(rules, laneWidth(shape), 's');
  const zero = shape === 'i64x2' ? 0n : 0;
  return (v1) => split(v1).reduce<number>((mask, c1, k) => mask | (lt(c1, zero) << k), 0);
}

/**
 * The lane at index `i`, or zero if there is none.
 *
 * @def $iswizzle_lane_
 */
export const $iswizzle_lane_ =
  (_rules: NumericRules, _N: 8): ((cs: readonly number[], i: number) => number) =>
  (cs, i) =>
    cs[i & 0xff] ?? 0;

/** @def $vswizzlop_ */
export const $vswizzlop_ = (rules: NumericRules, shape: 'i8x16', operator: VSwizzlOperator): Binary<V128> =>
  match(operator)
    .with('swizzle', () => swizzle(shape, rules.$iswizzle_lane_(rules, 8)))
    .with('relaxed_swizzle', () => swizzle(shape, rules.$irelaxed_swizzle_lane_(rules, 8)))
    .exhaustive();

/** @def $vshufflop_ */
export const $vshufflop_ = (_rules: NumericRules, shape: 'i8x16', indices: readonly number[]): Binary<V128> =>
  shuffle(shape, indices);
