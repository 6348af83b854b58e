/** What the properties of soundness share: their programs, and a run under the check. */
import fc from 'fast-check';
import { nearMisses, runProgram, validPrograms } from 'vdash/generator';
import { SoundnessChecker } from '../../src/soundness/checker.js';

/** Valid programs, and near misses, of which those that validate and link must be sound as well. */
export const anyPrograms = fc.oneof(
  { arbitrary: validPrograms(), weight: 1 },
  { arbitrary: nearMisses().map(({ program }) => program), weight: 4 },
);

export const endingsOf = (observations) => observations.flatMap((each) => each.ending?.kind ?? []);

/** Each violation in a program's run, and how many steps were checked. */
export function checked(program, options = {}, settings = {}) {
  const violations = [];
  const checker = new SoundnessChecker({ ...options, onViolation: (each) => violations.push(each) });
  runProgram(program, { fuel: 20_000, ...settings, observer: checker });
  return { violations, steps: checker.stepsChecked };
}
