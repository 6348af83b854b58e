/**
 * Searches the rule index by name and by what the explanations say.
 *
 * @module
 */
import { rulesWith } from '../../embedding/enabling.js';
import '../../proposals/all.js';
import { instructionTable } from '../../syntax/instruction-table.js';
import { proposalNames } from '../../syntax/proposal-names.js';
import { allItems } from '../spec/proposal-items.js';
import { tagKinds } from '../spec/rule-index.js';
import type { RuleIndex } from '../spec/rule-index.js';
import type { StandardText } from './standard-text.js';

export interface SearchEntry {
  readonly name: string;
  /** The chapter of the standard, a proposal, or `instruction` for a mnemonic. */
  readonly group: string;
  readonly notation: string;
  readonly explanation: string;
}

/** Every rule in the standard's order, what a checkout adds, and then every mnemonic. */
export function searchEntries(index: RuleIndex, texts: readonly StandardText[] = []): SearchEntry[] {
  const tags = index.declarations.flatMap((each) => each.tags).filter(({ tag }) => tagKinds[tag] === 'rule');
  const byName = new Map(tags.reverse().map((tag) => [tag.name, tag]));
  const rules = allItems(index)
    .filter(({ kind }) => kind === 'rule')
    .map((item) => {
      const { name, chapter } = item;
      const { notation = '', explanation = '' } = byName.get(name) ?? {};
      return { name, group: 'proposal' in item ? item.proposal : chapter, notation, explanation };
    });
  const mnemonics = [
    ...new Set([...instructionTable, ...(rulesWith('all').rows ?? [])].map(({ mnemonic }) => mnemonic)),
  ];
  return [
    ...rules,
    ...texts
      .filter(({ change, name }) => change === 'added' && !byName.has(name))
      .map(({ name, text }) => ({ name, group: 'checkout', notation: text, explanation: '' })),
    ...mnemonics.map((name) => ({ name, group: 'instruction', notation: '', explanation: '' })),
  ];
}

/** The entries that have every word of the query: the very name, then names, then the rest. With no words, the standard's rules. */
export function search(entries: readonly SearchEntry[], query: string): SearchEntry[] {
  const words = query.toLowerCase().match(/\S+/g) ?? [];
  if (words.length === 0)
    return entries.filter(({ group }) => !['instruction', ...proposalNames].includes(group));
  const hasAll = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const rank = ({ name }: SearchEntry) => (name.toLowerCase() === words.join(' ') ? 0 : hasAll(name) ? 1 : 2);
  return entries
    .filter(({ name, notation, explanation }) => hasAll(`${name} ${notation} ${explanation}`))
    .sort((a, b) => rank(a) - rank(b));
}
