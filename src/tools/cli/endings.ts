/**
 * Reports how an invocation ended: its results, or what stopped it and where.
 *
 * @module
 */
import type { StackEntry } from '../../execution/outcomes.js';
import { showConfiguration } from '../../execution/show.js';
import { printJson, stdout } from '../io/output.js';
import { showLiteral, showTypeOf, whyNotReturned } from '../script/show-values.js';
import { formatFunction, formatLocation, locate, report } from './diagnostics.js';
import type { Location } from './diagnostics.js';
import { setStatus } from './failure.js';
import type { Ending, Invocation } from './invocation.js';

/** Of a deeper call stack, these many frames are shown from each end. */
const framesAtEachEnd = 10;

const whereIs = ({ func, place }: StackEntry) => ({ func: func?.index, place });

function formatFrame(location: Location): string {
  const where = formatLocation(location);
  return location.function === null ? `at ${where}` : `at ${formatFunction(location.function)} (${where})`;
}

function describeEnding(invocation: Invocation, { outcome, results, stack, steps }: Ending) {
  const names = invocation.main.module.names.types;
  const values = outcome.kind === 'returned' ? outcome.values : [];
  const shown = stack.toSpliced(framesAtEachEnd, Math.max(0, stack.length - 2 * framesAtEachEnd));
  const located = (entry: StackEntry) => locate(whereIs(entry), invocation.fileOf(entry.module));
  // Nothing but WASI halts a run here.
  const exitStatus = outcome.kind === 'halted' ? Number(outcome.value) : null;
  invocation.check?.locateBounds(located);
  return {
    outcome: outcome.kind,
    results: values.map((val, i) => ({ value: showLiteral(val), type: showTypeOf(val, results[i], names) })),
    message: outcome.kind === 'returned' || exitStatus !== null ? null : whyNotReturned(outcome, steps),
    exitStatus,
    code: outcome.kind === 'trapped' ? outcome.code : null,
    rule: (outcome.kind === 'trapped' ? outcome.rule : undefined) ?? null,
    stack: shown.map(located),
    depth: stack.length,
    steps,
    check: invocation.check,
  };
}

/** Sets the exit status, and gives what `--json` says of an ending. */
export function concluded(invocation: Invocation, ending: Ending): ReturnType<typeof describeEnding> {
  const described = describeEnding(invocation, ending);
  if (described.message !== null) setStatus('no');
  // The system keeps only the low byte, which must not turn a failure into a success.
  if (described.exitStatus) process.exitCode = described.exitStatus % 256 || 1;
  return described;
}

/** Prints the results, or reports the failure, and sets the exit status. */
export function reportEnding(invocation: Invocation, ending: Ending, json = false): void {
  const described = concluded(invocation, ending);
  const { outcome, results, message, rule, stack, depth } = described;
  if (json) return printJson(described);
  invocation.check?.print();
  if (message === null)
    return stdout.write(results.map(({ value, type }) => `${value} : ${type}\n`).join(''));
  const notes = stack.map(formatFrame);
  if (depth > stack.length) notes.splice(framesAtEachEnd, 0, `… ${depth - stack.length} more frames`);
  const configuration = ending.outcome.kind === 'stuck' ? ending.outcome.configuration : undefined;
  if (configuration !== undefined) notes.push(`configuration ${showConfiguration(configuration)}`);
  const [top] = ending.stack;
  const fault = { kind: outcome, message, rule: rule ?? undefined, notes, ...(top && whereIs(top)) };
  report(fault, top && invocation.fileOf(top.module));
}
