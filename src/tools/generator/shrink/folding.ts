/**
 * Works out an operator on constants, so that a witness keeps the value that it needs without the code that made it.
 *
 * @module
 */
import { storeInit } from '../../../embedding/store.js';
import { Source } from '../../../execution/machine/code.js';
import { Machine } from '../../../execution/machine/machine.js';
import { steps } from '../../../execution/machine/steps.js';
import { emptyModuleInst, isRef } from '../../../execution/runtime.js';
import type { Expr, Instr } from '../../../syntax/instructions.js';
import { constantInstr } from '../program.js';

const isConstant = (instr: Instr | undefined): boolean => instr?.op === 'const' || instr?.op === 'vconst';

/** The numeric and vector instructions, but for those on memory. */
const isOperator = ({ op }: Instr): boolean => /^(v(?!load|store)|(un|bin|test|rel|cvt)op$)/.test(op);

/** The sequence with the constants from `start` on and the operator after them replaced by their result, if they have one. */
export function folded(instrs: Expr, start: number): Expr | undefined {
  let end = start;
  while (end < start + 3 && isConstant(instrs[end])) end++;
  const operator = instrs[end];
  if (end === start || operator === undefined || isConstant(operator) || !isOperator(operator))
    return undefined;
  const [nothing, part] = [emptyModuleInst(storeInit()), instrs.slice(start, end + 1)];
  const outcome = steps(
    new Machine('constant', nothing, new Source(nothing, part).sequence(part, 0, 'top'), []),
  );
  const [val, ...others] = outcome.kind === 'returned' ? outcome.values : [];
  if (val === undefined || isRef(val) || others.length > 0) return undefined;
  return instrs.toSpliced(start, part.length, constantInstr(val));
}
