/**
 * `vdash review --suite`: the commands of some scripts whose outcome an amendment changes, and those that get stuck.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import { AmendmentError } from '../../execution/errors.js';
import { VdashError } from '../../syntax/errors.js';
import type { Watch } from '../amendments/node/watch.js';
import { Unanswered } from '../amendments/unanswered.js';
import { interruption } from '../campaign/node/interruption.js';
import { watchedMilliseconds } from '../campaign/task.js';
import type { Stop } from '../campaign/task.js';
import type { SuiteChange, SuiteResult } from '../review/report.js';
import { compareScript } from '../review/suite.js';
import type { Compared } from '../review/suite.js';
import { showResult } from '../script/verdict.js';
import type { Verdict } from '../script/verdict.js';
import { locate } from './diagnostics.js';
import { heapIsFull } from './heap.js';
import { readText } from './input.js';
import { scriptFiles } from './script-files.js';

/** A command may run until its fuel is spent, so it is given this many times as long as a generated program is. */
const commandTimes = 6;

const outcomeOf = ({ result, command }: Verdict): string =>
  showResult(result, command).split('\n')[0]!.slice(0, 200);

const changeOf = ({ standard, amended }: Compared): SuiteChange => ({
  file: amended.file.name,
  line: locate({ span: amended.command.span }, amended.file).line,
  command: amended.command.kind,
  passes: amended.passed,
  standard: outcomeOf(standard),
  amended: outcomeOf(amended),
});

export async function runSuite(
  paths: readonly string[],
  rules: RuleBook,
  watch: Watch,
): Promise<Omit<SuiteResult, 'missingTests'> & { readonly stopped?: Stop }> {
  const files = { ...scriptFiles, write() {} };
  const result = { commands: 0, changed: [] as SuiteChange[], stuck: [] as SuiteChange[] };

  /** Goes on for a moment, and says whether there is more. */
  function advance(script: Iterator<Compared, void>): boolean {
    for (const until = Date.now() + watchedMilliseconds; Date.now() < until;) {
      const { done, value } = script.next();
      if (done) return false;
      result.commands++;
      if (value.standard.passed !== value.amended.passed) result.changed.push(changeOf(value));
      if (value.amended.result.kind === 'stuck') result.stuck.push(changeOf(value));
    }
    return true;
  }

  for (const path of paths) {
    try {
      const file = readText(path);
      const script = compareScript(file.text, rules, { file, files, settings: { heapIsFull } });
      for (let more = true; more;) {
        more = watch(`a command of ${path}`, () => advance(script), commandTimes);
        const stopped = await interruption();
        if (stopped) return { ...result, stopped };
      }
    } catch (error) {
      if (!(error instanceof VdashError)) throw error;
      const message = error instanceof AmendmentError ? error.message : `${path}: ${error.message}`;
      return { ...result, stopped: { reason: error instanceof Unanswered ? 'timeout' : 'error', message } };
    }
  }
  return result;
}
