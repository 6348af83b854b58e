/**
 * How many operands an instruction takes and leaves, as far as that can be told without validation: the arity in its
 * row, and what its label, its type or its count adds. It serves invalid modules too.
 *
 * @module
 */
import { addedRowOf, rowArity } from './instruction-table.js';
import type { Arity } from './instruction-table.js';
import type { Instr, Op } from './instructions.js';
import type { CompType, FuncType } from './types.js';

/** What the indices in an instruction stand for. */
export interface ArityContext {
  comp(x: number): CompType | undefined;
  /** The function type of a block or a call, without the operand that picks the arm or the callee. */
  typeOf(instr: Instr): Omit<FuncType, 'kind'> | undefined;
  /** How many values a branch to a label takes along, or without one a return. */
  carried(label?: number): number;
}

/** Whether control never goes on to the next instruction. */
export const neverReturns = (op: Op): boolean => /^(unreachable|br|br_table|return.*|throw.*)$/.test(op);

/** Whether the row tells all of an instruction's arity. */
export const hasFixedArity = (op: Op): boolean =>
  !/call|^(br.*|return|throw|block|loop|if|try_table|struct.new|array.new_fixed)$/.test(op);

function added(instr: Instr, C: ArityContext): Arity {
  if (instr.op === 'return') return [C.carried(), 0];
  if (instr.op === 'array.new_fixed') return [instr.count, 0];
  if (instr.op === 'struct.new') {
    const comp = C.comp(instr.typeIdx);
    return [comp?.kind === 'struct' ? comp.fields.length : 0, 0];
  }
  if ('label' in instr) {
    // These give their label a reference, which the row has counted.
    const n = Math.max(0, C.carried(instr.label) - (/^br_on_(non_null|cast)/.test(instr.op) ? 1 : 0));
    return [n, n];
  }
  const { params = [], results = [] } = C.typeOf(instr) ?? {};
  return [params.length, results.length];
}

export function arityOf(instr: Instr, C: ArityContext): Arity {
  const [own, more] = [rowArity(instr), added(instr, C)];
  return [own[0] + more[0], neverReturns(instr.op) || addedRowOf(instr)?.diverges ? 0 : own[1] + more[1]];
}
