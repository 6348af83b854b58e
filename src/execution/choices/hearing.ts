/**
 * Tells an observer where a numeric step had more than one allowed result. This happens around the
 * step, so that the rules themselves need not ask.
 *
 * @module
 */
import type { Num, Vec } from '../../syntax/values.js';
import type { AdminInstr, Code } from '../machine/code.js';
import type { Machine } from '../machine/machine.js';
import { box } from '../machine/stack.js';
import { isRef } from '../runtime.js';
import { openResult } from './numeric.js';

// prettier-ignore
const arities = new Map<AdminInstr['op'], number>([
  ['unop', 1], ['binop', 2], ['cvtop', 1], ['vunop', 1], ['vbinop', 2], ['vternop', 3],
  ['vswizzlop', 2], ['vextbinop', 2], ['vextternop', 3], ['vcvtop', 1],
]);

/** The operands of an instruction whose result may be open, before it takes them. */
export function numericOperands(m: Machine, instr: AdminInstr): (Num | Vec)[] | undefined {
  const n = arities.get(instr.op);
  if (n === undefined || m.available < n) return undefined;
  // No operator on integers has a choice, unless it makes a float, and then it has none either.
  if (typeof m.peekUnboxed() !== 'object') return undefined;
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
