/**
 * What changed between two copies of the standard, and where vdash implements it.
 *
 * @module
 */
import { structuredPatch } from 'diff';
import { fingerprintOf } from './ledger.js';
import { fold, htmlId, linkTo, patternCovers, splicesIn } from './prose.js';
import type { Passage } from './prose.js';
import { declarationsOf, entriesOf } from './rule-index.js';
import type { Declaration, RuleIndex } from './rule-index.js';
import { baseOf, keyOf } from './spectec.js';
import type { Item, ItemName } from './spectec.js';

export interface Pointers {
  /** The declarations of vdash to look at. */
  readonly implementedBy: readonly Pick<Declaration, 'name' | 'file' | 'line'>[];
  /** The entries of the rule book that an amendment would replace. */
  readonly entries: readonly string[];
}

export interface ItemChange extends ItemName, Pointers {
  /** Where it is in the new copy, or in the old one if it was removed. The ledger knows neither. */
  readonly file: string | null;
  readonly line: number | null;
  /** Its place in the published standard, if the ledger has it. */
  readonly link: string | null;
  /** Lines that begin with `+`, `-` or a space, and `...` where some are left out. */
  readonly diff: readonly string[];
  /** Another source that has the very same change. */
  readonly alsoIn?: string;
}

export interface ProseChange extends Pointers {
  readonly change: 'added' | 'removed' | 'changed';
  /** The first of the section's labels, as the source writes them. A page without any has its title's id. */
  readonly anchor: string;
  readonly anchors: readonly string[];
  readonly title: string;
  readonly file: string;
  readonly line: number;
  readonly diff: readonly string[];
}

export interface ItemChanges {
  readonly added: readonly ItemChange[];
  readonly removed: readonly ItemChange[];
  readonly changed: readonly ItemChange[];
}

/** Beyond this many edits a text counts as rewritten, which keeps the comparison linear. */
const MOST_EDITS = 1000;

const marked = (mark: string, text: string): string[] => (text ? text.split('\n').map((l) => mark + l) : []);

function lineDiff(before: string, after: string, context: number): string[] {
  const options = { context, maxEditLength: MOST_EDITS };
  const patch = before && after && structuredPatch('', '', `${before}\n`, `${after}\n`, '', '', options);
  if (!patch) return [...marked('-', before), ...marked('+', after)];
  return patch.hunks.flatMap(({ lines }, i) => (i > 0 ? ['...', ...lines] : lines));
}

function pointers(declarations: readonly Declaration[], entries: readonly string[]): Pointers {
  const implementedBy = [...new Set(declarations)].map(({ name, file, line }) => ({ name, file, line }));
  return { implementedBy, entries: [...new Set(entries)] };
}

/** A rule that vdash does not know belongs with its nearest relatives: `br_if-x` with the `br_if` rules. */
function relativesOf(index: RuleIndex, item: ItemName): ItemName[] {
  if (item.kind !== 'rule' || declarationsOf(index, item).length > 0) return [item];
  for (let family = item.name; family.includes('/'); family = family.replace(/[-/][^-/]*$/, '')) {
    const rules = index.ledger.items.filter(
      ({ kind, name }) => kind === 'rule' && patternCovers(family, name),
    );
    if (rules.length > 0) return rules;
  }
  return [{ kind: 'relation', name: baseOf(item.name) }];
}

/** A judgment with more declarations than this is split by instruction, and only its own entry stands for it. */
const MOST_POINTERS = 4;

function pointersTo(index: RuleIndex, item: ItemName): Pointers {
  const relatives = relativesOf(index, item);
  const all = relatives.flatMap((each) => declarationsOf(index, each));
  const isLarge = relatives[0]?.kind === 'relation' && all.length > MOST_POINTERS;
  const own = isLarge ? all.filter(({ entries }) => entries.includes(baseOf(item.name))) : all;
  return pointers(
    own,
    relatives.flatMap((each) => entriesOf(index, each)),
  );
}

/** An item's change from `before` to `after`, which are its texts, or empty where there is none. */
function itemChange(
  index: RuleIndex,
  item: ItemName & Partial<Pick<Item, 'file' | 'line'>>,
  before: string,
  after: string,
): ItemChange {
  const { kind, name, file = null, line = null } = item;
  const link = index.ledger.items.find((each) => each.kind === kind && each.name === name)?.link ?? null;
  const diff = lineDiff(before, after, kind === 'rule' ? 20 : 2);
  return { kind, name, file, line, link, diff, ...pointersTo(index, item) };
}

const byKey = <T extends ItemName>(items: readonly T[]) => new Map(items.map((item) => [keyOf(item), item]));

/** The items that only one side has, and the pairs of those that both have. */
export function pairUp<A extends ItemName, B extends ItemName>(
  before: readonly A[],
  after: readonly B[],
): { added: B[]; removed: A[]; kept: (readonly [A, B])[] } {
  const [old, current] = [byKey(before), byKey(after)];
  return {
    added: after.filter((item) => !old.has(keyOf(item))),
    removed: before.filter((item) => !current.has(keyOf(item))),
    kept: after.flatMap((item) => {
      const was = old.get(keyOf(item));
      return was ? [[was, item] as const] : [];
    }),
  };
}

export function diffItems(
  index: RuleIndex,
  before: readonly Item[],
  after: readonly Item[],
): ItemChanges & { readonly cosmetic: readonly ItemChange[] } {
  const { added, removed, kept } = pairUp(before, after);
  const edited = (sameMeaning: boolean) =>
    kept
      .filter(([a, b]) => a.text !== b.text && (a.meaning === b.meaning) === sameMeaning)
      .map(([a, b]) => itemChange(index, b, a.text, b.text));
  return {
    added: added.map((item) => itemChange(index, item, '', item.text)),
    removed: removed.map((item) => itemChange(index, item, item.text, '')),
    changed: edited(false),
    cosmetic: edited(true),
  };
}

/** Holds a newer copy against the ledger. That has no text, so a changed item is shown as it is in the copy. */
export function checkLedger(index: RuleIndex, items: readonly Item[]): ItemChanges {
  const { added, removed, kept } = pairUp(index.ledger.items, items);
  const shown = (item: Item) => itemChange(index, item, '', item.text);
  return {
    added: added.map(shown),
    removed: removed.map((item) => itemChange(index, item, '', '')),
    changed: kept.filter(([was, is]) => was.fingerprint !== fingerprintOf(is)).map(([, is]) => shown(is)),
  };
}

/** The changes of one source and then those of another, called `name`. One that both have is listed once. */
export function joinChanges<Changes extends ItemChanges>(
  first: Changes,
  second: Changes,
  name: string,
): Changes {
  const gist = (change: ItemChange): string => `${keyOf(change)}\n${change.diff.join('\n')}`;
  const lists = new Map<string, readonly ItemChange[]>(Object.entries(second));
  const joined = Object.entries(first).map(([how, own]: [string, readonly ItemChange[]]) => {
    const others = lists.get(how) ?? [];
    const [here, there] = [new Set(own.map(gist)), new Set(others.map(gist))];
    const marked = own.map((change) => (there.has(gist(change)) ? { ...change, alsoIn: name } : change));
    return [how, [...marked, ...others.filter((change) => !here.has(gist(change)))]];
  });
  return Object.fromEntries(joined);
}

/** Joins each passage that has no label of its own to the one whose anchor leads to it. */
function sectionsOf(passages: readonly Passage[]): Passage[] {
  const sections = new Map<string, Passage>();
  for (const passage of passages) {
    const key = `${passage.file}#${passage.labels[0] ?? ''}`;
    const begun = sections.get(key);
    const heading = passage.file.endsWith('.rst')
      ? passage.labels.map((label) => `.. _${label}:\n`).join('')
      : '';
    const text = begun ? `${begun.text}\n\n${passage.text}` : heading + passage.text;
    sections.set(key, { ...(begun ?? passage), text });
  }
  return [...sections.values()];
}

/** The left-hand side of an equation, as in `\F{name}(m) &=&`, or with a macro for the name. */
const FORMULA = /^\s*\\(?:F\{|ed)?([\w\\]+)\}?\(.*&=&/gm;

/** The code for the items that a section shows, and for functions that only the prose defines, by name. */
function pointersFrom(index: RuleIndex, section: Passage): Pointers {
  const links = new Set(section.labels.map((label) => linkTo(section.file, label)));
  const splices = splicesIn(section);
  const items = index.ledger.items.filter(
    ({ kind, name, link }) =>
      kind !== 'relation' &&
      (links.has(link) ||
        splices.some((splice) => splice.kind === kind && patternCovers(splice.pattern, name))),
  );
  const labelled = section.labels.flatMap((label) => /^(?:embed|aux)-(.*)/.exec(label)?.[1] ?? []);
  const defined = [...section.text.matchAll(FORMULA)].flatMap(([, name]) => name ?? []);
  const functions = new Set([...labelled, ...defined].map(fold));
  const named = index.declarations.filter(({ name, entries }) =>
    [name, ...entries].some((each) => functions.has(fold(each))),
  );
  return pointers(
    [...named, ...items.flatMap((item) => declarationsOf(index, item))],
    [...named.flatMap(({ entries }) => entries), ...items.flatMap((item) => entriesOf(index, item))],
  );
}

/** The sections whose words differ. A section is the same one as long as it keeps one of its labels. */
export function diffProse(
  index: RuleIndex,
  before: readonly Passage[],
  after: readonly Passage[],
  folder = 'document/core',
): ProseChange[] {
  const keysOf = ({ file, labels }: Passage) => (labels.length > 0 ? labels : [`page ${file}`]);
  const unmatched = new Set(sectionsOf(before));
  const byLabel = new Map([...unmatched].flatMap((old) => keysOf(old).map((key) => [key, old] as const)));
  // A label that the old copy has twice must not pair a section with its namesake on another page.
  for (const old of unmatched) byLabel.set(`${old.file}#${keysOf(old)[0]}`, old);
  const words = (text: string) => text.split(/\s+/).join(' ');

  function describe(change: ProseChange['change'], section: Passage, from: string, to: string): ProseChange {
    const { labels, title, file, line } = section;
    const anchor = labels[0] ?? htmlId(title);
    const place = { anchor, anchors: labels, title, file: `${folder}/${file}`, line };
    return { change, ...place, diff: lineDiff(from, to, 2), ...pointersFrom(index, section) };
  }

  const present = sectionsOf(after).flatMap((section) => {
    const old = [`${section.file}#${keysOf(section)[0]}`, ...keysOf(section)]
      .map((key) => byLabel.get(key))
      .find((each) => each && unmatched.has(each));
    if (!old) return [describe('added', section, '', section.text)];
    unmatched.delete(old);
    return words(old.text) === words(section.text)
      ? []
      : [describe('changed', section, old.text, section.text)];
  });
  return [...present, ...[...unmatched].map((section) => describe('removed', section, section.text, ''))];
}
