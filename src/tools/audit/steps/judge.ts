/**
 * What the parts of this check share: the two sides, and how a case reports.
 *
 * @module
 */
import { amendedEntries } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/signatures.js';
import { Untranslatable } from '../../bridge/translation.js';
import type { Clause, Spec } from '../../spectec/core.js';
import { Undecided } from '../../spectec/errors.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { nodesOf } from '../../spectec/thresholds.js';
import type { Finding, Sides, Tally } from '../check.js';

/** The defs and relations that a rule or a def leads to. */
function usedBy({ defs, relations }: Spec, name = ''): Set<string> {
  const clausesOf = (each: string): readonly Clause[] =>
    defs.get(each)?.clauses ??
    relations.get(each.split('/')[0]!)?.rules.filter((rule) => !each.includes('/') || rule.name === each) ??
    [];
  const used = new Set([name]);
  for (const each of used)
    for (const node of clausesOf(each).flatMap((clause) => [...nodesOf(clause)]))
      if (node.kind === 'call' || node.kind === 'def') used.add(node.name);
      else if (node.kind === 'judgment') used.add(node.relation);
  return used;
}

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

  /** A def or a judgment that is amended, and that the first of `names` rests on, is blamed before them. */
  found(names: readonly string[], summary: string, witness: Finding['witness']): void {
    const input = this.subject === undefined ? witness.input : `${this.subject}\n${witness.input}`.trim();
    const amended = amendedEntries(this.rules).filter((entry) => !entry.startsWith('Step'));
    const used = amended.length === 0 ? undefined : usedBy(this.text.spec, names[0]);
    const suspects = [...amended.filter((entry) => used?.has(entry)), ...names];
    this.tally.found({ names: [...new Set(suspects)], summary, witness: { ...witness, input } });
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
