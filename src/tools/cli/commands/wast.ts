/**
 * `vdash wast`: runs scripts, and counts their assertions.
 *
 * @module
 */
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { printJson, printable, stderr, stdout } from '../../io/output.js';
import type { ScriptFiles } from '../../script/run.js';
import type { Ahead } from '../ahead.js';
import { clip, formatLocation } from '../diagnostics.js';
import type { Diagnostic } from '../diagnostics.js';
import { jobsOption } from '../effort-options.js';
import { failOneFile, setStatus } from '../failure.js';
import { nameOf } from '../input.js';
import { examples, integer, jsonOption } from '../options.js';
import { printSchedules, schedulesNote } from '../schedules.js';
import { findScripts, scriptFiles } from '../script-files.js';
import { addStoreOptions, storeSettings } from '../store-options.js';
import { goesByText, runScriptFile } from '../wast-file.js';
import type { Failure, Recording, Schedules, ScriptEvent, WastOptions, WastSetup } from '../wast-file.js';

/** A count is in the JSON only if something was skipped. */
const ifSkipped = (skipped: number): { skipped?: number } => (skipped > 0 ? { skipped } : {});

function printFailure(failure: Failure): void {
  const { bold, red } = stdout.colours;
  const place = (at: Pick<Failure, 'line' | 'column'>) =>
    formatLocation({ file: failure.file, offset: null, ...at });
  const detail = (label: string, text: string) => {
    const lines = clip(text, 2000).split('\n').map(printable);
    stdout.line(`  ${label.padEnd(10)}${lines.join(`\n${' '.repeat(12)}`)}`);
  };
  const what = failure.command === 'unreadable' ? 'cannot read the command' : `${failure.command} failed`;
  stdout.line(`${bold(place(failure))}: ${red(what)}`);
  if (failure.expected !== null) detail('expected:', failure.expected);
  detail(failure.expected === null ? 'cause:' : 'actual:', failure.actual);
  if (failure.at !== null) detail('at:', place(failure.at));
  if (failure.skipped !== undefined) {
    const { commands, lastLine } = failure.skipped;
    detail(
      'skipped:',
      `the rest up to line ${lastLine}, with ${commands} command${commands === 1 ? '' : 's'}`,
    );
  }
}

/** The commands for which the text has given no verdict. */
class Unanswered {
  readonly #commands: (Failure & { why: 'left-out' | 'undecided' })[] = [];

  add(command: Failure, why: 'left-out' | 'undecided', json = false): void {
    this.#commands.push({ ...command, why });
    if (why === 'undecided') setStatus('no');
    const cause = why === 'undecided' ? command.actual : 'left out: it needs more steps than --fuel gives';
    if (!json)
      stdout.line(`${formatLocation({ ...command, offset: null })}: ${printable(clip(cause, 2000))}`);
  }

  toJSON() {
    const undecided = this.#commands.filter(({ why }) => why === 'undecided').length;
    return { leftOut: this.#commands.length - undecided, undecided, unanswered: this.#commands };
  }

  toString(): string {
    const { leftOut, undecided } = this.toJSON();
    return `, ${leftOut} left out, ${undecided} undecided`;
  }
}

interface FileReport {
  readonly file: string;
  readonly passed: number;
  readonly failed: number;
  readonly skipped?: number;
  readonly schedules?: Schedules | undefined;
  readonly error: Diagnostic | null;
}

/** The further threads, if there are to be any. `--emit-js` numbers its files in the order of the scripts. */
async function threadsFor(setup: WastSetup): Promise<Ahead<WastSetup, Recording> | undefined> {
  const { paths, options } = setup;
  const threads = Math.min(options.jobs ?? availableParallelism(), paths.length) - 1;
  if (threads < 1 || options.emitJs !== undefined) return undefined;
  const { Ahead } = await import('../ahead.js');
  return new Ahead(new URL('./wast.worker.js', import.meta.url), threads, paths.length, setup);
}

async function run(given: readonly string[], options: WastOptions): Promise<void> {
  const { json } = options;
  const unanswered = goesByText(options) ? new Unanswered() : undefined;
  const settings = await storeSettings(options);
  const { check } = settings;
  const paths = findScripts(given);
  const ahead = await threadsFor({ paths, options });
  const failures: Failure[] = [];
  let schedules: Schedules | undefined;

  function hear(event: ScriptEvent): void {
    if (event.kind === 'explored') schedules = event.schedules;
    else if (event.kind === 'printed') (json ? stderr : stdout).line(event.line);
    else if (event.kind !== 'failed') unanswered?.add(event.command, event.kind, json);
    else if (json) failures.push(event.command);
    else printFailure(event.command);
  }

  // What a script writes may be a later script, which another thread has read too soon.
  const write: ScriptFiles['write'] = (path, data) => {
    ahead?.close();
    scriptFiles.write(path, data);
  };

  function report(path: string, recording: Recording | undefined): FileReport {
    const counts = recording?.counts ?? { passed: 0, failed: 0, skipped: 0 };
    try {
      if (recording === undefined)
        runScriptFile(path, options, settings, { ...scriptFiles, write }, hear, counts);
      recording?.events.forEach(hear);
      if (recording?.checked !== undefined) check?.takeOver(recording.checked);
    } catch (error) {
      return {
        file: nameOf(path),
        passed: counts.passed,
        failed: counts.failed + 1,
        error: failOneFile(error, json),
      };
    }
    const { passed, failed, skipped } = counts;
    return { file: nameOf(path), passed, failed, ...ifSkipped(skipped), error: null };
  }

  const files: FileReport[] = [];
  try {
    for (const [index, path] of paths.entries()) {
      const file = { ...report(path, await ahead?.take(index)), schedules };
      if (file.schedules !== undefined && !json) printSchedules(file.file, file.schedules);
      files.push(file);
      schedules = undefined;
    }
  } finally {
    ahead?.close();
  }
  const passed = files.reduce((sum, file) => sum + file.passed, 0);
  const failed = files.reduce((sum, file) => sum + file.failed, 0);
  const skipped = files.reduce((sum, file) => sum + (file.skipped ?? 0), 0);
  const explored = files.flatMap((file) => file.schedules ?? []);
  if (failed > 0) setStatus('no');
  if (json)
    return printJson({
      passed,
      failed,
      ...ifSkipped(skipped),
      ...unanswered?.toJSON(),
      ...(explored.length > 0 && { memoryModel: 'sequential consistency' }),
      files,
      failures,
      check,
    });
  if (explored.length > 0) stdout.line(schedulesNote(explored));
  stdout.line(
    `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}${unanswered ?? ''}`,
  );
  check?.print();
}

export function define(command: Command): void {
  command
    .description('Run .wast test scripts. Each starts with a fresh store, and continues after a failure.')
    .argument('<path...>', 'a script, a folder to search for .wast files, or - for standard input')
    .option('--any-message', 'when a failure is expected, check only its kind and not its message')
    .option(
      '--schedules <n>',
      "try this many interleavings of each script's threads, which explores sequential consistency only (default: 1)",
      integer(1),
    )
    .option(
      '--seed <n>',
      'the seed of the first interleaving, to replay one that failed (default: 0)',
      integer(0, 2 ** 31 - 1),
    );
  addStoreOptions(command, 'execution').addOption(jobsOption()).addOption(jsonOption()).action(run);
  examples(
    command,
    'vdash wast docs/examples/stack.wast',
    'vdash wast --any-message ../my-engine/tests',
    'vdash wast --enable threads --schedules 100 docs/examples/lost-update.wast',
    'vdash wast --spec ../spec ../testsuite',
  );
}
