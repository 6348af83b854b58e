/**
 * Numbers and vectors that lean to the edges: where signs change, widths end, and floats round or
 * stop being numbers.
 *
 * @module
 */
import type { Shape } from '../../../syntax/operators.js';
import type { NumType, VecType } from '../../../syntax/types.js';
import { f32, f32FromBits, f32ToBits, f64, f64FromBits, f64ToBits } from '../../../syntax/values.js';
import { canonicalPayload, i32, i64, nan, v128 } from '../../../syntax/values.js';
import type { Float, Num, Vec } from '../../../syntax/values.js';
import type { Random } from '../random.js';

const bits32 = [7, 8, 15, 16, 30, 31, 31, 31, 5, 24];
const bits64 = [7, 15, 31, 31, 32, 32, 53, 63, 63, 63, 6, 24];
// prettier-ignore
const floatEdges = [
  0, 0, 1, 0.5, 1.5, 2.5, 0.9999999, Infinity, 2 ** 23 + 0.5, 2 ** 24, 2 ** 31, 2 ** 31 - 128, 2 ** 31 - 1, 2 ** 31 + 1,
  2 ** 32, 2 ** 32 - 1, 2 ** 52 - 0.5, 2 ** 53, 2 ** 63, 2 ** 63 - 1024, 2 ** 64, 2 ** -149, 2 ** -126,
  2 ** 128 - 2 ** 104, Number.MIN_VALUE, 2 ** -1022, Number.MAX_VALUE,
];

function someI32(random: Random): number {
  const form = random.below(8);
  if (form < 3) return random.between(-2, 4);
  if (form < 6) return ((random.chance(0.8) ? 1 : -1) * 2 ** random.pick(bits32) + random.between(-1, 1)) | 0;
  return random.word() >> (form === 6 ? 0 : random.below(28));
}

const wide = (random: Random): bigint => (BigInt(random.word()) << 32n) | BigInt(random.word() >>> 0);

function someI64(random: Random): bigint {
  const form = random.below(8);
  if (form < 3) return BigInt(someI32(random));
  if (form > 5) return wide(random);
  return ((random.chance(0.8) ? 1n : -1n) << BigInt(random.pick(bits64))) + BigInt(random.between(-1, 1));
}

function someFloat(random: Random, N: 32 | 64): Float {
  const form = random.below(16);
  const negative = random.chance(0.4);
  if (form < 2) {
    const quiet = canonicalPayload(N);
    return nan(N, negative, random.pick([quiet, quiet, 1, quiet + 1, quiet / 2, 2 * quiet - 1]));
  }
  if (form < 4) return N === 32 ? f32FromBits(random.word()) : f64FromBits(wide(random));
  const magnitude = form < 11 ? random.pick(floatEdges) : random.below(2000) / random.pick([1, 2, 4, 10]);
  return negative ? -magnitude : magnitude;
}

const shapes: readonly Shape[] = ['i8x16', 'i16x8', 'i32x4', 'i64x2', 'f32x4', 'f64x2'];

/** A vector whose lanes, seen in `shape`, lean to the edges. */
export function someVector(random: Random, shape: Shape = random.pick(shapes)): Vec {
  if (shape === 'i64x2' || shape === 'f64x2') {
    const lane = (): bigint => (shape === 'i64x2' ? someI64(random) : f64ToBits(someFloat(random, 64)));
    const word = (n: bigint): number => Number(BigInt.asIntN(32, n));
    const [a, b] = [lane(), lane()];
    return v128([word(a), word(a >> 32n), word(b), word(b >> 32n)]);
  }
  const word = (): number => {
    if (shape === 'f32x4') return f32ToBits(f32(someFloat(random, 32)).value);
    if (shape === 'i32x4') return someI32(random);
    const width = shape === 'i8x16' ? 8 : 16;
    let packed = 0;
    for (let at = 0; at < 32; at += width) {
      const lane = random.chance(0.3) ? 2 ** (width - 1) - random.below(2) : someI32(random);
      packed |= (lane & (2 ** width - 1)) << at;
    }
    return packed;
  };
  return v128([word(), word(), word(), word()]);
}

export function someNumber(random: Random, type: NumType | VecType): Num | Vec {
  switch (type) {
    case 'i32':
      return i32(someI32(random));
    case 'i64':
      return i64(someI64(random));
    case 'f32':
      return f32(someFloat(random, 32));
    case 'f64':
      return f64(someFloat(random, 64));
    case 'v128':
      return someVector(random);
  }
}
