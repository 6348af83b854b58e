/**
 * `Step`: which rule reduces an instruction. Its kind names an entry of the book, the
 * entry selects a reduction for where the instruction stands, and the machine keeps that and only applies it.
 *
 * @module
 */
import { constantOf } from './machine/code.js';
import type { AdminInstr, Reducer, Reduction, StaticState } from './machine/code.js';
import { noRule } from './machine/escapes.js';
import { withShortcut } from './shortcuts.js';
import type { RuleBook } from './signatures.js';

/** A value is not reduced: it moves to the operands, and that is no step. */
const value: Reducer = (instr) => {
  const value = constantOf(instr);
  return value === undefined ? noRule : (m) => m.result('value', value);
};

/** The contents of a label, a handler or a frame have become values. At the top they are the result. */
const end: Reducer<Extract<AdminInstr, { op: 'end' }>> = (instr, z) => {
  if (instr.of === 'label') return z.rules['Step_pure/label-vals'](instr, z);
  if (instr.of === 'frame') return z.rules['Step_pure/frame-vals'](instr, z);
  return instr.of === 'handler' ? z.rules['Step_pure/handler-vals'](instr, z) : noRule;
};

/** An instruction's entry has the name of its kind, in one of the three relations that the standard has for steps. */
export const entryNames = (op: string): string[] =>
  ['Step_pure', 'Step_read', 'Step'].map((relation) => `${relation}/${op}`);

function reducerOf(rules: RuleBook, op: AdminInstr['op']): Reducer<never> {
  if (op === 'const' || op === 'vconst' || op === 'val') return value;
  if (op === 'end') return end;
  return entryNames(op).flatMap((name) => Reflect.get(rules, name) ?? [])[0] ?? (() => noRule);
}

const selected = new WeakMap<RuleBook, Map<AdminInstr['op'], Reducer<never>>>();

/** `z; instr* ~> z'; instr'*`: the reduction for one instruction where it stands. */
export function step(instr: AdminInstr, z: StaticState): Reduction {
  const { rules } = z;
  let byOp = selected.get(rules);
  if (byOp === undefined) selected.set(rules, (byOp = new Map()));
  let reducer = byOp.get(instr.op);
  if (reducer === undefined) byOp.set(instr.op, (reducer = reducerOf(rules, instr.op)));
  // It was selected by this instruction's own kind.
  return withShortcut(instr, z, (reducer as Reducer)(instr, z));
}
