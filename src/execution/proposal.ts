/**
 * A proposal: an amendment that may also add entries, and that counts as part of the standard once it is enabled.
 *
 * @module
 */
import { nearNames } from '../syntax/near-names.js';
import { proposalNames } from '../syntax/proposal-names.js';
import type { ProposalName } from '../syntax/proposal-names.js';
import { unamended } from '../validation/signatures.js';
import { extend, standardRules } from './book.js';
import { UsageError } from './errors.js';
import type { RuleBook } from './signatures.js';

/**
 * A proposal keeps the meaning of every instruction of 3.0 on the types of 3.0. So the machine's shortcuts, the
 * caches of matching and the compiled engine stay in use, where an amendment would turn them off.
 */
export interface Proposal {
  readonly name: ProposalName;
  /** Given the book so far, the entries that it replaces and what it adds. */
  readonly amendment: (standard: RuleBook) => Partial<RuleBook>;
}

/** The proposals that an `enable` option names, in their order. Names may be joined by commas. */
export function namedProposals(enable: unknown = []): ProposalName[] {
  const words = [enable]
    .flat()
    .flatMap((word: unknown) => (typeof word === 'string' ? word.split(',') : [word]));
  const known = [...proposalNames, 'all'];
  for (const word of words) {
    if (typeof word === 'string' && known.includes(word)) continue;
    const [near] = nearNames(String(word), known);
    const advice = near === undefined ? `there are ${known.join(', ')}` : `did you mean ${near}?`;
    throw new UsageError(`vdash has no proposal ${JSON.stringify(String(word))} to enable; ${advice}`);
  }
  return proposalNames.filter((name) => words.includes(name) || words.includes('all'));
}

const books = new Map<string, RuleBook>([['', standardRules]]);

/** The standard's book with these proposals. It is the same object for the same ones, and so has the same caches. */
export function bookWith(proposals: readonly Proposal[]): RuleBook {
  const enabled = proposals.map(({ name }) => name);
  let book = books.get(enabled.join());
  if (book === undefined) {
    const whole = proposals.reduce((base, { amendment }) => extend(base, amendment(base)), standardRules);
    const own = { ...whole, enabled };
    books.set(enabled.join(), (book = Object.freeze(Object.assign(own, { [unamended]: own }))));
  }
  return book;
}
