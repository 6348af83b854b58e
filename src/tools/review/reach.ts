/**
 * Counts how often a run comes to the amended entries of a book.
 *
 * @module
 */
import { amend, amendedEntries } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { isRule } from '../amendments/rule.js';
import type { Rule } from '../amendments/rule.js';

/** By the entry's name. One that was not reached is left out. */
export type Uses = Record<string, number>;

/**
 * A book that answers as `rules` does, and counts in `uses`. It is new, so no cache answers in its place on
 * the strength of an earlier run.
 */
export function metered(rules: RuleBook): { readonly rules: RuleBook; readonly uses: Uses } {
  const uses: Uses = {};

  /** A reduction or an operator counts when it is applied, and not when it is selected. */
  const counting =
    (entry: string, work: Rule): Rule =>
    (...args) => {
      let answer: unknown;
      try {
        answer = work(...args);
        return isRule(answer) ? counting(entry, answer) : answer;
      } finally {
        if (!isRule(answer)) uses[entry] = (uses[entry] ?? 0) + 1;
      }
    };

  const entries = amendedEntries(rules).map((entry) => {
    const rule: unknown = rules[entry];
    return [entry, isRule(rule) ? counting(entry, rule) : rule];
  });
  return { rules: amend(() => Object.fromEntries(entries)), uses };
}

export const isReached = (uses: Uses): boolean => Object.keys(uses).length > 0;
