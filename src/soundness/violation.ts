/**
 * What the soundness check reports.
 *
 * @module
 */
import type { RuleName } from '../execution/observer.js';
import type { StackEntry } from '../execution/outcomes.js';
import { VdashError } from '../syntax/errors.js';

/** A configuration of which one of the soundness theorems is false. */
export interface Violation {
  /** `store typing` is the part of preservation that concerns the store. */
  readonly property: 'progress' | 'preservation' | 'store typing' | 'store extension';
  readonly message: string;
  /** The rule of the appendix or of validation whose premise is false. Progress has none. */
  readonly premiseOf: string | undefined;
  /** How many steps the call had taken: 0 before its first, and outside any call. */
  readonly step: number;
  /** The rule of the latest of those steps, which made the configuration. */
  readonly rule: RuleName | undefined;
  /** The instruction that this step reduced. */
  readonly instr: string | undefined;
  /** The call stack, innermost first. */
  readonly stack: readonly StackEntry[];
}

/**
 * Such as `preservation fails after step 7 (Step/table.grow-succeed on table.grow 0): Instr_ok2/label: …`.
 */
export function showViolation({ property, message, premiseOf, step, rule, instr }: Violation): string {
  const when = rule === undefined ? 'before any step' : `after step ${step} (${rule} on ${instr})`;
  return `${property} fails ${when}: ${premiseOf === undefined ? '' : `${premiseOf}: `}${message}`;
}

/** The rule book in force is not sound, or a module was run without being valid. */
export class UnsoundError extends VdashError {
  override readonly name = 'UnsoundError';
  readonly kind = 'unsound';
  readonly violation: Violation;
  /** The rule whose premise is false. */
  readonly rule: string | undefined;

  constructor(violation: Violation) {
    super(showViolation(violation));
    this.rule = violation.premiseOf;
    this.violation = violation;
  }
}
