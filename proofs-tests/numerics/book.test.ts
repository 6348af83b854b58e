import { build } from 'esbuild';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { standardNumericRules as standard } from '../../src/execution/numerics/book.js';
import type { NumericRules } from '../../src/execution/numerics/book.js';
import { invLanes, lanes } from '../../src/execution/numerics/lanes.js';
import { fma } from '../../src/execution/numerics/operators/fma.js';
import { VdashError } from '../../src/syntax/errors.js';
import { Nan } from '../../src/syntax/values.js';

describe('an amendment', () => {
  test('of $iadd_ reaches numbers, lanes and dot products, and leaves the standard book alone', () => {
    const rules: NumericRules = { ...standard, $iadd_: standard.$isub_ };
    expect(rules.$binop_(rules, 'i32', 'add')(5, 3)).toBe(2);
    expect(rules.$binop_(rules, 'i64', 'add')(5n, 3n)).toBe(2n);
    expect(rules.$vbinop_(rules, 'i32x4', 'add')([5, 6, 7, 8], [3, 3, 3, 3])).toEqual([2, 3, 4, 5]);
    const halves = invLanes('i16x8', [3, 2, 0, 0, 0, 0, 0, 0]);
    expect(rules.$vextbinop__(rules, 'i16x8', 'i32x4', 'dot_s')(halves, halves)).toEqual([9 - 4, 0, 0, 0]);
    expect(standard.$binop_(standard, 'i32', 'add')(5, 3)).toBe(8);
  });

  test('of $fmin_ reaches numbers, lanes and the relaxed minimum', () => {
    const rules: NumericRules = { ...standard, $fmin_: standard.$fmax_ };
    const [c1, c2] = [invLanes('f64x2', [1, 4]), invLanes('f64x2', [2, 3])];
    expect(rules.$binop_(rules, 'f32', 'min')(1, 2)).toBe(2);
    for (const operator of ['min', 'relaxed_min'] as const)
      expect(lanes('f64x2', rules.$vbinop_(rules, 'f64x2', operator)(c1, c2))).toEqual([2, 4]);
  });

  test('of $iand_ reaches whole vectors', () => {
    const rules: NumericRules = { ...standard, $iand_: standard.$ior_ };
    expect(rules.$vvbinop_(rules, 'and')([1, 1, 1, 1], [2, 2, 2, 2])).toEqual([3, 3, 3, 3]);
  });

  test('of $sat_s_ reaches saturating sums and narrowing', () => {
    const rules: NumericRules = { ...standard, $sat_s_: () => () => 7 };
    const sevens = invLanes('i8x16', new Array(16).fill(7));
    expect(rules.$vbinop_(rules, 'i8x16', 'add_sat_s')([0, 0, 0, 0], [0, 0, 0, 0])).toEqual(sevens);
    expect(rules.$vnarrowop__(rules, 'i16x8', 'i8x16', 's')([0, 0, 0, 0], [0, 0, 0, 0])).toEqual(sevens);
  });

  test('of one relaxed parameter leaves the others as they were', () => {
    const rules: NumericRules = { ...standard, $R_fmin: () => 3, $R_trunc_u: () => 1 };
    expect(rules.$frelaxed_min_(rules, 32)(NaN, 1)).toBe(1);
    expect(rules.$frelaxed_max_(rules, 32)(NaN, 1)).toBe(NaN);
    expect(rules.$relaxed_trunc__(rules, 32, 32, 's')(NaN)).toBe(0);
  });
});

test('an operator that a type does not have is refused by name', () => {
  expect(() => standard.$binop_(standard, 'f32', 'rotl')).toThrow('unknown operator: f32 has no rotl');
  expect(() => standard.$vbinop_(standard, 'i64x2', 'add_sat_s')).toThrow(VdashError);
  expect(() => standard.$cvtop__(standard, 'i32', 'f64', 'reinterpret')).toThrow(VdashError);
});

test.each([
  [32, 8, 'u', -1, 0xff],
  [32, 16, 'u', -0x8000, 0x8000],
  [64, 32, 'u', -1n, 0xffffffffn],
] as const)('$iextend_ at %i bits from %i, %s, clears the upper bits', (N, K, sx, operand, result) => {
  expect(standard.$iextend_(standard, N, K, sx)(operand)).toBe(result);
});

describe('lanes', () => {
  test('are little-endian and signed', () => {
    expect(lanes('i16x8', [0x0002_0001, -1, 0x7fff_8000, 0])).toEqual([1, 2, -1, -1, -0x8000, 0x7fff, 0, 0]);
    expect(lanes('i64x2', [1, 2, 0, -1])).toEqual([0x2_0000_0001n, -0x1_0000_0000n]);
  });

  test('wrap to their width when put together', () => {
    expect(invLanes('i8x16', [0x101, -1, 0xff, 0x80, ...new Array(12).fill(0)])).toEqual([
      0x80ffff01 | 0,
      0,
      0,
      0,
    ]);
    expect(invLanes('i32x4', [0xffffffff, -0, 2 ** 32 + 1, 3])).toEqual([-1, 0, 1, 3]);
    expect(invLanes('i64x2', [2n ** 64n + 1n, 2n ** 64n - 1n])).toEqual([1, 0, -1, -1]);
  });

  test('keep every bit of a signalling NaN', () => {
    const c = [0x7f800001, 0xffc00000 | 0, 0x7fc00000, 0x80000000 | 0] as const;
    expect(lanes('f32x4', c)).toEqual([new Nan(false, 1), new Nan(true, 2 ** 22), NaN, -0]);
    expect(invLanes('f32x4', lanes('f32x4', c))).toEqual(c);
  });
});

describe('one rounding', () => {
  test('makes an f32 of an i64 that two would push onto a tie', () => {
    const convert = standard.$cvtop__(standard, 'i64', 'f32', 'convert_s');
    expect(convert(2n ** 60n + 2n ** 36n + 1n)).toBe(2 ** 60 + 2 ** 37);
    expect(convert(-(2n ** 60n) - 2n ** 36n - 1n)).toBe(-(2 ** 60) - 2 ** 37);
    expect(convert(2n ** 60n + 2n ** 36n)).toBe(2 ** 60);
  });

  test('lets a fused product pass the largest float and come back', () => {
    expect(fma(64, Number.MAX_VALUE, 2, -Number.MAX_VALUE)).toBe(Number.MAX_VALUE);
    expect(fma(64, Number.MAX_VALUE, 2, -Infinity)).toBe(-Infinity);
  });

  test('keeps the sign of a fused result that underflows', () => {
    expect(fma(64, -Number.MIN_VALUE, 0.25, 0)).toBe(-0);
  });
});

test('the concrete operators bundle with nothing but the syntax and the lanes', async () => {
  const folder = fileURLToPath(new URL('../../src/execution/numerics/operators/', import.meta.url));
  const entryPoints = readdirSync(folder).map((file) => folder + file);
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    write: false,
    outdir: 'unused',
    metafile: true,
  });
  const foreign = Object.keys(metafile.inputs).filter(
    (path) => !/src\/(syntax\/|execution\/numerics\/(operators\/|lanes))/.test(path),
  );
  expect(foreign).toEqual([]);
});
