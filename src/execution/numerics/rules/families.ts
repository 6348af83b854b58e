/**
 * The operators that numbers and lanes have in common, by name. Each function gives nothing for a name
 * outside its family.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { BinOperator, RelOperator, UnOperator, VBinOperator } from '../../../syntax/operators.js';
import type { Float } from '../../../syntax/values.js';
import type { NumericRules } from '../book.js';
import type { Binary, LaneWidth, ScalarWidth, Unary } from '../operators/signatures.js';
import { sxOf } from './selection.js';

export const floatUnary = (
  rules: NumericRules,
  N: ScalarWidth,
  operator: UnOperator,
): Unary<Float> | undefined =>
  match(operator)
    .with('abs', () => rules.$fabs_(rules, N))
    .with('neg', () => rules.$fneg_(rules, N))
    .with('sqrt', () => rules.$fsqrt_(rules, N))
    .with('ceil', () => rules.$fceil_(rules, N))
    .with('floor', () => rules.$ffloor_(rules, N))
    .with('trunc', () => rules.$ftrunc_(rules, N))
    .with('nearest', () => rules.$fnearest_(rules, N))
    .otherwise(() => undefined);

export const floatBinary = (
  rules: NumericRules,
  N: ScalarWidth,
  operator: BinOperator | VBinOperator,
): Binary<Float> | undefined =>
  match(operator)
    .with('add', () => rules.$fadd_(rules, N))
    .with('sub', () => rules.$fsub_(rules, N))
    .with('mul', () => rules.$fmul_(rules, N))
    .with('div', () => rules.$fdiv_(rules, N))
    .with('min', () => rules.$fmin_(rules, N))
    .with('max', () => rules.$fmax_(rules, N))
    .otherwise(() => undefined);

export const intRelation = (
  rules: NumericRules,
  N: LaneWidth,
  operator: RelOperator,
): Binary<number | bigint, number> | undefined =>
  match(operator)
    .with('eq', () => rules.$ieq_(rules, N))
    .with('ne', () => rules.$ine_(rules, N))
    .with('lt_s', 'lt_u', () => rules.$ilt_(rules, N, sxOf(operator)))
    .with('gt_s', 'gt_u', () => rules.$igt_(rules, N, sxOf(operator)))
    .with('le_s', 'le_u', () => rules.$ile_(rules, N, sxOf(operator)))
    .with('ge_s', 'ge_u', () => rules.$ige_(rules, N, sxOf(operator)))
    .otherwise(() => undefined);

export const floatRelation = (
  rules: NumericRules,
  N: ScalarWidth,
  operator: RelOperator,
): Binary<Float, number> | undefined =>
  match(operator)
    .with('eq', () => rules.$feq_(rules, N))
    .with('ne', () => rules.$fne_(rules, N))
    .with('lt', () => rules.$flt_(rules, N))
    .with('gt', () => rules.$fgt_(rules, N))
    .with('le', () => rules.$fle_(rules, N))
    .with('ge', () => rules.$fge_(rules, N))
    .otherwise(() => undefined);
