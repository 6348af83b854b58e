/**
 * The numeric operators that are too long to write out, and that the machine has no use for because it
 * holds an i64 in one piece.
 *
 * @module
 */
import { i64DivS, i64DivU, i64RemS, i64RemU } from '../../../execution/numerics/operators/i64.js';
import { readF64, writeF64 } from '../../../syntax/values.js';
import type { Float } from '../../../syntax/values.js';
import { highWord, ints, joinWords, lowWord } from './convention.js';
import { trap } from './unwinding.js';

const two32 = 0x100000000;

/** Gives the low word of its result, and leaves the high one as a call would. */
type Division = (low1: number, high1: number, low2: number, high2: number) => number;

/** Operands from 0 to 2^52 are divided as floats: the rounded quotient cannot reach the next integer. */
const division =
  (exactly: (i1: bigint, i2: bigint) => bigint | undefined, wantsRest: boolean): Division =>
  (low1, high1, low2, high2) => {
    if ((low2 | high2) === 0) trap('integer-divide-by-zero');
    if ((high1 | high2) >>> 20 === 0) {
      const [a, b] = [high1 * two32 + (low1 >>> 0), high2 * two32 + (low2 >>> 0)];
      const quotient = Math.floor(a / b);
      const result = wantsRest ? a - quotient * b : quotient;
      ints[1] = result / two32;
      return result | 0;
    }
    const result = exactly(joinWords(low1, high1), joinWords(low2, high2)) ?? trap('integer-overflow');
    ints[1] = highWord(result);
    return lowWord(result);
  };

export const divideSigned = division(i64DivS, false);
export const divideUnsigned = division(i64DivU, false);
export const remainderSigned = division(i64RemS, true);
export const remainderUnsigned = division(i64RemU, true);

export const failTruncation = (z: Float): never =>
  trap(Number.isNaN(+z) ? 'invalid-conversion' : 'integer-overflow');

export const wideAddress = (low: number, high: number): number =>
  high === 0 ? low >>> 0 : (high >>> 0) * two32 + (low >>> 0);

const scratch = new DataView(new ArrayBuffer(8));

/** The word that starts at byte 0 or 4 of an f64. */
export function f64Word(z: Float, at: number): number {
  writeF64(scratch, 0, z);
  return scratch.getInt32(at, true);
}

export function f64FromWords(low: number, high: number): Float {
  scratch.setInt32(0, low, true);
  scratch.setInt32(4, high, true);
  return readF64(scratch, 0);
}
