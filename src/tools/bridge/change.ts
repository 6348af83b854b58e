/**
 * A change to the standard's text, as an amendment. Only what it changes is taken from the text, with whatever in vdash
 * absorbs that. The rest stays vdash's own, which is much quicker.
 *
 * @module
 */
import { amend } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { entryNames } from '../../execution/step.js';
import type { Replacements } from '../../soundness/replacements.js';
import type { Row } from '../../syntax/instruction-table.js';
import { withAppendix } from '../amendments/appendix.js';
import { baseOf } from '../spec/spectec.js';
import type { ItemName } from '../spec/spectec.js';
import type { Spec } from '../spectec/core.js';
import { isExp, within } from '../spectec/traverse.js';
import { usersIn } from '../spectec/uses.js';
import { additionsOf, noAdditions } from './added/rows.js';
import type { AddedInstruction, Additions } from './added/rows.js';
import { appendixOf } from './appendix.js';
import { deciding, entriesFor, textEntries } from './book.js';
import { interpreterOf, readStandard } from './standard.js';
import type { Standard } from './standard.js';

/** Plain data. The files are those of one folder of `specification/`. */
export interface Change {
  readonly after: ReadonlyMap<string, string>;
  /** Absent if the change is from the pinned commit, whose rules are vdash's own. */
  readonly before?: ReadonlyMap<string, string>;
  /** What is added, removed or changed. */
  readonly items: readonly ItemName[];
}

/** The entries that are this rule or def, or that select or absorb it. */
function ownEntries(
  specs: readonly Spec[],
  name: string,
  isEntry: (name: string) => boolean,
  added: readonly AddedInstruction[],
): string[] {
  const relation = baseOf(name);
  const isReduction = /^Step(_pure|_read)?$/.test(relation);
  if (relation !== 'Instr_ok' && !isReduction) return [relation].filter(isEntry);
  const rules = specs.flatMap(
    (spec) => spec.relations.get(relation)?.rules.filter((rule) => rule.name === name) ?? [],
  );
  // A rule may have been renamed, or moved to another instruction. In a reduction, constants are operands.
  const subjects = rules.flatMap(({ head }) =>
    head.slice(isReduction ? 0 : 1, isReduction ? 1 : 2).filter(isExp),
  );
  const tags = (isReduction ? subjects.flatMap(within) : subjects).flatMap((exp) =>
    exp.kind === 'case' ? exp.tag.toLowerCase() : [],
  );
  const ops = [
    name.replace(/.*\/|-.*/g, ''),
    ...tags,
    ...added.flatMap(({ tag, row }) => (tags.includes(tag.toLowerCase()) ? row.mnemonic : [])),
  ];
  const entries = [name, ...ops.flatMap((op) => (isReduction ? entryNames(op) : `Instr_ok/${op}`))].filter(
    isEntry,
  );
  return entries.length === 0 && isReduction ? ['Step'] : entries;
}

/**
 * For each item, the entries of the book that it changes. Every use of an entry goes through the book, so a definition
 * that is an entry changes just that one. Any other changes the entries that use it.
 */
export function entriesByItem(
  specs: readonly Spec[],
  items: readonly ItemName[],
  isEntry: (name: string) => boolean,
  added: readonly AddedInstruction[] = [],
): Map<string, string[]> {
  const users = specs.map(usersIn);
  function entriesOf({ kind, name }: ItemName): string[] {
    const [entries, waiting] = [new Set<string>(), new Set(kind === 'rule' || kind === 'def' ? [name] : [])];
    for (const each of waiting) {
      const own = ownEntries(specs, each, isEntry, added);
      for (const entry of own) entries.add(entry);
      if (own.length === 0)
        for (const user of users.flatMap((of) => [...(of.get(baseOf(each)) ?? [])])) waiting.add(user);
    }
    return [...entries];
  }
  return new Map(
    items.filter(({ kind }) => kind === 'rule' || kind === 'def').map((item) => [item.name, entriesOf(item)]),
  );
}

export interface ReadChange {
  readonly after: Standard;
  readonly before: Standard | undefined;
  /** By the name of each rule and def that is changed. */
  readonly entries: ReadonlyMap<string, readonly string[]>;
  /** The instructions of the newer text that vdash does not know. */
  readonly additions: Additions;
  readonly rules: RuleBook;
  /** The same entries as the older text has them, if there is one. */
  readonly rulesBefore: RuleBook | undefined;
}

/** The standard's book with those of these entries that are named. */
export const bookWith = (
  all: Partial<RuleBook>,
  names: readonly string[],
  rows: readonly Row[] = [],
  base?: RuleBook,
): RuleBook =>
  amend(
    () => ({
      ...Object.fromEntries(Object.entries(all).filter(([name]) => names.includes(name))),
      rows,
    }),
    base,
  );

function booksOf(
  after: Standard,
  before: Standard | undefined,
  items: readonly ItemName[],
  base?: RuleBook,
): ReadChange {
  const preferred = new Set(items.map(({ name }) => name));
  const grammars = items.flatMap(({ kind, name }) => (kind === 'grammar' ? name : []));
  function sideOf({ spec }: Standard) {
    const text = interpreterOf(spec);
    const additions = before === undefined && grammars.length === 0 ? noAdditions : additionsOf(text);
    return { additions, all: textEntries(text, preferred, additions.added) };
  }
  const [ours, theirs] = [sideOf(after), before && sideOf(before)];
  const { additions } = ours;
  const isAdded = (name: string): boolean => additions.added.some((each) => entriesFor(each).includes(name));
  const entries = entriesByItem(
    [after.spec, ...(before ? [before.spec] : [])],
    items,
    (name) => name in ours.all && (theirs === undefined || name in theirs.all || isAdded(name)),
    additions.added,
  );
  function bookOf({ all, additions: { added } }: typeof ours): RuleBook {
    const decodes = added.length > 0 || grammars.some((name) => name.startsWith('B'));
    const taken = [...entries.values(), ...added.map(entriesFor), decodes ? ['Bmodule'] : []].flat();
    return bookWith(
      all,
      taken,
      added.map(({ row }) => row),
      base,
    );
  }
  return { after, before, entries, additions, rules: bookOf(ours), rulesBefore: theirs && bookOf(theirs) };
}

/** These only join other judgments, and the soundness check does that itself. */
const joining = ['Store_ok', 'Extend_store', 'State_ok', 'Config_ok'];

/** A change that no entry of the book hears of may bear on the judgments that the soundness check asks. */
function withItsAppendix(change: ReadChange, items: readonly ItemName[]): ReadChange {
  const { after, before, entries, rules, rulesBefore } = change;
  const rest = items.filter(({ name }) => entries.get(name)?.length === 0 && !joining.includes(name));
  if (rest.length === 0) return change;
  const [ours, theirs] = [after, before].map((side) => side && appendixOf(interpreterOf(side.spec)));
  const judgments = entriesByItem(
    [after.spec, ...(before ? [before.spec] : [])],
    rest,
    (name) => name in ours!,
  );
  const taken = (all: Replacements = {}): Replacements =>
    Object.fromEntries(
      [...judgments.values()].flat().map((name) => [name, deciding(Reflect.get(all, name))]),
    );
  return {
    ...change,
    entries: new Map([...entries, ...judgments]),
    rules: withAppendix(rules, taken(ours)),
    rulesBefore: rulesBefore && withAppendix(rulesBefore, taken(theirs)),
  };
}

const read = new WeakMap<Change, ReadChange>();

export function readChange(change: Change, base?: RuleBook): ReadChange {
  // A correction fits only one of a definition's two texts, and would pass for part of the change.
  const options = { uncorrected: change.items.map(({ name }) => name) };
  const known =
    read.get(change) ??
    withItsAppendix(
      booksOf(
        readStandard(change.after, options),
        change.before && readStandard(change.before, options),
        change.items,
        base,
      ),
      change.items,
    );
  read.set(change, known);
  return known;
}
