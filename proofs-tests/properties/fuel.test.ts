import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validPrograms } from 'vdash/generator';
import { check } from '../support/property.js';
import { history } from './history.js';

test('a run that is cut at any fuel and resumed equals the uncut run, observed or not, at the same cost', () => {
  const portions = fc.array(fc.integer({ min: 0, max: 40 }), { maxLength: 6 }).map((some) => [...some, 1]);
  check(
    fc.property(
      validPrograms(),
      portions,
      fc.constantFrom(undefined, { step() {} }),
      (program, cuts, observer) => {
        expect(history(program, cuts, observer)).toEqual(history(program, [Infinity]));
      },
    ),
  );
});
