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

/** What a check has covered. */
export interface Checked {
  readonly stepsChecked: number;
  readonly boundsMet: readonly Location[];
}

export class Check {
  readonly checker: SoundnessChecker;
  readonly #boundsMet: Location[] = [];

  constructor(maxSteps: number | undefined) {
    this.checker = new SoundnessChecker({ maxSteps });
  }

  /** Gives a place to each call that has met the bound since this was last asked. */
  locateBounds(locate: (where: StackEntry) => Location): void {
    for (const bound of this.checker.boundsMet.splice(0)) this.#boundsMet.push(locate(bound));
  }

  /** Gives up what has been covered so far, for the check of another thread to {@link takeOver}. */
  handOver(): Checked {
    const { stepsChecked } = this.checker;
    this.checker.stepsChecked = this.checker.boundsMet.length = 0;
    return { stepsChecked, boundsMet: this.#boundsMet.splice(0) };
  }

  takeOver({ stepsChecked, boundsMet }: Checked): void {
    this.checker.stepsChecked += stepsChecked;
    for (const location of boundsMet) this.#boundsMet.push(location);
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
