/**
 * The rules that a command goes by, in the main thread or in a worker.
 *
 * @module
 */
import { statSync } from 'node:fs';
import { standardRules } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import type { ProposalName } from '../../../syntax/proposal-names.js';
import type { Change } from '../change.js';
import { UsageError, suspects } from '../../io/errors.js';
import { comparedWith } from '../../amendments/baseline.js';

export interface AmendOptions {
  /** The proposals that are enabled. An amendment is made to the book that has them. */
  readonly enable?: readonly ProposalName[];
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

/** The book that the options ask for. A proposal, and what reads an amendment, is loaded only if it is asked for. */
export async function rulesOf({ enable = [], amend, change }: AmendOptions): Promise<RuleBook> {
  const base =
    enable.length === 0 ? standardRules : await (await import('../../../proposals/load.js')).loadBook(enable);
  if (amend === undefined) return base;
  let rules: RuleBook;
  if (change === undefined && !isCheckout(amend))
    rules = await (await import('../../amendments/node/load.js')).loadAmendment(amend, base);
  else if (enable.length > 0)
    throw new UsageError(
      `--enable cannot go with the text in ${amend}: rules that are taken from a text know only that text's instructions and types. ` +
        'Leave it out, since a proposal that the text has is read from there, or give an amendment file',
    );
  else {
    const read = (await import('../change.js')).readChange(change ?? (await changeIn(amend)), base);
    rules = comparedWith(read.rules, read.rulesBefore);
  }
  suspects.amendment = amend;
  return rules;
}
