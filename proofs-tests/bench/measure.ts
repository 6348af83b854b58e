/** Runs commands side by side and reports their time and peak memory. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { root } from '../../.build/entries.js';

export interface Settings {
  /** Each command runs this often, in turn with its peers, and its best run counts. */
  readonly rounds: number;
  /** Further engines: shell commands in which `{}` stands for a .wasm file that exports `main`. */
  readonly engines: readonly string[];
  /** Count processor time and not elapsed time, for a machine that is busy with other work. */
  readonly cpu: boolean;
  /** Which of the real packages to run, if not all. */
  readonly packages: readonly string[] | undefined;
  /** A built checkout of the commit to compare with, if the benchmark is not to build one. */
  readonly baseline: string | undefined;
}

export type Command = readonly [string, ...string[]];

export interface Measurement {
  readonly seconds: number;
  /** Processor time outside the kernel, and peak resident memory. Both are NaN without GNU time. */
  readonly user: number;
  readonly megabytes: number;
  readonly output: string;
}

const folder = mkdtempSync(join(tmpdir(), 'vdash-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** A place for something that lasts as long as the benchmark. */
export const scratchPath = (name: string): string => join(folder, name);

/** Writes a file there, and gives its path. */
export function scratchFile(name: string, contents: string | Uint8Array): string {
  writeFileSync(scratchPath(name), contents);
  return scratchPath(name);
}

/** Runs a command that makes something for a measurement, and is not itself measured. */
export function prepare([program, ...args]: Command, cwd: string): void {
  const { status, stderr, error } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? stderr.slice(0, 500)}`);
}

export const vdash = (...args: string[]): Command => [process.execPath, join(root, 'dist/vdash.js'), ...args];

/** What was looked for and is not there. */
export const notFound = new Set<string>();

/** Whether a program is on the PATH. One that is not is named at the end of the report. */
export function has(program: string): boolean {
  const found = (process.env.PATH ?? '').split(delimiter).some((each) => existsSync(join(each, program)));
  if (!found) notFound.add(program);
  return found;
}

function once(command: Command, { cpu }: Settings): Measurement {
  const report = join(folder, 'time');
  const timed = has('time');
  const [program, ...args] = timed ? ['time', '-o', report, '-f', '%M %U %S', ...command] : command;
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program!, args, {
    // Node reads such certificates at each start, which would hide vdash's own share of a short run.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const elapsed = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stderr.slice(0, 500)}`);
  const [kilobytes = NaN, user = NaN, system = NaN] = timed
    ? readFileSync(report, 'utf8').split(' ').map(Number)
    : [];
  return { seconds: cpu ? user + system : elapsed, user, megabytes: kilobytes / 1024, output: stdout };
}

/** The best run of each command. `seconds` reads the time from a command that measures itself. */
export function measure(
  commands: readonly Command[],
  settings: Settings,
  seconds = (run: Measurement) => run.seconds,
): Measurement[] {
  const best: Measurement[] = [];
  for (let round = 0; round < settings.rounds; round++)
    commands.forEach((command, i) => {
      const run = once(command, settings);
      if (!(best[i] && best[i].seconds <= seconds(run))) best[i] = { ...run, seconds: seconds(run) };
    });
  return best;
}

export const geometricMean = (ratios: readonly number[]): number =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

export const showSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 0.2 ? 3 : 2)} s`;
export const showRatio = (ratio: number): string => (Number.isNaN(ratio) ? 'n/a' : `${ratio.toFixed(2)}×`);
export const showMegabytes = (megabytes: number): string =>
  Number.isNaN(megabytes) ? 'n/a' : `${megabytes.toFixed(0)} MB`;

/** Prints a Markdown table whose first row is its head. */
export function printTable(title: string, rows: readonly (readonly string[])[]): void {
  const widths = rows[0]!.map((_, column) => Math.max(3, ...rows.map((row) => (row[column] ?? '').length)));
  const line = (row: readonly string[]) =>
    `| ${widths.map((width, i) => (row[i] ?? '').padEnd(width)).join(' | ')} |`;
  const [head, ...body] = rows.map(line);
  console.log([`\n## ${title}\n`, head, line(widths.map((width) => '-'.repeat(width))), ...body].join('\n'));
}
