import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moduleEncode, moduleParse } from '../../src/embedding/index.js';
import { createWebAssembly } from '../../src/tools/js-api.js';
import { check } from '../support/property.js';

const enable = 'wide-arithmetic';
const func = (name, n) => `(func (export "${name}") (param ${'i64 '.repeat(n)}) (result i64 i64)
  ${Array.from({ length: n }, (_, x) => `local.get ${x}`).join(' ')} (block (param ${'i64 '.repeat(n)}) (result i64 i64) i64.${name}))`;
const bytes = moduleEncode(
  moduleParse(func('add128', 4) + func('sub128', 4) + func('mul_wide_s', 2) + func('mul_wide_u', 2), {
    enable,
  }),
);

/** The model works on 32 hexadecimal digits. */
const digits = (i) => BigInt.asUintN(64, i).toString(16).padStart(16, '0');
const whole = (low, high) => BigInt(`0x${digits(high)}${digits(low)}`);
const i64 = fc.oneof(
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.constantFrom(0n, -1n, 2n ** 32n - 1n, 2n ** 32n, -(2n ** 63n), 2n ** 63n - 1n),
);

test.each(['reference', 'compiled'])('the %s engine computes modulo 2^128', (engine) => {
  const { Instance, Module } = createWebAssembly({ engine, enable });
  const { add128, sub128, mul_wide_s, mul_wide_u } = new Instance(new Module(bytes)).exports;
  check(
    fc.property(i64, i64, i64, i64, (a, b, c, d) => {
      const results = [add128(a, b, c, d), sub128(a, b, c, d), mul_wide_s(a, b), mul_wide_u(a, b)];
      const expected = [
        whole(a, b) + whole(c, d),
        whole(a, b) - whole(c, d),
        a * b,
        whole(a, 0n) * whole(b, 0n),
      ];
      expect(results.map(([low, high]) => whole(low, high))).toEqual(
        expected.map((i) => BigInt.asUintN(128, i)),
      );
    }),
    { numRuns: 300 },
  );
});
