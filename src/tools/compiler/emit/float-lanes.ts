/**
 * The operators on vectors of floats, and the conversions between shapes. A relaxed operator does what the
 * deterministic profile says.
 *
 * @module
 */
import type { InstrOf } from '../../../syntax/instructions.js';
import { dim } from '../../../syntax/operators.js';
import type {
  FloatBinop,
  FloatRelop,
  FloatShape,
  FloatUnop,
  VBinOperator,
} from '../../../syntax/operators.js';
import type { Emitter } from './emitter.js';
import { floatBinary, floatRelation, floatUnary } from './floats.js';
import type { FloatType } from './floats.js';
import { maskOf, sxOf } from './integer-lanes.js';
import { extend, isFloatShape, packFloats, times, widthOf } from './lanes.js';
import type { Vector } from './lanes.js';
import { unsigned, vectorOf } from './words.js';
import type { Words } from './words.js';

const typeOf = (shape: FloatShape): FloatType => (shape === 'f32x4' ? 'f32' : 'f64');

const compute = (e: Emitter, shape: FloatShape, lane: (type: FloatType, i: number) => string): Words =>
  packFloats(
    e,
    shape,
    times(dim(shape), (i) => lane(typeOf(shape), i)),
  );

export function floatLanesUnary(e: Emitter, shape: FloatShape, operator: FloatUnop, c: Vector): Words {
  if (operator !== 'abs' && operator !== 'neg')
    return compute(e, shape, (type, i) => floatUnary[operator](e, type, c.float(shape, i)));
  const onSign = operator === 'abs' ? '&2147483647' : '^-2147483648';
  return vectorOf((k) => (shape === 'f64x2' && k % 2 === 0 ? c.word(k) : `(${c.word(k)}${onSign})`));
}

export function floatLanesRelation(
  e: Emitter,
  shape: FloatShape,
  operator: FloatRelop,
  a: Vector,
  b: Vector,
): Words {
  const masks = times(dim(shape), (i) =>
    e.hold(maskOf(floatRelation(operator, a.float(shape, i), b.float(shape, i)))),
  );
  return vectorOf((k) => masks[shape === 'f32x4' ? k : k >> 1]!);
}

/** The bits of `a` where those of the mask are set, and otherwise those of `b`. */
export const bitselect = (a: Vector, b: Vector, mask: (k: number) => string): Words =>
  vectorOf((k) => `((${a.word(k)}^${b.atom(k)})&${mask(k)}^${b.atom(k)})`);

export function floatLanesBinary(
  e: Emitter,
  shape: FloatShape,
  operator: VBinOperator,
  a: Vector,
  b: Vector,
): Words {
  if (operator === 'pmin' || operator === 'pmax') {
    // Each operand is both compared and chosen from.
    for (const c of [a, b]) times(4, (k) => c.atom(k));
    const mask = floatLanesRelation(e, shape, operator === 'pmin' ? 'lt' : 'gt', b, a);
    return bitselect(b, a, (k) => mask[k]!);
  }
  // Validation has matched the operator with the shape.
  const scalar = floatBinary[operator.replace('relaxed_', '') as FloatBinop];
  return compute(e, shape, (type, i) => scalar(e, type, a.float(shape, i), b.float(shape, i)));
}

/** The product is rounded before it is added or subtracted. */
export const multiplyAdd = (
  e: Emitter,
  shape: FloatShape,
  by: 'add' | 'sub',
  a: Vector,
  b: Vector,
  c: Vector,
): Words =>
  compute(e, shape, (type, i) =>
    floatBinary[by](
      e,
      type,
      c.float(shape, i),
      floatBinary.mul(e, type, a.float(shape, i), b.float(shape, i)),
    ),
  );

export function convertLanes(e: Emitter, { shape, from, operator }: InstrOf<'vcvtop'>, c: Vector): Words {
  const [sx, count] = [sxOf(operator), Math.min(dim(shape), dim(from))];
  if (isFloatShape(shape)) {
    const integer = (i: number): string => (sx === 's' ? c.word(i) : unsigned(c.word(i)));
    const lanes = times(count, (i) => (isFloatShape(from) ? c.float(from, i) : integer(i)));
    return packFloats(
      e,
      shape,
      lanes.map((z) => (shape === 'f32x4' ? e.call('fround', z) : `+${z}`)),
    );
  }
  if (!isFloatShape(from)) return extend(e, c, widthOf(from), operator.includes('high') ? count : 0, sx);
  return vectorOf((i) =>
    i < count ? e.call(sx === 's' ? 'i32TruncSatS' : 'i32TruncSatU', c.float(from, i)) : '0',
  );
}
