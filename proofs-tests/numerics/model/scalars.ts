/**
 * Operators on numbers and lanes, by name. An operand is its bit pattern, as a natural number.
 */
import { float } from './floats.js';
import type { Outcome } from './floats.js';

/** The type of a number or a lane. */
export interface Kind {
  readonly isFloat: boolean;
  readonly N: number;
}

export const modulo = (N: number, i: bigint) =>
  ((i % (1n << BigInt(N))) + (1n << BigInt(N))) % (1n << BigInt(N));

/** The integer that N bits stand for. */
export const interpret = (N: number, sx: string, bits: bigint) =>
  sx === 's' && bits >= 1n << BigInt(N - 1) ? bits - (1n << BigInt(N)) : bits;

export function saturate(N: number, sx: string, i: bigint) {
  const least = sx === 's' ? -(1n << BigInt(N - 1)) : 0n;
  const greatest = least + (1n << BigInt(N)) - 1n;
  return i < least ? least : i > greatest ? greatest : i;
}

/** `div_s` as `div` and `s`. An operator without a sign reads its operands as signed. */
export function withSign(name: string): [stem: string, sx: string] {
  const [, stem, sx = 's'] = /^(.*?)(?:_([su]))?$/.exec(name)!;
  return [stem, sx];
}

/** Whether the relation holds, or nothing if `name` is not a relation. */
export function relation({ isFloat, N }: Kind, name: string, [x, y = 0n]: bigint[]): boolean | undefined {
  if (isFloat) return float[N].relations[name]?.(x, y);
  const [stem, sx] = withSign(name);
  const [a, b] = [interpret(N, sx, x), interpret(N, sx, y)];
  return { eqz: a === 0n, eq: a === b, ne: a !== b, lt: a < b, gt: a > b, le: a <= b, ge: a >= b }[stem];
}

/** The exact result of an integer operator, before it is wrapped; nothing for a trap. */
function integer(N: number, name: string, patterns: bigint[], R: number): bigint | undefined {
  const [stem, sx] = withSign(name);
  const [a, b, c] = patterns.map((bits) => interpret(N, sx, bits));
  const digits = patterns[0].toString(2).padStart(N, '0');
  const count = () => Number(patterns[1] % BigInt(N));
  const rotated = (k: number) => BigInt(`0b${digits.slice(k)}${digits.slice(0, k)}`);
  const select = (mask: bigint) => b ^ ((a ^ b) & mask);
  const q15 = () => (a * b + 2n ** 14n) >> 15n;
  const operators: Record<string, () => bigint | undefined> = {
    clz: () => BigInt(/^0*/.exec(digits)![0].length),
    ctz: () => BigInt(/0*$/.exec(digits)![0].length),
    popcnt: () => BigInt(digits.replaceAll('0', '').length),
    extend8: () => interpret(8, sx, modulo(8, a)),
    extend16: () => interpret(16, sx, modulo(16, a)),
    extend32: () => interpret(32, sx, modulo(32, a)),
    abs: () => (a < 0n ? -a : a),
    neg: () => -a,
    not: () => -a - 1n,
    add: () => a + b,
    sub: () => a - b,
    mul: () => a * b,
    div: () => (b === 0n || saturate(N, sx, a / b) !== a / b ? undefined : a / b),
    rem: () => (b === 0n ? undefined : a - b * (a / b)),
    and: () => a & b,
    andnot: () => a - (a & b),
    or: () => a | b,
    xor: () => a ^ b,
    shl: () => a * 2n ** BigInt(count()),
    shr: () => a >> BigInt(count()),
    rotl: () => rotated(count()),
    rotr: () => rotated(N - count()),
    min: () => (a < b ? a : b),
    max: () => (a < b ? b : a),
    add_sat: () => saturate(N, sx, a + b),
    sub_sat: () => saturate(N, sx, a - b),
    avgr: () => (a + b + 1n) / 2n,
    q15mulr_sat: () => saturate(N, sx, q15()),
    relaxed_q15mulr: () => (R === 0 ? saturate(N, sx, q15()) : q15()),
    bitselect: () => select(c),
    relaxed_laneselect: () => (R === 0 ? select(c) : c < 0n ? a : b),
  };
  return operators[stem]();
}

/** An operator whose operands and result have one type. `R` is its relaxed parameter. */
export function operator(
  { isFloat, N }: Kind,
  name: string,
  operands: bigint[],
  R: number,
): Outcome | undefined {
  if (!isFloat) {
    const i = integer(N, name, operands, R);
    return i === undefined ? undefined : { bits: modulo(N, i) };
  }
  const F = float[N];
  const [a, b, c] = operands;
  if (name === 'relaxed_min') return F.relaxedExtremum('min', R, a, b);
  if (name === 'relaxed_max') return F.relaxedExtremum('max', R, a, b);
  if (name === 'relaxed_madd') return F.relaxedMadd(R, a, b, c);
  if (name === 'relaxed_nmadd') return F.relaxedMadd(R, a ^ F.signBit, b, c);
  return F.operators[name](...operands);
}

export function conversion(from: Kind, to: Kind, name: string, x: bigint, R: number): Outcome | undefined {
  const [stem, sx] = withSign(name);
  const [F, G] = [float[from.N], float[to.N]];
  if (stem === 'reinterpret') return { bits: x };
  if (!from.isFloat) {
    const i = interpret(from.N, sx, x);
    return to.isFloat ? G.round([i, 1n]) : { bits: modulo(to.N, i) };
  }
  const [n, d] = F.value(x);
  if (to.isFloat) {
    if (F.isNan(x)) return G.someNan(F.isPayloadNan(x));
    return F.isInfinite(x) ? { bits: G.signed(F.negative(x), G.infinity) } : G.round([n, d], F.negative(x));
  }
  const clamped = F.isNan(x) ? 0n : saturate(to.N, sx, n / d);
  const bits = modulo(to.N, clamped);
  if (!F.isNan(x) && clamped === n / d) return { bits };
  if (stem === 'trunc') return undefined;
  return stem === 'relaxed_trunc' && R > 0 ? { bits, admits: () => true } : { bits };
}
