/** A vector is four words, so a lane is a part of a word, a word or two. */
import fc from 'fast-check';
import { test } from 'vitest';
import { expectAgreement, rowsOf } from './agreement.js';

const laneOf = (shape) => ({ i8x16: 'i32', i16x8: 'i32' })[shape] ?? shape.split('x')[0];
const lanes = (shape) => Array.from({ length: Number(shape.split('x')[1]) }, (_, lane) => lane);
const func = (params, results, code) => [
  params,
  results,
  `${params
    .split(' ')
    .map((_, x) => `local.get ${x}`)
    .join(' ')} ${code}`,
];

test('each lane is read, written and spread as the machine does it', () =>
  expectAgreement([
    ...rowsOf('vsplat').map(({ mnemonic, fixed }) => func(laneOf(fixed.shape), 'v128', mnemonic)),
    ...rowsOf('vextract_lane').flatMap(({ mnemonic, fixed: { shape } }) =>
      lanes(shape).map((lane) => func('v128', laneOf(shape), `${mnemonic} ${lane}`)),
    ),
    ...rowsOf('vreplace_lane').flatMap(({ mnemonic, fixed: { shape } }) =>
      lanes(shape).map((lane) => func(`v128 ${laneOf(shape)}`, 'v128', `${mnemonic} ${lane}`)),
    ),
  ]));

/** Vectors of the bytes at which lanes carry, saturate, or are NaNs and infinities. */
const awkward = fc
  .sample(
    fc.array(fc.constantFrom(0, 0, 1, 15, 0x7f, 0x80, 0xf0, 0xfe, 0xff), { minLength: 16, maxLength: 16 }),
    { seed: 1, numRuns: 6 },
  )
  .map((bytes) => `i8x16 ${bytes.join(' ')}`);

test.each([
  ['v128', 'v128', ['vvunop', 'vunop', 'vextunop', 'vcvtop']],
  ['v128', 'i32', ['vvtestop', 'vtestop', 'vbitmask']],
  ['v128 i32', 'v128', ['vshiftop']],
  ['v128 v128', 'v128', ['vvbinop', 'vbinop', 'vrelop', 'vswizzlop', 'vextbinop', 'vnarrow']],
  ['v128 v128 v128', 'v128', ['vvternop', 'vternop', 'vextternop']],
])('each operator from %s to %s agrees with the machine', (params, results, ops) =>
  expectAgreement(
    rowsOf(...ops).map(({ mnemonic }) => func(params, results, mnemonic)),
    { literals: { v128: awkward } },
  ),
);

test('a vector that is changed leaves the original as it was, also a constant', () =>
  expectAgreement([
    ['v128 i32', 'v128 v128', '(i8x16.replace_lane 5 (local.get 0) (local.get 1)) (local.get 0)'],
    [
      'i32',
      'v128 v128',
      '(local v128) (i32x4.replace_lane 1 (local.tee 1 (v128.const i32x4 1 2 3 4)) (local.get 0)) (local.get 1)',
    ],
    ['v128', 'i32 v128', '(i32x4.extract_lane 3 (local.get 0)) (local.tee 0 (v128.not (local.get 0)))'],
    func('v128 v128', 'v128', 'i8x16.shuffle 31 0 16 15 1 1 30 2 3 17 18 4 5 19 20 6'),
  ]));

test('a float that goes from one operator to the next is rounded, and is a canonical NaN, as if it had been stored', () =>
  expectAgreement(
    ['f32x4', 'f64x2'].flatMap((shape) =>
      ['sub', 'pmin', 'eq'].map((next) =>
        func('v128 v128', 'v128', `${shape}.div local.get 0 ${shape}.${next} ${shape}.neg`),
      ),
    ),
    { literals: { v128: awkward } },
  ));
