/**
 * Why the text has no derivation.
 *
 * @module
 */
import type { Clause, Premise } from '../../spectec/core.js';
import type { Interpreter, Question } from '../../spectec/interpreter.js';
import { equal } from '../../spectec/terms.js';

/** A rule whose conclusion fits, and the premise at which it stops. */
export interface Reason {
  readonly rule: Clause;
  readonly premise: Premise;
  readonly args: Question;
}

/** Everything that fails while `ask` runs, each after those within it. */
export function failuresIn(text: Interpreter, ask: () => unknown): Reason[] {
  const reasons: Reason[] = [];
  text.watch(
    { failed: (rule, premise, args) => void ('relation' in rule && reasons.push({ rule, premise, args })) },
    ask,
  );
  return reasons;
}

/** The rules that fail on this very question. */
export const reasonsFor = (text: Interpreter, relation: string, question: Question): Reason[] =>
  failuresIn(text, () => text.solve(relation, question)).filter(
    ({ rule, args }) =>
      rule.name.split('/')[0] === relation && args.every((arg, i) => equal(arg, question[i])),
  );

export const showReason = ({ rule, premise }: Reason): string =>
  `${rule.name} fails at \`${premise.text.replace(/\s+/g, ' ')}\``;
