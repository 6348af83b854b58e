/**
 * What the findings of a review come to.
 *
 * @module
 */
import type { Review } from './report.js';

/** A run that is stuck is a counterexample to progress, wherever it comes from. */
export function verdictOf({
  findings,
  reached,
  suite,
  stopped,
  unjudged,
  changes,
}: Omit<Review, 'verdict'>): Review['verdict'] {
  if (findings.some(({ kind }) => kind === 'unsound') || suite?.stuck.length) return 'unsound';
  if (findings.length > 0 || suite?.changed.length) return 'differs';
  if (stopped) return 'incomplete';
  return unjudged.length === 0 && (changes ? changes.length > 0 : reached > 0)
    ? 'no-difference-found'
    : 'not-reached';
}
