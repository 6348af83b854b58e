/**
 * Reduction of the numeric instructions. The operators themselves are in `numerics`.
 *
 * @module
 */
import type { InstrOf } from '../../syntax/instructions.js';
import type { NumType } from '../../syntax/types.js';
import type { Reducer, Reduction, Site } from '../machine/code.js';
import { numSlot, popNum } from './operands.js';

type Of<K extends 'unop' | 'binop' | 'testop' | 'relop' | 'cvtop', T extends NumType> = InstrOf<K> & {
  readonly type: T;
};

/**
 * @rule Step_pure/unop-val `(nt.const c1) nt.unop ~> (nt.const c)` if c ∈ unop(c1). The result is any that the operator allows; only a NaN leaves it a choice.
 * @vacuous Step_pure/unop-trap `(nt.const c1) nt.unop ~> trap` if unop(c1) = ∅. Every unary operator has a result for every operand, so only an amended one can get here.
 */
export function unop<T extends NumType>({ type: nt, operator }: Of<'unop', T>, site: Site): Reduction {
  const op = site.rules.$unop_<T>(site.rules, nt, operator);
  return (m) => {
    const c = op(popNum(m, nt));
    return c !== undefined
      ? m.result('Step_pure/unop-val', numSlot(nt, c))
      : m.trap('Step_pure/unop-trap', site);
  };
}

// #region binop
/**
 * @rule Step_pure/binop-val `(nt.const c1) (nt.const c2) nt.binop ~> (nt.const c)` if c ∈ binop(c1, c2). The first operand is the one pushed first; integers wrap and floats round to nearest.
 * @rule Step_pure/binop-trap `(nt.const c1) (nt.const c2) nt.binop ~> trap` if binop(c1, c2) = ∅. Integer division has no result for a divisor of zero, nor for the least signed value by -1.
 */
export function binop<T extends NumType>({ type: nt, operator }: Of<'binop', T>, site: Site): Reduction {
  const op = site.rules.$binop_<T>(site.rules, nt, operator);
  return (m) => {
    const c2 = popNum(m, nt);
    const c = op(popNum(m, nt), c2);
    return c !== undefined
      ? m.result('Step_pure/binop-val', numSlot(nt, c))
      : m.trap('Step_pure/binop-trap', site, c2);
  };
}
// #endregion binop

/** @rule Step_pure/testop `(nt.const c1) nt.testop ~> (i32.const c)` if c = testop(c1). The answer is an i32 of 1 or 0, whatever the operand's width. */
export function testop<T extends NumType>(
  { type: nt, operator }: Of<'testop', T>,
  { rules }: Site,
): Reduction {
  const op = rules.$testop_<T>(rules, nt, operator);
  return (m) => m.result('Step_pure/testop', op(popNum(m, nt)));
}

/** @rule Step_pure/relop `(nt.const c1) (nt.const c2) nt.relop ~> (i32.const c)` if c = relop(c1, c2). The answer is 1 or 0, and is never open: with a NaN only `ne` holds. */
export function relop<T extends NumType>({ type: nt, operator }: Of<'relop', T>, { rules }: Site): Reduction {
  const op = rules.$relop_<T>(rules, nt, operator);
  return (m) => {
    const c2 = popNum(m, nt);
    return m.result('Step_pure/relop', op(popNum(m, nt), c2));
  };
}

function convert<T1 extends NumType, T2 extends NumType>(
  nt1: T1,
  nt2: T2,
  { operator }: InstrOf<'cvtop'>,
  site: Site,
): Reduction {
  const op = site.rules.$cvtop__<T1, T2>(site.rules, nt1, nt2, operator);
  return (m) => {
    const c1 = popNum(m, nt1);
    const c = op(c1);
    return c !== undefined
      ? m.result('Step_pure/cvtop-val', numSlot(nt2, c))
      : m.trap('Step_pure/cvtop-trap', site, c1);
  };
}

/**
 * @rule Step_pure/cvtop-val `(nt1.const c1) nt2.cvtop_nt1 ~> (nt2.const c)` if c ∈ cvtop(c1). A conversion is the only way in which a number changes its type.
 * @rule Step_pure/cvtop-trap `(nt1.const c1) nt2.cvtop_nt1 ~> trap` if cvtop(c1) = ∅. Truncation has no result for a NaN or for a float outside the integer's range.
 */
export const cvtop: Reducer<InstrOf<'cvtop'>> = (instr, site) => convert(instr.from, instr.type, instr, site);
