/**
 * The vector operators that compiled code takes from the standard's numerics.
 *
 * @module
 */
import { standardNumericRules as rules } from '../../../execution/numerics/book.js';
import { lanes } from '../../../execution/numerics/lanes.js';
import type { InstrOf } from '../../../syntax/instructions.js';
import type { V128 } from '../../../syntax/values.js';

export type LanewiseInstr = InstrOf<
  | 'vunop' | 'vbinop' | 'vternop' | 'vtestop' | 'vrelop' | 'vshiftop' | 'vbitmask' | 'vswizzlop' | 'vshuffle'
  | 'vextunop' | 'vextbinop' | 'vextternop' | 'vnarrow' | 'vcvtop'
>; // prettier-ignore

/** The function from the instruction's operands to its result. */
export function lanewise(instr: LanewiseInstr): (...operands: never[]) => V128 | number {
  switch (instr.op) {
    case 'vunop':
      return rules.$vunop_(rules, instr.shape, instr.operator);
    case 'vbinop':
      return rules.$vbinop_(rules, instr.shape, instr.operator);
    case 'vternop':
      return rules.$vternop_(rules, instr.shape, instr.operator);
    case 'vtestop':
      return (c: V128) => Number(lanes(instr.shape, c).every(Boolean));
    case 'vrelop':
      return rules.$vrelop_(rules, instr.shape, instr.operator);
    case 'vshiftop':
      return rules.$vshiftop_(rules, instr.shape, instr.operator);
    case 'vbitmask':
      return rules.$vbitmaskop_(rules, instr.shape);
    case 'vswizzlop':
      return rules.$vswizzlop_(rules, instr.shape, instr.operator);
    case 'vshuffle':
      return rules.$vshufflop_(rules, instr.shape, instr.lanes);
    case 'vextunop':
      return rules.$vextunop__(rules, instr.from, instr.shape, instr.operator);
    case 'vextbinop':
      return rules.$vextbinop__(rules, instr.from, instr.shape, instr.operator);
    case 'vextternop':
      return rules.$vextternop__(rules, instr.from, instr.shape, instr.operator);
    case 'vnarrow':
      return rules.$vnarrowop__(rules, instr.from, instr.shape, instr.sx);
    case 'vcvtop':
      return rules.$vcvtop__(rules, instr.from, instr.shape, instr.operator);
  }
}
