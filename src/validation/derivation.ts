/**
 * Derivations as trees, and the premise at which a match fails.
 *
 * @module
 */
import type { NameMap } from '../syntax/modules.js';
import type { Context } from './context.js';
import type { Goal, JudgmentObserver } from './observer.js';

export interface Derivation {
  readonly goal: Goal;
  readonly holds: boolean;
  readonly premises: readonly Derivation[];
}

/** An observer that builds the derivation of each outermost goal that it hears. */
export class DerivationBuilder implements JudgmentObserver {
  readonly roots: Derivation[] = [];
  readonly #open: Derivation[][] = [];

  enter(): void {
    this.#open.push([]);
  }

  leave(goal: Goal, holds: boolean): void {
    const premises = this.#open.pop() ?? [];
    (this.#open.at(-1) ?? this.roots).push({ goal, holds, premises });
  }
}

/** Why a match fails. */
export interface Mismatch {
  /** The rule whose premise is false, or the judgment that has no rule for the case. */
  readonly rule: string;
  /** The premise, in words. */
  readonly premise: string;
  /** Both, such as `Limits_sub/max: the import allows at most 10 pages, the export has no maximum`. */
  readonly text: string;
  readonly derivation: Derivation;
}

/** Judgments below which a failure says no more than that two types do not match. */
const plainEnough = new Set(['Valtype_sub', 'Reftype_sub', 'Heaptype_sub', 'Storagetype_sub']);

/**
 * Asks a question of matching again, unheard by `C`'s observer, and finds the premise that is false.
 * There is none if the answer is yes.
 *
 * @example
 * ```ts
 * whyNot(C, (C) => C.rules.Externtype_sub(C, exported, imported))?.text;
 * ```
 */
export function whyNot(C: Context, ask: (C: Context) => boolean, names?: NameMap): Mismatch | undefined {
  const builder = new DerivationBuilder();
  const derivation = ask(C.heardBy(builder)) ? undefined : builder.roots.at(-1);
  if (derivation === undefined) return undefined;

  let unit: 'page' | 'element' | undefined;
  for (let { goal, premises } = derivation; ;) {
    if (goal.judgment === 'Memtype_sub') unit = 'page';
    if (goal.judgment === 'Tabletype_sub') unit = 'element';
    const failed = premises.findLast(({ holds }) => !holds);
    const plain = failed !== undefined && plainEnough.has(failed.goal.judgment);
    if (goal.failure === undefined && failed !== undefined && !plain) {
      ({ goal, premises } = failed);
      continue;
    }
    const rule = goal.rule ?? goal.judgment;
    const premise =
      goal.failure?.(names, unit) ??
      (failed?.goal ?? goal).show(names).replace(/^C ⊢ (.*?) <: /, '$1 does not match ');
    return { rule, premise, text: `${rule}: ${premise}`, derivation };
  }
}

/** The end of a message about a failed match: the false premise, in brackets. */
export function because(C: Context, ask: (C: Context) => boolean): string {
  const mismatch = whyNot(C, ask, C.proof.names);
  return mismatch === undefined ? '' : ` (${mismatch.text})`;
}
