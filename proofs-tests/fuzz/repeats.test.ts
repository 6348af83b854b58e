import { expect, test } from 'vitest';
import { excusing } from '../../src/tools/fuzz/engines/excuses.js';
import { expectProgram } from '../../src/tools/fuzz/expect.js';
import { programOf } from '../../src/tools/fuzz/probe-programs.js';
import { sparingRepeats } from '../../src/tools/fuzz/repeats.js';

const trialOf = (text) => expectProgram(programOf(text), { javascript: false, lacks: [] });
const listening = { onIncident: () => {} };
const rejecting = (say) => ({
  explains: true,
  check: async () => ({ kind: 'validity', step: 0, actual: say() }),
});

test('a rejection in known words is counted without shrinking, and one in new words is shrunk', async () => {
  let [said, shrunk] = ['', 0];
  const target = rejecting(() => said);
  const [sparing, trial] = [sparingRepeats(target), trialOf('(func)')];
  const compare = () =>
    sparing(async () => ({
      found: (await target.check(trial, listening)) ? [(shrunk++, said.slice(0, 8))] : [],
    }));
  for (let offset = 1; offset <= 20; offset++) {
    said = `error: a at ${offset}`;
    expect((await compare()).found).toEqual(['error: a']);
  }
  // The first four, the 8th and the 16th.
  expect(shrunk).toBe(6);
  said = 'error: b';
  expect([(await compare()).found, shrunk]).toEqual([['error: b'], 7]);
});

test.each([
  ['(func)', 'validity'],
  ['(global v128 (v128.const i64x2 0 0))', undefined],
  ['(memory i64 0 0x1000000000000)', undefined],
])('for an engine without vectors to reject %s is a mismatch of %s', async (text, kind) => {
  const target = excusing(
    rejecting(() => 'no'),
    ['memory64'],
  );
  expect([(await target.check(trialOf(text), listening))?.kind, target.remarks.length]).toEqual([
    kind,
    kind ? 0 : 1,
  ]);
});
