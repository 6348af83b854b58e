/**
 * The lanes of a vector, as expressions on its four words.
 *
 * @module
 */
import { laneType } from '../../../syntax/operators.js';
import type { FloatShape, Shape, Sx } from '../../../syntax/operators.js';
import { size } from '../../../syntax/types.js';
import type { Emitter } from './emitter.js';
import { i32Binary } from './i32.js';
import { signExtended } from './i64.js';
import { literal, vectorOf } from './words.js';
import type { Pair, Words } from './words.js';

export const widthOf = (shape: Shape): number => size(laneType(shape));

export const isFloatShape = (shape: Shape): shape is FloatShape => shape === 'f32x4' || shape === 'f64x2';

export const times = <T>(n: number, f: (i: number) => T): T[] => Array.from({ length: n }, (_, i) => f(i));

/** A vector operand. A word that is not asked for is never computed. */
export class Vector {
  readonly #e: Emitter;
  readonly #words: string[];

  constructor(e: Emitter, words: readonly string[] = e.popWords()) {
    this.#e = e;
    this.#words = [...words];
  }

  /** Word `k`, to be used once. */
  word(k: number): string {
    return this.#words[k]!;
  }

  /** Word `k` in a form that may be repeated. */
  atom(k: number): string {
    return (this.#words[k] = this.#e.atom(this.word(k)));
  }

  /** Lane `i` of 64 bits. */
  pair(i: number): Pair {
    return [this.word(2 * i), this.word(2 * i + 1)];
  }

  /** Lane `i` of at most 32 bits, extended to an int32. */
  lane(bits: number, i: number, sx: Sx): string {
    const [word, bit] = [this.atom((i * bits) >> 5), (i * bits) & 31];
    if (bits === 32) return word;
    if (bit + bits === 32) return `(${word}${sx === 's' ? '>>' : '>>>'}${bit})`;
    if (sx === 's') return `(${word}<<${32 - bits - bit}>>${32 - bits})`;
    return `(${bit === 0 ? word : `${word}>>${bit}`}&${2 ** bits - 1})`;
  }

  /** Lane `i` of a float shape, for an operator to which one NaN is like another. */
  float(shape: FloatShape, i: number): string {
    const computed = computedLane.exec(this.word(shape === 'f32x4' ? i : 2 * i));
    if (shape === 'f32x4') return computed?.[1] ?? this.#e.call('f32OfLane', this.word(i));
    const [low, high] = this.pair(i);
    const z = computed?.[2];
    return z !== undefined && high === `f64Word(${z},4)` ? z : this.#e.call('f64FromWords', low, high);
  }
}

/** What `packFloats` makes. A float that goes from one operator to the next is never turned into bits. */
const computedLane = /^\((t\d+)===\1\?laneOfF32\(\1\):\d+\)$|^f64Word\((t\d+),0\)$/;

/** Evaluates lanes that are results of arithmetic, and gives their words. The rest of the vector is zero. */
export function packFloats(e: Emitter, shape: FloatShape, lanes: readonly string[]): Words {
  const words = lanes.flatMap((lane) => {
    const z = e.hold(lane);
    return shape === 'f32x4'
      ? `(${z}===${z}?${e.call('laneOfF32', z)}:${0x7fc00000})`
      : [e.call('f64Word', z, 0), e.call('f64Word', z, 4)];
  });
  return vectorOf((k) => words[k] ?? '0');
}

/** The vector whose lane `i` has the low bits of `lane(i)`. */
export function packLanes(bits: number, lane: (i: number) => string): Words {
  if (bits === 32) return vectorOf(lane);
  const placed = (i: number, bit: number): string =>
    bit === 0
      ? `${lane(i)}&${2 ** bits - 1}`
      : `${bit + bits === 32 ? lane(i) : `(${lane(i)}&${2 ** bits - 1})`}<<${bit}`;
  return vectorOf((k) => `(${times(32 / bits, (j) => placed((32 / bits) * k + j, j * bits)).join('|')})`);
}

/** The vector of two lanes of 64 bits. */
export const packPairs = (lane: (i: number) => Pair): Words => [...lane(0), ...lane(1)];

export const widened = (e: Emitter, word: string, sx: Sx): Pair =>
  sx === 's' ? signExtended(e, word) : [word, '0'];

/** The lanes of `bits` from the `first` on, each made twice as wide. */
export function extend(e: Emitter, c: Vector, bits: number, first: number, sx: Sx): Words {
  if (bits === 32) return packPairs((i) => widened(e, c.word(first + i), sx));
  return packLanes(2 * bits, (i) => c.lane(bits, first + i, sx));
}

/** The vector in whose every lane are these low bits, or these two words. */
export function splat(e: Emitter, bits: number, lane: Words): Words {
  const filled =
    bits < 32 ? e.call('imul', `${lane[0]}&${2 ** bits - 1}`, bits === 8 ? 0x01010101 : 0x10001) : '';
  const words = (bits < 32 ? [filled] : lane).map((word) => e.atom(word));
  return vectorOf((k) => words[k % words.length]!);
}

/** The vector `c` with these low bits, or these two words, in lane `i`. */
export function replaceLane(c: Vector, bits: number, i: number, lane: Words): Words {
  const [at, bit] = [(i * bits) >> 5, (i * bits) & 31];
  const mask = (2 ** bits - 1) << bit;
  const replaced =
    bits < 32 ? [`(${c.word(at)}&${literal(~mask)}|${lane[0]}<<${bit}&${literal(mask)})`] : lane;
  return vectorOf((k) => replaced[k - at] ?? c.word(k));
}

/** Bytes that come from one word and move by the same distance are taken together. */
export function shuffle(e: Emitter, c: Vector, indices: readonly number[]): Words {
  return vectorOf((k) => {
    const moves = new Map<string, { from: number; by: number; mask: number }>();
    indices.slice(4 * k, 4 * k + 4).forEach((index, j) => {
      const [from, by] = [index >> 2, 8 * (j - (index & 3))];
      const mask = (moves.get(`${from} ${by}`)?.mask ?? 0) | (0xff << (8 * j));
      moves.set(`${from} ${by}`, { from, by, mask });
    });
    const parts = [...moves.values()].map(({ from, by, mask }) => {
      const word = c.atom(from);
      const moved = by === 0 || word === '0' ? word : by > 0 ? `(${word}<<${by})` : `(${word}>>>${-by})`;
      return mask === (by < 0 ? -1 >>> -by : -1 << by) ? moved : i32Binary.and(e, moved, literal(mask));
    });
    return parts.reduce((a, b) => i32Binary.or(e, a, b));
  });
}
