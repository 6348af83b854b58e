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

export interface Meter {
  readonly rules: RuleBook;
  /** The uses since this was last asked. An answer that the book's caches remember is not among them. */
  take(): Uses;
}

/** A book that answers as `rules` does, and counts. */
export function metered(rules: RuleBook): Meter {
  let uses: Uses = {};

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
  return {
    rules: amend(() => Object.fromEntries(entries)),
    take() {
      const taken = uses;
      uses = {};
      return taken;
    },
  };
}

export const isReached = (uses: Uses): boolean => Object.keys(uses).length > 0;
