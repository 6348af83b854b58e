import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runProgram, validPrograms } from 'vdash/generator';
import { check } from '../support/property.js';
import { history } from './history.js';

const listening = { step() {} };

test('fused steps come to what literal ones do, also where the fuel ends amid them', () => {
  const fuels = fc.oneof(fc.constant(100_000), fc.integer({ min: 0, max: 400 }));
  check(
    fc.property(validPrograms(), fuels, (program, fuel) => {
      expect(runProgram(program, { fuel })).toEqual(runProgram(program, { fuel, observer: listening }));
    }),
    { numRuns: 150 },
  );
});

test('superinstructions, selected at the first visit, come to what literal steps do, at the same cost', () => {
  const portions = fc.array(fc.integer({ min: 30, max: 300 }), { minLength: 1, maxLength: 4 });
  check(
    fc.property(validPrograms(), fc.oneof(fc.constant([Infinity]), portions), (program, cuts) => {
      expect(history(program, cuts, undefined, 0)).toEqual(history(program, [Infinity], listening));
    }),
    { numRuns: 200 },
  );
});
