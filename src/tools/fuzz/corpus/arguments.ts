/**
 * The arguments with which a function that vdash knows nothing about is called.
 *
 * @module
 */
import { invLanes } from '../../../execution/numerics/lanes.js';
import { isRefType } from '../../../syntax/types.js';
import type { ResultType, ValType } from '../../../syntax/types.js';
import { canonicalPayload, f32, f64, i32, i64, nan, v128 } from '../../../syntax/values.js';
import type { Float } from '../../../syntax/values.js';
import type { Argument } from '../../generator/program.js';
import type { Random } from '../../generator/random.js';
import { hierarchyOf } from '../../script/patterns.js';

/** In each list the most telling come first, since a function of many parameters gets every combination of only those. */
function integers(N: bigint): bigint[] {
  const top = 1n << (N - 1n);
  const narrower = [7n, 15n, 31n]
    .filter((n) => n < N - 1n)
    .flatMap((n) => [1n << n, (2n << n) - 1n, 2n << n]);
  return [0n, -1n, top, 1n, top - 1n, 2n, N, N - 1n, -2n, 7n, ...narrower, 65532n, 0x0123456789abcdefn];
}

function floats(N: 32 | 64): Float[] {
  const [least, most, whole] =
    N === 32 ? [2 ** -149, 2 ** 128 - 2 ** 104, 2 ** 23] : [Number.MIN_VALUE, Number.MAX_VALUE, 2 ** 52];
  // prettier-ignore
  return [
    0, -0, nan(N, false, canonicalPayload(N)), 1, Infinity, -1, -Infinity, 0.5, -0.5, 2.5, 1.5, 0.1, least, most,
    2 ** 31, -(2 ** 31), 2 ** 32, 2 ** 63, 2 ** 64, whole - 0.5, nan(N, true, 1),
  ];
}

const numbers: Record<string, readonly Argument[]> = {
  i32: integers(32n).map((n) => i32(Number(BigInt.asIntN(32, n)))),
  i64: integers(64n).map(i64),
  f32: floats(32).map(f32),
  f64: floats(64).map(f64),
  v128: [
    ...[0, -1, 0x80808080, 0x80008000, 0x80000000, 0x7f7f7f7f, 0x7fff7fff, 0x7fffffff, 0x01010101].map((n) =>
      v128([n | 0, n | 0, n | 0, n | 0]),
    ),
    v128([0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c]),
    v128(invLanes('i64x2', [-(2n ** 63n), 2n ** 63n - 1n])),
    v128(invLanes('f32x4', [-0, 2.5, Infinity, nan(32, false, canonicalPayload(32))])),
    v128(invLanes('f32x4', [-1.5, 2 ** 31, 2 ** -149, 1])),
    v128(invLanes('f64x2', [-0.5, 2 ** 32])),
    v128(invLanes('f64x2', [nan(64, false, canonicalPayload(64)), -Infinity])),
  ],
};

/** The values at the edges of a closed type. A caller can make no reference but null and its own. */
function edgesOf(t: ValType): readonly Argument[] {
  if (!isRefType(t)) return numbers[t] ?? [];
  const own = t.heap === 'extern' ? [0, 1].map((id) => ({ type: 'extern', id }) as const) : [];
  return t.nullable ? [{ type: 'null', heap: hierarchyOf(t) }, ...own] : own;
}

const countOf = (lists: readonly (readonly unknown[])[]): number =>
  lists.reduce((n, { length }) => n * length, 1);

const combinations = <T>(lists: readonly (readonly T[])[]): T[][] =>
  lists.reduce<T[][]>((heads, list) => heads.flatMap((head) => list.map((each) => [...head, each])), [[]]);

/**
 * At most `most` lists of arguments: every combination of edge values if there is room. Otherwise half are the
 * combinations of the first few, and the others give each parameter its further values in a random order.
 */
export function argumentsFor(params: ResultType, most: number, random: Random): Argument[][] {
  const edges = params.map(edgesOf);
  if (edges.some(({ length }) => length === 0)) return [];
  if (countOf(edges) <= most) return combinations(edges);
  const first = (count: number): (readonly Argument[])[] => edges.map((list) => list.slice(0, count));
  let count = 1;
  while (countOf(first(count + 1)) <= most / 2) count++;
  const lists = combinations(first(count));
  const decks = edges.map((list) => list.slice(count));
  while (lists.length < most)
    lists.push(
      decks.map((deck, i) => {
        if (deck.length === 0) deck.push(...edges[i]!);
        return deck.splice(random.below(deck.length), 1)[0]!;
      }),
    );
  return lists;
}
