/**
 * The rule book that a project asks for.
 *
 * @module
 */
import { amend } from '../../../execution/book.js';
import type { Amendment, RuleBook } from '../../../execution/book.js';
import { UsageError } from '../../../execution/errors.js';
import { namedProposals } from '../../../execution/proposal.js';
import { loadBook } from '../../../proposals/load.js';
import { showName } from '../../../syntax/show.js';
import type { Project } from '../protocol.js';
import { changesOffered } from '../standard-text.js';
import type { CheckoutView } from '../standard-text.js';

export interface Offered {
  /** The shipped ones, by name. */
  readonly amendments: ReadonlyMap<string, Amendment>;
  readonly checkout?: CheckoutView | null;
}

/** @throws UsageError if the project names what is not offered. */
export async function bookOf(
  { amendment: name, enable }: Project,
  { amendments, checkout }: Offered,
): Promise<RuleBook> {
  const base = await loadBook(namedProposals(enable));
  if (name === null) return base;
  const amendment = amendments.get(name);
  if (amendment) return amend(amendment, base);
  const items = checkout && changesOffered(checkout).get(name)?.items;
  if (!checkout || !items) throw new UsageError(`this companion has no amendment ${showName(name)}`);
  const { readChange } = await import('../../bridge/change.js');
  return readChange({ after: new Map(checkout.files), items }, base).rules;
}
