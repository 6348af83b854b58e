/**
 * One trial of a review: a program under the amended book and the soundness check, beside the standard book.
 *
 * @module
 */
import { boundEdges } from '../generator/edges/bounds.js';
import { constantEdges } from '../generator/edges/constants.js';
import type { RuleBook } from '../../execution/book.js';
import type { Edge } from '../generator/edges/edge.js';
import { programAt } from '../generator/edges/edge.js';
import { instantiationEdges } from '../generator/edges/instantiations.js';
import { operationEdges } from '../generator/edges/operations.js';
import type { GeneratorOptions } from '../generator/options.js';
import type { Program } from '../generator/program.js';
import { Random } from '../generator/random.js';
import { showFinding } from '../soundness/findings.js';
import type { Finding } from '../soundness/findings.js';
import { candidateOf, examineCandidate, isUndecided, searchFuel } from '../soundness/search.js';
import type { Candidate, SearchOptions } from '../soundness/search.js';
import { growthApart } from './growth.js';
import { disagreementIn, showDisagreement } from './interfaces.js';
import { isReached } from './reach.js';
import type { Meter, Reach } from './reach.js';
import { instructionsOf } from './steering.js';
import type { Sample } from './steering.js';

/** `another answer` is one that no script can assert. */
export type FindingKind = Finding['kind'] | 'another answer';

/** What was found in a program, before it is shrunk. */
export interface RawFinding {
  readonly kind: FindingKind;
  readonly summary: string;
}

/** Plain data. */
export interface TrialResult extends Reach {
  readonly steps: number;
  readonly found: RawFinding | undefined;
  /** Why the trial says nothing of soundness, as when the standard's text could not answer. */
  readonly undecided?: string;
  /** Only in a survey. */
  readonly sample?: Sample;
}

/** Fewer than in a search for unsoundness alone: a refusal or a wrong result needs a valid program to show. */
const nearMisses = 0.9;

export const programOf = (seed: number, generator?: GeneratorOptions, rules?: RuleBook): Program =>
  candidateOf(seed, { generator, nearMisses, rules }).program;

/** `further` asks a last question, where nothing else is found. */
function tryCandidate(
  candidate: Candidate,
  meter: Meter,
  caps?: SearchOptions['caps'],
  further?: () => string | undefined,
): TrialResult {
  const [{ program }, { rules }] = [candidate, meter];
  try {
    const { finding, steps, wasWrong } = examineCandidate(candidate, { rules, compare: true, caps });
    const disagreement = finding ? undefined : disagreementIn(program, rules);
    const answer = disagreement ? showDisagreement(disagreement) : finding ? undefined : further?.();
    const found: RawFinding | undefined =
      answer === undefined
        ? finding && { kind: finding.kind, summary: showFinding(finding) }
        : { kind: 'another answer', summary: `another answer: ${answer}` };
    const undecided = wasWrong ? 'they fail the check of soundness under the older text too' : undefined;
    return { ...meter.take(program, { caps, fuel: searchFuel }), steps, found, undecided };
  } catch (error) {
    if (!isUndecided(error)) throw error;
    return { ...meter.take(), steps: 0, found: undefined, undecided: error.message };
  }
}

/** Without options for the generator, this is a trial of the survey. {@link programOf} gives its program again. */
export function trySeed(seed: number, meter: Meter, generator?: GeneratorOptions): TrialResult {
  const candidate = candidateOf(seed, { generator, nearMisses, rules: meter.unmetered });
  const result = tryCandidate(candidate, meter);
  if (generator !== undefined) return result;
  const sample = {
    instructions: instructionsOf(candidate.program),
    nearMiss: candidate.kind,
    reached: isReached(result.uses),
    found: result.found !== undefined,
  };
  return { ...result, sample };
}

/**
 * Programs that are listed and not drawn, since each is the only one of very many that some change bears on. They are
 * shuffled, so that a search with time for only some has some of each family.
 */
export const edgeCases = (seed: number): Edge[] =>
  new Random(seed, 4).shuffled([
    ...constantEdges(),
    ...instantiationEdges(),
    ...boundEdges(),
    ...operationEdges(),
  ]);

export function tryEdge(edge: Edge, meter: Meter, caps: SearchOptions['caps']): TrialResult {
  const program = programAt(edge);
  return tryCandidate({ program, change: 'an edge case' }, meter, caps, () =>
    growthApart(program, meter.rules, caps),
  );
}
