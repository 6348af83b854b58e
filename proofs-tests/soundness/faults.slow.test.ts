import { describe, expect, test } from 'vitest';
import { amend } from '../../src/execution/book.js';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { nameOf } from './faults/fault.js';
import { firstFinding, hunt } from './faults/hunt.js';
import { faults } from './faults/index.js';

const seed = 1;

/** Shrinking costs more than finding, so here every fourth fault gets a witness. `npm run faults` makes them all. */
const getsWitness = (fault) => faults.indexOf(fault) % 4 === 0;

const cases = (wanted, among = faults.filter(getsWitness)) =>
  among.filter(({ effect }) => wanted(effect)).map((fault) => [nameOf(fault), fault]);

function passes(script, rules?, observer?) {
  const options = { settings: { rules, observer }, fuel: 100_000, anyMessage: true };
  return [...runScript(parseScript(script), options)].every(({ passed }) => passed);
}

describe('the ordinary search catches, with a witness of at most 30 lines', () => {
  test.each(cases((effect) => effect === 'unsound'))('as unsound, %s', (_, fault) => {
    const caught = hunt(fault, seed, 200_000);
    expect(caught?.effect).toBe('unsound');
    expect(caught.lines).toBeLessThanOrEqual(30);
    expect(passes(caught.script, amend(fault.amendment), new SoundnessChecker({ full: 'calls' }))).toBe(
      false,
    );
  });

  test.each(cases((effect) => effect === 'differs'))('as a difference, %s', (_, fault) => {
    const caught = hunt(fault, seed, 200_000);
    expect(caught?.effect).toBe('differs');
    expect(caught.lines).toBeLessThanOrEqual(30);
    expect([passes(caught.script), passes(caught.script, amend(fault.amendment))]).toEqual([true, false]);
  });
});

const others = faults.filter((fault) => !getsWitness(fault));
test.each(cases((effect) => typeof effect === 'string', others))(
  'the ordinary search catches %s',
  (_, fault) => {
    expect(firstFinding(fault, seed, 200_000)).toBe(fault.effect);
  },
);

test.each(cases((effect) => typeof effect !== 'string', faults))('nothing is found of %s', (_, fault) => {
  expect(hunt(fault, seed, 500)).toBeUndefined();
});
