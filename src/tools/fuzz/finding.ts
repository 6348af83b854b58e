/**
 * What the fuzzer reports of a mismatch. It is plain data, so it crosses between threads.
 *
 * @module
 */
import type { Blame } from './blame.js';
import type { MismatchKind } from './trial.js';

export interface Finding extends Blame {
  /** `compiled` is a difference between vdash's own two engines. */
  readonly kind: MismatchKind | 'compiled';
  readonly expected: string;
  readonly actual: string;
  /** A .wast script that passes on a conforming engine. */
  readonly script: string;
  /** False of a crash that a fresh process did not repeat. Its script is what ran at the time, and has no blame. */
  readonly recurs?: false;
}

/** One wrong value may surface in any of these. */
const places: readonly Finding['kind'][] = ['result', 'global', 'table', 'memory'];

/** Findings with the same key are taken for duplicates. */
export const keyOf = ({ kind, instruction, rule }: Pick<Finding, 'kind' | 'instruction' | 'rule'>): string =>
  `${places.includes(kind) ? 'value' : kind} ${instruction ?? rule}`;
