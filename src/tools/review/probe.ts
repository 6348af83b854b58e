/**
 * One trial of a review: a program under the amended book and the soundness check, beside the standard book.
 *
 * @module
 */
import type { GeneratorOptions } from '../generator/options.js';
import type { Program } from '../generator/program.js';
import type { Finding } from '../soundness/findings.js';
import { candidateOf, examineCandidate } from '../soundness/search.js';
import { disagreementIn } from './interfaces.js';
import { isReached } from './reach.js';
import type { Meter, Uses } from './reach.js';
import { instructionsOf } from './steering.js';
import type { Sample } from './steering.js';

/** `another answer` is one that only an embedder can see. */
export type FindingKind = Finding['kind'] | 'another answer';

/** Plain data. {@link programOf} gives its program again. */
export interface Probe {
  readonly uses: Uses;
  readonly steps: number;
  readonly found: FindingKind | undefined;
  /** Only in a survey. */
  readonly sample?: Sample;
}

/** Fewer than in a search for unsoundness alone: a refusal or a wrong result needs a valid program to show. */
const nearMisses = 0.9;

export const programOf = (seed: number, generator?: GeneratorOptions): Program =>
  candidateOf(seed, { generator, nearMisses }).program;

/** Without options for the generator, this is a trial of the survey. */
export function probe(seed: number, meter: Meter, generator?: GeneratorOptions): Probe {
  const candidate = candidateOf(seed, { generator, nearMisses });
  const { program, kind: nearMiss } = candidate;
  const { rules } = meter;
  const { finding, steps } = examineCandidate(candidate, { rules, compare: true });
  const found = finding?.kind ?? (disagreementIn(program, rules) && 'another answer');
  const uses = meter.take();
  if (generator !== undefined) return { uses, steps, found };
  const sample = {
    instructions: instructionsOf(program),
    nearMiss,
    reached: isReached(uses),
    found: Boolean(found),
  };
  return { uses, steps, found, sample };
}
