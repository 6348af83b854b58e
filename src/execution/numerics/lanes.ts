/**
 * A vector seen as lanes, and lanes put together as a vector. Lane 0 is the least significant.
 *
 * @module
 */
import type { Shape } from '../../syntax/operators.js';
import { readF32, readF64, readV128, writeF32, writeF64, writeV128 } from '../../syntax/values.js';
import type { Float, Nan, V128 } from '../../syntax/values.js';

/**
 * An integer lane in its signed interpretation (a bigint if it has 64 bits), or a float.
 *
 * @syntax lane_
 */
export type Lane = number | bigint | Nan;

/** How vectors of one shape come apart into lanes of type `L`, and go together again. */
export interface Layout<L> {
  readonly split: (c: V128) => L[];
  readonly join: (cs: readonly L[]) => V128;
}

const scratch = new DataView(new ArrayBuffer(16));

/** The layout whose lanes are `bytes` long, given how one of them is read from memory and written to it. */
function inMemory<L>(
  bytes: number,
  read: (view: DataView, at: number) => L,
  write: (view: DataView, at: number, c: L) => void,
): Layout<L> {
  return {
    split(c) {
      writeV128(scratch, 0, c);
      const cs: L[] = [];
      for (let at = 0; at < 16; at += bytes) cs.push(read(scratch, at));
      return cs;
    },
    join(cs) {
      let at = 0;
      for (const c of cs) {
        write(scratch, at, c);
        at += bytes;
      }
      return readV128(scratch, 0);
    },
  };
}

const layouts = {
  i8x16: inMemory<number>(
    1,
    (view, at) => view.getInt8(at),
    (view, at, i) => view.setInt8(at, i),
  ),
  i16x8: inMemory<number>(
    2,
    (view, at) => view.getInt16(at, true),
    (view, at, i) => view.setInt16(at, i, true),
  ),
  i32x4: {
    split: (c) => [c[0], c[1], c[2], c[3]],
    join: ([i0 = 0, i1 = 0, i2 = 0, i3 = 0]) => [i0 | 0, i1 | 0, i2 | 0, i3 | 0],
  } satisfies Layout<number>,
  i64x2: inMemory<bigint>(
    8,
    (view, at) => view.getBigInt64(at, true),
    (view, at, i) => view.setBigInt64(at, i, true),
  ),
  f32x4: inMemory<Float>(4, readF32, writeF32),
  f64x2: inMemory<Float>(8, readF64, writeF64),
} as const;

/** The layout of a shape, for a caller that knows its lanes to be of type `L`. */
export const layout = <L extends Lane = Lane>(shape: Shape): Layout<L> =>
  layouts[shape] as unknown as Layout<L>; // The type of a lane follows from the shape, which is not static.

/**
 * The lanes of `c`.
 *
 * @def $lanes_
 */
export const lanes = (shape: Shape, c: V128): Lane[] => layout(shape).split(c);

/**
 * The vector with these lanes, all of them given. An integer is wrapped to the width of its lane.
 *
 * @def $inv_lanes_
 */
export const invLanes = (shape: Shape, cs: readonly Lane[]): V128 => layout(shape).join(cs);
