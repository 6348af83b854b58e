import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validPrograms } from 'vdash/generator';
import { amend } from 'vdash/rules';
import { hunt } from '../soundness/faults/hunt.js';
import { faults } from '../soundness/faults/index.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { check } from '../support/property.js';
import { checked } from './programs.js';

/** Where the first violation is. The two checks may name different premises of it. */
const first = ([violation]) => violation && [violation.step, violation.rule, violation.instr];

const reducing = faults.filter(({ rule, effect }) => rule.startsWith('Step') && effect === 'unsound');

test('re-typing what changed finds what typing everything finds, at the same step', () => {
  const books = [undefined, ...reducing.map(({ amendment }) => amend(amendment))];
  let found = 0;
  check(
    fc.property(validPrograms({ size: 0.5 }), fc.constantFrom(...books), (program, rules) => {
      const [incremental, full] = [{}, { full: 'steps' }].map((options) =>
        first(checked(program, options, { rules, fuel: 150 }).violations),
      );
      expect(incremental).toEqual(full);
      found += Number(full !== undefined);
    }),
    { numRuns: 60 },
  );
  expect(found).toBeGreaterThan(0);
});

test.each(reducing.map((fault) => [fault.rule, fault]))(
  'both find the fault in %s at the same step',
  (_, fault) => {
    const { script } = hunt(fault, 1, 50_000);
    const [incremental, full] = [undefined, 'steps'].map((mode) => {
      const violations = [];
      const observer = new SoundnessChecker({ full: mode, onViolation: (each) => violations.push(each) });
      Array.from(
        runScript(parseScript(script), { settings: { rules: amend(fault.amendment), observer }, fuel: 1000 }),
      );
      return first(violations);
    });
    expect(full).toBeDefined();
    expect(incremental).toEqual(full);
  },
);
