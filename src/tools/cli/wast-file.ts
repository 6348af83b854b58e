/**
 * Runs one script of `vdash wast`. What there is to report comes as plain data, so any thread can do it.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import { isCheckout } from '../bridge/node/rules.js';
import { parseScript } from '../script/parse.js';
import { runScript } from '../script/run.js';
import type { ScriptFiles } from '../script/run.js';
import { passes, showExpected, showResult, tally } from '../script/verdict.js';
import type { Verdict } from '../script/verdict.js';
import type { Checked } from './check.js';
import { locate } from './diagnostics.js';
import { readText } from './input.js';
import type { CommandSettings, StoreOptions } from './store-options.js';

export interface WastOptions extends StoreOptions {
  readonly anyMessage?: boolean;
  readonly jobs?: number;
  readonly json?: boolean;
}

const skippedBy = (command: Verdict['command']): number =>
  command.kind === 'unreadable' ? command.skipped : 0;

const lastOf = ({ span }: Verdict['command']) => span && { start: span.end - 1, end: span.end };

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

export type Failure = ReturnType<typeof describe>;

/** A line that the script prints, a command that fails, or one for which the standard's text gives no verdict. */
export type ScriptEvent =
  | { readonly kind: 'printed'; readonly line: string }
  | { readonly kind: 'failed' | 'left-out' | 'undecided'; readonly command: Failure };

export interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

/** What a worker is given. */
export interface WastSetup {
  readonly paths: readonly string[];
  readonly options: WastOptions;
}

/** All that came of a script in a worker. */
export interface Recording {
  readonly events: readonly ScriptEvent[];
  readonly counts: Counts;
  readonly checked: Checked | undefined;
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

/** Whether the standard's text gives some of the verdicts. */
export const goesByText = ({ spec, amend }: WastOptions): boolean =>
  spec !== undefined || (amend !== undefined && isCheckout(amend));

function whyUnanswered({ result }: Verdict): 'left-out' | 'undecided' | undefined {
  if (result.kind === 'refused' && result.error.kind === 'undecided') return 'undecided';
  return result.kind === 'out-of-fuel' ? 'left-out' : undefined;
}

/** Adds to `counts` as it goes, so they are right also where it throws. */
export function runScriptFile(
  path: string,
  options: WastOptions,
  settings: CommandSettings,
  files: ScriptFiles,
  hear: (event: ScriptEvent) => void,
  counts: Counts = { passed: 0, failed: 0, skipped: 0 },
): Counts {
  const { anyMessage, spec, fuel = spec === undefined ? undefined : textFuel } = options;
  const byText = goesByText(options);
  const print = (line: string) => hear({ kind: 'printed', line });
  const file = readText(path);
  for (const given of runScript(parseScript(file.text), { settings, anyMessage, fuel, print, file, files })) {
    const verdict = byText ? byKindIfWordless(given) : given;
    const why = byText ? whyUnanswered(verdict) : undefined;
    if (why !== undefined) {
      hear({ kind: why, command: describe(verdict) });
      continue;
    }
    tally([verdict], counts);
    counts.skipped += skippedBy(verdict.command);
    settings.check?.locateBounds(() => locate({ span: verdict.command.span }, verdict.file));
    if (!verdict.passed) hear({ kind: 'failed', command: describe(verdict) });
  }
  return counts;
}
