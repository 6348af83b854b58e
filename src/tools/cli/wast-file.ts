/**
 * Runs one script of `vdash wast`. What there is to report comes as plain data, so any thread can do it.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import { MalformedError } from '../../syntax/errors.js';
import { isCheckout } from '../bridge/node/rules.js';
import { parseScript } from '../script/parse.js';
import { isScheduled, runScript } from '../script/run.js';
import type { ScriptFiles } from '../script/run.js';
import type { Command } from '../script/syntax.js';
import { explore } from '../script/threads/explore.js';
import type { Exploration } from '../script/threads/explore.js';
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
  readonly schedules?: number;
  readonly seed?: number;
}

const commandsIn = (command: Command): number =>
  'commands' in command ? command.commands.reduce((sum, inner) => sum + 1 + commandsIn(inner), 0) : 0;

function skippedBy({ command, passed }: Verdict): number {
  if (command.kind === 'thread') return passed ? 0 : commandsIn(command);
  return command.kind === 'unreadable' ? command.skipped : 0;
}

const lastOf = ({ span }: Verdict['command']) => span && { start: span.end - 1, end: span.end };

/** A command that failed, as `--json` gives it. */
function describe(verdict: Verdict) {
  const { command, file, result } = verdict;
  const proposal =
    result.kind === 'refused' && result.error instanceof MalformedError && result.error.proposal;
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
    ...(proposal && { proposal }),
    ...(skippedBy(verdict) > 0 && {
      skipped: { commands: skippedBy(verdict), lastLine: locate({ span: lastOf(command) }, file).line },
    }),
  };
}

export type Failure = ReturnType<typeof describe>;

/** What the schedules of a script with threads came to, as `--json` gives it. */
function describeSchedules({ tried, seed, failed, race, racesComplete }: Exploration) {
  const access = ({ site, writes }: NonNullable<typeof race>['first']) => {
    const { line = null, column = null } = site ? locate({ span: site.command.span }, site.file) : {};
    return { access: writes ? 'write' : 'read', file: site?.file.name ?? '', line, column };
  };
  return {
    tried,
    failingSeed: failed ? seed : null,
    race: race ? { address: race.address, first: access(race.first), second: access(race.second) } : null,
    racesComplete,
  };
}

export type Schedules = ReturnType<typeof describeSchedules>;

/** A line that the script prints, a command that fails, one for which the standard's text gives no verdict, or the end of its schedules. */
export type ScriptEvent =
  | { readonly kind: 'explored'; readonly schedules: Schedules }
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
  const [script, running] = [parseScript(file.text), { settings, anyMessage, fuel, print, file, files }];
  const explored = isScheduled(script, running)
    ? explore(script, running, options.seed, options.schedules)
    : undefined;
  for (const given of explored?.told ?? runScript(script, running)) {
    if (typeof given === 'string') {
      print(given);
      continue;
    }
    const verdict = byText ? byKindIfWordless(given) : given;
    const why = byText ? whyUnanswered(verdict) : undefined;
    if (why !== undefined) {
      hear({ kind: why, command: describe(verdict) });
      continue;
    }
    tally([verdict], counts);
    counts.skipped += skippedBy(verdict);
    settings.check?.locateBounds(() => locate({ span: verdict.command.span }, verdict.file));
    if (!verdict.passed) hear({ kind: 'failed', command: describe(verdict) });
  }
  if (explored?.threads) hear({ kind: 'explored', schedules: describeSchedules(explored) });
  if (explored?.thrown) throw explored.thrown.error;
  return counts;
}
