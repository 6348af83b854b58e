/**
 * How a command ends.
 *
 * @module
 */
import { LimitError, VdashError } from '../../syntax/errors.js';
import { suspects, UsageError } from '../io/errors.js';
import { printJson, printable, stderr } from '../io/output.js';
import { diagnose, report } from './diagnostics.js';
import type { Diagnostic } from './diagnostics.js';

export const exitStatus = { yes: 0, no: 1, usage: 2, bug: 70 } as const;

/** Records a status, and goes on. The command ends with the gravest one. */
export function setStatus(status: keyof typeof exitStatus): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), exitStatus[status]);
}

const statusOf = (error: VdashError): 'usage' | 'no' => (error.kind === 'usage' ? 'usage' : 'no');

/** Reports an error in one of many files, after which the command goes on. Any other is thrown again. */
export function failOneFile(error: unknown, json = false): Diagnostic {
  if (!(error instanceof VdashError) || error.name === 'AmendmentError') throw error;
  setStatus(statusOf(error));
  if (!json) report(error);
  return diagnose(error);
}

/** Reports an error that ends the command. One that vdash did not mean to throw is a bug. */
export function fail(thrown: unknown, json: boolean): void {
  const { amendment } = suspects;
  const error =
    amendment === undefined || thrown instanceof VdashError
      ? thrown
      : new UsageError(`vdash cannot go on under the amendment ${amendment}: ${String(thrown)}`, [
          'each entry must answer as the one that it replaces does; TypeScript can check that',
          'if the command fails without the amendment too, this is a bug in vdash',
        ]);
  if (error instanceof RangeError && error.message === 'Invalid string length')
    return fail(new LimitError('the output is too long for a JavaScript string'), json);
  if (error instanceof VdashError) {
    setStatus(statusOf(error));
    if (json) printJson({ error: diagnose(error) });
    else report(error);
    return;
  }
  setStatus('bug');
  stderr.line('error: this is a bug in vdash; please report it with the command, its input and these lines');
  const details = error instanceof Error ? (error.stack ?? error.message) : String(error);
  for (const line of details.split('\n')) stderr.line(printable(line));
}
