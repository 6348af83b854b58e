/**
 * The rules that a command goes by, in the main thread or in a worker.
 *
 * @module
 */
import { statSync } from 'node:fs';
import { standardRules } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import type { Change } from '../change.js';
import { suspects } from '../../io/errors.js';
import { comparedWith } from '../../amendments/baseline.js';

export interface AmendOptions {
  /** An amendment file, or a checkout of the standard. */
  readonly amend?: string;
  /** What the checkout or the range that `amend` names changes, if that has been worked out already. */
  readonly change?: Change;
}

export function isCheckout(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Whoever opens it says what is wrong.
    return false;
  }
}

async function changeIn(folder: string): Promise<Change> {
  const [{ branchOf }, { folderCheckout }, { loadRuleIndex }] = await Promise.all([
    import('./change.js'),
    import('../../spec/node/checkout.js'),
    import('../../spec/node/load-index.js'),
  ]);
  return branchOf(loadRuleIndex(), folderCheckout(folder));
}

/** The book that the options ask for. What reads an amendment is loaded only if there is one. */
export async function rulesOf({ amend, change }: AmendOptions): Promise<RuleBook> {
  if (amend === undefined) return standardRules;
  let rules: RuleBook;
  if (change === undefined && !isCheckout(amend))
    rules = await (await import('../../amendments/node/load.js')).loadAmendment(amend);
  else {
    const read = (await import('../change.js')).readChange(change ?? (await changeIn(amend)));
    rules = comparedWith(read.rules, read.rulesBefore);
  }
  suspects.amendment = amend;
  return rules;
}
