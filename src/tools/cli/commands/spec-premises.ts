/**
 * `vdash spec premises`: why each premise is there, and whether a test suite would notice its loss.
 *
 * @module
 */
import type { Command } from 'commander';
import { interruptible } from '../../campaign/node/interruption.js';
import { runCampaign } from '../../campaign/node/run.js';
import { UsageError } from '../../io/errors.js';
import { printJson, printable, stderr, stdout } from '../../io/output.js';
import { openCheckout } from '../../spec/node/checkout.js';
import type { PremiseResult, PremiseResults } from '../../spec/premises.js';
import { effortOf, jobsOption, shardOption } from '../effort-options.js';
import type { EffortOptions } from '../effort-options.js';
import { setStatus } from '../failure.js';
import { makeFolder, saveFinding, trySaving } from '../findings.js';
import { readText } from '../input.js';
import { examples, integer, seconds } from '../options.js';
import { findScripts } from '../script-files.js';

interface Options extends EffortOptions {
  readonly repo?: string;
  readonly source?: string;
  readonly rule?: string;
  readonly suite?: string;
  readonly time: number;
  readonly out?: string;
  readonly json?: boolean;
}

const meanings: Partial<Record<PremiseResult['verdict'], string>> = {
  'no-witness': 'no program was found to which it matters, so it may be redundant',
  incomplete: 'no witness was found before the time ran out',
  'no-constraint': 'it holds of everything, or gives variables their values and never failed',
};

function printResult(
  { rule, index, verdict, summary, witness, noticedBySuite }: PremiseResult,
  written: string,
  inFull: boolean,
): void {
  stdout.line(
    `${stdout.colours.bold(printable(`${rule}, premise ${index}`))}: ${printable(written.replace(/\s+/g, ' '))}`,
  );
  const missed = witness !== null && noticedBySuite === false ? '; the suite would not notice' : '';
  stdout.line(printable(`  ${summary ?? meanings[verdict]}${missed}`));
  for (const line of inFull ? (witness?.trimEnd().split('\n') ?? []) : [])
    stdout.line(`    ${printable(line)}`);
}

function printSummary(premises: readonly PremiseResult[], total: number, withSuite: boolean): void {
  const count = (test: (premise: PremiseResult) => boolean): number => premises.filter(test).length;
  const [constraining, witnessed] = [
    count(({ verdict }) => verdict !== 'no-constraint'),
    count(({ witness }) => witness !== null),
  ];
  stdout.line(
    `\n${premises.length} of ${total} premises examined: ${constraining} constrain something, and ${witnessed} of those have a witness.`,
  );
  const missed = count(({ witness, noticedBySuite }) => witness !== null && noticedBySuite === false);
  stdout.line(
    withSuite
      ? `The suite would not notice the loss of ${missed} of them.`
      : 'No suite was run: --suite says which of them it would miss.',
  );
  stdout.line('Not examined: the premises of defs, grammars and the appendix, and what conclusions ask for.');
}

async function run(name: string, options: Options): Promise<void> {
  const [{ sourceFiles }, { readStandard }, { targetsIn }, { makeTask }] = await Promise.all([
    import('../../bridge/node/checkout.js'),
    import('../../bridge/standard.js'),
    import('../../premises/premises.js'),
    import('../../premises/node/task.js'),
  ]);
  const { rule, out, seed, json } = options;
  const checkout = openCheckout(name, options.repo);
  const files = sourceFiles(checkout, options.source);
  const standard = readStandard(files);
  const targets = targetsIn(standard, rule);
  if (targets.length === 0)
    throw new UsageError(`${name} has no rule ${rule ?? ''} of validation or execution with a premise`);
  if (out !== undefined && options.suite === undefined)
    throw new UsageError('--out takes the tests that a suite lacks, so it needs --suite');
  const suite =
    options.suite === undefined ? undefined : findScripts([options.suite]).map((path) => readText(path).text);
  if (out !== undefined) makeFolder(out);
  const premises: PremiseResult[] = [];
  stderr.line('making and running the programs that are tried for every premise');
  const { stopped } = await runCampaign({
    effort: effortOf({ ...options, time: undefined }, targets.length),
    setup: { files, rule, suite, seed, seconds: options.time },
    makeTask: (setup) => makeTask(setup, standard),
    worker: new URL('./premises.worker.js', import.meta.url),
    brief: true,
    unit: 'premises',
    onResult(result, index) {
      premises.push(result);
      if (!json) printResult(result, targets[index]?.premise.text ?? '', rule !== undefined);
      const { witness, noticedBySuite, summary } = result;
      if (out === undefined || witness === null || noticedBySuite !== false) return;
      const heading = [`Tests premise ${result.index} of ${result.rule}.`, `Without it: ${summary}`];
      trySaving(() => saveFinding(out, `${result.rule}-${result.index}`, heading, witness));
    },
    status: json ? () => '' : undefined,
  });
  if (stopped) setStatus('no');
  const results: PremiseResults = { format: 1, commit: checkout.commit() ?? null, premises };
  if (json) printJson({ ...results, stopped });
  else printSummary(premises, targets.length, suite !== undefined);
}

export function definePremises(command: Command): void {
  command
    .argument('<dir>', 'a checkout of the standard, or a revision with --repo')
    .option(
      '--rule <name>',
      'only the premises of this rule, family of rules or judgment, with their witnesses in full',
    )
    .option(
      '--suite <dir>',
      'also say whether the .wast scripts in this folder would notice the loss of each',
    )
    .option('--out <dir>', 'write a test for each premise whose loss the suite would not notice')
    .option('--time <seconds>', 'how long to look for a witness of each premise', seconds, 60)
    .option('--seed <n>', 'which programs are generated', integer(), 1)
    .addOption(jobsOption())
    .addOption(shardOption('premises'))
    .action(interruptible(run));
  examples(
    command,
    'vdash spec premises ../spec --rule Tabletype_sub',
    'vdash spec premises ../spec --suite ../spec/test/core --out missing-tests',
  );
}
