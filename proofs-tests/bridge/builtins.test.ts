import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtins, makeBuiltins } from '../../src/tools/bridge/builtins.js';
import { Undecided } from '../../src/tools/spectec/errors.js';
import { integer, ratio } from '../../src/tools/spectec/numbers.js';
import { showTerm, term } from '../../src/tools/spectec/terms.js';
import { check } from '../support/property.js';

const [S, U, I16, I32, I64, F32, F64] = ['S', 'U', 'I16', 'I32', 'I64', 'F32', 'F64'].map((tag) => term(tag));
const norm = (m, exponent, sign = 'POS') => term(sign, term('NORM', m, exponent));
const [one, infinity] = [norm(0, 0), term('POS', term('INF'))];

test.each([
  ['$ND', [], 'false'],
  ['$R_fmin', [], '0'],
  ['$ibits_', [4, 0b0011], '[0 0 1 1]'],
  ['$irev_', [32, 1], '2147483648'],
  ['$ibytes_', [16, 0x0102], '[2 1]'],
  ['$nbytes_', [F32, one], '[0 0 128 63]'],
  ['$inv_zbytes_', [I16, [1, 2]], '513'],
  ['$inv_nbytes_', [I64, Array(8).fill(255)], '18446744073709551615'],
  ['$inv_fbytes_', [32, [1, 0, 128, 255]], 'NEG (NAN 1)'],
  ['$lanes_', [term('X', I32, 4), (5n << 96n) | 7n], '[7 0 0 5]'],
  ['$wrap__', [64, 8, 2n ** 63n + 258n], '2'],
  ['$extend__', [1, 64, S, 1], '18446744073709551615'],
  ['$extend__', [8, 32, S, 0x80], '4294967168'],
  ['$extend__', [64, 128, U, 2n ** 63n], '9223372036854775808'],
  ['$iclz_', [64, 1], '63'],
  ['$ishl_', [64, 1, 2n ** 63n + 2n], '4'],
  ['$ishr_', [8, S, 0x80, 257], '192'],
  ['$narrow__', [16, 8, U, 300], '255'],
  ['$narrow__', [64, 32, S, 2n ** 63n], '2147483648'],
  ['$iclz_', [8, 1], '7'],
  ['$ictz_', [128, 0], '128'],
  ['$ictz_', [16, 12], '2'],
  ['$ipopcnt_', [16, 0xf00f], '8'],
  ['$ishl_', [128, 3, 127 + 128], String(2n ** 127n)],
  ['$ishr_', [128, S, 2n ** 127n, 127], String(2n ** 128n - 1n)],
  ['$irotl_', [8, 0x81, 1], '3'],
  ['$irotr_', [8, 0x81, 1], '192'],
  ['$iavgr_', [32, U, 2 ** 32 - 1, 2], String(2 ** 31 + 1)],
  ['$fadd_', [32, one, one], '[POS (NORM 0 1)]'],
  ['$fsub_', [64, infinity, infinity], `[POS (NAN ${2 ** 51})]`],
  ['$trunc__', [32, 32, S, infinity], '[]'],
  ['$trunc__', [64, 32, S, norm(0, 0, 'NEG')], '[4294967295]'],
  ['$convert__', [32, 64, U, 2 ** 31], 'POS (NORM 0 31)'],
  ['$reinterpret__', [F32, I32, one], String(0x3f800000)],
  ['$truncz', [ratio(-7n, 2n)], '-3'],
  ['$ceilz', [ratio(7n, 2n)], '4'],
  ['$ceilz', [ratio(-7n, 2n)], '-3'],
  ['$ieee_', [32, ratio(1n, 10n)], `NORM ${0x4ccccd} -4`],
  ['$ieee_', [32, 2n ** 128n], 'INF'],
  ['$inv_concat_', [[1, 2, 3, 4]], '[[1 2] [3 4]]'],
  ['$inv_concatn_', [3, [1, 2, 3]], '[[1 2 3]]'],
])('%s gives what the standard says (%#)', (name, args, expected) => {
  expect(showTerm(builtins[name](...args))).toBe(expected);
});

test.each([
  ['$inv_concat_', [[1, 2, 3]]],
  ['$inv_nbytes_', [I32, [1, 2, 3]]],
  ['$ibytes_', [8, 256]],
  ['$iclz_', [32, 2 ** 32]],
  ['$fneg_', [32, 7]],
  ['$s33_to_u32', [-1]],
  ['$inv_lanes_', [term('X', I32, 4), [1, 2]]],
])('%s has no result outside its types', (name, args) => {
  expect(builtins[name](...args)).toBeUndefined();
});

test('at a width that vdash lacks an operator is undecided, which is not "no result"', () => {
  expect(() => builtins.$iq15mulr_sat_(32, S, 1, 1)).toThrow(Undecided);
});

test('with parameters, the relaxed operators follow them', () => {
  const wrapping = makeBuiltins({ $R_iq15mulr: () => 1 });
  expect([wrapping.$ND(), wrapping.$R_iq15mulr(), wrapping.$R_fmin()]).toEqual([true, 1, 0]);
  expect(wrapping.$irelaxed_q15mulr_(16, S, 0x8000, 0x8000)).toEqual([0x8000]);
  expect(builtins.$irelaxed_q15mulr_(16, S, 0x8000, 0x8000)).toEqual([0x7fff]);
});

test('lanes and bytes go together again to the same bits', () => {
  const shapes = [term('X', I16, 8), term('X', I64, 2), term('X', F32, 4), term('X', F64, 2)];
  check(
    fc.property(fc.bigInt(0n, 2n ** 128n - 1n).map(integer), fc.constantFrom(...shapes), (c, shape) => {
      expect(builtins.$inv_lanes_(shape, builtins.$lanes_(shape, c))).toBe(c);
      const bytes = builtins.$lanes_(shape, c).flatMap((lane) => builtins.$zbytes_(shape.args[0], lane));
      expect(builtins.$inv_ibytes_(128, bytes)).toBe(c);
    }),
  );
});
