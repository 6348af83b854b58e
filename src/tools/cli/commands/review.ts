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
import { effortOf, effortOptions } from '../../campaign/node/options.js';
import type { EffortOptions } from '../../campaign/node/options.js';
import type { Evidence } from '../../review/evidence.js';
import { search } from '../../review/node/search.js';
import { markdownReport, textReport } from '../../review/report.js';
import type { Review, SuiteChange, SuiteResult } from '../../review/report.js';
import { changesIn } from '../../review/suite.js';
import { showResult } from '../../script/verdict.js';
import type { Verdict } from '../../script/verdict.js';
import { rulesOf } from '../amend.js';
import { locate } from '../diagnostics.js';
import { setStatus } from '../failure.js';
import { defaultFolder, saveFinding } from '../findings.js';
import { heapIsFull } from '../heap.js';
import { readText } from '../input.js';
import { examples, jsonOption } from '../options.js';
import { printJson, printable, stdout } from '../output.js';
import { findScripts, scriptFiles } from '../script-files.js';

interface Options extends EffortOptions {
  readonly suite?: string;
  readonly out: string;
  readonly format: 'text' | 'markdown';
  readonly json?: boolean;
}

const defaultRuns = 10_000;

const outcomeOf = ({ result, command }: Verdict): string =>
  showResult(result, command).split('\n')[0]!.slice(0, 200);

function runSuite(paths: readonly string[], rules: RuleBook): Omit<SuiteResult, 'missingTests'> {
  const files = { ...scriptFiles, write() {} };
  const changed: SuiteChange[] = [];
  let commands = 0;
  for (const file of paths.map((path) => readText(path))) {
    const result = changesIn(file.text, rules, { file, files, settings: { heapIsFull } });
    commands += result.commands;
    for (const { standard, amended } of result.changed)
      changed.push({
        file: amended.file.name,
        line: locate({ span: amended.command.span }, amended.file).line,
        command: amended.command.kind,
        passes: amended.passed,
        standard: outcomeOf(standard),
        amended: outcomeOf(amended),
      });
  }
  return { commands, changed };
}

function writeMissingTests(amendment: string, findings: readonly Evidence[], folder: string): string[] {
  const title = `missing-test-${basename(amendment, extname(amendment))}`;
  const heading = `This passes by the standard, and fails as ${basename(amendment)} amends it.`;
  const tests = new Set(findings.flatMap(({ test, open }) => (test === null || open ? [] : test)));
  return [...tests].map((test) => saveFinding(folder, title, [heading], test));
}

function verdictOf(
  findings: readonly Evidence[],
  reached: number,
  suite: SuiteResult | null,
): Review['verdict'] {
  if (findings.some(({ kind }) => kind === 'unsound')) return 'unsound';
  if (findings.length > 0 || (suite !== null && suite.changed.length > 0)) return 'differs';
  return reached > 0 ? 'no-difference-found' : 'not-reached';
}

async function run(amendment: string, options: Options): Promise<void> {
  const rules = await rulesOf({ amend: amendment });
  const scripts = options.suite === undefined ? undefined : findScripts([options.suite]);
  const { findings, ...figures } = await search(amendment, rules, effortOf(options, defaultRuns));
  const ran = scripts && runSuite(scripts, rules);
  const missingTests = ran?.changed.length === 0 ? writeMissingTests(amendment, findings, options.out) : [];
  const suite = ran ? { ...ran, missingTests } : null;
  const verdict = verdictOf(findings, figures.reached, suite);
  const review: Review = { verdict, amendment, entries: amendedEntries(rules), findings, ...figures, suite };
  if (verdict !== 'no-difference-found') setStatus('no');
  if (options.json) return printJson(review);
  for (const line of (options.format === 'markdown' ? markdownReport : textReport)(review))
    stdout.line(printable(line));
}

export function define(command: Command): void {
  command
    .description(
      'Run generated programs by the standard and by an amendment, and say whether it is sound and what it changes.',
    )
    .argument('<file>', 'a .ts or .mjs file that amends the rules; see docs/review.md');
  effortOptions(command, defaultRuns, { divisible: false })
    .option('--suite <dir>', 'also list the assertions of these scripts whose outcome changes')
    .option('--out <dir>', 'where to write a test that the suite lacks', defaultFolder)
    .addOption(new Option('--format <format>', 'how to report').choices(['text', 'markdown']).default('text'))
    .addOption(jsonOption())
    .action(run);
  examples(
    command,
    'vdash review spec/amendments/table-supertype.ts',
    'vdash review my-change.ts --suite ../spec/test/core --format markdown',
  );
}
