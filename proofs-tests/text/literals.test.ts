import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { f32FromBits, f32ToBits, f64FromBits, f64ToBits } from '../../src/syntax/values.js';
import { readFloat, readInteger, readUnsigned, showFloat, showNum } from '../../src/text/literals.js';
import { check } from '../support/property.js';
import { bodyOf } from './reading.js';

const bits = (N, text) => {
  const z = readFloat(N, text);
  if (typeof z === 'string') return z;
  return N === 32 ? BigInt(f32ToBits(z) >>> 0) : BigInt.asUintN(64, f64ToBits(z));
};

describe('an integer', () => {
  test.each([
    [32, '4294967295', -1n],
    [32, '-2_147_483_648', -(2n ** 31n)],
    [32, '+0x7fff_ffff', 2n ** 31n - 1n],
    [64, '0x8000000000000000', -(2n ** 63n)],
    [64, '9007199254740993', 2n ** 53n + 1n],
    [8, '0000000000000000000000255', -1n],
    [32, '4294967296', 'out of range'],
    [32, '+2147483648', 'out of range'],
    [32, '-2147483649', 'out of range'],
    [64, '18446744073709551616', 'out of range'],
  ])('of %i bits written %s is %s', (N, text, value) => expect(readInteger(N, text)).toBe(value));

  test.each(['', '_1', '1_', '1__0', '0x', '0x_1', '0_x1', '0X1', '0b1', '1e3', '1.', '--1', '1a', '１'])(
    'is not written "%s"',
    (text) => expect(readInteger(32, text)).toBe('malformed'),
  );

  test('has no sign where it must be unsigned', () => expect(readUnsigned(32, '+1')).toBe('malformed'));
});

describe('a float', () => {
  test.each([
    [32, '-0', 0x80000000n],
    [32, '1.e0', 0x3f800000n],
    [32, '0x1p-149', 1n],
    [32, '0x1p-150', 0n],
    [32, '0x1.0000000000000000001p-150', 1n],
    [32, '0x1.fffffefffffffffffp127', 0x7f7fffffn],
    [32, '0x1.ffffffp127', 'out of range'],
    [32, '1e39', 'out of range'],
    [32, '-inf', 0xff800000n],
    [32, 'nan', 0x7fc00000n],
    [32, '-nan:0x1', 0xff800001n],
    [32, 'nan:0x80_0000', 'out of range'],
    [64, 'nan:0x0', 'out of range'],
    [64, 'nan:0xf_ffff_ffff_ffff', 0x7fffffffffffffffn],
    [64, '0x1.8p-1074', 2n],
    [64, '0x1.fffffffffffff8p1023', 'out of range'],
    [64, '0e999999999999999999999', 0n],
    [64, '0x1p-999999999999999999999', 0n],
  ])('of %i bits written %s is %s', (N, text, value) => expect(bits(N, text)).toBe(value));

  test.each([
    '.5',
    '1e',
    '1._0',
    '1e_1',
    '0x.8',
    '0x1p',
    '0x1pa',
    'Infinity',
    'NaN',
    'nan:1',
    'nan:canonical',
  ])('is not written "%s"', (text) => expect(bits(64, text)).toBe('malformed'));

  // Rounding to a wider type first would lose the nudge, and so turn both neighbours of a tie into the tie.
  test.each([
    [32, 23n, 149n, 0x7f7ffffen],
    [64, 52n, 1074n, 0x7feffffffffffffen],
  ])('of %i bits is rounded once: a tie to even, and a hair off it to the nearer', (N, M, least, most) => {
    const nudges = fc.constantFrom(-1n, 0n, 1n);
    check(
      fc.property(fc.bigInt(0n, most), nudges, fc.constantFrom(20n, 2000n), (below, nudge, spare) => {
        const exponent = below >> M;
        const significand = (below % (1n << M)) + (exponent > 0n ? 1n << M : 0n);
        // Halfway to the next float, in units of 2^-(least + 1).
        const tie = (2n * significand + 1n) << (exponent > 0n ? exponent - 1n : 0n);
        const expected = nudge === 0n ? below + (below % 2n) : below + (nudge > 0n ? 1n : 0n);
        const decimal = `${tie * 5n ** (least + 1n) * 10n ** spare + nudge}e-${least + 1n + spare}`;
        const hexadecimal = `0x${((tie << (4n * spare)) + nudge).toString(16)}p-${least + 1n + 4n * spare}`;
        expect([bits(N, decimal), bits(N, hexadecimal)]).toEqual([expected, expected]);
      }),
      { numRuns: 200 },
    );
  });

  test('is shown so that it reads back to the same bits', () => {
    check(
      fc.property(
        fc.bigInt(0n, 2n ** 64n - 1n),
        fc.constantFrom(0n, 0x7ff0n << 48n, 0x7f80n << 16n),
        (n, mask) => {
          const [wide, narrow] = [n | mask, BigInt.asUintN(32, n | mask)];
          expect(bits(64, showFloat(64, f64FromBits(wide)))).toBe(wide);
          expect(bits(32, showFloat(32, f32FromBits(Number(narrow))))).toBe(narrow);
        },
      ),
      { numRuns: 1000 },
    );
  });

  test('of 32 bits is shown with no more digits than a literal that gives it', () => {
    const digits = (text) => text.replace(/e.*|\./g, '').replace(/^0+|0+$/g, '').length;
    const literals = fc.oneof(
      fc
        .tuple(fc.integer({ min: 1, max: 99_999_999 }), fc.integer({ min: -50, max: 30 }))
        .map(([m, e]) => `${m}e${e}`),
      // Below a power of two the floats are twice as dense, so the nearest decimal may miss where the next one hits.
      fc.constantFrom('1.2621775e-29', '1.5474251e26', '1.2379401e27'),
    );
    check(
      fc.property(literals, (text) => digits(showFloat(32, readFloat(32, text))) <= digits(text)),
      { numRuns: 1000 },
    );
  });
});

test.each([
  [{ type: 'i64', value: -1n }, '-1'],
  [{ type: 'f32', value: Math.fround(0.1) }, '0.1'],
  [{ type: 'f64', value: -0 }, '-0'],
  [{ type: 'f32', value: f32FromBits(0xffc00000) }, '-nan'],
  [{ type: 'f32', value: f32FromBits(0x7f800001) }, 'nan:0x1'],
  [{ type: 'v128', value: [1, -1, 0, 16] }, 'i32x4 0x00000001 0xffffffff 0x00000000 0x00000010'],
])('%o is shown as %s', (value, text) => expect(showNum(value)).toBe(text));

test.each([
  'i8x16 0 0 0 0 0 0 0xf0 63 0 0 0 0 0 0 -16 255',
  'i16x8 0 0 0 0x3ff0 0 0 0 -16',
  'i64x2 0x3ff0000000000000 0xfff0000000000000',
  'f32x4 0 1.875 0 -nan:0x700000',
  'f64x2 1 -inf',
])('the lanes of %s are in little-endian order', (lanes) => {
  expect(bodyOf(`v128.const ${lanes}`)).toEqual([
    { op: 'vconst', value: [0, 0x3ff00000, 0, 0xfff00000 | 0] },
  ]);
});
