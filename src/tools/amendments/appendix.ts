/**
 * The judgments of the appendix that go with an amended book, in place of those of the soundness check.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import type { CheckOptions } from '../../soundness/checker.js';
import type { Replacements } from '../../soundness/replacements.js';

/** A symbol is no entry, and a book that is made from another keeps it. */
const appendix = Symbol('appendix');

/** With such judgments everything is typed anew after each step, so only the first steps of a call can be afforded. */
const maxSteps = 30;

export const withAppendix = (rules: RuleBook, replaced: Replacements): RuleBook =>
  Object.keys(replaced).length === 0 ? rules : Object.freeze({ ...rules, [appendix]: replaced });

export const appendixIn = (rules: RuleBook): Replacements | undefined => Reflect.get(rules, appendix);

/** How to check a book that has such judgments. */
export function checkOptionsOf(rules: RuleBook): CheckOptions | undefined {
  const replaced = appendixIn(rules);
  return replaced && { replaced, maxSteps };
}
