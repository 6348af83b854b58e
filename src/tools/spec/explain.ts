/**
 * Looks a name up in the rule index: a rule, a judgment, a def, a grammar, a syntax or a mnemonic.
 *
 * @module
 */
import { rulesWith } from '../../embedding/enabling.js';
import '../../proposals/all.js';
import { VdashError } from '../../syntax/errors.js';
import { instructionTable } from '../../syntax/instruction-table.js';
import type { Row } from '../../syntax/instruction-table.js';
import { nearNames } from '../../syntax/near-names.js';
import { itemsOfInstruction } from './instruction-rules.js';
import type { LedgerItem } from './ledger.js';
import { allItems } from './proposal-items.js';
import type { ProposalItem } from './proposal-items.js';
import { patternCovers } from './prose.js';
import { declarationsOf, entriesOf, tagKinds } from './rule-index.js';
import type { Declaration, RuleIndex } from './rule-index.js';
import { baseOf } from './spectec.js';
import type { ItemKind } from './spectec.js';

export interface ExplainedItem {
  readonly kind: ItemKind;
  readonly name: string;
  readonly chapter: string;
  readonly link: string;
  /** The proposal that defines it, if the standard does not. */
  readonly proposal?: string;
  /** Whether vdash applies it, has an algorithm that absorbs it, can never need it, or has no code for it. */
  readonly status: 'implemented' | 'absorbed' | 'vacuous' | 'none';
  /** A rule's conclusion, or the signature of anything else. */
  readonly notation: string;
  readonly conditions: string;
  readonly explanation: string;
  /** The entries of the rule book that an amendment replaces to change it. */
  readonly entries: readonly string[];
  readonly implementedBy: readonly Omit<Declaration, 'tags' | 'entries'>[];
}

export interface Explanation {
  readonly name: string;
  /** A family is the rules that share a beginning, such as `Step_pure/br_if`. */
  readonly kind: Exclude<ItemKind, 'relation'> | 'judgment' | 'family' | 'instruction';
  readonly link: string;
  readonly items: readonly ExplainedItem[];
}

export class UnknownNameError extends VdashError {
  override readonly name = 'UnknownNameError';
  readonly kind = 'unknown-name';
  readonly suggestions: readonly string[];
  readonly notes: readonly string[];

  constructor(asked: string, suggestions: readonly string[]) {
    super(`the standard has no rule, judgment, def or instruction named ${JSON.stringify(asked)}`);
    this.suggestions = suggestions;
    this.notes = suggestions.length > 0 ? [`did you mean ${suggestions.join(', ')}?`] : [];
  }
}

export function explainItem(index: RuleIndex, item: LedgerItem & Partial<ProposalItem>): ExplainedItem {
  const { kind, name, chapter, link, proposal, entry } = item;
  const declarations = declarationsOf(index, item);
  const tag = declarations
    .flatMap(({ tags }) => tags)
    .find((each) => each.name === name && tagKinds[each.tag] === kind);
  const gloss = index.glosses?.[name];
  const applied = declarations.length > 0 ? 'implemented' : 'none';
  return {
    kind,
    name,
    chapter,
    link,
    ...(proposal && { proposal }),
    status: tag?.tag === 'absorbs' ? 'absorbed' : tag?.tag === 'vacuous' ? 'vacuous' : applied,
    notation: gloss?.signature ?? tag?.notation ?? '',
    conditions: tag?.conditions ?? '',
    explanation: gloss?.meaning ?? tag?.explanation ?? '',
    entries: entry === undefined ? entriesOf(index, item) : [entry],
    implementedBy: declarations.map(({ name, file, line, doc, code }) => ({ name, file, line, doc, code })),
  };
}

const allRows = (): Row[] => [...instructionTable, ...(rulesWith('all').rows ?? [])];

/** Every name that {@link explain} knows. */
export function explainableNames(index: RuleIndex): string[] {
  const { entries } = index;
  const mnemonics = allRows().map(({ mnemonic }) => mnemonic);
  const families = entries.filter((entry) => entry.includes('/'));
  return [
    ...new Set([...mnemonics, ...allItems(index).flatMap(({ name }) => [name, baseOf(name)]), ...families]),
  ];
}

function lookUp(all: readonly LedgerItem[], name: string): [Explanation['kind'], LedgerItem[]] {
  const row =
    allRows().find(({ mnemonic }) => mnemonic === name) ?? allRows().find(({ fixed }) => fixed.op === name);
  // An arm or a closer is explained with its block.
  if (row?.part) return lookUp(all, row.part.after[0]!);
  if (row?.mnemonic === name) return ['instruction', itemsOfInstruction(all, row.fixed)];
  if (row)
    return ['family', all.filter((item) => new RegExp(`^(Instr|Step)\\w*/${name}(-|$)`).test(item.name))];
  const covered = name.includes('*') ? [] : all.filter((item) => patternCovers(name, item.name));
  const rules = covered.filter(({ kind }) => kind === 'rule');
  if (rules.length === 1 && rules[0]?.name === name) return ['rule', rules];
  if (rules.length > 0) return [name.includes('/') ? 'family' : 'judgment', rules];
  const kind = covered[0]?.kind;
  if (kind !== undefined) return [kind === 'relation' ? 'judgment' : kind, covered];
  // A shell takes an unquoted `$` away, so a def is also found without it.
  return ['def', all.filter((item) => item.name === `$${name}`)];
}

/** @throws {@link UnknownNameError} with near names, if there is nothing of this name. */
export function explain(index: RuleIndex, name: string): Explanation {
  const [kind, items] = lookUp(allItems(index), name);
  const first = items[0];
  if (!first) throw new UnknownNameError(name, nearNames(name, explainableNames(index)));
  const relation = index.ledger.items.find((item) => kind === 'judgment' && item.name === name);
  return {
    name: kind === 'def' ? first.name : name,
    kind,
    link: (relation ?? first).link,
    items: items.map((item) => explainItem(index, item)),
  };
}

const remarks: Record<ExplainedItem['status'], string> = {
  implemented: '',
  absorbed: ', absorbed by an algorithm',
  vacuous: ', never applies',
  none: ', with no code of its own in vdash',
};

/** What an item is, in a few words: `typing rule`, or `reduction rule, never applies`. */
export function roleOf({ kind, name, chapter, status, proposal }: ExplainedItem): string {
  const ofRule = name.startsWith('Step')
    ? 'reduction rule'
    : chapter === 'validation'
      ? 'typing rule'
      : 'rule';
  return (
    (kind === 'rule' ? ofRule : kind) + (proposal ? ` of the proposal ${proposal}` : '') + remarks[status]
  );
}

/** The declarations behind an explanation, each once. */
export function declarationsIn({ items }: Explanation): ExplainedItem['implementedBy'] {
  const all = items.flatMap(({ implementedBy }) => implementedBy);
  return [...new Map(all.map((at) => [`${at.file}:${at.line}`, at])).values()];
}
