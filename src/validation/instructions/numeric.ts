/**
 * Typing of numeric instructions. None has a premise: which operator goes with which type is a matter
 * of the abstract syntax.
 *
 * @module
 */
import type { InstrRules } from '../signatures.js';
import { arrow, none } from './typing.js';

export const typings = {
  /** @rule Instr_ok/const `C ⊢ nt.const c : ε → nt`. A constant carries its type with it. */
  'Instr_ok/const': (_, { type: nt }) => arrow(none, [nt]),

  /** @rule Instr_ok/unop `C ⊢ nt.unop : nt → nt`. A unary operator stays within one number type. */
  'Instr_ok/unop': (_, { type: nt }) => arrow([nt], [nt]),

  /**
   * @rule Instr_ok/binop `C ⊢ nt.binop : nt nt → nt`. Both operands and the result have one type; to mix types
   * takes an explicit conversion.
   */
  'Instr_ok/binop': (_, { type: nt }) => arrow([nt, nt], [nt]),

  /**
   * @rule Instr_ok/testop `C ⊢ nt.testop : nt → i32`. There is no Boolean type, so a test answers with an
   * `i32`.
   */
  'Instr_ok/testop': (_, { type: nt }) => arrow([nt], ['i32']),

  /**
   * @rule Instr_ok/relop `C ⊢ nt.relop : nt nt → i32`. Two numbers of one type are compared, and the answer is
   * an `i32` whatever that type is.
   */
  'Instr_ok/relop': (_, { type: nt }) => arrow([nt, nt], ['i32']),

  /**
   * @rule Instr_ok/cvtop `C ⊢ nt1.cvtop_nt2 : nt2 → nt1`. A conversion names both types, the result's first.
   */
  'Instr_ok/cvtop': (_, { type: nt1, from: nt2 }) => arrow([nt2], [nt1]),
} satisfies Partial<InstrRules>;
