/**
 * The shapes of numbers and vectors. An integer may be given signed or unsigned, and comes out signed.
 *
 * @module
 */
import { Nan, nan } from '../../syntax/values.js';
import type { Float, V128 } from '../../syntax/values.js';
import { expected, list, whole, within } from './combinators.js';
import type { Shape } from './combinators.js';

const word = whole('a 32-bit integer', -(2 ** 31), 2 ** 32);
const i32: Shape<number> = (value) => word(value) | 0;

const i64: Shape<bigint> = (value) =>
  typeof value === 'bigint' && value >= -(2n ** 63n) && value < 2n ** 64n
    ? BigInt.asIntN(64, value)
    : expected('a 64-bit integer, as a bigint', value);

function float(N: 32 | 64): Shape<Float> {
  const payload = whole(`the payload of an f${N} NaN`, 1, 2 ** (N === 32 ? 23 : 52));
  return (value) => {
    if (typeof value === 'number') return N === 32 ? Math.fround(value) : value;
    if (!(value instanceof Nan)) expected('a number', value);
    return Object.freeze(nan(N, value.negative, within('payload', payload, value.payload)));
  };
}

const words = list(i32, 4);
// The list has just been found to have four items.
const v128: Shape<V128> = (value) => words(value) as V128;

export const numbers = { i32, i64, f32: float(32), f64: float(64), v128 } as const;
