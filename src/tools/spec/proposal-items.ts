/**
 * What the proposals define. No ledger pins their texts, so the items are those that their source names.
 *
 * @module
 */
import type { ProposalName } from '../../syntax/proposal-names.js';
import type { LedgerItem } from './ledger.js';
import { tagKinds } from './rule-index.js';
import type { Declaration, RuleIndex } from './rule-index.js';

export interface ProposalItem extends LedgerItem {
  readonly proposal: ProposalName;
  /** The entry of the rule book that holds it, if one does. */
  readonly entry: string | undefined;
}

const links: Readonly<Record<ProposalName, string>> = {
  'legacy-exceptions': 'https://webassembly.github.io/spec/legacy/exceptions/core/',
  'wide-arithmetic': 'https://github.com/WebAssembly/wide-arithmetic',
  'custom-page-sizes': 'https://github.com/WebAssembly/custom-page-sizes',
  threads: 'https://github.com/WebAssembly/threads',
  'compact-imports': 'https://github.com/WebAssembly/compact-import-section',
};

/** The proposal whose folder holds a file. */
export const proposalOfFile = (file: string): ProposalName | undefined =>
  // Object.keys forgets the keys' type.
  (Object.keys(links) as ProposalName[]).find((name) => file.startsWith(`src/proposals/${name}/`));

function chapterOf(name: string): string {
  if (/^(Step|\$)/.test(name)) return 'execution';
  if (/_ok2|^Extend|inst_ok/.test(name)) return 'soundness';
  return /^B[a-z]+$/.test(name) ? 'binary' : /^T[a-z]+_?$/.test(name) ? 'text' : 'validation';
}

function itemsIn({ file, name: declared, tags }: Declaration): ProposalItem[] {
  const proposal = proposalOfFile(file);
  if (proposal === undefined) return [];
  const [entry] = /(?<=^|\.)(?:[A-Z][a-z]+_\w+|Step|\$\w+)(?:\/.*)?$/.exec(declared) ?? [];
  const link = links[proposal];
  return tags.map(({ tag, name }) => ({
    kind: tagKinds[tag],
    name,
    chapter: chapterOf(name),
    link,
    fingerprint: '',
    proposal,
    entry,
  }));
}

const chapters = ['validation', 'execution', 'binary', 'text', 'soundness'];
const byChapter = (a: LedgerItem, b: LedgerItem): number =>
  chapters.indexOf(a.chapter) - chapters.indexOf(b.chapter);

const known = new WeakMap<RuleIndex, readonly ProposalItem[]>();

/** The items that a proposal has and the standard lacks. */
export function proposalItems(index: RuleIndex): readonly ProposalItem[] {
  if (!known.has(index)) {
    const taken = new Set(index.ledger.items.map(({ name }) => name));
    known.set(
      index,
      index.declarations
        .flatMap(itemsIn)
        .sort(byChapter)
        .filter(({ name }) => !taken.has(name) && taken.add(name)),
    );
  }
  return known.get(index)!;
}

/** The standard's items, and then the proposals'. */
export const allItems = (index: RuleIndex): (LedgerItem | ProposalItem)[] => [
  ...index.ledger.items,
  ...proposalItems(index),
];
