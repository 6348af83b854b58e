/** A vector is four words, so a lane is a part of a word, a word or two. */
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

test.each([
  ['v128', 'v128', ['vvunop', 'vunop', 'vextunop', 'vcvtop']],
  ['v128', 'i32', ['vvtestop', 'vtestop', 'vbitmask']],
  ['v128 i32', 'v128', ['vshiftop']],
  ['v128 v128', 'v128', ['vvbinop', 'vbinop', 'vrelop', 'vswizzlop', 'vextbinop', 'vnarrow']],
  ['v128 v128 v128', 'v128', ['vvternop', 'vternop', 'vextternop']],
])('each operator from %s to %s takes its operands in order', (params, results, ops) =>
  expectAgreement(rowsOf(...ops).map(({ mnemonic }) => func(params, results, mnemonic))),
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
