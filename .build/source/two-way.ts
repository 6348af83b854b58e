/**
 * The two-way check: every rule of the standard has its place and its explanation in the source, and every
 * name that the source takes from the standard is in the ledger.
 *
 * @module
 */
import { nearNames } from '../../src/syntax/near-names.js';
import type { LedgerItem } from '../../src/tools/spec/ledger.js';
import { allItems, proposalItems, proposalOfFile } from '../../src/tools/spec/proposal-items.js';
import { patternCovers } from '../../src/tools/spec/prose.js';
import { tagKinds } from '../../src/tools/spec/rule-index.js';
import type { RuleIndex, Tag } from '../../src/tools/spec/rule-index.js';
import { baseOf } from '../../src/tools/spec/spectec.js';

/** A string in the source. A template is given by its beginning, up to the first substitution. */
export interface Literal {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  readonly isTemplate: boolean;
}

export interface Gap {
  /** The chapter of the standard for a rule without a place, and otherwise the folder of the source. */
  readonly chapter: string;
  readonly name: string;
  readonly problem: string;
  /** `file:line`, if the gap is in the source. */
  readonly place?: string;
}

const LEAST_NEW_WORDS = 4;

const wordsOf = (text: string): string[] => text.toLowerCase().match(/\p{L}{2,}/gu) ?? [];

function saysMoreThanItsName({ name, explanation }: Tag): boolean {
  const known = new Set(['rule', 'implements', ...wordsOf(name)]);
  return new Set(wordsOf(explanation).filter((word) => !known.has(word))).size >= LEAST_NEW_WORDS;
}

function unknown(what: string, name: string, known: Iterable<string>): string {
  const near = nearNames(name, known).slice(0, 3);
  return `the standard has no such ${what}${near.length > 0 ? ` (near: ${near.join(', ')})` : ''}`;
}

function gapAt({ file, line }: { file: string; line: number }, name: string, problem: string): Gap {
  const [, chapter = '', folder] = file.split('/');
  return { chapter: folder === 'numerics' ? folder : chapter, name, problem, place: `${file}:${line}` };
}

function problemOf(tag: Tag, items: readonly LedgerItem[]): string | undefined {
  const kind = tagKinds[tag.tag];
  const known = items
    .filter((item) => item.kind === kind)
    .flatMap(({ name }) => (kind === 'rule' ? [name] : [name, baseOf(name)]));
  if (!known.includes(tag.name)) return unknown(kind, tag.name, known);
  if (tag.tag === 'rule' && tag.notation === '') return 'the rule is not stated in backticks after its name';
  if (kind === 'rule' && !saysMoreThanItsName(tag)) return 'no sentence explains the rule';
  return undefined;
}

/** Names in the style of the standard's judgments, so that a typo in the judgment's own name is caught too. */
const JUDGMENT = /^(?:[A-Z][a-z]+_(?:ok|sub|const)\w*|(?:Step|Extend|Expand|Eval)_\w+)$/;

/** These work through all the rules of a judgment, and cite none. */
const COMPUTES_NAMES = /^src\/tools\/(audit|bridge)\//;

/** A proposal may name its own rules too, and the entries that hold them. So may the audit of one, and no other file. */
function literalGaps(index: RuleIndex, literals: readonly Literal[]): Gap[] {
  const isOfProposal = ({ file }: Literal): boolean => file.includes('/proposals/');
  const added = proposalItems(index).flatMap(({ entry }) => entry ?? []);
  return [
    ...gapsAmong(
      index.ledger.items,
      index.entries,
      literals.filter((each) => !isOfProposal(each)),
    ),
    ...gapsAmong(allItems(index), [...index.entries, ...added], literals.filter(isOfProposal)),
  ];
}

function gapsAmong(
  items: readonly LedgerItem[],
  entries: readonly string[],
  literals: readonly Literal[],
): Gap[] {
  const rules = items.filter(({ kind }) => kind === 'rule' || kind === 'relation').map(({ name }) => name);
  const isFamily = (entry: string) => rules.some((rule) => patternCovers(entry, rule));
  const known = new Set([...rules, ...entries.filter(isFamily)]);
  return literals.flatMap((literal) => {
    const [, judgment = '', suffix] = /^(\w+)(\/[\w.-]*)?$/.exec(literal.text) ?? [];
    if (!JUDGMENT.test(judgment) && !(suffix && known.has(judgment))) return [];
    if (literal.isTemplate && !COMPUTES_NAMES.test(literal.file))
      return [gapAt(literal, literal.text, 'a rule name must be spelled whole')];
    // A judgment and a slash is how one asks whether a name is of that judgment.
    if (known.has(suffix === '/' ? judgment : literal.text)) return [];
    return [gapAt(literal, literal.text, unknown('rule', literal.text, known))];
  });
}

export function findGaps(index: RuleIndex, literals: readonly Literal[]): Gap[] {
  const { items } = index.ledger;
  const tags = index.declarations.flatMap((at) => at.tags.map((tag) => ({ at, tag })));
  const placed = new Set(tags.filter(({ tag }) => tagKinds[tag.tag] === 'rule').map(({ tag }) => tag.name));
  return [
    ...items
      .filter(({ kind, name }) => kind === 'rule' && !placed.has(name))
      .map(({ chapter, name }) => ({ chapter, name, problem: 'no place in the source' })),
    ...tags.flatMap(({ at, tag }) => {
      const problem = problemOf(tag, proposalOfFile(at.file) ? allItems(index) : items);
      return problem === undefined ? [] : [gapAt(at, tag.name, problem)];
    }),
    ...literalGaps(index, literals),
  ];
}
