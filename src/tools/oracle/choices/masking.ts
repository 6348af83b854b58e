/**
 * How a program gets rid of open bits by itself. Generators of test modules compare each float with itself, and put
 * a constant in place of a NaN: wasm-smith with `select` or `v128.bitselect`, and Binaryen with an `if` on all four
 * `f32` lanes, whatever the vector's shape.
 *
 * @module
 */
import type { Allowed } from '../../../execution/choices/numeric.js';
import { exactly, lanesOf } from '../../../execution/choices/numeric-allowed.js';
import { laneType } from '../../../syntax/operators.js';
import { size } from '../../../syntax/types.js';
import { isOpenByte } from './taint.js';
import type { Computation, Operand } from './taint.js';

/** The bits of an integer or a vector that every engine has set, and those that every engine has clear. */
interface Known {
  readonly ones: bigint;
  readonly zeros: bigint;
}

const allOnes = (N: number): bigint => (1n << BigInt(N)) - 1n;

function knownBits({ value: c, taint }: Operand): Known {
  if (taint !== undefined && taint.allowed === undefined) return { ones: 0n, zeros: 0n };
  const N = size(c.type);
  const bits =
    c.type === 'v128'
      ? c.value.reduceRight((high, word) => (high << 32n) | BigInt(word >>> 0), 0n)
      : BigInt(c.type === 'i32' || c.type === 'i64' ? c.value : 0);
  let certain = allOnes(N);
  for (let k = 0; taint !== undefined && k < N / 8; k++)
    if (isOpenByte(taint, k)) certain ^= 0xffn << BigInt(8 * k);
  return { ones: bits & certain, zeros: ~bits & certain };
}

const not = ({ ones, zeros }: Known): Known => ({ ones: zeros, zeros: ones });
const and = (a: Known, b: Known): Known => ({ ones: a.ones & b.ones, zeros: a.zeros | b.zeros });
const or = (a: Known, b: Known): Known => not(and(not(a), not(b)));

const bitwise: Readonly<Record<string, (a: Known, b: Known, c: Known) => Known>> = {
  and,
  or,
  andnot: (a, b) => and(a, not(b)),
  bitselect: (a, b, mask) => or(and(a, mask), and(b, not(mask))),
};

/** Whether the bits that are certain decide the result, whatever the open ones are. */
export function isMasked(instr: Computation, operands: readonly Operand[]): boolean {
  const combine = 'operator' in instr ? bitwise[instr.operator] : undefined;
  if (combine === undefined && instr.op !== 'vtestop' && instr.op !== 'vvtestop') return false;
  const known = operands.map(knownBits);
  const [a, b = a, c = a] = known as [Known, ...Known[]]; // Each of these instructions has an operand.
  if (instr.op === 'vtestop') {
    const N = size(laneType(instr.shape));
    for (let at = 0; at < 128; at += N)
      if (BigInt.asUintN(N, a.zeros >> BigInt(at)) === allOnes(N)) return true;
    return false;
  }
  if (combine === undefined) return a.ones !== 0n;
  const { ones, zeros } = combine(a, b, c);
  return (ones | zeros) === allOnes(size(operands[0]!.value.type));
}

/**
 * A vector whose open lanes are `f64` NaNs, as one of `f32` lanes. The upper half of such a NaN is an arithmetic NaN
 * itself, and the lower half is zero if it is canonical.
 */
export function asSingles(operand: Operand): Operand {
  const { value, taint } = operand;
  const doubles = taint?.allowed?.shape === 'f64x2' ? taint.allowed.lanes : undefined;
  if (taint === undefined || !doubles?.every(({ kind }) => kind === 'exactly' || kind.startsWith('nan:')))
    return operand;
  const lanes = lanesOf('f32x4', value).map((c, k): Allowed => {
    const { kind } = doubles[k >> 1]!;
    if (kind === 'exactly') return exactly(c);
    if (k % 2 === 1) return { kind: 'nan:arithmetic' };
    return kind === 'nan:canonical' ? exactly(0) : { kind: 'anything' };
  });
  return { value, taint: { ...taint, allowed: { type: 'f32', shape: 'f32x4', lanes, variants: [lanes] } } };
}
