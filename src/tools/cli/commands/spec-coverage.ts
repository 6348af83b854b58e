/**
 * `vdash spec coverage`: which rules some scripts, or generated programs, make apply.
 *
 * @module
 */
import type { Command } from 'commander';
import { counted, Progress } from '../../campaign/node/progress.js';
import { UsageError } from '../../io/errors.js';
import { printJson, stderr, stdout } from '../../io/output.js';
import { coverageOf, RuleCounter, ruleGroups } from '../../soundness/coverage.js';
import type { RuleCoverage } from '../../soundness/coverage.js';
import { loadRuleIndex } from '../../spec/node/load-index.js';
import { failOneFile } from '../failure.js';
import { heapIsFull } from '../heap.js';
import { readText } from '../input.js';
import { examples, integer, jsonOption } from '../options.js';
import { findScripts, scriptFiles } from '../script-files.js';

interface Options {
  readonly runs?: number;
  readonly seed?: number;
  readonly fuel?: number;
  readonly counts?: boolean;
  readonly json?: boolean;
}

const defaultRuns = 2000;
const defaultFuel = 10_000_000;

async function hearPrograms(observer: RuleCounter, { runs = defaultRuns, seed = 1, fuel }: Options) {
  const [{ generateProgram }, { programSeed }, { runProgram }] = await Promise.all([
    import('../../generator/generate.js'),
    import('../../generator/random.js'),
    import('../../generator/run.js'),
  ]);
  const progress = new Progress(runs);
  for (let index = 0; index < runs; index++) {
    runProgram(generateProgram(programSeed(seed, index)), { observer, fuel });
    progress.show(index + 1, () => '');
  }
  progress.clear();
  return { programs: runs, seed };
}

async function hearScripts(observer: RuleCounter, paths: readonly string[], options: Options) {
  if (options.runs !== undefined || options.seed !== undefined)
    throw new UsageError('--runs and --seed choose generated programs, so they do not go with scripts');
  const [{ parseScript }, { runScript }] = await Promise.all([
    import('../../script/parse.js'),
    import('../../script/run.js'),
  ]);
  const { fuel = defaultFuel } = options;
  const common = { settings: { observer, heapIsFull }, fuel, files: scriptFiles };
  let [scripts, failed] = [0, 0];
  for (const path of findScripts(paths)) {
    try {
      const file = readText(path);
      for (const { passed } of runScript(parseScript(file.text), { ...common, file })) if (!passed) failed++;
      scripts++;
    } catch (error) {
      failOneFile(error);
    }
  }
  if (failed > 0)
    stderr.line(
      `note: ${counted(failed)} of the commands failed or ran out of fuel; \`vdash wast\` says which`,
    );
  return { scripts, failed };
}

function print(rules: readonly RuleCoverage[], counts: boolean): void {
  const having = (status: RuleCoverage['status'], group?: string): RuleCoverage[] =>
    rules.filter((rule) => rule.status === status && rule.group === (group ?? rule.group));
  if (counts) stdout.line('applied:');
  for (const { name, count } of counts ? having('applied') : [])
    stdout.line(`  ${counted(count).padStart(11)} ${name}`);
  if (having('never').length > 0) stdout.line('never applied:');
  for (const { name } of having('never')) stdout.line(`  ${name}`);
  for (const group of ruleGroups) {
    const applied = having('applied', group).length;
    stdout.line(`${group} rules: ${applied} of ${applied + having('never', group).length} applied`);
  }
  stdout.line(`left aside: ${having('structural').length} structural, ${having('vacuous').length} vacuous`);
}

async function run(paths: readonly string[], options: Options): Promise<void> {
  const counter = new RuleCounter();
  const source = await (paths.length > 0
    ? hearScripts(counter, paths, options)
    : hearPrograms(counter, options));
  const rules = coverageOf(loadRuleIndex(), counter.counts);
  if (options.json) printJson({ ...source, rules });
  else print(rules, options.counts ?? false);
}

export function defineCoverage(spec: Command): void {
  const command = spec
    .command('coverage')
    .description('List the rules that these scripts never exercise. Without a path, use generated programs.')
    .argument('[path...]', 'a script, a folder to search for .wast files, or - for standard input')
    .option('--runs <n>', `how many programs to generate (default: ${defaultRuns})`, integer(1))
    .option('--seed <n>', 'the random seed (default: 1)', integer())
    .option(
      '--fuel <steps>',
      `stop a call after this many reduction steps (default: ${defaultFuel})`,
      integer(),
    )
    .option('--counts', 'also list the rules that applied, and how often')
    .addOption(jsonOption())
    .action(run);
  examples(command, 'vdash spec coverage', 'vdash spec coverage --counts ../my-engine/tests');
}
