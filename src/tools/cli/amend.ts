/**
 * `--amend`, for every command that has it.
 *
 * @module
 */
import { Option } from 'commander';
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { suspect } from './failure.js';

export interface AmendOptions {
  readonly amend?: string;
}

export const amendOption = (): Option =>
  new Option('--amend <file>', 'go by the rules as this .ts or .mjs file amends them');

/** The book that the options ask for. The loader is loaded only for an amendment. */
export async function rulesOf({ amend }: AmendOptions): Promise<RuleBook> {
  if (amend === undefined) return standardRules;
  const { loadAmendment } = await import('../amendments/node/load.js');
  const rules = await loadAmendment(amend);
  suspect(amend);
  return rules;
}
