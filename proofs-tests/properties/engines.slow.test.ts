import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runProgram, showObservation, validPrograms } from 'vdash/generator';
import { compiledEngine } from '../../src/tools/compiler/engine.js';
import { partsOf } from '../compiler/scripts.js';
import { check } from '../support/property.js';

test('the compiled engine and the machine agree to the bit, however blocks are translated and functions cut', () => {
  check(
    fc.property(
      validPrograms({ nondeterminism: 0.5 }),
      fc.constantFrom(undefined, 0, 1),
      fc.constantFrom(undefined, ...[40, 150, 600, 3000].map(partsOf)),
      (program, deepestNesting, lengths) => {
        const compiled = runProgram(program, { engine: compiledEngine({ deepestNesting, lengths }) });
        expect(compiled.map(showObservation)).toEqual(runProgram(program).map(showObservation));
      },
    ),
    { numRuns: 300 },
  );
});
