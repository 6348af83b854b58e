import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moduleEncode } from 'vdash';
import { allFeatures, runProgram, validPrograms } from 'vdash/generator';
import { check } from '../support/property.js';
import { endingsOf } from './programs.js';

const regular = ['instantiated', 'returned', 'trapped', 'threw', 'skipped'];

test('generated programs validate, link and end, whichever features are on', () => {
  const programs = fc
    .subarray([...allFeatures])
    .chain((off) =>
      validPrograms({ features: allFeatures.filter((each) => !off.slice(0, 3).includes(each)) }),
    );
  check(
    fc.property(programs, (program) => {
      expect(endingsOf(runProgram(program)).filter((kind) => !regular.includes(kind))).toEqual([]);
    }),
    { numRuns: 200 },
  );
});

test('most calls return', () => {
  const endings = fc
    .sample(validPrograms(), { seed: 1, numRuns: 100 })
    .flatMap((each) => endingsOf(runProgram(each)));
  const count = (kind) => endings.filter((each) => each === kind).length;
  expect(count('returned')).toBeGreaterThan(2 * (count('trapped') + count('threw')));
  expect(count('trapped')).toBeGreaterThan(0);
});

test('without the features that Node 20 lacks, its V8 finds every module valid', () => {
  const features = [
    'linking',
    'mutable-globals',
    'sign-extension',
    'multi-value',
    'bulk-memory',
    'reference-types',
    'simd',
  ];
  check(
    fc.property(validPrograms({ features }), ({ modules }) => {
      for (const { module } of modules) expect(WebAssembly.validate(moduleEncode(module))).toBe(true);
    }),
  );
});
