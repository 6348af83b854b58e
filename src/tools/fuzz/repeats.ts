/**
 * Knows a repeated fault by the target's own words. A common one, such as a failed assertion or a false complaint of a
 * validator, would otherwise be shrunk thousands of times in one campaign.
 *
 * @module
 */
import type { Comparison } from './differential.js';
import type { Target } from './engines/target.js';
import { keyOf } from './finding.js';
import type { Mismatch, Trial } from './trial.js';

/** What the target said, without places and sizes, if it has said why it crashed or rejected a module. */
function wordingOf({ steps }: Trial, { kind, step, actual }: Mismatch): string | undefined {
  const at = steps[step];
  const isRejection =
    at?.kind === 'module' &&
    (kind === 'validity'
      ? at.expected.kind !== 'invalid'
      : kind === 'linking' && at.expected.kind !== 'unlinkable');
  return (isRejection || kind === 'crash') && actual.includes(': ')
    ? `${kind} ${actual.replace(/0x\w+|\d+/g, '')}`
    : undefined;
}

/** A wording is trusted once so many of its programs in a row have shrunk to nothing new. */
const trustedAfter = 3;

class Wording {
  readonly keys = new Set<string>();
  latest = '';
  count = 0;
  streak = 0;

  /** Two faults may share a wording, so the 8th, the 16th, the 32nd and so on are shrunk all the same. */
  get isKnown(): boolean {
    return this.streak >= trustedAfter && (this.count & (this.count - 1)) !== 0;
  }

  learn(key: string): void {
    this.streak = this.keys.has(key) ? this.streak + 1 : 0;
    this.keys.add((this.latest = key));
  }
}

/** Gives a way to compare on this target, in which a known wording counts for the finding that it last led to. */
export function sparingRepeats(target: Target): (compare: () => Promise<Comparison>) => Promise<Comparison> {
  const wordings = new Map<string, Wording>();
  let heard: Wording[] = [];
  const check = target.check.bind(target);
  if (target.explains)
    target.check = async (trial, options) => {
      const mismatch = await check(trial, options);
      // Only the check of the whole program listens for incidents.
      const words = mismatch && options?.onIncident && wordingOf(trial, mismatch);
      if (words === undefined) return mismatch;
      const wording = wordings.get(words) ?? new Wording();
      wordings.set(words, wording);
      wording.count++;
      heard.push(wording);
      return wording.isKnown ? undefined : mismatch;
    };
  return async (compare) => {
    heard = [];
    const comparison = await compare();
    const [[wording], found] = [heard, comparison.found.at(-1)];
    if (wording?.isKnown) return { ...comparison, found: [...comparison.found, wording.latest] };
    if (found !== undefined) wording?.learn(typeof found === 'string' ? found : keyOf(found));
    return comparison;
  };
}
