/**
 * `vdash soundness`: runs generated programs and near misses under the soundness check.
 *
 * @module
 */
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { watching } from '../../amendments/node/watch.js';
import { Unanswered } from '../../amendments/unanswered.js';
import { interruptible } from '../../campaign/node/interruption.js';
import { counted } from '../../campaign/node/progress.js';
import { runCampaign } from '../../campaign/node/run.js';
import { printable, printJson, stderr, stdout, writeOutput } from '../../io/output.js';
import { showFinding } from '../../soundness/findings.js';
import { makeTask, searchOf } from '../../soundness/node/task.js';
import type { Setup } from '../../soundness/node/task.js';
import { candidateOf, nearMissShare } from '../../soundness/search.js';
import type { SearchOptions, Trial } from '../../soundness/search.js';
import { shrinkingTimes, wholeWitness, witnessOf } from '../../soundness/witness.js';
import type { Witness } from '../../soundness/witness.js';
import { effortOf, effortOptions, replayCommand, timeoutOption } from '../effort-options.js';
import type { EffortOptions } from '../effort-options.js';
import { setStatus } from '../failure.js';
import { headed, trySaving } from '../findings.js';
import { amendOption, enableOption, enableWords, examples, jsonOption } from '../options.js';

interface Options extends EffortOptions, Setup {
  readonly output?: string;
  readonly json?: boolean;
}

const defaultRuns = 20_000;

function share(text: string): number {
  if (/^(0(\.\d{1,6})?|\.\d{1,6}|1(\.0+)?)$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a share from 0 to 1, such as 0.5.');
}

/** The figures of one kind of program. */
class Tally {
  programs = 0;
  /** Those whose every module validated and linked. */
  accepted = 0;
  steps = 0;

  add({ accepted, steps }: Trial): void {
    this.programs++;
    this.accepted += Number(accepted);
    this.steps += steps;
  }

  show(kind: string): string {
    const [programs, accepted, steps] = [this.programs, this.accepted, this.steps].map(counted);
    const each = counted(Math.round(this.steps / Math.max(1, this.programs)));
    return `${kind}: ${programs} run, ${accepted} accepted, ${steps} steps checked, ${each} per program`;
  }
}

function shrunk(found: Trial, search: SearchOptions, { amend, timeout }: Options): Witness {
  try {
    return watching(amend, timeout)('the shrinker', () => witnessOf(found, search), shrinkingTimes);
  } catch (error) {
    if (!(error instanceof Unanswered)) throw error;
    stderr.line(printable(`note: the witness is not shrunk, since ${error.message}`));
    return wholeWitness(candidateOf(found.seed, search).program, found.finding!);
  }
}

function counterexample(found: Trial, index: number, search: SearchOptions, options: Options) {
  const { amend, nearMisses, seed } = options;
  const { finding, script } = shrunk(found, search, options);
  const words = [
    ...enableWords(options.enable),
    ...(amend === undefined ? [] : ['--amend', amend]),
    ...(nearMisses === undefined ? [] : ['--near-misses', String(nearMisses)]),
  ];
  const violation = finding.kind === 'unsound' ? finding.violation : undefined;
  return {
    index,
    change: found.change ?? null,
    summary: showFinding(finding),
    property: violation?.property,
    step: violation?.step,
    rule: violation?.rule ?? null,
    premiseOf: violation?.premiseOf ?? null,
    witness: script,
    replay: replayCommand(['soundness', ...words], seed, index),
  };
}

function report({ index, change, summary, witness, replay }: ReturnType<typeof counterexample>): string {
  const origin = change === null ? 'a valid program' : `a near miss (${change})`;
  const lines = [`unsound: ${summary}`, `shrunk from program ${index}, ${origin}`, `replay: ${replay}`];
  return headed(lines, witness);
}

async function run(options: Options): Promise<void> {
  const setup: Setup = {
    enable: options.enable,
    amend: options.amend,
    nearMisses: options.nearMisses,
    timeout: options.timeout,
  };
  const search = await searchOf(setup);
  const effort = effortOf(options, defaultRuns);
  const [valid, nearMisses] = [new Tally(), new Tally()];
  let first: readonly [Trial, number] | undefined;
  const { programs, seconds, stopped } = await runCampaign({
    effort,
    setup,
    makeTask,
    worker: new URL('./soundness.worker.js', import.meta.url),
    brief: true,
    onResult(trial, index) {
      (trial.change === undefined ? valid : nearMisses).add(trial);
      if (trial.finding === undefined) return undefined;
      first = [trial, index];
      return 'stop';
    },
    status: () => `${counted(valid.steps + nearMisses.steps)} steps checked`,
  });
  const failure = first ? counterexample(...first, search, options) : null;
  if (failure ?? stopped) setStatus('no');
  if (options.json) {
    const { seed, shard } = effort;
    const [verdict, steps] = [
      failure ? 'unsound' : stopped ? 'incomplete' : 'clean',
      valid.steps + nearMisses.steps,
    ];
    printJson({ verdict, seed, shard, programs, steps, seconds, valid, nearMisses, failure, stopped });
  } else if (failure) stdout.write(report(failure));
  else {
    stdout.line(valid.show('valid programs'));
    stdout.line(nearMisses.show('near misses'));
    const summary = `no counterexample in ${counted(programs)} programs (${seconds.toFixed(1)} s)`;
    stdout.line(printable(stopped ? `incomplete: ${stopped.message}; until then, ${summary}` : summary));
  }
  const { output = '-' } = options;
  if (failure && output !== '-') trySaving(() => writeOutput(output, report(failure)));
}

export function define(command: Command): void {
  command.description(
    'Search for a valid program that breaks type safety: run generated programs, and type-check the state after each step.',
  );
  effortOptions(command, defaultRuns)
    .option(
      '--near-misses <share>',
      `the fraction of programs that are near misses: valid but for one small mutation (default: ${nearMissShare})`,
      share,
    )
    .addOption(enableOption())
    .addOption(amendOption())
    .addOption(timeoutOption())
    .option('-o, --output <file>', 'also write a counterexample to this .wast file')
    .addOption(jsonOption())
    .action(interruptible(run));
  examples(
    command,
    'vdash soundness --time 60',
    'vdash soundness --runs 1000000 --seed 7 --shard 3/8',
    'vdash soundness --amend my-change.ts -o witness.wast',
  );
}
