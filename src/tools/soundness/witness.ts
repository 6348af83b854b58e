/**
 * Turns what a trial found into a short script.
 *
 * @module
 */
import { AmendmentError } from '../../execution/errors.js';
import type { Observation } from '../generator/observations.js';
import type { Program } from '../generator/program.js';
import { shrink } from '../generator/shrink.js';
import { printProgram } from '../generator/witness.js';
import type { Difference, Finding } from './findings.js';
import { candidateOf, examine, isUndecided, searchFuel } from './search.js';
import type { SearchOptions } from './search.js';

export interface Witness {
  readonly program: Program;
  /** What is found in the shrunk program. It is of the same kind, but may be at another step. */
  readonly finding: Finding;
  /**
   * A .wast script. That of an unsound program fails the check under the book in force. That of a
   * difference asserts what the standard says, so it passes under that book and fails under the other.
   */
  readonly script: string;
}

/** Of a memory, only the first word that differs is worth a line. */
function differingPart({ standard, amended }: Difference): Observation {
  if (standard.of !== 'memory' || amended.of !== 'memory') return standard;
  const [ours, theirs] = [new Map(standard.words), new Map(amended.words)];
  const at = [...ours.keys(), ...theirs.keys()].find((each) => ours.get(each) !== theirs.get(each));
  const sameSize = standard.pages === amended.pages;
  return { ...standard, words: at !== undefined && sameSize ? [[at, ours.get(at) ?? 0]] : [] };
}

function scriptOf(program: Program, finding: Finding): string {
  const endings = finding.before.filter((each) => 'ending' in each);
  return printProgram(program, finding.kind === 'unsound' ? endings : [...endings, differingPart(finding)]);
}

function ifDecided<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (isUndecided(error)) return undefined;
    throw error;
  }
}

/** Shrinking runs many programs, so it is given this many times as long as one is. */
export const shrinkingTimes = 6;

/** Shrinks a program in which {@link examine} finds something; nothing, if it finds nothing. */
export function witnessFor(
  given: Program,
  { rules, check, compare, caps }: SearchOptions = {},
): Witness | undefined {
  const first = examine(given, { rules, check, compare, caps });
  if (first.finding === undefined) return undefined;
  let { finding } = first;
  const options = { rules, check, caps, compare: finding.kind !== 'unsound' };
  // A cut may leave a loop without its end, and checked steps are dear.
  const enough = (steps: number): number => (check === false ? searchFuel : 2 * steps + 200);
  let fuel = Math.min(searchFuel, enough(first.steps));
  const program = shrink(given, (candidate) => {
    const { finding: found, steps = 0 } = ifDecided(() => examine(candidate, options, fuel)) ?? {};
    if (found?.kind !== finding.kind) return false;
    finding = found;
    fuel = Math.min(fuel, enough(steps));
    return true;
  });
  return { program, finding, script: scriptOf(program, finding) };
}

/** A witness that is not shrunk, for when there is no time for that. */
export const wholeWitness = (program: Program, finding: Finding): Witness => ({
  program,
  finding,
  script: scriptOf(program, finding),
});

/** The witness of a trial that found something. `options` must be those of the trial. */
export function witnessOf({ seed }: { readonly seed: number }, options: SearchOptions = {}): Witness {
  const witness = witnessFor(candidateOf(seed, options).program, options);
  if (witness !== undefined) return witness;
  throw new AmendmentError('the amendment keeps state: a program that failed once did not fail again');
}
