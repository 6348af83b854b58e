/**
 * What an observer hears of validation and matching. Goals nest, so what it hears is a derivation,
 * from the root down and from left to right.
 *
 * @module
 */
import type { NameMap } from '../syntax/modules.js';
import type { Place } from '../syntax/positions.js';
import type { ResultType } from '../syntax/types.js';

/**
 * Text that is made only if someone reads it. `names` are the module's type names; `unit` is what limits
 * count.
 */
export type Phrase = (names?: NameMap, unit?: 'page' | 'element') => string;

/** A judgment about particular things, which is to be derived. The same object is entered and left. */
export interface Goal {
  /**
   * The entry of the rule book that decides it, such as `Limits_sub` or `Instr_ok/br_if`, or else
   * `Instrs_ok`.
   */
  readonly judgment: string;
  /** Where in the module it arises. */
  readonly place: Place | undefined;
  /** Such as `C ⊢ i32.add : [i32 i32] → [i32]`. What the judgment yields is shown once it is known. */
  readonly show: Phrase;
  /** The rule that was tried, known when the goal is left. There is none if no rule's conclusion fits. */
  readonly rule: string | undefined;
  /** The side condition that is false, if the goal fails by one of its own. */
  readonly failure: Phrase | undefined;
}

/** The operands of the innermost block, the topmost last. */
export interface StackType {
  readonly types: ResultType;
  /** Whether control cannot come here, so that whatever is asked for lies below these. */
  readonly unreachable: boolean;
}

/** Every member is optional. With `enter` or `leave`, no answer of matching is taken from a cache. */
export interface JudgmentObserver {
  /** Work on a goal begins. The goals entered before it is left are its premises. */
  enter?(goal: Goal): void;
  /** The goal's rule applies, or fails. A match that fails need not make the module invalid. */
  leave?(goal: Goal, holds: boolean): void;
  /**
   * The stack after the instruction, `else` or `end` at `place`. `read` may be called only during this call.
   */
  stack?(place: Place, read: () => StackType): void;
}
