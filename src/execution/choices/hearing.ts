/**
 * Tells an observer where a numeric step had more than one allowed result. This happens around the
 * step, so that the rules themselves need not ask.
 *
 * @module
 */
import { rowArity } from '../../syntax/instruction-table.js';
import { isComputation } from '../../syntax/instructions.js';
import type { Num, Vec } from '../../syntax/values.js';
import type { AdminInstr, Code } from '../machine/code.js';
import type { Machine } from '../machine/machine.js';
import { box } from '../machine/stack.js';
import { isRef } from '../runtime.js';
import { openResult } from './numeric.js';

/** The operands of an instruction whose result may be open, before it takes them. */
export function numericOperands(m: Machine, instr: AdminInstr): (Num | Vec)[] | undefined {
  // No operator on integers has a choice, unless it makes a float, and then it has none either.
  if (m.available === 0 || typeof m.peekUnboxed() !== 'object') return undefined;
  const n = isComputation(instr) ? rowArity(instr)[0] : Infinity;
  if (m.available < n) return undefined;
  const vals = m.operands.slice(m.height - n, m.height).map(box);
  return vals.every((val) => !isRef(val)) ? vals : undefined;
}

/** After the step, tells the observer what else its result might have been. */
export function hearOpenResult(m: Machine, { instr, next }: Code, operands: (Num | Vec)[]): void {
  if (m.code !== next || m.available === 0 || instr.op === 'val' || instr.op === 'trap' || instr.op === 'end')
    return;
  const result = box(m.peekUnboxed());
  const allowed = isRef(result) ? undefined : openResult(instr, operands, result);
  if (allowed !== undefined) m.observer?.choice?.({ kind: 'result', instr, allowed });
}
