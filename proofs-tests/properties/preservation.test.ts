import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/property.js';
import { anyPrograms, checked } from './programs.js';

test('every step keeps the type of the configuration, and the store valid', () => {
  let steps = 0;
  check(
    fc.property(anyPrograms, (program) => {
      const run = checked(program, { full: 'calls' });
      steps += run.steps;
      expect(run.violations).toEqual([]);
    }),
    { numRuns: 600 },
  );
  expect(steps).toBeGreaterThan(20_000);
});
