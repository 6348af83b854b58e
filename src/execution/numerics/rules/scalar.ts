/**
 * From the operator of a numeric instruction to the function that it stands for.
 *
 * Each result is cast, because a match on `nt` does not narrow the type parameter that `nt` has.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import type {
  BinOperator,
  CvtOperator,
  RelOperator,
  TestOperator,
  UnOperator,
} from '../../../syntax/operators.js';
import { size } from '../../../syntax/types.js';
import type { NumType } from '../../../syntax/types.js';
import type { NumericRules } from '../book.js';
import type { Binary, Raw, Unary } from '../operators/signatures.js';
import {
  floatBinary,
  floatRelation,
  floatUnary,
  intRelation,
  isInt,
  sxOf,
  unknownOperator,
} from './selection.js';

/** Some operator, before its type is tied to the number type that selected it. */
type Operator = (...operands: never[]) => unknown;

/** @def $unop_ */
export function $unop_<T extends NumType>(
  rules: NumericRules,
  nt: T,
  operator: UnOperator,
): Unary<Raw<T>, Raw<T> | undefined> {
  const N = size<NumType>(nt);
  const f: Operator = isInt(nt)
    ? match(operator)
        .with('clz', () => rules.$iclz_(rules, N))
        .with('ctz', () => rules.$ictz_(rules, N))
        .with('popcnt', () => rules.$ipopcnt_(rules, N))
        .with('extend8_s', () => rules.$iextend_(rules, N, 8, 's'))
        .with('extend16_s', () => rules.$iextend_(rules, N, 16, 's'))
        .with('extend32_s', () => rules.$iextend_(rules, N, 32, 's'))
        .otherwise(() => unknownOperator(nt, operator))
    : (floatUnary(rules, N, operator) ?? unknownOperator(nt, operator));
  return f as Unary<Raw<T>>; // See the head of this file.
}

/** @def $binop_ */
export function $binop_<T extends NumType>(
  rules: NumericRules,
  nt: T,
  operator: BinOperator,
): Binary<Raw<T>, Raw<T> | undefined> {
  const N = size<NumType>(nt);
  const f: Operator = isInt(nt)
    ? match(operator)
        .with('add', () => rules.$iadd_(rules, N))
        .with('sub', () => rules.$isub_(rules, N))
        .with('mul', () => rules.$imul_(rules, N))
        .with('div_s', 'div_u', () => rules.$idiv_(rules, N, sxOf(operator)))
        .with('rem_s', 'rem_u', () => rules.$irem_(rules, N, sxOf(operator)))
        .with('and', () => rules.$iand_(rules, N))
        .with('or', () => rules.$ior_(rules, N))
        .with('xor', () => rules.$ixor_(rules, N))
        .with('shl', () => rules.$ishl_(rules, N))
        .with('shr_s', 'shr_u', () => rules.$ishr_(rules, N, sxOf(operator)))
        .with('rotl', () => rules.$irotl_(rules, N))
        .with('rotr', () => rules.$irotr_(rules, N))
        .otherwise(() => unknownOperator(nt, operator))
    : match(operator)
        .with('copysign', () => rules.$fcopysign_(rules, N))
        .otherwise(() => floatBinary(rules, N, operator) ?? unknownOperator(nt, operator));
  return f as Binary<Raw<T>>; // See the head of this file.
}

/** @def $testop_ */
export function $testop_<T extends NumType>(
  rules: NumericRules,
  nt: T,
  operator: TestOperator,
): Unary<Raw<T>, number> {
  const f: Operator = isInt(nt) ? rules.$ieqz_(rules, size<NumType>(nt)) : unknownOperator(nt, operator);
  return f as Unary<Raw<T>, number>; // See the head of this file.
}

/** @def $relop_ */
export function $relop_<T extends NumType>(
  rules: NumericRules,
  nt: T,
  operator: RelOperator,
): Binary<Raw<T>, number> {
  const relation = isInt(nt) ? intRelation : floatRelation;
  const f: Operator = relation(rules, size<NumType>(nt), operator) ?? unknownOperator(nt, operator);
  return f as Binary<Raw<T>, number>; // See the head of this file.
}

/** @def $cvtop__ */
export function $cvtop__<A extends NumType, B extends NumType>(
  rules: NumericRules,
  from: A,
  to: B,
  operator: CvtOperator,
): Unary<Raw<A>, Raw<B> | undefined> {
  const [M, N, sx] = [size<NumType>(from), size<NumType>(to), sxOf(operator)];
  const [Inn, Fnn] = [P.union('i32', 'i64'), P.union('f32', 'f64')];
  const f = match<[NumType, NumType, CvtOperator], Operator>([from, to, operator])
    .with(['i32', 'i64', P.union('extend_s', 'extend_u')], () => rules.$extend__(rules, 32, 64, sx))
    .with(['i64', 'i32', 'wrap'], () => rules.$wrap__(rules, 64, 32))
    .with([Fnn, Inn, P.union('trunc_s', 'trunc_u')], () => rules.$trunc__(rules, M, N, sx))
    .with([Fnn, Inn, P.union('trunc_sat_s', 'trunc_sat_u')], () => rules.$trunc_sat__(rules, M, N, sx))
    .with([Inn, Fnn, P.union('convert_s', 'convert_u')], () => rules.$convert__(rules, M, N, sx))
    .with(['f32', 'f64', 'promote'], () => rules.$promote__(rules, 32, 64))
    .with(['f64', 'f32', 'demote'], () => rules.$demote__(rules, 64, 32))
    .with([P._, P._, 'reinterpret'], () => rules.$reinterpret__(rules, from, to))
    .otherwise(() => unknownOperator(to, `${operator} from ${from}`));
  return f as Unary<Raw<A>, Raw<B>>; // See the head of this file.
}
