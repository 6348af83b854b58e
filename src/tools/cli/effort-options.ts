/**
 * The options that every command with a campaign has.
 *
 * @module
 */
import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import type { Effort } from '../campaign/effort.js';
import { integer, seconds } from './options.js';

/** What commander makes of them. */
export type EffortOptions = Partial<Effort> & Pick<Effort, 'seed'>;

function shard(text: string): Effort['shard'] {
  const [index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/8.');
}

export const jobsOption = (): Option =>
  new Option('--jobs <n>', 'how many threads (default: one for each core)').argParser(integer(1, 1024));

export const shardOption = (what = 'programs'): Option =>
  new Option(
    '--shard <i/n>',
    `split the ${what} into n parts and run only part i, counting from 1`,
  ).argParser(shard);

/** Adds `--runs`, `--time`, `--seed` and `--jobs`; and `--shard` and `--only` if no program depends on another. */
export function effortOptions(command: Command, defaultRuns: number, { divisible = true } = {}): Command {
  command
    .option(
      '--runs <n>',
      `how many programs${divisible ? ', over all shards' : ''} (default: ${defaultRuns})`,
      integer(1),
    )
    .addOption(
      new Option('--time <seconds>', 'run for this long, instead of a number of programs')
        .argParser(seconds)
        .conflicts('runs'),
    )
    .option('--seed <n>', 'the random seed: the same seed gives the same programs', integer(), 1)
    .addOption(jobsOption());
  if (!divisible) return command;
  return command
    .addOption(shardOption())
    .addOption(
      new Option('--only <index>', 'run only the program with this index, to replay it')
        .argParser(integer())
        .conflicts(['runs', 'time', 'shard']),
    );
}

/** For a command that searches under an amendment. */
export const timeoutOption = (): Option =>
  new Option('--timeout <seconds>', 'how long one program may take before the amendment counts as hung')
    .argParser(seconds)
    .default(10);

export function effortOf(
  { seed, runs, time, jobs, shard, only }: EffortOptions,
  defaultRuns: number,
): Effort {
  return {
    seed,
    runs: runs ?? (time === undefined ? defaultRuns : Infinity),
    time,
    jobs: jobs ?? availableParallelism(),
    shard: shard ?? { index: 1, count: 1 },
    only,
  };
}

/** A word as a POSIX shell takes it literally. */
const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** The command that runs one program of a campaign again. `words` are the subcommand and its own options. */
export function replayCommand(words: readonly string[], seed: number, index: number): string {
  return ['vdash', ...words, '--seed', String(seed), '--only', String(index)].map(quoted).join(' ');
}
