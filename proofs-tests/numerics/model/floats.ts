/**
 * IEEE 754 on bit patterns, in rational arithmetic. The model uses no JavaScript float and nothing from src.
 */

/** A rational number; the denominator is positive. */
export type Ratio = readonly [numerator: bigint, denominator: bigint];

/** The bits that the deterministic profile gives and, if others are allowed too, a test for all of them. */
export interface Outcome {
  readonly bits: bigint;
  readonly admits?: (bits: bigint) => boolean;
}

const abs = (i: bigint) => (i < 0n ? -i : i);
const bitLength = (i: bigint) => BigInt(i.toString(2).length);
const scaled = ([n, d]: Ratio, e: bigint): Ratio => (e < 0n ? [n, d << -e] : [n << e, d]);
const plus = ([a, b]: Ratio, [c, d]: Ratio): Ratio => [a * d + c * b, b * d];
const times = ([a, b]: Ratio, [c, d]: Ratio): Ratio => [a * c, b * d];
const less = ([a, b]: Ratio, [c, d]: Ratio) => a * d < c * b;

function floor([n, d]: Ratio) {
  return n / d - (n % d < 0n ? 1n : 0n);
}

function halfToEven([n, d]: Ratio) {
  const below = floor([n, d]);
  const twice = 2n * (n - below * d);
  return twice > d || (twice === d && below % 2n !== 0n) ? below + 1n : below;
}

function integerRoot(i: bigint) {
  let root = 1n << (bitLength(i) / 2n + 1n);
  while (root * root > i) root = (root + i / root) / 2n;
  return root;
}

function floats(N: number) {
  const M = N === 32 ? 23n : 52n;
  const bias = N === 32 ? 127n : 1023n;
  const signBit = 1n << BigInt(N - 1);
  const infinity = signBit - (1n << M);
  const canonical = infinity | (1n << (M - 1n));

  const magnitude = (z: bigint) => z & (signBit - 1n);
  const negative = (z: bigint) => z >= signBit;
  const signed = (minus: boolean, z: bigint) => (minus ? signBit | z : z);
  const isNan = (z: bigint) => magnitude(z) > infinity;
  const isInfinite = (z: bigint) => magnitude(z) === infinity;
  const isZero = (z: bigint) => magnitude(z) === 0n;
  const isPayloadNan = (z: bigint) => isNan(z) && magnitude(z) !== canonical;

  /** An infinity comes out as the first power of two past the range, which orders it rightly. */
  function value(z: bigint): Ratio {
    const exponent = magnitude(z) >> M;
    const significand = (z % (1n << M)) + (exponent === 0n ? 0n : 1n << M);
    return scaled(
      [negative(z) ? -significand : significand, 1n],
      (exponent === 0n ? 1n : exponent) - bias - M,
    );
  }

  /** The nearest float. An exact zero is negative if `minusZero` says so. */
  function round([n, d]: Ratio, minusZero = false): Outcome {
    if (n === 0n) return { bits: signed(minusZero, 0n) };
    const q: Ratio = [abs(n), d];
    let exponent = bitLength(q[0]) - bitLength(d);
    if (less(q, scaled([1n, 1n], exponent))) exponent--;
    if (exponent < 1n - bias) exponent = 1n - bias;
    const bits = ((exponent + bias - 1n) << M) + halfToEven(scaled(q, M - exponent));
    return { bits: signed(n < 0n, bits < infinity ? bits : infinity) };
  }

  const someNan = (anyPayload: boolean): Outcome => ({
    bits: canonical,
    admits: (z) => (anyPayload ? magnitude(z) >= canonical : magnitude(z) === canonical),
  });
  const invalid = someNan(false);
  const arithmetic =
    (f: (...zs: bigint[]) => Outcome) =>
    (...zs: bigint[]) =>
      zs.some(isNan) ? someNan(zs.some(isPayloadNan)) : f(...zs);

  const fma = arithmetic((a, b, c) => {
    const minus = negative(a) !== negative(b);
    if (isInfinite(a) || isInfinite(b)) {
      if (isZero(a) || isZero(b) || (isInfinite(c) && negative(c) !== minus)) return invalid;
      return { bits: signed(minus, infinity) };
    }
    if (isInfinite(c)) return { bits: c };
    return round(plus(times(value(a), value(b)), value(c)), minus && negative(c));
  });
  const one = bias << M;
  const add = (a: bigint, b: bigint) => fma(a, one, b);
  const mul = (a: bigint, b: bigint) => fma(a, b, signBit);

  const div = arithmetic((a, b) => {
    const minus = negative(a) !== negative(b);
    if ((isZero(a) && isZero(b)) || (isInfinite(a) && isInfinite(b))) return invalid;
    if (isInfinite(a) || isZero(b)) return { bits: signed(minus, infinity) };
    if (isInfinite(b)) return { bits: signed(minus, 0n) };
    const [n, d] = value(magnitude(b));
    return round(times(value(a), [negative(b) ? -d : d, n]), minus);
  });

  /** A root that is not exact lies strictly between two integers, far more of which exist than floats. */
  const sqrt = arithmetic((z) => {
    if (isZero(z) || z === infinity) return { bits: z };
    if (negative(z)) return invalid;
    const [n, d] = value(z);
    const square = (n * d) << 200n;
    const root = integerRoot(square);
    return round([2n * root + (root * root === square ? 0n : 1n), d << 101n]);
  });

  const toInteger = (f: (q: Ratio) => bigint) =>
    arithmetic((z) => (isInfinite(z) ? { bits: z } : round([f(value(z)), 1n], negative(z))));

  const lt = (a: bigint, b: bigint) => !isNan(a) && !isNan(b) && less(value(a), value(b));
  const eq = (a: bigint, b: bigint) => !isNan(a) && !isNan(b) && !lt(a, b) && !lt(b, a);

  const operators: Record<string, (...zs: bigint[]) => Outcome> = {
    abs: (z) => ({ bits: magnitude(z) }),
    neg: (z) => ({ bits: z ^ signBit }),
    copysign: (a, b) => ({ bits: signed(negative(b), magnitude(a)) }),
    sqrt,
    ceil: toInteger(([n, d]) => -floor([-n, d])),
    floor: toInteger(floor),
    trunc: toInteger(([n, d]) => n / d),
    nearest: toInteger(halfToEven),
    add,
    sub: (a, b) => add(a, b ^ signBit),
    mul,
    div,
    min: arithmetic((a, b) => ({ bits: eq(a, b) ? a | b : lt(a, b) ? a : b })),
    max: arithmetic((a, b) => ({ bits: eq(a, b) ? a & b : lt(a, b) ? b : a })),
    pmin: (a, b) => ({ bits: lt(b, a) ? b : a }),
    pmax: (a, b) => ({ bits: lt(a, b) ? b : a }),
  };

  const relations: Record<string, (a: bigint, b: bigint) => boolean> = {
    eq,
    ne: (a, b) => !eq(a, b),
    lt,
    gt: (a, b) => lt(b, a),
    le: (a, b) => lt(a, b) || eq(a, b),
    ge: (a, b) => lt(b, a) || eq(a, b),
  };

  function relaxedExtremum(name: 'min' | 'max', R: number, a: bigint, b: bigint): Outcome {
    const strict = operators[name](a, b);
    const anySign = (z: bigint): Outcome => ({
      bits: z,
      admits: (other) => magnitude(other) === magnitude(z),
    });
    if (isNan(a)) return [strict, anySign(a), { bits: b }, { bits: b }][R];
    if (isNan(b)) return [strict, { bits: a }, anySign(b), { bits: a }][R];
    if (isZero(a) && isZero(b) && a !== b)
      return [strict, { bits: a }, { bits: b }, { bits: signed(name === 'min', 0n) }][R];
    return strict;
  }

  const relaxedMadd = (R: number, ...zs: bigint[]) =>
    R === 1 ? fma(...zs) : arithmetic((a, b, c) => add(mul(a, b).bits, c))(...zs);

  return {
    signBit,
    infinity,
    canonical,
    negative,
    signed,
    isNan,
    isPayloadNan,
    isInfinite,
    someNan,
    value,
    round,
    operators,
    relations,
    relaxedExtremum,
    relaxedMadd,
  };
}

export const float: Record<number, ReturnType<typeof floats>> = { 32: floats(32), 64: floats(64) };
