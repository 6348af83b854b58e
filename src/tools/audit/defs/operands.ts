/**
 * Operands for the numeric defs: the values at which operators turn, in every pair.
 *
 * @module
 */
import { laneType } from '../../../syntax/operators.js';
import type { Shape } from '../../../syntax/operators.js';
import { size } from '../../../syntax/types.js';
import type { LaneType } from '../../../syntax/types.js';
import { canonicalPayload, nan } from '../../../syntax/values.js';
import { invLanes } from '../../../execution/numerics/lanes.js';
import type { Lane } from '../../../execution/numerics/lanes.js';
import { lane_ } from '../../bridge/numerics.js';
import { v128 } from '../../bridge/values.js';
import type { Random } from '../../generator/random.js';
import { integer } from '../../spectec/numbers.js';
import type { Term } from '../../spectec/terms.js';

/** The least and greatest come first. */
function integers(N: number): Term[] {
  const half = 1n << BigInt(N - 1);
  const [root, pattern] = [1n << BigInt(N / 2), 0x0123456789ab8dcfn];
  const all = [
    half,
    half - 1n,
    -1n,
    0n,
    1n,
    2n,
    7n,
    -2n,
    -7n,
    half + 1n,
    BigInt(N),
    BigInt(N - 1),
    root,
    root - 1n,
    -root / 2n - 1n,
    pattern,
  ];
  return [...new Set(all.map((i) => integer(BigInt.asUintN(N, i))))];
}

function floats(N: 32 | 64): Term[] {
  const [least, greatest] =
    N === 32 ? [2 ** -149, 3.4028234663852886e38] : [Number.MIN_VALUE, Number.MAX_VALUE];
  const numbers = [
    greatest,
    -Infinity,
    NaN,
    0,
    -0,
    1,
    -1.5,
    2.5,
    -0.25,
    0.1,
    0.75,
    least,
    Infinity,
    2 ** 31,
    -(2 ** 31),
    2 ** 32,
    2 ** 63,
    2 ** 64,
  ];
  const all = [
    ...numbers.map((z) => (N === 32 ? Math.fround(z) : z)),
    nan(N, true, canonicalPayload(N)),
    nan(N, false, 5),
  ];
  return all.map(lane_(`f${N}`).to);
}

export const numbersOf = (type: LaneType): Term[] =>
  type === 'f32' || type === 'f64' ? floats(size(type)) : integers(size(type));

/** Every operand, or every pair of them, with a third at random. */
export function tuples(operands: readonly Term[], arity: number, random: Random): Term[][] {
  if (arity === 1) return operands.map((c) => [c]);
  return operands.flatMap((c1) => operands.map((c2) => [c1, c2, random.pick(operands)].slice(0, arity)));
}

/** Vectors in whose lanes all those tuples occur, and vectors with one extreme in every lane, which make sums overflow. */
export function vectorTuples(shape: Shape, arity: number, random: Random): Term[][] {
  const type = laneType(shape);
  const [operands, count] = [numbersOf(type), 128 / size(type)];
  const rounds = arity === 1 ? 3 : 1;
  const mixed = Array.from({ length: rounds }, () => random.shuffled(tuples(operands, arity, random))).flat();
  const lanes = [
    ...tuples(operands.slice(0, 3), arity, random).flatMap((each) => Array<Term[]>(count).fill(each)),
    ...mixed,
  ];
  const vector = (first: number, place: number): Term =>
    // `lane_` gives the lanes of this shape.
    v128.to(
      invLanes(
        shape,
        Array.from(
          { length: count },
          (_, k) => lane_(type).from(lanes[(first + k) % lanes.length]![place]!) as Lane,
        ),
      ),
    );
  return Array.from({ length: Math.ceil(lanes.length / count) }, (_, i) =>
    Array.from({ length: arity }, (_, place) => vector(i * count, place)),
  );
}
