/**
 * The rules that a command goes by, in the main thread or in a worker.
 *
 * @module
 */
import { standardRules } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import { suspects } from '../../io/errors.js';

export interface AmendOptions {
  readonly amend?: string;
}

/** The book that the options ask for. The loader is loaded only for an amendment. */
export async function rulesOf({ amend }: AmendOptions): Promise<RuleBook> {
  if (amend === undefined) return standardRules;
  const { loadAmendment } = await import('./load.js');
  const rules = await loadAmendment(amend);
  suspects.amendment = amend;
  return rules;
}
