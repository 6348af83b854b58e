/**
 * What the parts of this check share: the two sides, and how a case reports.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/signatures.js';
import { Untranslatable } from '../../bridge/translation.js';
import { Undecided } from '../../spectec/errors.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import type { Finding, Sides, Tally } from '../check.js';

export class Judge {
  readonly rules: RuleBook;
  readonly text: Interpreter;
  readonly tally: Tally;
  /** The directed case that is under way. It comes before the input of a witness. */
  subject: string | undefined;

  constructor({ rules, text }: Sides, tally: Tally) {
    this.rules = rules;
    this.text = text;
    this.tally = tally;
  }

  found(names: readonly string[], summary: string, witness: Finding['witness']): void {
    const input = this.subject === undefined ? witness.input : `${this.subject}\n${witness.input}`.trim();
    this.tally.found({ names: [...new Set(names)], summary, witness: { ...witness, input } });
  }

  /** Asks the text. If it makes what vdash cannot even hold, that is a finding about `names`. */
  attempt(names: () => readonly string[], ask: () => void): void {
    try {
      ask();
    } catch (error) {
      if (error instanceof Undecided) return this.tally.undecided(error);
      if (!(error instanceof Untranslatable)) throw error;
      this.found(names(), 'the text makes something that vdash cannot hold', {
        input: '',
        vdash: 'nothing like it',
        text: error.message,
      });
    }
  }
}
