/**
 * The option `enable`. No chapter imports a proposal, so the library's entry points hand them in.
 *
 * @module
 */
import { standardRules } from '../execution/book.js';
import type { RuleBook } from '../execution/book.js';
import { UsageError } from '../execution/errors.js';
import { bookWith, namedProposals } from '../execution/proposal.js';
import type { Proposal } from '../execution/proposal.js';
import type { Enable, ProposalName } from '../syntax/proposal-names.js';

/** The book to go by, where there is no store to carry one. The standard's by default. */
export interface BookOptions {
  readonly rules?: RuleBook;
  /** The proposals to enable, such as `['threads']` or `'all'`. None by default. */
  readonly enable?: Enable;
}

const offered = new Map<ProposalName, Proposal>();

/** Makes these available to `enable`. It enables none. */
export function offerProposals(proposals: readonly Proposal[]): void {
  for (const proposal of proposals) offered.set(proposal.name, proposal);
}

function offeredAs(name: ProposalName): Proposal {
  const proposal = offered.get(name);
  if (proposal === undefined) throw new Error(`the proposal ${name} has not been loaded`);
  return proposal;
}

/** The book that the options ask for. */
export function bookFor({ rules, enable }: BookOptions = {}): RuleBook {
  if (enable === undefined) return rules ?? standardRules;
  const names = namedProposals(enable);
  if (rules === undefined || rules === standardRules) return bookWith(names.map(offeredAs));
  const missing = names.filter((name) => !rules.enabled?.includes(name));
  if (missing.length === 0) return rules;
  throw new UsageError(
    `the book in \`rules\` lacks ${missing.join(', ')}; make it with amend(amendment, rulesWith(enable))`,
  );
}

/** The standard's book with these proposals enabled, to amend or to use as `rules`. */
export const rulesWith = (enable: Enable): RuleBook => bookFor({ enable });
