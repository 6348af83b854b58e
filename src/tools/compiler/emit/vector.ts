/**
 * Translation of the vector instructions. A vector is four words, so none of them allocates.
 *
 * Validation has matched each operator with its shape, which is what the casts in this file say.
 *
 * @module
 */
import type { VectorInstr } from '../../../syntax/instructions.js';
import type { FloatRelop, FloatUnop, IntRelop, Shape } from '../../../syntax/operators.js';
import type { Emitter } from './emitter.js';
import {
  bitselect,
  convertLanes,
  floatLanesBinary,
  floatLanesRelation,
  floatLanesUnary,
  multiplyAdd,
} from './float-lanes.js';
import { i32Binary } from './i32.js';
import {
  addPairs,
  allTrue,
  bitmask,
  integerBinary,
  integerRelation,
  integerUnary,
  multiplyWide,
  narrow,
  shiftLanes,
  sxOf,
} from './integer-lanes.js';
import { isFloatShape, replaceLane, shuffle, splat, times, Vector, widthOf } from './lanes.js';
import type { Translators } from './translators.js';
import { literal, vectorOf } from './words.js';
import type { Words } from './words.js';

/** The translator that gives `f` the vectors on top of the stack, the deepest first, and pushes its result. */
const onVectors =
  <Instr>(count: number, f: (e: Emitter, instr: Instr, a: Vector, b: Vector, c: Vector) => Words) =>
  (e: Emitter, instr: Instr): void => {
    const [a, b = a, c = a] = e.popMany(count).map((words) => new Vector(e, words));
    e.push(...f(e, instr, a!, b!, c!));
  };

/** The two vectors on top of the stack, as one of eight words. */
const popBoth = (e: Emitter): Vector => new Vector(e, e.popMany(2).flat());

/** Pops a lane's operand as the words that hold its bits. */
function popLaneBits(e: Emitter, shape: Shape): Words {
  if (shape === 'f32x4') return [e.call('f32ToBits', e.pop())];
  if (shape !== 'f64x2') return e.popWords();
  const z = e.popAtom();
  return [e.call('f64Word', z, 0), e.call('f64Word', z, 4)];
}

export const translators: Translators<VectorInstr> = {
  vconst: (e, { value }) => e.push(...vectorOf((k) => literal(value[k]!))),
  vvunop: onVectors(1, (_e, _instr, c) => vectorOf((k) => `(~${c.word(k)})`)),
  vvbinop: onVectors(2, (e, { operator }, a, b) =>
    vectorOf((k) =>
      operator === 'andnot' ? `(${a.word(k)}&~${b.word(k)})` : i32Binary[operator](e, a.word(k), b.word(k)),
    ),
  ),
  vvternop: onVectors(3, (_e, _instr, a, b, mask) => bitselect(a, b, (k) => mask.word(k))),
  vvtestop: (e) => e.pushTest(`(${e.popWords().join('|')})!==0`),
  vunop: onVectors(1, (e, { shape, operator }, c) =>
    isFloatShape(shape)
      ? floatLanesUnary(e, shape, operator as FloatUnop, c)
      : integerUnary(e, shape, operator, c),
  ),
  vbinop: onVectors(2, (e, { shape, operator }, a, b) =>
    isFloatShape(shape)
      ? floatLanesBinary(e, shape, operator, a, b)
      : integerBinary(e, shape, operator, a, b),
  ),
  vternop: onVectors(3, (e, { shape, operator }, a, b, c) =>
    isFloatShape(shape)
      ? multiplyAdd(e, shape, operator === 'relaxed_madd' ? 'add' : 'sub', a, b, c)
      : bitselect(a, b, (k) => c.word(k)),
  ),
  vtestop: (e, { shape }) => e.pushTest(allTrue(e, shape, new Vector(e))),
  vrelop: onVectors(2, (e, { shape, operator }, a, b) =>
    isFloatShape(shape)
      ? floatLanesRelation(e, shape, operator as FloatRelop, a, b)
      : integerRelation(e, shape, operator as IntRelop, a, b),
  ),
  vshiftop: (e, { shape, operator }) => e.push(...shiftLanes(e, shape, operator)),
  vbitmask: (e, { shape }) => e.push(bitmask(e, shape, new Vector(e))),
  vswizzlop: onVectors(2, (e, _, c, indices) =>
    vectorOf((k) => e.call('swizzle', ...times(4, (j) => c.atom(j)), indices.word(k))),
  ),
  vshuffle: (e, { lanes }) => e.push(...shuffle(e, popBoth(e), lanes)),
  vextunop: onVectors(1, (e, { from, operator }, c) => addPairs(e, c, widthOf(from), sxOf(operator))),
  vextbinop: onVectors(2, (e, { from, operator }, a, b) => multiplyWide(e, operator, widthOf(from), a, b)),
  vextternop: onVectors(3, (e, _, a, b, c) => {
    const sums = addPairs(e, new Vector(e, multiplyWide(e, 'relaxed_dot_s', 8, a, b)), 16, 's');
    return vectorOf((k) => i32Binary.add(e, sums[k]!, c.word(k)));
  }),
  vnarrow: (e, instr) => e.push(...narrow(e, instr, popBoth(e))),
  vcvtop: onVectors(1, convertLanes),

  vsplat: (e, { shape }) => e.push(...splat(e, widthOf(shape), popLaneBits(e, shape))),
  vextract_lane(e, { shape, sx = 's', lane }) {
    const c = new Vector(e);
    if (shape === 'i64x2') e.push(...c.pair(lane));
    else if (shape === 'f64x2') e.push(e.call('f64FromWords', ...c.pair(lane)));
    else if (shape === 'f32x4') e.push(e.call('f32FromBits', c.word(lane)));
    else e.push(c.lane(widthOf(shape), lane, sx));
  },
  vreplace_lane(e, { shape, lane }) {
    const bits = popLaneBits(e, shape);
    e.push(...replaceLane(new Vector(e), widthOf(shape), lane, bits));
  },
};
