/**
 * The builtins that rearrange bits: numbers as lists of bits, bytes and lanes, and integers at another width.
 * They work at any width, on the text's own unsigned integers.
 *
 * @module
 */
import { f32FromBits, f32ToBits, f64FromBits, f64ToBits } from '../../../syntax/values.js';
import { integer, isInteger } from '../../spectec/numbers.js';
import { Case } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { argsOf, elementsOf, refuse, tagOf } from '../translation.js';
import type { Translation } from '../translation.js';
import { f32, f64, i32, i64, nat } from '../values.js';

type Natural = number | bigint;

/** An N-bit integer. */
const within = (N: number, t: Term): Natural =>
  isInteger(t) && t >= 0 && (typeof t === 'number' ? t < 2 ** N : t >> BigInt(N) === 0n)
    ? t
    : refuse(`i${N}`, t);

/** The digits of `i` in base 2^`width`, least significant first. */
function digits(N: number, width: number, t: Term): Natural[] {
  let i = within(N, t);
  if (N % width !== 0) refuse(`i${N}`, t);
  const all: Natural[] = [];
  for (const base = 2 ** width; all.length * width < N;) {
    const digit = typeof i === 'number' ? i % base : integer(BigInt.asUintN(width, i));
    i = typeof i === 'number' ? Math.floor(i / base) : integer(i >> BigInt(width));
    all.push(digit);
  }
  return all;
}

function fromDigits(N: number, width: number, all: readonly Term[]): Natural {
  if (all.length * width !== N) refuse(`i${N}`, all);
  if (N <= 53) return all.reduceRight<number>((i, digit) => i * 2 ** width + Number(within(width, digit)), 0);
  return integer(
    all.reduceRight<bigint>((i, digit) => (i << BigInt(width)) | BigInt(within(width, digit)), 0n),
  );
}

/** The numbers of one type, as the integers that have their bits. */
interface Layout extends Translation<Term> {
  readonly N: number;
}

const same = (t: Term): Term => t;
const integers = (N: number): Layout => ({ N, to: same, from: same });
const layouts = new Map<string | undefined, Layout>([
  ...[8, 16, 32, 64].map((N) => [`I${N}`, integers(N)] as const),
  ['V128', integers(128)],
  [
    'F32',
    { N: 32, to: (z) => i32.to(f32ToBits(f32.from(z))), from: (i) => f32.to(f32FromBits(i32.from(i))) },
  ],
  [
    'F64',
    { N: 64, to: (z) => i64.to(f64ToBits(f64.from(z))), from: (i) => f64.to(f64FromBits(i64.from(i))) },
  ],
]);

const ofType = (t: Term): Layout => layouts.get(tagOf(t)) ?? refuse('number type', t);
const ofInteger = (N: Term): Layout => integers(nat.from(N));
const ofFloat = (N: Term): Layout => layouts.get(`F${nat.from(N)}`) ?? refuse('float width', N);

type Binary = (a: Term, b: Term) => Term;

/** A builtin that splits a number into digits, and its inverse. Bits go from the top, and bytes from the bottom. */
function splitting(name: string, layoutOf: (t: Term) => Layout, width: 1 | 8): Record<string, Binary> {
  const ordered = (all: readonly Term[]): readonly Term[] => (width === 1 ? all.toReversed() : all);
  return {
    [`$${name}`](type, c) {
      const { N, to } = layoutOf(type);
      return ordered(digits(N, width, to(c)));
    },
    [`$inv_${name}`](type, all) {
      const { N, from } = layoutOf(type);
      return from(fromDigits(N, width, ordered(elementsOf(all))));
    },
  };
}

function laneLayout(shape: Term): Layout {
  const [type, M] = argsOf(shape, 'X', 2);
  const layout = ofType(type!);
  return M === 128 / layout.N ? layout : refuse('shape', shape);
}

export const bitBuiltins: Readonly<Record<string, (...args: Term[]) => Term | undefined>> = {
  ...splitting('ibits_', ofInteger, 1),
  ...splitting('fbits_', ofFloat, 1),
  ...splitting('ibytes_', ofInteger, 8),
  ...splitting('fbytes_', ofFloat, 8),
  ...splitting('nbytes_', ofType, 8),
  ...splitting('vbytes_', ofType, 8),
  ...splitting('zbytes_', ofType, 8),
  ...splitting('cbytes_', ofType, 8),

  $lanes_(shape, c) {
    const { N, from } = laneLayout(shape);
    return digits(128, N, c).map(from);
  },
  $inv_lanes_(shape, cs) {
    const { N, to } = laneLayout(shape);
    return fromDigits(128, N, elementsOf(cs).map(to));
  },

  $irev_: (N, i) => fromDigits(nat.from(N), 1, digits(nat.from(N), 1, i).reverse()),
  $wrap__(M, N, t) {
    const i = within(nat.from(M), t);
    return typeof i === 'number' ? i % 2 ** nat.from(N) : integer(BigInt.asUintN(nat.from(N), i));
  },
  $extend__(from, to, sx, t) {
    const [M, N] = [nat.from(from), nat.from(to)];
    const i = within(M, t);
    if (M > N || !(sx instanceof Case)) return undefined;
    if (sx.tag === 'U' || i < 2 ** (M - 1)) return i;
    return N <= 53 ? Number(i) + (2 ** N - 2 ** M) : integer(BigInt.asUintN(N, BigInt.asIntN(M, BigInt(i))));
  },
};
