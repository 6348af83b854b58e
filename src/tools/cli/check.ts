/**
 * What `--check` tells the user: how many steps were checked, and where the bound on them was met.
 *
 * @module
 */
import type { StackEntry } from '../../execution/outcomes.js';
import { SoundnessChecker } from '../../soundness/checker.js';
import { stderr } from '../io/output.js';
import { formatLocation } from './diagnostics.js';
import type { Location } from './diagnostics.js';

export class Check {
  readonly checker: SoundnessChecker;
  readonly #boundsMet: Location[] = [];

  constructor(maxSteps: number | undefined) {
    this.checker = new SoundnessChecker({ maxSteps });
  }

  /** Gives a place to each call that has met the bound since this was last asked. */
  locateBounds(locate: (where: StackEntry) => Location): void {
    for (const bound of this.checker.boundsMet.slice(this.#boundsMet.length))
      this.#boundsMet.push(locate(bound));
  }

  toJSON(): { stepsChecked: number; maxSteps: number; boundsMet: Location[] } {
    const { stepsChecked, maxSteps } = this.checker;
    return { stepsChecked, maxSteps, boundsMet: this.#boundsMet };
  }

  print(): void {
    const { stepsChecked, maxSteps, violation } = this.checker;
    for (const location of this.#boundsMet)
      stderr.line(`note: ${formatLocation(location)}: a call ran on unchecked after ${maxSteps} steps`);
    const found = violation === undefined ? ', all sound' : '';
    stderr.line(`checked ${stepsChecked} step${stepsChecked === 1 ? '' : 's'}${found}`);
  }
}
