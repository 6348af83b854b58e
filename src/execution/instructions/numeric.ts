/**
 * Reduction of the numeric instructions. The operators themselves are in `numerics`.
 *
 * @module
 */
import { popNum, unboxedNum } from '../machine/operands.js';
import type { Reductions } from '../signatures.js';

export const reductions = {
  /**
   * @rule Step_pure/unop-val `(nt.const c1) nt.unop ~> (nt.const c)` if `c ∈ nt.unop(c1)`. The result is any that the
   *   operator allows; only a NaN leaves it a choice.
   * @vacuous Step_pure/unop-trap `(nt.const c1) nt.unop ~> trap` if `nt.unop(c1) = ∅`. Every unary operator has a
   *   result for every operand, so only an amended one can get here.
   */
  'Step_pure/unop': ({ type: nt, operator }, z) => {
    const op = z.rules.$unop_(z.rules, nt, operator);
    return (m) => {
      const c = op(popNum(m, nt));
      return c !== undefined
        ? m.result('Step_pure/unop-val', unboxedNum(nt, c))
        : m.trap('Step_pure/unop-trap', z);
    };
  },

  /**
   * @rule Step_pure/binop-val `(nt.const c1) (nt.const c2) nt.binop ~> (nt.const c)` if `c ∈ nt.binop(c1, c2)`. The
   *   first operand is the one pushed first; integers wrap and floats round to nearest.
   * @rule Step_pure/binop-trap `(nt.const c1) (nt.const c2) nt.binop ~> trap` if `nt.binop(c1, c2) = ∅`. Integer
   *   division has no result for a divisor of zero, nor for the least signed value by -1.
   */
  'Step_pure/binop': ({ type: nt, operator }, z) => {
    const op = z.rules.$binop_(z.rules, nt, operator);
    return (m) => {
      const c2 = popNum(m, nt);
      const c = op(popNum(m, nt), c2);
      return c !== undefined
        ? m.result('Step_pure/binop-val', unboxedNum(nt, c))
        : m.trap('Step_pure/binop-trap', z, c2);
    };
  },

  /**
   * @rule Step_pure/testop `(nt.const c1) nt.testop ~> (i32.const c)` if `c = nt.testop(c1)`. The answer is an i32 of 1
   *   or 0, whatever the operand's width.
   */
  'Step_pure/testop': ({ type: nt, operator }, { rules }) => {
    const op = rules.$testop_(rules, nt, operator);
    return (m) => m.result('Step_pure/testop', op(popNum(m, nt)));
  },

  /**
   * @rule Step_pure/relop `(nt.const c1) (nt.const c2) nt.relop ~> (i32.const c)` if `c = nt.relop(c1, c2)`. The answer
   *   is 1 or 0, and is never open: with a NaN only `ne` holds.
   */
  'Step_pure/relop': ({ type: nt, operator }, { rules }) => {
    const op = rules.$relop_(rules, nt, operator);
    return (m) => {
      const c2 = popNum(m, nt);
      return m.result('Step_pure/relop', op(popNum(m, nt), c2));
    };
  },

  /**
   * @rule Step_pure/cvtop-val `(nt1.const c1) nt2.cvtop_nt1 ~> (nt2.const c)` if `c ∈ nt2.cvtop_nt1(c1)`. A conversion
   *   is the only way in which a number changes its type.
   * @rule Step_pure/cvtop-trap `(nt1.const c1) nt2.cvtop_nt1 ~> trap` if `nt2.cvtop_nt1(c1) = ∅`. Truncation has no
   *   result for a NaN or for a float outside the integer's range.
   */
  'Step_pure/cvtop': ({ type: nt2, from: nt1, operator }, z) => {
    const op = z.rules.$cvtop__(z.rules, nt1, nt2, operator);
    return (m) => {
      const c1 = popNum(m, nt1);
      const c = op(c1);
      return c !== undefined
        ? m.result('Step_pure/cvtop-val', unboxedNum(nt2, c))
        : m.trap('Step_pure/cvtop-trap', z, c1);
    };
  },
} satisfies Partial<Reductions>;
