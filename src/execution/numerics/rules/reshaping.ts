/**
 * The vector operators whose result has another shape than their operands: conversions, narrowing, and
 * arithmetic on extended lanes.
 *
 * @module
 */
import { match, P } from 'ts-pattern';
import { dim } from '../../../syntax/operators.js';
import type {
  Half,
  IntShape,
  Shape,
  Sx,
  VCvtOperator,
  VExtBinOperator,
  VExtTernOperator,
  VExtUnOperator,
} from '../../../syntax/operators.js';
import type { V128 } from '../../../syntax/values.js';
import { relaxed } from '../../choices/numeric-parameters.js';
import type { NumericRules } from '../book.js';
import { layout } from '../lanes.js';
import type { Lane } from '../lanes.js';
import { pairwise, zip } from '../operators/lanewise.js';
import type { Binary, Int, LaneWidth, PackWidth, Ternary, Unary } from '../operators/signatures.js';
import { halfOf, isFloatShape, laneWidth, sxOf, unknownOperator } from './selection.js';

type IntLanes = readonly Int<LaneWidth>[];

/**
 * The lanes of one half of a vector, or all of them if no half is named.
 *
 * @def $half
 */
function lanesOf<L extends Lane>(shape: Shape, half: Half | undefined): Unary<V128, L[]> {
  const { split } = layout<L>(shape);
  if (half === undefined) return split;
  const count = dim(shape) / 2;
  const first = half === 'low' ? 0 : count;
  return (v) => split(v).slice(first, first + count);
}

/** Those lanes, each extended to the width of a lane of `to`. */
function extendedLanes(
  rules: NumericRules,
  from: IntShape,
  to: IntShape,
  sx: Sx,
  half?: Half,
): Unary<V128, IntLanes> {
  if (from === 'i64x2') return unknownOperator(to, `extension of ${from}`);
  const taken = lanesOf<number>(from, half);
  const extend = rules.$extend__(rules, laneWidth(from), laneWidth(to), sx);
  return (v) => taken(v).map((c) => extend(c));
}

/**
 * What a vector conversion does to one lane.
 *
 * @def $lcvtop__
 */
export function $lcvtop__(rules: NumericRules, from: Shape, to: Shape, operator: VCvtOperator): Unary<Lane> {
  const sx = sxOf(operator);
  const named = P.string.startsWith;
  const refuse = (): never => unknownOperator(to, `${operator} from ${from}`);
  const f: Unary<never, Lane> = isFloatShape(from)
    ? match([operator, to])
        .with([named('trunc_sat'), 'i32x4'], () => rules.$trunc_sat__(rules, laneWidth(from), 32, sx))
        .with([named('relaxed_trunc'), 'i32x4'], () => rules.$relaxed_trunc__(rules, laneWidth(from), 32, sx))
        .with(['demote_zero', 'f32x4'], () => rules.$demote__(rules, 64, 32))
        .with(['promote_low', 'f64x2'], () => rules.$promote__(rules, 32, 64))
        .otherwise(refuse)
    : match([operator, laneWidth(from), to])
        .with([named('extend'), P.not(64), P.not(P.union('f32x4', 'f64x2'))], ([, M]) =>
          rules.$extend__(rules, M, laneWidth(to), sx),
        )
        .with([named('convert'), 32, P.union('f32x4', 'f64x2')], ([, M, shape]) =>
          rules.$convert__(rules, M, laneWidth(shape), sx),
        )
        .otherwise(refuse);
  return f as Unary<Lane>; // It is applied only to lanes of `from`, which is what selected it.
}

/**
 * Converts lane by lane. A result with fewer lanes takes them from one half of the operand, and a result
 * with more is filled up with zeros.
 *
 * @def $vcvtop__
 * @def $zeroop
 * @def $zero
 */
export function $vcvtop__(rules: NumericRules, from: Shape, to: Shape, operator: VCvtOperator): Unary<V128> {
  const convert = rules.$lcvtop__(rules, from, to, operator);
  const taken = lanesOf(from, halfOf(operator));
  const zeros = new Array<Lane>(operator.endsWith('_zero') ? dim(from) : 0).fill(0);
  const { join } = layout(to);
  return (v1) =>
    join(
      taken(v1)
        .map((c1) => convert(c1))
        .concat(zeros),
    );
}

/**
 * The lanes of both operands, one after the other, each clamped to half its width.
 *
 * @def $vnarrowop__
 */
export function $vnarrowop__(rules: NumericRules, from: IntShape, to: IntShape, sx: Sx): Binary<V128> {
  const narrow = match([from, to])
    .with(['i16x8', 'i8x16'], () => rules.$narrow__(rules, 16, 8, sx))
    .with(['i32x4', 'i16x8'], () => rules.$narrow__(rules, 32, 16, sx))
    .otherwise(() => unknownOperator(to, `narrow from ${from}`));
  const { split } = layout<number>(from);
  const { join } = layout<number>(to);
  return (v1, v2) =>
    join(
      split(v1)
        .concat(split(v2))
        .map((c) => narrow(c)),
    );
}

/**
 * The sums of neighbouring lanes.
 *
 * @def $ivadd_pairwise_
 */
export function $ivadd_pairwise_(rules: NumericRules, N: LaneWidth): Unary<IntLanes> {
  const add = rules.$iadd_(rules, N);
  return (is) => pairwise(add, is);
}

/**
 * The products of corresponding lanes.
 *
 * @def $ivmul_
 */
export function $ivmul_(rules: NumericRules, N: LaneWidth): Binary<IntLanes> {
  const mul = rules.$imul_(rules, N);
  return (is1, is2) => zip(mul, is1, is2);
}

/**
 * The sums of neighbouring products.
 *
 * @def $ivdot_
 */
export function $ivdot_(rules: NumericRules, N: LaneWidth): Binary<IntLanes> {
  const add = rules.$iadd_(rules, N);
  const mul = rules.$imul_(rules, N);
  return (is1, is2) => pairwise(add, zip(mul, is1, is2));
}

/**
 * The sums of neighbouring products, clamped to the signed range.
 *
 * @def $ivdot_sat_
 */
export function $ivdot_sat_(rules: NumericRules, N: PackWidth): Binary<IntLanes> {
  const add = rules.$iadd_sat_(rules, N, 's');
  const mul = rules.$imul_<LaneWidth>(rules, N);
  return (is1, is2) => pairwise(add, zip(mul, is1, is2).map(Number));
}

/**
 * Extends every lane, and adds neighbours.
 *
 * @def $vextunop__
 * @def $ivextunop__
 */
export function $vextunop__(
  rules: NumericRules,
  from: IntShape,
  to: IntShape,
  operator: VExtUnOperator,
): Unary<V128> {
  const extended = extendedLanes(rules, from, to, sxOf(operator));
  const f = rules.$ivadd_pairwise_(rules, laneWidth(to));
  const { join } = layout(to);
  return (v1) => join(f(extended(v1)));
}

/**
 * Extends the lanes of both operands, or of one half of each, and multiplies them.
 *
 * @def $vextbinop__
 * @def $ivextbinop__
 */
export function $vextbinop__(
  rules: NumericRules,
  from: IntShape,
  to: IntShape,
  operator: VExtBinOperator,
): Binary<V128> {
  const { join } = layout(to);
  const onExtended = (f: Binary<IntLanes>, sx1: Sx, sx2: Sx): Binary<V128> => {
    const extended1 = extendedLanes(rules, from, to, sx1, halfOf(operator));
    const extended2 = extendedLanes(rules, from, to, sx2, halfOf(operator));
    return (v1, v2) => join(f(extended1(v1), extended2(v2)));
  };
  const sx = sxOf(operator);
  return match([operator, laneWidth(to)])
    .with([P.string.startsWith('extmul'), P._], ([, N]) => onExtended(rules.$ivmul_(rules, N), sx, sx))
    .with(['dot_s', P._], ([, N]) => onExtended(rules.$ivdot_(rules, N), 's', 's'))
    .with(['relaxed_dot_s', 16], () =>
      onExtended(rules.$ivdot_sat_(rules, 16), 's', relaxed<Sx>(rules.$R_idot(rules), ['s', 'u'])),
    )
    .otherwise(() => unknownOperator(to, operator));
}

/**
 * The relaxed dot product into 16-bit lanes, whose neighbours are added to each other and to the third
 * operand.
 *
 * @def $vextternop__
 */
export function $vextternop__(
  rules: NumericRules,
  from: IntShape,
  to: IntShape,
  _operator: VExtTernOperator,
): Ternary<V128> {
  const dot = rules.$vextbinop__(rules, from, 'i16x8', 'relaxed_dot_s');
  const addPairs = rules.$vextunop__(rules, 'i16x8', to, 'extadd_pairwise_s');
  const add = rules.$vbinop_(rules, to, 'add');
  return (c1, c2, c3) => add(addPairs(dot(c1, c2)), c3);
}
