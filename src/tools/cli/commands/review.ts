/**
 * `vdash review`: is a change to the rules sound, which programs does it treat otherwise, and would the tests notice?
 *
 * @module
 */
import { basename, extname } from 'node:path';
import { Option } from 'commander';
import type { Command } from 'commander';
import { amendedEntries } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import { isCheckout, rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import { appendixIn } from '../../amendments/appendix.js';
import { watching } from '../../amendments/node/watch.js';
import type { Branch } from '../../bridge/node/change.js';
import { interruptible } from '../../campaign/node/interruption.js';
import { UsageError } from '../../io/errors.js';
import { printJson, printable, stdout } from '../../io/output.js';
import { testsOf } from '../../review/evidence.js';
import type { Evidence } from '../../review/evidence.js';
import { search } from '../../review/node/search.js';
import { markdownReport, textReport } from '../../review/report.js';
import type { Review } from '../../review/report.js';
import { verdictOf } from '../../review/verdict.js';
import { effortOf, effortOptions, timeoutOption } from '../effort-options.js';
import type { EffortOptions } from '../effort-options.js';
import { setStatus } from '../failure.js';
import { defaultFolder, saveFinding, trySaving } from '../findings.js';
import { enableOption, examples, jsonOption, sourceOption } from '../options.js';
import { runSuite } from '../review-suite.js';
import { findScripts } from '../script-files.js';

interface Options extends EffortOptions, Pick<AmendOptions, 'enable'> {
  readonly repo?: string;
  readonly source?: string;
  readonly suite?: string;
  readonly out: string;
  readonly timeout: number;
  readonly format: 'text' | 'markdown';
  readonly json?: boolean;
}

const defaultRuns = 10_000;

/** Rules that are taken from the text may be far slower than vdash's own, so by default their search has this many seconds at most. */
const branchSeconds = 35;

function writeMissingTests(amendment: string, findings: readonly Evidence[], folder: string): string[] {
  const title = `missing-test-${basename(amendment, extname(amendment))}`;
  const heading = `This passes by the standard, and fails as ${basename(amendment)} amends it.`;
  return trySaving(() => testsOf(findings).map((test) => saveFinding(folder, title, [heading], test))) ?? [];
}

async function withSuite(
  review: Omit<Review, 'verdict'>,
  scripts: readonly string[],
  rules: RuleBook,
  { timeout, out }: Options,
): Promise<Omit<Review, 'verdict'>> {
  const { amendment, findings } = review;
  const paths = review.stopped ? [] : scripts;
  const { stopped = review.stopped, ...ran } = await runSuite(paths, rules, watching(amendment, timeout));
  const missingTests =
    !stopped && ran.changed.length === 0 ? writeMissingTests(amendment, findings, out) : [];
  return { ...review, stopped, suite: { ...ran, missingTests } };
}

/** Nothing, if what is named is an amendment file. */
async function branchNamed(
  first: string,
  second: string | undefined,
  { repo, source }: Options,
): Promise<Branch | undefined> {
  if (repo === undefined && second === undefined && !isCheckout(first)) {
    if (source !== undefined)
      throw new UsageError(`--source needs a checkout of the standard, and ${first} is none`);
    return undefined;
  }
  const [{ branchOf }, { openCheckout, openRange }, { loadRuleIndex }] = await Promise.all([
    import('../../bridge/node/change.js'),
    import('../../spec/node/checkout.js'),
    import('../../spec/node/load-index.js'),
  ]);
  const [before, after] =
    second !== undefined
      ? [openCheckout(first, repo), openCheckout(second, repo)]
      : repo !== undefined
        ? openRange(first, repo)
        : [undefined, openCheckout(first, repo)];
  return branchOf(loadRuleIndex(), after, before, source);
}

async function run(first: string, second: string | undefined, options: Options): Promise<void> {
  const amendment = second === undefined ? first : `${first}..${second}`;
  const branch = await branchNamed(first, second, options);
  const rules = await rulesOf({ enable: options.enable, amend: amendment, change: branch });
  const scripts = options.suite === undefined ? undefined : findScripts([options.suite]);
  const [setup, effort] = [
    { enable: options.enable, amend: amendment, timeout: options.timeout },
    effortOf(options, defaultRuns),
  ];
  const time = effort.time ?? (options.runs === undefined ? branchSeconds : undefined);
  const found = branch
    ? await (
        await import('../../review/node/branch.js')
      ).reviewBranch(branch, setup, rules, { ...effort, time })
    : await search(setup, rules, effort);
  const entries = [...amendedEntries(rules), ...Object.keys(appendixIn(rules) ?? {})];
  const searched = { amendment, entries, ...found, suite: null };
  const all = scripts ? await withSuite(searched, scripts, rules, options) : searched;
  const review: Review = { verdict: verdictOf(all), ...all };
  if (review.verdict !== 'no-difference-found') setStatus('no');
  if (review.stopped?.reason === 'error') setStatus('usage');
  if (options.json) return printJson(review);
  for (const line of (options.format === 'markdown' ? markdownReport : textReport)(review))
    stdout.line(printable(line));
}

export function define(command: Command): void {
  command
    .description(
      'Run generated programs under the standard and under amended rules. Say whether the change is sound, and what it affects.',
    )
    .argument(
      '<change>',
      'a checkout of the standard, or a .ts or .mjs file that amends the rules; see docs/review.md',
    )
    .argument(
      '[new]',
      'a second checkout or, with --repo, revision: the change is from the first to this one',
    )
    .option('--repo <dir>', 'take the arguments for revisions of this git repository: OLD NEW, or OLD...NEW')
    .addOption(sourceOption('wasm-latest if it is changed, or else wasm-3.0'));
  effortOptions(command, defaultRuns, { divisible: false })
    .addOption(enableOption())
    .addOption(timeoutOption())
    .option(
      '--suite <dir>',
      'also run the .wast scripts in this folder, and list the assertions whose outcome changes',
    )
    .option(
      '--out <dir>',
      'where to write a new test, if no script of --suite notices the change',
      defaultFolder,
    )
    .addOption(new Option('--format <format>', 'how to report').choices(['text', 'markdown']).default('text'))
    .addOption(jsonOption())
    .action(interruptible(run));
  examples(
    command,
    'vdash review ../spec',
    'vdash review --repo ../spec main...my-branch --format markdown',
    'vdash review spec/amendments/table-supertype.ts',
    'vdash review my-change.ts --suite ../spec/test/core --format markdown',
  );
}
