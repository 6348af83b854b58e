import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runProgram } from 'vdash/generator';
import { amend, noRule } from 'vdash/rules';
import { check, seed } from '../support/property.js';
import { anyPrograms, endingsOf } from './programs.js';

const progress = (rules?) =>
  fc.property(anyPrograms, (program) => !endingsOf(runProgram(program, { rules })).includes('stuck'));

test('what validates and links never gets stuck', () => check(progress(), { numRuns: 1000 }));

test('the property fails without a rule, and shrinks to a few lines', () => {
  const { failed, counterexample } = fc.check(progress(amend(() => ({ 'Step_pure/select': () => noRule }))), {
    seed,
  });
  expect(failed).toBe(true);
  const script = fc.stringify(counterexample[0]);
  expect(script).toContain('select');
  expect(script.split('\n').length).toBeLessThan(15);
});
