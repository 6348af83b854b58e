import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runProgram, validPrograms } from 'vdash/generator';
import { check } from '../support/property.js';

const listening = { step() {} };

test('fused steps come to what literal ones do, also where the fuel ends amid them', () => {
  const fuels = fc.oneof(fc.constant(100_000), fc.integer({ min: 0, max: 400 }));
  check(
    fc.property(validPrograms(), fuels, (program, fuel) => {
      expect(runProgram(program, { fuel })).toEqual(runProgram(program, { fuel, observer: listening }));
    }),
    { numRuns: 300 },
  );
});
