/**
 * The result of a review, and its report as plain text or Markdown.
 *
 * @module
 */
import { derivationLines } from '../companion/derivation.js';
import type { DerivationRow } from '../companion/derivation.js';
import type { Evidence } from './evidence.js';
import type { Uses } from './reach.js';
import type { Steering } from './steering.js';

export interface Search {
  readonly seed: number;
  readonly programs: number;
  readonly steps: number;
  readonly seconds: number;
  /** How many programs came to an amended entry, and how often each entry was used. */
  readonly reached: number;
  readonly uses: Uses;
  readonly steering: Steering;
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
  /** The files to which the missing tests were written. */
  readonly missingTests: readonly string[];
}

export interface Review extends Search {
  readonly amendment: string;
  readonly entries: readonly string[];
  readonly verdict: 'unsound' | 'differs' | 'no-difference-found' | 'not-reached';
  readonly findings: readonly Evidence[];
  readonly suite: SuiteResult | null;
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

function evidenceBlocks({ kind, summary, witness, derivations, steps, open }: Evidence): Block[] {
  return [
    { heading: kind === 'unsound' ? 'Counterexample' : `Difference: ${kind}` },
    { code: [summary.replace(`${kind}: `, '')] },
    ...(open
      ? [{ text: 'The run makes a choice that the standard leaves open, so both results may be allowed.' }]
      : []),
    { text: 'Witness:' },
    { code: linesOf(witness), language: 'wasm' },
    ...(derivations ? tree('By the standard:', derivations.standard) : []),
    ...(derivations ? tree('By the amendment:', derivations.amended) : []),
    ...(steps.length > 0 && steps.at(-1)?.conclusion !== derivations?.amended.at(-1)?.conclusion
      ? tree('The last steps:', steps)
      : []),
  ];
}

function searchBlocks({ entries, seed, programs, steps, seconds, reached, uses, steering }: Review): Block[] {
  const changes = Object.keys(steering.changes);
  const misses = [...steering.nearMisses, ...(changes.length > 4 ? [`${changes.length} changes`] : changes)];
  const favoured = [
    ...steering.instructions,
    ...(misses.length > 0 ? [`near misses (${misses.join('; ')})`] : []),
  ];
  const effort = `${counted(programs)} programs from seed ${seed}, ${counted(steps)} steps checked, ${seconds.toFixed(1)} s.`;
  const reach =
    reached === 0 ? 'None reached an amended entry.' : `${counted(reached)} reached an amended entry.`;
  const used = (entry: string): string =>
    uses[entry] ? `used ${counted(uses[entry])} times` : 'never reached';
  return [
    { heading: 'Search' },
    { text: `${effort} ${reach}` },
    ...(favoured.length > 0 ? [{ text: `It was steered toward ${favoured.join(', ')}.` }] : []),
    { code: entries.map((entry) => `${entry}: ${used(entry)}`) },
  ];
}

function suiteBlocks(
  { commands, changed, missingTests }: SuiteResult,
  findings: readonly Evidence[],
): Block[] {
  const count = `Commands whose outcome changes: ${counted(changed.length)} of ${counted(commands)}.`;
  const rows = changed
    .slice(0, changesShown)
    .map((c) => `${c.file}:${c.line}: ${c.command} ${c.passes ? 'now passes' : 'now fails'}: ${c.amended}`);
  if (changed.length > changesShown)
    rows.push(`… and ${counted(changed.length - changesShown)} more, which --json lists`);
  const blocks: Block[] = [{ heading: 'Test suite' }, { text: count }];
  if (changed.length > 0) return [...blocks, { code: rows }];
  if (missingTests.length > 0)
    return [
      ...blocks,
      { text: 'The suite would not notice this change. The missing test is in:' },
      { code: missingTests },
    ];
  return findings.length > 0 ? [...blocks, { text: 'No script can assert what was found.' }] : blocks;
}

const meanings: Record<Review['verdict'], string> = {
  unsound: 'A program that the amended rules accept goes wrong.',
  differs: 'The amended rules treat some programs otherwise. None was found to go wrong.',
  'no-difference-found':
    'The amended rules agreed with the standard on every program. That is evidence, not proof.',
  'not-reached': 'No program reached an amended entry, so the search says nothing about this change.',
};

function blocksOf(review: Review): Block[] {
  const { amendment, entries, verdict, findings, suite } = review;
  return [
    { heading: `Verdict: ${verdict}` },
    { text: meanings[verdict] },
    {
      code: [
        `${amendment} amends ${entries.join(', ') || 'nothing: each of its entries is the standard one'}`,
      ],
    },
    ...findings.flatMap(evidenceBlocks),
    ...searchBlocks(review),
    ...(suite ? suiteBlocks(suite, findings) : []),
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
