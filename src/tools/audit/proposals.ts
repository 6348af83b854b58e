/**
 * Which of the enabled proposals a text can hold vdash to, and what of that text is their doing.
 *
 * @module
 */
import type { ProposalName } from '../../syntax/proposal-names.js';
import { fingerprintOf } from '../spec/ledger.js';
import type { Ledger } from '../spec/ledger.js';
import type { Item } from '../spec/spectec.js';
import type { Found } from './auditor.js';
import { readings } from './checks.js';
import { compactImports } from './proposals/compact-imports.js';
import { formsOf } from './proposals/proposal.js';
import type { ProposalText } from './proposals/proposal.js';
import { wideArithmetic } from './proposals/wide-arithmetic.js';
import type { Named } from './report.js';

const texts = [wideArithmetic, compactImports];

export const proposalTexts = (enable: readonly ProposalName[] = []): ProposalText[] =>
  texts.filter(({ name }) => enable.includes(name));

/** A text in which this many other definitions are changed is taken for another version of the standard, and not for an edit. */
const anotherBase = 20;

export interface Base {
  /** The definitions that are not the proposals', and not as in the ledger. */
  readonly differing: readonly Item[];
  /** The names of the proposals' definitions. */
  readonly own: ReadonlySet<string>;
  /** Whether a finding is the proposals' doing. */
  readonly isTheirs: (found: Found) => boolean;
}

export interface Scope {
  /** The proposals that are audited. */
  readonly enable: readonly ProposalName[];
  /** The definitions that are neither as in the ledger nor as in those proposals. */
  readonly changed: readonly Item[];
  /** Set if the proposals stand on another text than the pinned one. Then only their own definitions are judged. */
  readonly base?: Base;
  readonly leftOut: readonly Named[];
}

/**
 * A comparison names first what it blames, and a reading also names what the fault rests on. A syntax to which a
 * proposal only adds cases is to blame only for those.
 */
function blaming(held: readonly ProposalText[], own: ReadonlySet<string>, ledger: Ledger): Base['isTheirs'] {
  const shared = new Set(ledger.items.flatMap(({ kind, name }) => (kind === 'syntax' ? name : [])));
  const tags = new Set(formsOf(held).map(({ row }) => row.fixed.op.toUpperCase()));
  return ({ check, names, witness }) =>
    names
      .slice(0, check in readings ? undefined : 1)
      .filter((name) => own.has(name))
      .some(
        (name) =>
          !shared.has(name) || `${witness.input} ${witness.text}`.split(/\W/).some((word) => tags.has(word)),
      );
}

/** `changed` are those of the `items` that are not as in the ledger. */
export function scopeOf(
  asked: readonly ProposalName[],
  items: readonly Item[],
  changed: readonly Item[],
  ledger: Ledger,
): Scope {
  const pinned = new Set(ledger.items.map(({ name }) => name));
  const held = proposalTexts(asked).filter(({ definitions }) =>
    items.some(({ name }) => Object.hasOwn(definitions, name) && !pinned.has(name)),
  );
  const enable = held.map(({ name }) => name);
  const prints = new Map(held.flatMap(({ definitions }) => Object.entries(definitions)));
  const lacks = (name: ProposalName): string =>
    proposalTexts([name]).length > 0 ? 'this text does not have the proposal' : 'the proposal has no SpecTec';
  const leftOut = [
    ...asked
      .filter((name) => !enable.includes(name))
      .map((name) => ({ name, why: `${lacks(name)}, so nothing holds its rules, and it was left disabled` })),
    ...[...prints.keys()]
      .filter((name) => !items.some((item) => item.name === name))
      .map((name) => ({ name, why: 'the proposal had it, and this text has not' })),
  ];
  const edited = changed.filter((item) => prints.get(item.name) !== fingerprintOf(item));
  const differing = edited.filter(({ name }) => !prints.has(name));
  if (held.length === 0 || differing.length < anotherBase) return { enable, changed: edited, leftOut };
  const own = new Set(prints.keys());
  const why = `the proposal stands on a text with ${differing.length} definitions that are not as at the pinned commit`;
  return {
    enable,
    changed: edited.filter(({ name }) => own.has(name)),
    base: { differing, own, isTheirs: blaming(held, own, ledger) },
    leftOut: [...leftOut, { name: 'base', why: `${why}, so only its own definitions are judged` }],
  };
}
