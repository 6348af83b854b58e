/**
 * The result of a review, and its report as plain text or Markdown.
 *
 * @module
 */
import type { Stop } from '../campaign/task.js';
import { derivationLines } from '../companion/derivation.js';
import type { DerivationRow } from '../companion/derivation.js';
import type { ItemChange } from '../spec/diff.js';
import { baseOf } from '../spec/spectec.js';
import { testsOf } from './evidence.js';
import type { Evidence } from './evidence.js';
import type { Uses } from './reach.js';
import type { Steering } from './steering.js';

export interface Unjudged {
  readonly name: string;
  readonly why: string;
}

/** A definition of the text that a branch adds, removes or changes. */
export interface TextChange extends Pick<ItemChange, 'kind' | 'name' | 'file' | 'line' | 'diff'> {
  /** The entries of the rule book that are taken from the text because of it. */
  readonly entries: readonly string[];
}

export interface Search {
  readonly seed: number;
  /** Those that were drawn; the edge cases come on top. */
  readonly programs: number;
  readonly edgeCases: { readonly run: number; readonly total: number };
  readonly steps: number;
  readonly seconds: number;
  /** How many programs came to an amended entry, and how often each entry was used. */
  readonly reached: number;
  readonly uses: Uses;
  /** For each entry, the programs in which it answered otherwise than the standard's. */
  readonly otherwise: Uses;
  readonly steering: Steering;
  /** What the review says nothing about. */
  readonly unjudged: readonly Unjudged[];
  /** Only if the review was cut short. */
  readonly stopped?: Stop;
}

export interface SuiteChange {
  readonly file: string;
  readonly line: number | null;
  readonly command: string;
  /** Whether it passes under the amendment, having failed under the standard. */
  readonly passes: boolean;
  readonly standard: string;
  readonly amended: string;
}

export interface SuiteResult {
  readonly commands: number;
  readonly changed: readonly SuiteChange[];
  /** The commands in which no amended rule applies to a valid module's run, whatever the standard makes of them. */
  readonly stuck: readonly SuiteChange[];
  /** The files to which the missing tests were written. */
  readonly missingTests: readonly string[];
}

export interface Review extends Search {
  readonly amendment: string;
  readonly entries: readonly string[];
  readonly verdict: 'unsound' | 'differs' | 'no-difference-found' | 'not-reached' | 'incomplete';
  readonly findings: readonly Evidence[];
  readonly suite: SuiteResult | null;
  /** Only for a change to the text: what it changes, and which of the audit's checks were run on that. */
  readonly changes?: readonly TextChange[];
  readonly audited?: readonly string[];
}

/** Whatever holds a user's text is `code`, so no format reads it as markup. */
type Block =
  | { readonly heading: string }
  | { readonly text: string }
  | { readonly code: readonly string[]; readonly language?: string };

const counted = (n: number): string => n.toLocaleString('en-US');
const linesOf = (text: string): string[] => text.trimEnd().split('\n');
const changesShown = 20;

function tree(title: string, rows: readonly DerivationRow[]): Block[] {
  return [{ text: title }, { code: rows.length > 0 ? [...derivationLines(rows)] : ['(nothing further)'] }];
}

const diffsShown = 4;

/** The changed definitions that a finding names, or whose entries its derivations use. Failing those, all. */
function changeBlocks({ names = [], derivations, steps }: Evidence, changes: readonly TextChange[]): Block[] {
  const rules = [...(derivations?.standard ?? []), ...(derivations?.amended ?? []), ...steps].map(
    ({ rule }) => rule,
  );
  const inEntry = (entry: string): boolean =>
    rules.some((rule) => rule.replace(/-.*/, '') === entry || baseOf(rule) === entry);
  const named = changes.filter(({ name }) => names.includes(name) || rules.includes(name));
  const related =
    [named, changes.filter(({ entries }) => entries.some(inEntry)), changes].find(
      ({ length }) => length > 0,
    ) ?? [];
  const lines = related
    .slice(0, diffsShown)
    .flatMap(({ name, file, line, diff }) => [`@@ ${name}${file ? `, ${file}:${line}` : ''} @@`, ...diff]);
  const more = related.length > diffsShown ? [`@@ and ${related.length - diffsShown} more @@`] : [];
  return related.length === 0
    ? []
    : [{ text: 'The change:' }, { code: [...lines, ...more], language: 'diff' }];
}

const headings: Partial<Record<Evidence['kind'], string>> = {
  unsound: 'Counterexample',
  'ill-formed': 'Mistake in the text',
};

function evidenceBlocks(evidence: Evidence, changes: readonly TextChange[] = []): Block[] {
  const { kind, summary, witness, derivations, steps, open, unshrunk } = evidence;
  return [
    { heading: headings[kind] ?? `Difference: ${kind}` },
    { code: [summary.replace(`${kind}: `, '')] },
    ...changeBlocks(evidence, changes),
    ...(open
      ? [{ text: 'The run makes a choice that the standard leaves open, so both results may be allowed.' }]
      : []),
    ...(unshrunk === undefined
      ? []
      : [{ text: 'The witness could not be shrunk:' }, { code: linesOf(unshrunk) }]),
    { text: 'Witness:' },
    { code: linesOf(witness), language: 'wasm' },
    ...(derivations ? tree('By the standard:', derivations.standard) : []),
    ...(derivations ? tree('By the amendment:', derivations.amended) : []),
    ...(steps.length > 0 && steps.at(-1)?.conclusion !== derivations?.amended.at(-1)?.conclusion
      ? tree('The last steps:', steps)
      : []),
  ];
}

function searchBlocks(review: Review): Block[] {
  const { entries, seed, programs, edgeCases, steps, seconds, reached, uses, otherwise, steering } = review;
  const changes = Object.keys(steering.changes);
  const misses = [...steering.nearMisses, ...(changes.length > 4 ? [`${changes.length} changes`] : changes)];
  const favoured = [
    ...steering.instructions,
    ...(misses.length > 0 ? [`near misses (${misses.join('; ')})`] : []),
  ];
  const edges = `${counted(edgeCases.run)} of the ${counted(edgeCases.total)} edge cases`;
  const effort = `${counted(programs)} programs from seed ${seed} and ${edges}, ${counted(steps)} steps checked, ${seconds.toFixed(1)} s.`;
  const reach =
    reached === 0
      ? `None ${review.stopped ? 'that ended had ' : ''}reached an amended entry.`
      : `${counted(reached)} reached an amended entry.`;
  const answered = (n = 0): string =>
    n > 0
      ? `answered otherwise than the standard's in ${counted(n)} programs`
      : "always answered as the standard's does";
  const used = (entry: string): string =>
    uses[entry]
      ? `used ${counted(uses[entry])} times, and ${answered(otherwise[entry])}`
      : review.stopped
        ? 'no use was counted'
        : 'never reached';
  return [
    { heading: 'Search' },
    { text: `${effort} ${reach}` },
    ...(favoured.length > 0 ? [{ text: `It was steered toward ${favoured.join(', ')}.` }] : []),
    ...(entries.length > 0 ? [{ code: entries.map((entry) => `${entry}: ${used(entry)}`) }] : []),
    ...(review.audited?.length
      ? [{ text: `The audit's cases were run too, for: ${review.audited.join(', ')}.` }]
      : []),
  ];
}

function listed(commands: readonly SuiteChange[], what: (command: SuiteChange) => string): Block[] {
  const rows = commands
    .slice(0, changesShown)
    .map((c) => `${c.file}:${c.line}: ${c.command}${what(c)}: ${c.amended}`);
  if (commands.length > changesShown)
    rows.push(`… and ${counted(commands.length - changesShown)} more, which --json lists`);
  return rows.length > 0 ? [{ code: rows }] : [];
}

function suiteBlocks(
  { commands, changed, stuck, missingTests }: SuiteResult,
  { findings, stopped }: Review,
): Block[] {
  const blocks: Block[] = [
    { heading: 'Test suite' },
    ...(stuck.length > 0 ? [{ text: `Commands that get stuck: ${counted(stuck.length)}.` }] : []),
    ...listed(stuck, () => ''),
    { text: `Commands whose outcome changes: ${counted(changed.length)} of ${counted(commands)}.` },
    ...listed(changed, ({ passes }) => (passes ? ' now passes' : ' now fails')),
  ];
  if (stopped) return [...blocks, { text: 'The scripts were not run to their end.' }];
  if (changed.length > 0 || findings.length === 0) return blocks;
  const unnoticed = 'The suite would not notice this change. The missing test';
  if (missingTests.length > 0) return [...blocks, { text: `${unnoticed} is in:` }, { code: missingTests }];
  const tests = testsOf(findings).flatMap(linesOf);
  if (tests.length === 0) return [...blocks, { text: 'No script can assert what was found.' }];
  return [...blocks, { text: `${unnoticed} could not be saved:` }, { code: tests, language: 'wasm' }];
}

const meanings: Record<Review['verdict'], string> = {
  unsound: 'A program that the amended rules accept goes wrong.',
  differs: 'The amended rules treat some programs otherwise. None was found to go wrong.',
  'no-difference-found':
    'The amended rules agreed with the standard on every program. That is evidence, not proof.',
  incomplete: 'Nothing was found before the review was cut short.',
  'not-reached': 'No program reached an amended entry, so the search says nothing about this change.',
};

/** There are two ways to find no difference, and they call for different next steps. */
function whyNone({ otherwise, entries, uses }: Review): Block[] {
  const text =
    Object.keys(otherwise).length === 0
      ? "No amended entry ever answered otherwise than the standard's: the change restates the rules, or no program bore on it."
      : "An amended entry did answer otherwise than the standard's, but nothing came of it: no program was accepted, refused or seen to run otherwise.";
  const missed = entries.some((entry) => !uses[entry]);
  return [
    { text },
    ...(missed
      ? [{ text: 'Some amended entries were never reached, and it says nothing about those.' }]
      : []),
  ];
}

function blocksOf(review: Review): Block[] {
  const { amendment, entries, verdict, findings, suite, stopped, changes, unjudged } = review;
  const amends = changes
    ? [`${amendment} changes ${changes.map(({ name }) => name).join(', ') || 'nothing in the formal text'}`]
    : [`${amendment} amends ${entries.join(', ') || 'nothing: each of its entries is the standard one'}`];
  return [
    { heading: `Verdict: ${verdict}` },
    {
      text:
        verdict === 'not-reached' && changes
          ? unjudged.length > 0
            ? 'Nothing was found, but some or all of the change could not be judged.'
            : 'There is nothing to review. Hints, comments and layout do not count as changes.'
          : meanings[verdict],
    },
    ...(verdict === 'no-difference-found' ? whyNone(review) : []),
    { code: amends },
    ...(stopped
      ? [{ text: 'It was cut short, so there may be more to find:' }, { code: linesOf(stopped.message) }]
      : []),
    ...findings.flatMap((evidence) => evidenceBlocks(evidence, changes)),
    ...(unjudged.length > 0
      ? [{ heading: 'Not judged' }, { code: unjudged.map(({ name, why }) => `${name}: ${why}`) }]
      : []),
    ...searchBlocks(review),
    ...(suite ? suiteBlocks(suite, review) : []),
  ];
}

/** Lines for a terminal. */
export const textReport = (review: Review): string[] =>
  blocksOf(review).flatMap((block, i) => {
    if ('heading' in block) return [...(i > 0 ? [''] : []), block.heading];
    return 'text' in block ? `  ${block.text}` : block.code.map((line) => `    ${line}`);
  });

function fenced(code: readonly string[], language = 'text'): string[] {
  const runs = code.flatMap((line) => line.match(/`+/g) ?? []);
  const fence = '`'.repeat(runs.reduce((longest, run) => Math.max(longest, run.length + 1), 3));
  return [fence + language, ...code, fence];
}

/** Lines to paste into a pull request. */
export const markdownReport = (review: Review): string[] =>
  blocksOf(review).flatMap((block, i) => {
    if ('heading' in block) return i === 0 ? `## ${block.heading}` : ['', `### ${block.heading}`];
    return ['', ...('text' in block ? [block.text] : fenced(block.code, block.language))];
  });
