/**
 * The rule index: the ledger, and the declarations of vdash that implement it. The build writes it to
 * `dist/rule-index.json`. Nothing here reads a file, so a page can fetch the index and ask the same questions.
 *
 * @module
 */
import type { Ledger } from './ledger.js';
import { patternCovers } from './prose.js';
import { baseOf } from './spectec.js';
import type { ItemKind, ItemName } from './spectec.js';

/** The doc tags that tie code to the standard, and the kind of item that each names. */
export const tagKinds = {
  rule: 'rule', absorbs: 'rule', vacuous: 'rule', def: 'def', grammar: 'grammar', syntax: 'syntax',
} as const satisfies Record<string, ItemKind>; // prettier-ignore

export type TagName = keyof typeof tagKinds;

export interface Tag {
  readonly tag: TagName;
  readonly name: string;
  /** The rule in plain notation, and its conditions (`if n1 ≥ n2`). Either may be empty. */
  readonly notation: string;
  readonly conditions: string;
  readonly explanation: string;
}

export interface Declaration {
  /** From the root of the checkout. */
  readonly file: string;
  readonly line: number;
  /** A member is `Class.member`. A tag in a module's own comment stands on the file's name. */
  readonly name: string;
  /** Its doc comment, up to the first tag. */
  readonly doc: string;
  readonly code: string;
  readonly tags: readonly Tag[];
  /** The entries of the rule book that it is. */
  readonly entries: readonly string[];
}

/** What a syntax, a def or a grammar is. */
export interface Gloss {
  /** The form of a syntax, or the sorts that a def or a grammar takes and gives. */
  readonly signature: string;
  readonly meaning: string;
}

export interface RuleIndex {
  readonly ledger: Ledger;
  /** The names of all entries of the standard rule book. */
  readonly entries: readonly string[];
  readonly declarations: readonly Declaration[];
  /** By name. */
  readonly glosses?: Readonly<Record<string, Gloss>>;
}

export const RULE_INDEX_FILE = 'rule-index.json';

/** A relation is implemented where its rules are, and a fragment also where its whole is, or the reverse. */
function names(tag: Tag, { kind, name }: ItemName): boolean {
  if (kind === 'relation') return tagKinds[tag.tag] === 'rule' && baseOf(tag.name) === name;
  if (tagKinds[tag.tag] !== kind) return false;
  return tag.name === name || (kind !== 'rule' && (tag.name === baseOf(name) || baseOf(tag.name) === name));
}

/** The declarations that implement an item, those that apply it before those that absorb it. */
export function declarationsOf(index: RuleIndex, item: ItemName): Declaration[] {
  const isEntry = ({ entries }: Declaration) => item.kind !== 'syntax' && entries.includes(item.name);
  const rank = (declaration: Declaration): number => {
    const tags = declaration.tags.filter((tag) => names(tag, item));
    if (tags.some(({ tag, name }) => name === item.name && tag !== 'absorbs')) return 0;
    return isEntry(declaration) ? 1 : tags.length > 0 ? 2 : Infinity;
  };
  return index.declarations.filter((each) => rank(each) < Infinity).sort((a, b) => rank(a) - rank(b));
}

/** The entries of the rule book that an amendment replaces in order to change an item. */
export function entriesOf(index: RuleIndex, item: ItemName): string[] {
  if (item.kind === 'syntax' || item.kind === 'grammar') return [];
  if (index.entries.includes(item.name)) return [item.name];
  if (item.kind === 'relation') return [];
  const declared = [...new Set(declarationsOf(index, item).flatMap(({ entries }) => entries))];
  const [family] = index.entries
    .filter((entry) => patternCovers(entry, item.name))
    .sort((a, b) => b.length - a.length);
  return family !== undefined && (declared.length === 0 || declared.includes(family)) ? [family] : declared;
}
