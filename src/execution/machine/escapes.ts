/**
 * What `br`, `return`, `return_call_ref`, `throw_ref` and `trap` have in common: which of their rules
 * applies depends on what is around them, and most of those rules step out of it.
 *
 * @module
 */
import type { RuleName } from '../observer.js';
import type { Reducer, Reduction } from './code.js';

/** A reduction for which no rule applies. */
export const noRule: Reduction = () => undefined;

/** Applies the reduction for what is innermost. Outside everything, no rule applies. */
export function byInnermost(label: Reduction, handler: Reduction, frame: Reduction): Reduction {
  return (m) => {
    const { kind } = m.control;
    if (kind === 'label') return label(m);
    if (kind === 'frame') return frame(m);
    return kind === 'handler' ? handler(m) : undefined;
  };
}

/** `(X val* instr instr*) ~> val* instr`, where X is what is innermost. */
export const outward =
  (rule: RuleName): Reducer =>
  (_, { self }) =>
  (m) => {
    m.leave();
    return m.reduce(rule, self);
  };
