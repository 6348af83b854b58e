/**
 * Loads the proposals that are asked for, and no others.
 *
 * @module
 */
import { bookFor, offerProposals } from '../embedding/enabling.js';
import type { RuleBook } from '../execution/book.js';
import type { Proposal } from '../execution/proposal.js';
import type { ProposalName } from '../syntax/proposal-names.js';

const loaders: Readonly<Record<ProposalName, () => Promise<{ readonly proposal: Proposal }>>> = {
  'legacy-exceptions': () => import('./legacy-exceptions/index.js'),
  'wide-arithmetic': () => import('./wide-arithmetic/index.js'),
  'custom-page-sizes': () => import('./custom-page-sizes/index.js'),
  threads: () => import('./threads/index.js'),
  'compact-imports': () => import('./compact-imports/index.js'),
};

/** The standard's book with these proposals. */
export async function loadBook(enable: readonly ProposalName[]): Promise<RuleBook> {
  const loaded = await Promise.all(enable.map((name) => loaders[name]()));
  offerProposals(loaded.map(({ proposal }) => proposal));
  return bookFor({ enable });
}
