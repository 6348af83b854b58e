/**
 * The search for a counterexample to soundness. One trial makes a program or a near miss from a seed, and
 * runs it under the soundness check. The search knows nothing of the book that it tries.
 *
 * @module
 */
import { amendedSteps, standardRules, unamendedOf } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { combineObservers } from '../../execution/observer.js';
import type { Observer } from '../../execution/observer.js';
import { SoundnessChecker } from '../../soundness/checker.js';
import { UnsoundError } from '../../soundness/violation.js';
import { VdashError } from '../../syntax/errors.js';
import { checkOptionsOf } from '../amendments/appendix.js';
import { baselineOf } from '../amendments/baseline.js';
import { defaultOptions, generateProgram } from '../generator/generate.js';
import { generateNearMiss } from '../generator/near-miss.js';
import { isRefusal } from '../generator/observations.js';
import type { Observation } from '../generator/observations.js';
import { withAdded } from '../generator/options.js';
import type { GeneratorOptions, NearMissKind } from '../generator/options.js';
import type { Program } from '../generator/program.js';
import { Random } from '../generator/random.js';
import { observeProgram, typeIfValid } from '../generator/run.js';
import type { RunSettings } from '../generator/run.js';
import { differenceOf } from './findings.js';
import type { Finding, Unsound } from './findings.js';

export interface SearchOptions {
  /** The book in force; the standard's by default. */
  readonly rules?: RuleBook;
  /** With `false` nothing is checked, so that an unsound program too can show a difference. */
  readonly check?: boolean;
  /** Whether to run each sound program under the standard's book too, and look for a difference. */
  readonly compare?: boolean;
  /** Keep one object for many trials: the generator's tables are made once for each. */
  readonly generator?: GeneratorOptions;
  /** The share of trials that are near misses. */
  readonly nearMisses?: number;
  /** In place of the low caps under which programs run. */
  readonly caps?: RunSettings['caps'];
  /** Hears the run under the book in force, beside the check. */
  readonly observer?: Observer;
}

/** A near miss costs a small part of what a valid program does, and few of them bear on any one premise. */
export const nearMissShare = 0.95;

/** Steps for each call: far more than a generated one takes. */
export const searchFuel = 50_000;

export interface Candidate {
  readonly program: Program;
  /** What makes it a near miss, if it is one. */
  readonly change: string | undefined;
  readonly kind?: NearMissKind;
}

/** The program that the search tries for this seed. */
export function candidateOf(seed: number, options: SearchOptions = {}): Candidate {
  const { nearMisses = nearMissShare } = options;
  const generator = withAdded(options.generator ?? defaultOptions, options.rules);
  return new Random(seed, 2).chance(nearMisses)
    ? generateNearMiss(seed, generator)
    : { program: generateProgram(seed, generator), change: undefined };
}

export interface Examination {
  /** Whether the book in force let every module validate and link. */
  readonly accepted: boolean;
  /** How many steps were checked. */
  readonly steps: number;
  readonly finding: Finding | undefined;
  /** Set if it goes wrong under the older text too, and so says nothing of the change's soundness. */
  readonly wasWrong?: boolean;
}

/** Whether an error says that the standard's text gave no answer. */
export const isUndecided = (error: unknown): error is VdashError =>
  error instanceof VdashError && error.kind === 'undecided';

/** Runs a program under the check. A difference is reported only where nothing is unsound. */
export function examine(program: Program, options: SearchOptions = {}, fuel = searchFuel): Examination {
  const examination = examineOnce(program, options, fuel);
  const before = baselineOf(options.rules ?? standardRules);
  if (examination.finding?.kind !== 'unsound' || before === unamendedOf(before)) return examination;
  // What went wrong under the older text too is not the change's doing.
  const wasWrong = examineOnce(program, { rules: before, caps: options.caps }, fuel).finding !== undefined;
  return wasWrong ? { ...examineOnce(program, { ...options, check: false }, fuel), wasWrong } : examination;
}

function examineOnce(program: Program, options: SearchOptions, fuel: number): Examination {
  const { rules = standardRules, check = true, compare = false, caps } = options;
  // An amended reduction may write to the store without saying so.
  const checker = new SoundnessChecker(
    checkOptionsOf(rules) ?? (amendedSteps(rules).none ? {} : { full: 'calls' }),
  );
  const observer = combineObservers(options.observer, check ? checker : undefined);
  const seen: Observation[] = [];
  let unsound: Unsound | undefined;
  try {
    for (const observation of observeProgram(program, { rules, observer, fuel, caps })) {
      if (check && 'ending' in observation && observation.ending.kind === 'stuck') {
        unsound = stuckOutsideSteps(observation.ending.message, seen);
        break;
      }
      seen.push(observation);
      if (!compare && seen.length === program.modules.length + program.calls.length) break;
    }
  } catch (error) {
    if (!(error instanceof UnsoundError)) throw error;
    const { property, message, premiseOf, step, rule, instr } = error.violation;
    unsound = {
      kind: 'unsound',
      violation: { property, message, premiseOf, step, rule, instr },
      before: seen,
    };
  }
  const finding =
    unsound ??
    (compare
      ? differenceOf(observeProgram(program, { rules: baselineOf(rules), fuel, caps }), seen)
      : undefined);
  return { accepted: !seen.some(isRefusal), steps: checker.stepsChecked, finding };
}

/** Instantiation can be undefined where no machine is running, and so where the check hears nothing. */
const stuckOutsideSteps = (message: string, before: readonly Observation[]): Unsound => ({
  kind: 'unsound',
  violation: {
    property: 'progress',
    message,
    premiseOf: undefined,
    step: 0,
    rule: undefined,
    instr: undefined,
  },
  before,
});

/** Plain data. `candidateOf(seed)` gives its program again. */
export interface Trial extends Examination {
  readonly seed: number;
  readonly change: string | undefined;
}

/** Whether the books agree that a program's last module, which is where a near miss differs, is invalid. */
function isPlainlyInvalid({ modules }: Program, options: SearchOptions): boolean {
  const { rules = standardRules, compare = false } = options;
  const { module } = modules.at(-1)!;
  return [rules, ...(compare ? [baselineOf(rules)] : [])].every(
    (book) => typeIfValid(module, book) === undefined,
  );
}

/** As {@link examine}, but it does not run what is left of a near miss that is refused. */
export function examineCandidate({ program, change }: Candidate, options: SearchOptions = {}): Examination {
  const refused = change !== undefined && isPlainlyInvalid(program, options);
  return refused ? { accepted: false, steps: 0, finding: undefined } : examine(program, options);
}

export function trial(seed: number, options: SearchOptions = {}): Trial {
  const candidate = candidateOf(seed, options);
  const { change } = candidate;
  const examination = examineCandidate(candidate, options);
  const { rules = standardRules } = options;
  if (change === undefined && !examination.accepted && rules === unamendedOf(rules))
    throw new Error(`the program of seed ${seed} was made to be valid, but is refused`);
  return { seed, change, ...examination };
}
