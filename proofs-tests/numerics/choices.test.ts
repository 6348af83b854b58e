import { describe, expect, test } from 'vitest';
import { allows, openResult } from '../../src/execution/choices/numeric.js';
import { standardNumericRules } from '../../src/execution/numerics/book.js';
import { invLanes } from '../../src/execution/numerics/lanes.js';
import type { Lane } from '../../src/execution/numerics/lanes.js';
import type { Shape } from '../../src/syntax/operators.js';
import { dim } from '../../src/syntax/operators.js';
import { f32, f64, i32, nan, v128 } from '../../src/syntax/values.js';
import type { V128, Vec } from '../../src/syntax/values.js';
import { instruction, operatorOf } from './subject.js';

/** A vector that begins with these lanes, and is zero after them. */
const vector = (shape: Shape, ...cs: Lane[]) =>
  v128(invLanes(shape, [...cs, ...new Array(dim(shape) - cs.length).fill(0)]));
const exactly = (value: Lane) => ({ kind: 'exactly', value });

function open(mnemonic: string, ...operands: Vec[]) {
  const instr = instruction(mnemonic);
  const result = operatorOf(standardNumericRules, instr)!(...operands.map((c) => c.value));
  return openResult(instr, operands, v128(result as V128));
}

describe('a NaN', () => {
  const signalling = nan(32, false, 1);

  test('made from numbers is canonical, with either sign', () => {
    const result = openResult(instruction('f32.div'), [f32(0), f32(0)], f32(NaN))!;
    const lanes = [{ kind: 'nan:canonical' }];
    expect(result).toStrictEqual({ cause: 'nan', type: 'f32', lanes, variants: [lanes] });
    expect(allows(result, f32(nan(32, true, 2 ** 22)))).toBe(true);
    expect(allows(result, f32(nan(32, false, 2 ** 22 + 1)))).toBe(false);
    expect(allows(result, f64(NaN))).toBe(false);
  });

  test('made from one with a payload is any arithmetic NaN', () => {
    expect(openResult(instruction('f64.promote_f32'), [f32(signalling)], f64(NaN))?.lanes).toEqual([
      { kind: 'nan:arithmetic' },
    ]);
  });

  test('is fixed where it is only moved or has its sign changed', () => {
    expect(openResult(instruction('f32.abs'), [f32(signalling)], f32(signalling))).toBeUndefined();
    expect(openResult(instruction('f32.reinterpret_i32'), [i32(0x7fc00000)], f32(NaN))).toBeUndefined();
    expect(openResult({ op: 'const', ...f32(NaN) }, [], f32(NaN))).toBeUndefined();
  });

  test('in one lane leaves the other lanes fixed', () => {
    expect(open('f32x4.sqrt', vector('f32x4', 4, -1, signalling))?.lanes).toEqual([
      exactly(2),
      { kind: 'nan:canonical' },
      { kind: 'nan:arithmetic' },
      exactly(0),
    ]);
  });
});

describe('a relaxed operator', () => {
  test('is not open where all its variants agree', () => {
    const [two, three] = [vector('f64x2', 2), vector('f64x2', 3)];
    expect(open('f64x2.relaxed_madd', two, three, two)).toBeUndefined();
    expect(open('i32x4.relaxed_trunc_f64x2_u_zero', vector('f64x2', -0.5, 2 ** 32 - 1))).toBeUndefined();
    expect(
      open('i16x8.relaxed_dot_i8x16_i7x16_s', vector('i8x16', -128, -128), vector('i8x16', 127, 127)),
    ).toBeUndefined();
  });

  test('takes the same variant in every lane', () => {
    const result = open(
      'i16x8.relaxed_q15mulr_s',
      vector('i16x8', -0x8000, -0x8000),
      vector('i16x8', -0x8000, -0x8000),
    )!;
    expect(result.cause).toBe('$R_iq15mulr');
    expect(result.lanes[0]).toEqual({ kind: 'either', alternatives: [exactly(0x7fff), exactly(-0x8000)] });
    expect(allows(result, vector('i16x8', -0x8000, -0x8000))).toBe(true);
    expect(allows(result, vector('i16x8', -0x8000, 0x7fff))).toBe(false);
  });

  test('may truncate what does not fit to anything', () => {
    const result = open('i32x4.relaxed_trunc_f32x4_s', vector('f32x4', NaN, 2 ** 31, -1.5));
    expect(result?.lanes).toEqual([{ kind: 'anything' }, { kind: 'anything' }, exactly(-1), exactly(0)]);
  });

  test('blames the NaN when its variants differ in nothing else', () => {
    const [undefinedSum, one] = [vector('f64x2', NaN), vector('f64x2', 1)];
    expect(open('f64x2.relaxed_madd', one, one, undefinedSum)?.cause).toBe('nan');
  });

  test('may select 16-bit lanes by the top bit of each byte, as the official suite accepts', () => {
    const result = open(
      'i16x8.relaxed_laneselect',
      vector('i16x8', 0x1122),
      vector('i16x8', 0x3344),
      vector('i16x8', 0x0080),
    )!;
    expect(allows(result, vector('i16x8', 0x3322))).toBe(true);
  });

  test('may add up a dot product without saturating, as the official suite accepts', () => {
    const [c1, c2] = [vector('i8x16', -128, -128), vector('i8x16', -1, -1)];
    const result = open('i32x4.relaxed_dot_i8x16_i7x16_add_s', c1, c2, vector('i32x4'))!;
    expect(result.lanes[0]).toEqual({
      kind: 'either',
      alternatives: [256, -32768, -128 * 255 * 2].map(exactly),
    });
  });
});
