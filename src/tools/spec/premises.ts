/**
 * What `vdash spec premises` finds, as it is kept for the pinned commit in spec/premises.json.
 *
 * @module
 */

export interface PremiseResult {
  readonly rule: string;
  /** Which of the rule's premises, counting from 1. */
  readonly index: number;
  /**
   * Without it, a program goes wrong (`unsound`) or is treated otherwise (`differs`); or none was found, and it may be
   * redundant (`no-witness`); or the time ran out (`incomplete`). One that holds of everything, or that gives variables
   * their values and was never the reason that its rule failed, is `no-constraint`.
   */
  readonly verdict: 'unsound' | 'differs' | 'no-witness' | 'incomplete' | 'no-constraint';
  /** What happens without it. */
  readonly summary: string | null;
  /** A script that passes by the standard, and fails without the premise. */
  readonly witness: string | null;
  /** Null if no suite was given. */
  readonly noticedBySuite: boolean | null;
}

export interface PremiseResults {
  readonly format: 1;
  readonly commit: string | null;
  readonly premises: readonly PremiseResult[];
}

/** A result, with the model-labelled reason why it has no witness. */
export interface ExplainedPremise extends PremiseResult {
  readonly reason?: string;
}

export const PREMISES_FILE = 'premises.json';
