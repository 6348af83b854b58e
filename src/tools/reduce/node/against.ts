/**
 * `--against`: a file still fails if a target departs from the standard on it in the way that it did on the original.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import { openEngine } from '../../fuzz/engines/open.js';
import { suitedTo } from '../../fuzz/engines/target.js';
import type { Target } from '../../fuzz/engines/target.js';
import { Examiner, ruleAt, stepOf, strictlyLike } from '../../fuzz/examiner.js';
import type { Case, Likeness } from '../../fuzz/examiner.js';
import { refusesGrowth } from '../../fuzz/probe-programs.js';
import { Survey } from '../../fuzz/probes.js';
import { abilities } from '../../fuzz/trial.js';
import type { Program } from '../../generator/program.js';
import { InputError } from '../../io/errors.js';

export class Against {
  readonly #target: Target;
  readonly #examiner: Examiner;
  #like: Likeness | undefined = undefined;
  #first: Case | undefined = undefined;

  private constructor(target: Target, examiner: Examiner) {
    this.#target = target;
    this.#examiner = examiner;
  }

  /** `timeout` is in milliseconds. The caller closes what it gets. */
  static async open(name: string, timeout: number, rules: RuleBook): Promise<Against> {
    const target = await openEngine(name, timeout, rules);
    try {
      // A command that runs scripts may fail on an assertion only because it does not know it.
      const unasked = target.pinpoint === undefined ? [] : await new Survey(target).lacking(abilities);
      return new Against(target, new Examiner(target, unasked, rules));
    } catch (error) {
      target.close();
      throw error;
    }
  }

  /** What a candidate has to keep. */
  get failure(): string {
    const { kind, actual } = this.#first!.mismatch;
    const rule = ruleAt(stepOf(this.#first!));
    return `a mismatch of the kind ${kind}${rule === undefined ? '' : ` by the rule ${rule}`} (${actual})`;
  }

  /** Finds the mismatch that is to stay. */
  async learn(given: Program): Promise<void> {
    const program = suitedTo(this.#target, given);
    const trial = this.#examiner.trialOf(program);
    const notes: string[] = [];
    const first = await this.#examiner.caseOf(
      program,
      { onIncident: ({ actual }) => notes.push(actual) },
      trial,
    );
    if (first !== undefined && (await this.#examiner.misreading(first)) !== undefined)
      throw new InputError(
        'the target goes wrong in the code with which a script reads a memory, whatever the input',
        ['`vdash fuzz` with the same file and target gives that fault as a small script'],
      );
    if (
      first !== undefined &&
      (first.mismatch.kind === 'crash' || !(await refusesGrowth(this.#target, trial)))
    )
      return void ([this.#first, this.#like] = [first, strictlyLike(first)]);
    if (first !== undefined)
      notes.push('it differs only where it declines to grow a memory or a table, which it may');
    throw new InputError('the input does not fail: the target does what the standard allows', [
      `${trial.conclusive} of ${trial.calls} calls were conclusive`,
      ...notes,
      ...(this.#target.remarks ?? []).map(({ actual }) => actual),
    ]);
  }

  /** A process that has run other candidates may be in any state, so a fresh one has to bear out each yes. */
  async stillFails(given: Program): Promise<boolean> {
    const [like, program] = [this.#like!, suitedTo(this.#target, given)];
    if ((await this.#examiner.caseLike(like, program)) === undefined) return false;
    return (
      this.#target.restart === undefined ||
      (await this.#examiner.caseLike(like, program, { fresh: true })) !== undefined
    );
  }

  close(): void {
    this.#target.close();
  }
}
