/**
 * `vdash wast`: runs scripts, and counts their assertions.
 *
 * @module
 */
import type { Command } from 'commander';
import { standardRules } from '../../../execution/book.js';
import { isCheckout } from '../../bridge/node/rules.js';
import { printJson, printable, stderr, stdout } from '../../io/output.js';
import { parseScript } from '../../script/parse.js';
import { runScript } from '../../script/run.js';
import { passes, showExpected, showResult, tally } from '../../script/verdict.js';
import type { Verdict } from '../../script/verdict.js';
import { clip, formatLocation, locate } from '../diagnostics.js';
import type { Diagnostic } from '../diagnostics.js';
import { failOneFile, setStatus } from '../failure.js';
import { nameOf, readText } from '../input.js';
import { examples, jsonOption } from '../options.js';
import { findScripts, scriptFiles } from '../script-files.js';
import { addStoreOptions, storeSettings } from '../store-options.js';
import type { StoreOptions } from '../store-options.js';

interface Options extends StoreOptions {
  readonly anyMessage?: boolean;
  readonly json?: boolean;
}

const skippedBy = (command: Verdict['command']): number =>
  command.kind === 'unreadable' ? command.skipped : 0;

const lastOf = ({ span }: Verdict['command']) => span && { start: span.end - 1, end: span.end };

/** A count is in the JSON only if something was skipped. */
const ifSkipped = (skipped: number): { skipped?: number } => (skipped > 0 ? { skipped } : {});

/** A command that failed, as `--json` gives it. */
function describe({ command, file, result }: Verdict) {
  const { line, column } = locate({ span: command.span }, file);
  const fault = result.kind === 'refused' ? result.span?.() : undefined;
  const at = fault && locate({ span: fault }, file);
  return {
    file: file.name,
    line,
    column,
    command: command.kind,
    expected: showExpected(command) ?? null,
    actual: showResult(result, command),
    at: at === undefined ? null : { line: at.line, column: at.column },
    ...(skippedBy(command) > 0 && {
      skipped: { commands: skippedBy(command), lastLine: locate({ span: lastOf(command) }, file).line },
    }),
  };
}

type Failure = ReturnType<typeof describe>;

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

/** The steps that one command may take by the text, unless `--fuel` says otherwise. */
const textFuel = 1_000_000;

/** The text has no words for why it refuses a module. A trap still has its own, if its rule is for an instruction of 3.0. */
function byKindIfWordless(verdict: Verdict): Verdict {
  const { command, result } = verdict;
  const isNew =
    result.kind === 'trapped' &&
    result.rule !== undefined &&
    !(result.rule.replace(/-.*/, '') in standardRules);
  return result.kind === 'refused' || isNew ? { ...verdict, passed: passes(command, result, true) } : verdict;
}

/** The commands for which the text has given no verdict. */
class Unanswered {
  readonly #commands: (Failure & { why: 'left-out' | 'undecided' })[] = [];

  /** Answers whether the command is one of them. */
  take(verdict: Verdict, json = false): boolean {
    const { result } = verdict;
    const undecided = result.kind === 'refused' && result.error.kind === 'undecided';
    if (!undecided && result.kind !== 'out-of-fuel') return false;
    const command = describe(verdict);
    this.#commands.push({ ...command, why: undecided ? 'undecided' : 'left-out' });
    if (undecided) setStatus('no');
    const why = undecided ? command.actual : 'left out: it needs more steps than --fuel gives';
    if (!json) stdout.line(`${formatLocation({ ...command, offset: null })}: ${printable(clip(why, 2000))}`);
    return true;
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

async function run(paths: readonly string[], options: Options): Promise<void> {
  const { spec, amend } = options;
  const unanswered =
    spec !== undefined || (amend !== undefined && isCheckout(amend)) ? new Unanswered() : undefined;
  const { anyMessage, fuel = spec === undefined ? undefined : textFuel, json } = options;
  const settings = await storeSettings(options);
  const { check } = settings;
  const print = (line: string) => (json ? stderr : stdout).line(line);
  const failures: Failure[] = [];

  function runFile(path: string): {
    file: string;
    passed: number;
    failed: number;
    skipped?: number;
    error: Diagnostic | null;
  } {
    const counts = { passed: 0, failed: 0 };
    let skipped = 0;
    try {
      const file = readText(path);
      for (const given of runScript(parseScript(file.text), {
        settings,
        anyMessage,
        fuel,
        print,
        file,
        files: scriptFiles,
      })) {
        const verdict = unanswered === undefined ? given : byKindIfWordless(given);
        if (unanswered?.take(verdict, json)) continue;
        tally([verdict], counts);
        skipped += skippedBy(verdict.command);
        check?.locateBounds(() => locate({ span: verdict.command.span }, verdict.file));
        if (verdict.passed) continue;
        if (json) failures.push(describe(verdict));
        else printFailure(describe(verdict));
      }
      return { file: file.name, ...counts, ...ifSkipped(skipped), error: null };
    } catch (error) {
      return {
        file: nameOf(path),
        passed: counts.passed,
        failed: counts.failed + 1,
        error: failOneFile(error, json),
      };
    }
  }

  const files = findScripts(paths).map(runFile);
  const passed = files.reduce((sum, file) => sum + file.passed, 0);
  const failed = files.reduce((sum, file) => sum + file.failed, 0);
  const skipped = files.reduce((sum, file) => sum + (file.skipped ?? 0), 0);
  if (failed > 0) setStatus('no');
  if (json)
    return printJson({
      passed,
      failed,
      ...ifSkipped(skipped),
      ...unanswered?.toJSON(),
      files,
      failures,
      check,
    });
  stdout.line(
    `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}${unanswered ?? ''}`,
  );
  check?.print();
}

export function define(command: Command): void {
  command
    .description('Run .wast test scripts. Each starts with a fresh store, and continues after a failure.')
    .argument('<path...>', 'a script, a folder to search for .wast files, or - for standard input')
    .option('--any-message', 'when a failure is expected, check only its kind and not its message');
  addStoreOptions(command, 'execution').addOption(jsonOption()).action(run);
  examples(
    command,
    'vdash wast docs/examples/stack.wast',
    'vdash wast --any-message ../my-engine/tests',
    'vdash wast --spec ../spec ../testsuite',
  );
}
