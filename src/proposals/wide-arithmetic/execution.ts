/**
 * Reduction of wide arithmetic.
 *
 * @module
 */
import type { Reducer, StaticState } from '../../execution/machine/code.js';
import type { RuleBook } from '../../execution/signatures.js';
import type { numerics } from './numerics.js';
import type { Extwideop, Wideop } from './syntax.js';

/** A book in which this proposal is enabled has its operators. */
const operators = ({ rules }: StaticState): typeof numerics => rules as RuleBook & typeof numerics;

export const reductions = {
  /**
   * @rule Step_pure/wideop
   *   `(nt.const c1) (nt.const c2) (nt.const c3) (nt.const c4) nt.wideop ~> (nt.const c5) (nt.const c6)` if
   *   `c5 c6 ∈ nt.wideop(c1, c2, c3, c4)`. The carry or borrow of the low halves goes into the high one, and nothing traps.
   */
  'Step_pure/wideop': (({ wide }, z) => {
    const op = operators(z).$wideop__(wide);
    return (m) => {
      const [c4, c3, c2, c1] = [m.popI64(), m.popI64(), m.popI64(), m.popI64()];
      const [c5, c6] = op(c1, c2, c3, c4);
      m.pushUnboxed(c5);
      return m.result('Step_pure/wideop', c6);
    };
  }) satisfies Reducer<Wideop>,

  /**
   * @rule Step_pure/extwideop `(nt.const c1) (nt.const c2) nt.extwideop ~> (nt.const c5) (nt.const c6)` if
   *   `c5 c6 ∈ nt.extwideop(c1, c2)`. The low half is what `i64.mul` gives, and the high half is what that loses.
   */
  'Step_pure/extwideop': (({ wide }, z) => {
    const op = operators(z).$extwideop__(wide);
    return (m) => {
      const [c2, c1] = [m.popI64(), m.popI64()];
      const [c5, c6] = op(c1, c2);
      m.pushUnboxed(c5);
      return m.result('Step_pure/extwideop', c6);
    };
  }) satisfies Reducer<Extwideop>,
};
