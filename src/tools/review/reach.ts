/**
 * Counts how often a run comes to the amended entries of a book, and notes those that answer otherwise than the
 * standard's own.
 *
 * @module
 */
import { amend, amendedEntries } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import { appendixIn, withAppendix } from '../amendments/appendix.js';
import { baselineOf } from '../amendments/baseline.js';
import { isRule } from '../amendments/rule.js';
import type { Rule } from '../amendments/rule.js';
import type { Program } from '../generator/program.js';
import type { RunSettings } from '../generator/run.js';
import { alike, hasEffects, findDivergence } from './answers.js';

/** By the entry's name. One that was not reached is left out. */
export type Uses = Record<string, number>;

export interface Reach {
  /** An answer that the book's caches remember is not among them. */
  readonly uses: Uses;
  /** The entries that answered otherwise than the standard's. */
  readonly otherwise: readonly string[];
}

export interface Meter {
  readonly rules: RuleBook;
  /** For the generator, whose questions do not count. */
  readonly unmetered: RuleBook;
  /** What came of the program that has been run, with these settings, since this was last asked. */
  take(program?: Program, settings?: RunSettings): Reach;
}

/** Stands for a refusal, whatever its wording. */
const refusal = Symbol('refusal');

/** A book that answers as `rules` does, and counts. */
export function metered(rules: RuleBook): Meter {
  let uses: Uses = {};
  let otherwise = new Set<string>();
  /** The entry with effects that was last used. */
  let latest: string | undefined;
  /** While the standard's entry is asked, what it asks in turn does not count. */
  let aside = false;

  function compare(entry: string, answer: unknown, ask: () => unknown): void {
    let expected: unknown = refusal;
    aside = true;
    try {
      expected = ask();
    } catch {
      // It refuses, or is undefined for arguments that only the amended rules lead to.
    }
    aside = false;
    // Nothing reads the answer of a judgment that yields no type.
    const unread = expected === undefined && answer !== refusal && /_(ok2?|const)$/.test(entry);
    if (!unread && !alike(answer, expected)) otherwise.add(entry);
  }

  /** A reduction or an operator counts when it is applied, and not when it is selected. `standard` gives its counterpart. */
  function counting(entry: string, work: Rule, standard: () => Rule): Rule {
    const effects = hasEffects(entry);
    let counterpart: Rule | undefined;
    return (...args) => {
      const ask = (): unknown => (counterpart ??= standard())(...args);
      let answer: unknown = refusal;
      if (effects) latest = entry;
      try {
        answer = work(...args);
        return isRule(answer) ? counting(entry, answer, ask as () => Rule) : answer; // If it is none, asking it throws.
      } finally {
        if (!isRule(answer) && !aside) {
          uses[entry] = (uses[entry] ?? 0) + 1;
          if (!effects && !otherwise.has(entry)) compare(entry, answer, ask);
        }
      }
    };
  }

  const entries = amendedEntries(rules).map((entry) => {
    const [rule, standard]: unknown[] = [rules[entry], baselineOf(rules)[entry]];
    // The entry of an added instruction has no counterpart, and to ask that is to be refused.
    return [
      entry,
      isRule(rule) && (isRule(standard) || standard === undefined)
        ? counting(entry, rule, () => standard as Rule)
        : rule,
    ];
  });
  const book = amend(() => Object.fromEntries(entries), rules);
  // In a sound run a judgment of the appendix holds.
  const judgments = Object.entries(appendixIn(rules) ?? {}).map(([name, judgment]) => [
    name,
    counting(name, judgment as Rule, () => () => true),
  ]);
  return {
    rules: withAppendix(book, Object.fromEntries(judgments)),
    unmetered: rules,
    take(program, settings = {}) {
      const [taken, used] = [uses, Object.keys(uses).find(hasEffects)];
      if (program !== undefined && used !== undefined && otherwise.size === 0) {
        [aside, latest] = [true, used];
        findDivergence(program, book, settings, () => otherwise.add(latest!));
      }
      aside = false;
      const reach = { uses: taken, otherwise: [...otherwise] };
      [uses, otherwise] = [{}, new Set()];
      return reach;
    },
  };
}

export const isReached = (uses: Uses): boolean => Object.keys(uses).length > 0;
