/**
 * Holds vdash's compiled engine against its reference machine. They make the same open choices, so they must
 * agree to the bit.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { translationsOf } from '../../proposals/translations.js';
import { compiledEngine } from '../compiler/engine.js';
import { firstDifference, showObservation } from '../generator/observations.js';
import type { Observation } from '../generator/observations.js';
import type { Program } from '../generator/program.js';
import { runProgram } from '../generator/run.js';
import { shrink } from '../generator/shrink.js';
import { printProgram } from '../generator/witness.js';
import { BlameObserver } from './blame.js';
import type { Comparison } from './differential.js';

/** Compiled code has no fuel and another depth of stack, so it is not run where the machine gave up. */
const gaveUp = (each: Observation): boolean =>
  'ending' in each && (each.ending.kind === 'out-of-fuel' || each.ending.kind === 'exhausted');

function runBoth(
  program: Program,
  rules: RuleBook,
): {
  expected: Observation[];
  actual: Observation[];
  at?: number | undefined;
} {
  const expected = runProgram(program, { rules });
  if (expected.some(gaveUp)) return { expected, actual: [] };
  const actual = runProgram(program, {
    rules,
    engine: compiledEngine({ translations: translationsOf(rules.enabled) }),
  });
  return { expected, actual, at: firstDifference(expected, actual) };
}

const callsIn = (observations: readonly Observation[]): number =>
  observations.filter((each) => each.of === 'call' && each.ending.kind !== 'skipped').length;

export function compareCompiled(program: Program, rules = standardRules): Comparison {
  const first = runBoth(program, rules);
  const counts = { calls: callsIn(first.expected), conclusive: callsIn(first.actual), found: [], lapses: [] };
  if (first.at === undefined) return counts;
  const least = shrink(program, (candidate) => runBoth(candidate, rules).at !== undefined);
  const { expected, actual, at = 0 } = runBoth(least, rules);
  const observer = new BlameObserver();
  runProgram(least, { rules, observer });
  const shown = (each?: Observation): string => (each ? showObservation(each).slice(0, 200) : 'nothing');
  const script = printProgram(
    least,
    expected.filter((each, i) => i === at || (i < at && 'ending' in each)),
  );
  return {
    ...counts,
    found: [
      {
        kind: 'compiled',
        ...observer.ofRun(),
        expected: shown(expected[at]),
        actual: shown(actual[at]),
        script,
      },
    ],
  };
}
