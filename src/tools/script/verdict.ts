/**
 * What a command came to, and whether that is what it asked for.
 *
 * @module
 */
import type { Outcome } from '../../execution/outcomes.js';
import { MalformedError } from '../../syntax/errors.js';
import type { VdashError } from '../../syntax/errors.js';
import type { Span } from '../../syntax/positions.js';
import { printName } from '../../text/strings.js';
import { allMatch, patternOf } from './patterns.js';
import { printPatterns } from './print.js';
import { showException } from './show-values.js';
import { isAssertion } from './syntax.js';
import type { Assertion, Command } from './syntax.js';

/** A file of commands. */
export interface ScriptFile {
  readonly name: string;
  readonly text?: string;
}

export type Result =
  | Outcome
  /** How far a module came without a fault; `done` for a command that has neither module nor action. */
  | { readonly kind: 'well-formed' | 'valid' | 'instantiated' | 'done' }
  /** `span` finds the fault's place in the script, where the script spells the module out. */
  | { readonly kind: 'refused'; readonly error: VdashError; readonly span?: () => Span | undefined };

export interface Verdict {
  readonly command: Command;
  /** The script that has the command: the one that was run, or one that it has read with `input`. */
  readonly file: ScriptFile;
  readonly result: Result;
  readonly passed: boolean;
}

/** The kind of failure that each assertion with a message asks for. */
const failures = {
  assert_trap: 'trapped',
  assert_exhaustion: 'exhausted',
  assert_unlinkable: 'unlinkable',
  assert_invalid: 'invalid',
  assert_invalid_custom: 'invalid-custom',
  assert_malformed: 'malformed',
  assert_malformed_custom: 'malformed',
} as const;

/** Such as `returned`, `trapped` or `invalid`. */
const kindOf = (result: Result): string => (result.kind === 'refused' ? result.error.kind : result.kind);

function messageOf(result: Result): string | undefined {
  if (result.kind === 'refused') return result.error.message;
  return 'message' in result ? result.message : undefined;
}

const isCustomFault = (result: Result): boolean =>
  result.kind === 'refused' && result.error instanceof MalformedError && result.error.custom;

function holds(assertion: Assertion, result: Result, anyMessage: boolean): boolean {
  if (assertion.kind === 'assert_return')
    return result.kind === 'returned' && allMatch(assertion.results, result.values);
  if (assertion.kind === 'assert_exception') return result.kind === 'threw';
  if (assertion.kind === 'assert_malformed_custom' && !isCustomFault(result)) return false;
  if (kindOf(result) !== failures[assertion.kind]) return false;
  return anyMessage || messageOf(result)?.startsWith(assertion.message) === true;
}

/** A command that asserts nothing passes unless it fails. */
export const passes = (command: Command, result: Result, anyMessage: boolean): boolean =>
  isAssertion(command)
    ? holds(command, result, anyMessage)
    : ['returned', 'valid', 'instantiated', 'done'].includes(result.kind);

/** What an assertion asks for; nothing for any other command. */
export function showExpected(command: Command): string | undefined {
  if (!isAssertion(command)) return undefined;
  if (command.kind === 'assert_return') return printPatterns(command.results) || 'no results';
  if (command.kind === 'assert_exception') return 'an uncaught exception';
  const where = command.kind === 'assert_malformed_custom' ? ' in a custom section or annotation' : '';
  return `${failures[command.kind]}${where}: ${printName(command.message)}`;
}

/** Values are written as the script would, and vectors in the shape that `command` expects. */
export function showResult(result: Result, command?: Command): string {
  const expected = command?.kind === 'assert_return' ? command.results : [];
  switch (result.kind) {
    case 'returned':
      return printPatterns(result.values.map((val, i) => patternOf(val, expected[i]))) || 'no results';
    case 'threw':
      return showException(result.exn);
    case 'well-formed':
    case 'valid':
    case 'instantiated':
      return `the module is ${result.kind}`;
    default: {
      const [kind, message] = [kindOf(result), messageOf(result)];
      if (message === undefined) return kind.replaceAll('-', ' ');
      return kind === 'usage' || kind === 'deadlocked' ? message : `${kind}: ${message}`;
    }
  }
}

export interface Tally {
  passed: number;
  failed: number;
}

/** Counts assertions, and any other command that fails. It adds to `counts` if they are given. */
export function tally(verdicts: Iterable<Verdict>, counts: Tally = { passed: 0, failed: 0 }): Tally {
  for (const { command, passed } of verdicts) {
    if (!passed) counts.failed++;
    else if (isAssertion(command)) counts.passed++;
  }
  return counts;
}
