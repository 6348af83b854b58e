/**
 * What the operators work on, and the types of the operators.
 *
 * @module
 */
import type { NumType } from '../../../syntax/types.js';
import type { Float, V128 } from '../../../syntax/values.js';

/** A number of type `T` without its tag. */
export type Raw<T extends NumType> = { i32: number; i64: bigint; f32: Float; f64: Float }[T];

export type PackWidth = 8 | 16;
export type ScalarWidth = 32 | 64;
export type LaneWidth = PackWidth | ScalarWidth;
export type Width = LaneWidth | 128;

/**
 * An N-bit integer, in its signed interpretation.
 *
 * @syntax iN
 */
export type Int<N extends Width> = { 8: number; 16: number; 32: number; 64: bigint; 128: V128 }[N];

export type Unary<Operand, Result = Operand> = (c1: Operand) => Result;
export type Binary<Operand, Result = Operand> = (c1: Operand, c2: Operand) => Result;
export type Ternary<Operand> = (c1: Operand, c2: Operand, c3: Operand) => Operand;
