/**
 * The builtins on the bits of an integer, at the widths for which 3.0 has no instruction and so vdash no operator.
 *
 * @module
 */
import { integer, isInteger } from '../../spectec/numbers.js';
import type { Term } from '../../spectec/terms.js';
import { tagOf } from '../translation.js';

const bitsOf = (N: bigint, i: bigint): string => i.toString(2).padStart(Number(N), '0');

/** The result is taken modulo 2^N. */
const operators: Readonly<Record<string, (N: bigint, i: bigint, j: bigint, k: bigint) => bigint>> = {
  $iclz_: (N, i) => BigInt(`${bitsOf(N, i)}1`.indexOf('1')),
  $ictz_: (N, i) => N - BigInt(`1${bitsOf(N, i)}`.lastIndexOf('1')),
  $ipopcnt_: (N, i) => BigInt(bitsOf(N, i).replaceAll('0', '').length),
  $inot_: (_, i) => ~i,
  $iand_: (_, i, j) => i & j,
  $iandnot_: (_, i, j) => i & ~j,
  $ior_: (_, i, j) => i | j,
  $ixor_: (_, i, j) => i ^ j,
  $ishl_: (N, i, j) => i << (j % N),
  $ishr_U: (N, i, j) => i >> (j % N),
  $ishr_S: (N, i, j) => BigInt.asIntN(Number(N), i) >> (j % N),
  $irotl_: (N, i, j) => (i << (j % N)) | (i >> (N - (j % N))),
  $irotr_: (N, i, j) => (i >> (j % N)) | (i << (N - (j % N))),
  $ibitselect_: (_, i, j, k) => (i & k) | (j & ~k),
  $iavgr_U: (_, i, j) => (i + j + 1n) / 2n,
};

/** From a signed integer of M bits to the nearest of N bits. */
function narrow(M: number, N: number, sx: string | undefined, i: bigint): Term {
  const size = 1n << BigInt(N);
  const [low, high, j] = [
    sx === 'S' ? -size / 2n : 0n,
    (sx === 'S' ? size / 2n : size) - 1n,
    BigInt.asIntN(M, i),
  ];
  return integer(BigInt.asUintN(N, j < low ? low : j > high ? high : j));
}

/** A text could ask for an integer that fills the memory. */
const isWidth = (N: Term | undefined): N is number => typeof N === 'number' && N >= 1 && N <= 4096;

/** The builtin `name` for the width and the sign at the head of `args`, if it is one of these. */
export function atAnyWidth(
  name: string,
  [N, second]: readonly Term[],
): ((args: readonly Term[]) => Term | undefined) | undefined {
  const sx = tagOf(second) ?? '';
  const operator = operators[name + sx];
  if (!isWidth(N)) return undefined;
  if (name === '$narrow__' && isWidth(second))
    return ([, , sign, i]) => (isInteger(i) ? narrow(N, second, tagOf(sign), BigInt(i)) : undefined);
  if (operator === undefined) return undefined;
  return (args) => {
    const operands = args.slice(sx === '' ? 1 : 2);
    if (!operands.every(isInteger)) return undefined;
    const [i = 0n, j = 0n, k = 0n] = operands.map(BigInt);
    return i >> BigInt(N) === 0n ? integer(BigInt.asUintN(N, operator(BigInt(N), i, j, k))) : undefined;
  };
}
