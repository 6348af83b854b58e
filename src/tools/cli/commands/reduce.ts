/**
 * `vdash reduce`: shrinks a module or a script for as long as it stays valid and still fails.
 *
 * @module
 */
import { format, parse } from 'node:path';
import { Option } from 'commander';
import type { Command } from 'commander';
import { interruptible, interruption, whenInterrupted } from '../../campaign/node/interruption.js';
import { counted } from '../../campaign/node/progress.js';
import type { Stop } from '../../campaign/task.js';
import { engineForms } from '../../fuzz/engines/open.js';
import { UsageError } from '../../io/errors.js';
import { printJson, printable, stderr, stdout, writeOutput } from '../../io/output.js';
import { Reduction } from '../../reduce/reduction.js';
import { enableOption, examples, integer, jsonOption, seconds } from '../options.js';
import { withJob } from '../reduce-jobs.js';
import type { Content, Job, JobOptions } from '../reduce-jobs.js';

interface Options extends JobOptions {
  readonly time?: number;
  readonly json?: boolean;
}

const sizeOf = (content: Content): number => Buffer.byteLength(content);

/** One line that is redrawn on a terminal. Elsewhere a line comes when the size has halved, and every ten seconds. */
class Progress {
  readonly #started = Date.now();
  #shown = { at: this.#started, bytes: Infinity };

  get seconds(): number {
    return (Date.now() - this.#started) / 1000;
  }

  show(bytes: number, checks: number): void {
    const at = Date.now();
    if (at - this.#shown.at < (stderr.isTerminal ? 100 : 10_000) && 2 * bytes > this.#shown.bytes) return;
    this.#shown = { at, bytes };
    const line = `${counted(bytes)} bytes after ${counted(checks)} checks (${Math.round(this.seconds)} s)`;
    stderr.write(stderr.isTerminal ? `\r${line}\x1b[K` : `${line}\n`);
  }

  clear(): void {
    if (stderr.isTerminal) stderr.write('\r\x1b[K');
  }
}

async function reduce<T>(job: Job<T>, { output, time = Infinity, json }: Options): Promise<void> {
  const [reduction, progress] = [new Reduction(job.subject), new Progress()];
  let best = job.start;
  if (output !== '-') writeOutput(output, best);
  stderr.line(printable(`reducing ${counted(job.size)} bytes, keeping: ${job.failure}`));
  const search = reduction.run((candidate) => job.stillFails(candidate));
  const interrupted = whenInterrupted().then(() => undefined);
  let stopped: Stop | undefined;
  try {
    while (stopped === undefined) {
      const step = await Promise.race([search.next(), interrupted]);
      if (step?.done) break;
      if (step?.value) {
        best = job.render(reduction.best);
        if (output !== '-') writeOutput(output, best);
      }
      progress.show(sizeOf(best), job.checks + reduction.checks);
      stopped = await interruption();
      if (progress.seconds >= time) stopped ??= { reason: 'timeout', message: `stopped after ${time} s` };
    }
  } finally {
    progress.clear();
  }
  const [before, after, checks] = [job.size, sizeOf(best), job.checks + reduction.checks];
  if (json)
    return printJson({
      file: output,
      failure: job.failure,
      before,
      after,
      checks,
      seconds: progress.seconds,
      stopped,
    });
  const summary = `${counted(before)} bytes to ${counted(after)} in ${counted(checks)} checks (${progress.seconds.toFixed(1)} s)`;
  const line = printable(
    `${summary}${stopped ? `; ${stopped.message}` : ''}${output === '-' ? '' : `; saved in ${output}`}`,
  );
  if (output === '-') stdout.write(best);
  (output === '-' ? stderr : stdout).line(line);
}

function besideInput(input: string): string {
  const { dir, name, ext } = parse(input);
  return input === '-' ? input : format({ dir, name: `${name}.reduced`, ext });
}

async function run(input: string, given: Omit<Options, 'output'> & { output?: string }): Promise<void> {
  const options = { ...given, output: given.output ?? besideInput(input) };
  if (options.check === undefined && options.against === undefined)
    throw new UsageError('say what has to go on failing, with --check COMMAND or --against TARGET');
  if (options.json && options.output === '-')
    throw new UsageError('--json needs a file for the result: name one with -o');
  await withJob(input, options, (job) => reduce(job, options));
}

export function define(command: Command): void {
  command
    .description(
      'Shrink a module or a script for as long as it stays valid and still fails. The best so far is always saved.',
    )
    .argument('<file>', 'a module in either format or a .wast script, or - for standard input')
    .addOption(
      new Option('--against <target>', `keep a mismatch with the standard on ${engineForms}`).conflicts([
        'check',
        'match',
      ]),
    )
    .option(
      '--check <command>',
      'keep the exit status that this command has on the file, whose path goes last or for {}',
    )
    .option('--match <text>', 'with --check, also keep this text in what the command prints')
    .option(
      '-o, --output <out>',
      'the file to write, or - for standard output (default: NAME.reduced.EXT beside the input)',
    )
    .option(
      '--timeout <seconds>',
      'how long one check may take (default: five times the first, or 10 with --against)',
      seconds,
    )
    .option('--time <seconds>', 'stop after this long', seconds)
    .option('--seed <n>', 'with --against, chooses the arguments of calls as it does for fuzz', integer(), 1)
    .addOption(enableOption())
    .addOption(jsonOption())
    .action(interruptible(run));
  examples(
    command,
    'vdash reduce big.wasm --against js:polywasm',
    "vdash reduce big.wasm --check 'wasm-opt -O3 {} -o /dev/null' --match Fatal -o small.wat",
    "vdash reduce test.wast --check 'wasmtime wast'",
  );
}
