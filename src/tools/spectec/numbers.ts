/**
 * Exact arithmetic on the natural, whole and rational numbers of SpecTec. Each number has one representation:
 * a `number` if it is a safe integer, a `bigint` if it is a larger one, and a {@link Ratio} otherwise.
 * An operation that has no result gives `undefined`.
 *
 * @module
 */
import { Undecided } from './errors.js';

/** In lowest terms, with `under` above 1. */
export class Ratio {
  readonly over: bigint;
  readonly under: bigint;

  constructor(over: bigint, under: bigint) {
    this.over = over;
    this.under = under;
  }
}

export type Num = number | bigint | Ratio;

export const isInteger = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint';

export const isNumber = (value: unknown): value is Num => isInteger(value) || value instanceof Ratio;

const safe = BigInt(Number.MAX_SAFE_INTEGER);

/** The representation of a whole number. */
export const integer = (n: bigint): number | bigint => (n <= safe && n >= -safe ? Number(n) : n);

export const numerator = (q: Num): bigint => (q instanceof Ratio ? q.over : BigInt(q));
export const denominator = (q: Num): bigint => (q instanceof Ratio ? q.under : 1n);

/** A number of more bits than this is not computed. */
const mostBits = 2 ** 18;
const huge = 1n << BigInt(mostBits);
/** To reduce a fraction takes time that grows with the square of its shorter part. */
const hardToReduce = 1n << BigInt(2 ** 13);

export function ratio(over: bigint, under: bigint): Num | undefined {
  if (under === 0n) return undefined;
  if (under < 0n) [over, under] = [-over, -under];
  if (over % under === 0n) return integer(over / under);
  let [a, b] = [over < 0n ? -over : over, under];
  if (b > huge || (a > hardToReduce && b > hardToReduce)) throw new Undecided('a fraction has too many bits');
  while (b !== 0n) [a, b] = [b, a % b];
  return new Ratio(over / a, under / a);
}

export function add(a: Num, b: Num): Num | undefined {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  if (isInteger(a) && isInteger(b)) return integer(BigInt(a) + BigInt(b));
  return ratio(
    numerator(a) * denominator(b) + numerator(b) * denominator(a),
    denominator(a) * denominator(b),
  );
}

export const negate = (a: Num): Num =>
  a instanceof Ratio ? new Ratio(-a.over, a.under) : typeof a === 'number' ? 0 - a : -a;

export const subtract = (a: Num, b: Num): Num | undefined => add(a, negate(b));

export function multiply(a: Num, b: Num): Num | undefined {
  // Adding zero turns -0 into 0.
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a * b)) return a * b + 0;
  const over = numerator(a) * numerator(b);
  if (over > huge || -over > huge) throw new Undecided(`a product has more than ${mostBits} bits`);
  return isInteger(a) && isInteger(b) ? integer(over) : ratio(over, denominator(a) * denominator(b));
}

export function divide(a: Num, b: Num): Num | undefined {
  if (typeof a === 'number' && typeof b === 'number' && a % b === 0) return a / b + 0;
  return ratio(numerator(a) * denominator(b), denominator(a) * numerator(b));
}

/** `a \ b`, which has the sign of `a`. */
export function remainder(a: Num, b: Num): Num | undefined {
  if (!isInteger(a) || !isInteger(b) || b === 0) return undefined;
  return typeof a === 'number' && typeof b === 'number' ? (a % b) + 0 : integer(BigInt(a) % BigInt(b));
}

const powersOfTwo = Array.from({ length: 129 }, (_, n) => integer(1n << BigInt(n)));

export function power(a: Num, b: Num): Num | undefined {
  if (!isInteger(b)) return undefined;
  if (a === 2 && typeof b === 'number' && b >= 0 && b < powersOfTwo.length) return powersOfTwo[b];
  const [over, under, n] = [numerator(a), denominator(a), BigInt(b < 0 ? -b : b)];
  if (Number(n) * (over * under).toString(2).length > mostBits)
    throw new Undecided(`a power has more than ${mostBits} bits`);
  return b < 0 ? ratio(under ** n, over ** n) : ratio(over ** n, under ** n);
}

/** The natural number `n` with `base ^ n = a`. */
export function logarithm(a: Num, base: Num): Num | undefined {
  if (!isInteger(a) || !isInteger(base) || base < 2) return undefined;
  let n = 0;
  let reached = 1n;
  for (; reached < a; n++) reached *= BigInt(base);
  return reached === BigInt(a) ? n : undefined;
}

/** Below, at or above zero, as `a` is below, at or above `b`. */
export function compare(a: Num, b: Num): number {
  if (isInteger(a) && isInteger(b)) return a < b ? -1 : a > b ? 1 : 0;
  return compare(numerator(a) * denominator(b), numerator(b) * denominator(a));
}
