/**
 * The operands of `const` instructions, which scripts share.
 *
 * @module
 */
import { dim, laneType } from '../syntax/operators.js';
import type { Shape } from '../syntax/operators.js';
import { size } from '../syntax/types.js';
import type { LaneType, NumType } from '../syntax/types.js';
import { readV128, writeF32, writeF64 } from '../syntax/values.js';
import type { Num, V128 } from '../syntax/values.js';
import type { Cursor } from './cursor.js';
import { isNumber, readInteger, readNum } from './literals.js';

export const num = (p: Cursor, type: NumType): Num => p.literal(readNum(type, p.atom ?? ''), `an ${type}`);

/** A lane of a vector. One of 8 or 16 bits is an i32, in its signed interpretation. */
export function lane(p: Cursor, type: LaneType): Num {
  if (type !== 'i8' && type !== 'i16') return num(p, type);
  return { type: 'i32', value: Number(p.literal(readInteger(size(type), p.atom ?? ''), `an ${type}`)) };
}

const shapes = ['i8x16', 'i16x8', 'i32x4', 'i64x2', 'f32x4', 'f64x2'] as const;

export const shape = (p: Cursor): Shape => p.acceptAny(shapes) ?? p.unexpected('a shape such as i32x4');

/** Checks that exactly `count` literals come next, before any is read: a wrong count is the graver fault. */
export function expectLiterals(p: Cursor, count: number, wording: string, isLiteral = isNumber): void {
  const first = p.token;
  let found = 0;
  for (; p.atom !== undefined && isLiteral(p.atom); p.take()) found++;
  if (p.atom !== undefined && !p.knows(p.atom)) p.unexpected(found < count ? 'a number' : 'an instruction');
  if (found !== count) p.fail(`${wording}: expected ${count} numbers, found ${found}`, first);
  p.seek(first.start);
}

const scratch = new DataView(new ArrayBuffer(16));

/** The vector with these lanes. */
export function packLanes(sh: Shape, lanes: readonly Num[]): V128 {
  const width = 16 / dim(sh);
  lanes.forEach((c, i) => {
    if (c.type === 'f32') writeF32(scratch, i * width, c.value);
    else if (c.type === 'f64') writeF64(scratch, i * width, c.value);
    else if (c.type === 'i64') scratch.setBigInt64(i * width, c.value, true);
    else for (let k = 0; k < width; k++) scratch.setInt8(i * width + k, c.value >> (8 * k));
  });
  return readV128(scratch, 0);
}

/** A shape and its lanes. */
export function vector(p: Cursor): V128 {
  const sh = shape(p);
  expectLiterals(p, dim(sh), 'wrong number of lane literals');
  return packLanes(
    sh,
    Array.from({ length: dim(sh) }, () => lane(p, laneType(sh))),
  );
}
