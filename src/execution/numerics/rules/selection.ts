/**
 * What the entries of the numeric book share: choosing by width and by sign, and refusing an operator
 * that a type does not have.
 *
 * @module
 */
import { match } from 'ts-pattern';
import { VdashError } from '../../../syntax/errors.js';
import type {
  BinOperator,
  FloatShape,
  Half,
  RelOperator,
  Shape,
  Sx,
  UnOperator,
  VBinOperator,
} from '../../../syntax/operators.js';
import type { NumType } from '../../../syntax/types.js';
import type { Float } from '../../../syntax/values.js';
import type { NumericRules } from '../book.js';
import type { Binary, Int, LaneWidth, ScalarWidth, Ternary, Unary, Width } from '../operators/signatures.js';

/** The kinds of operator on values of type `T`. */
export interface Signatures<T> {
  unary: Unary<T>;
  binary: Binary<T>;
  ternary: Ternary<T>;
  partial: Binary<T, T | undefined>;
  test: Unary<T, number>;
  relation: Binary<T, number>;
}
export type Signature = keyof Signatures<unknown>;

/** An entry that gives an integer operator of the kind `S` at each of the widths `W`. */
export type IntEntry<S extends Signature, W extends Width> = <N extends W>(
  rules: NumericRules,
  N: N,
) => Signatures<Int<N>>[S];

/** The same for an operator that has a signed and an unsigned form. */
export type SignedEntry<S extends Signature, W extends Width> = <N extends W>(
  rules: NumericRules,
  N: N,
  sx: Sx,
) => Signatures<Int<N>>[S];

type ByWidth<S extends Signature, W extends Width> = { readonly [N in W]: Signatures<Int<N>>[S] };

export const byWidth =
  <S extends Signature, W extends Width>(operators: ByWidth<S, W>): IntEntry<S, W> =>
  (_rules, N) =>
    operators[N];

export const bySign =
  <S extends Signature, W extends Width>(operators: Record<Sx, ByWidth<S, W>>): SignedEntry<S, W> =>
  (_rules, N, sx) =>
    operators[sx][N];

/** One function for every width that is held in a number. */
export const upTo32 = <F>(f: F): Record<8 | 16 | 32, F> => ({ 8: f, 16: f, 32: f });

/** The operators that `make` gives for the two packed widths. */
export const packed = <F>(make: (N: 8 | 16) => F): Record<8 | 16, F> => ({ 8: make(8), 16: make(16) });

/** The sign that an operator's name carries, as in `div_u` or `trunc_sat_u_zero`. */
export const sxOf = (operator: string): Sx => (/_u(_|$)/.test(operator) ? 'u' : 's');

/**
 * The half that an operator's name carries, if any.
 *
 * @def $halfop
 */
export const halfOf = (operator: string): Half | undefined =>
  operator.includes('_low') ? 'low' : operator.includes('_high') ? 'high' : undefined;

export const isInt = (nt: NumType): boolean => nt === 'i32' || nt === 'i64';
export const isFloatShape = (shape: Shape): shape is FloatShape => shape === 'f32x4' || shape === 'f64x2';

const laneWidths = {
  i8x16: 8,
  i16x8: 16,
  i32x4: 32,
  i64x2: 64,
  f32x4: 32,
  f64x2: 64,
} as const satisfies Record<Shape, LaneWidth>;
export const laneWidth = <S extends Shape>(shape: S): (typeof laneWidths)[S] => laneWidths[shape];

/** Neither format can spell such an instruction (`f32.rotl`, say); only syntax built by a program can. */
class UnknownOperatorError extends VdashError {
  override readonly name = 'UnknownOperatorError';
  readonly kind = 'unknown-operator';
}

/** Refuses an operator that `type` does not have. */
export function unknownOperator(type: string, operator: string): never {
  throw new UnknownOperatorError(`unknown operator: ${type} has no ${operator}`);
}

// The operators that numbers and lanes have in common, by name. Each gives nothing for a name outside its family.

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
