/**
 * The book that an amended one is compared with: the standard's, unless a change is reviewed against an older text.
 *
 * @module
 */
import { unamendedOf } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';

/** A symbol is no entry, and a book that is made from another keeps it. */
const baseline = Symbol('baseline');

export const comparedWith = (rules: RuleBook, before: RuleBook | undefined): RuleBook =>
  before === undefined ? rules : Object.freeze({ ...rules, [baseline]: before });

export const baselineOf = (rules: RuleBook): RuleBook => Reflect.get(rules, baseline) ?? unamendedOf(rules);
