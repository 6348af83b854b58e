/**
 * `Step`: which rule reduces an instruction. Its kind names an entry of the book, the
 * entry selects a reduction for the instruction's site, and the machine keeps that and only applies it.
 *
 * @module
 */
import { slotOf } from './machine/code.js';
import type { AdminInstr, Reducer, Reduction, Site } from './machine/code.js';
import { noRule } from './machine/escapes.js';
import { withShortcut } from './shortcuts.js';
import type { RuleBook } from './signatures.js';

/** A value is not reduced: it moves to the operands, and that is no step. */
const value: Reducer = (instr) => {
  const slot = slotOf(instr);
  return slot === undefined ? noRule : (m) => m.result('value', slot);
};

/** The contents of a label, a handler or a frame have become values. At the top they are the result. */
const end: Reducer<Extract<AdminInstr, { op: 'end' }>> = (instr, site) => {
  if (instr.of === 'label') return site.rules['Step_pure/label-vals'](instr, site);
  if (instr.of === 'frame') return site.rules['Step_pure/frame-vals'](instr, site);
  return instr.of === 'handler' ? site.rules['Step_pure/handler-vals'](instr, site) : noRule;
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
export function step(instr: AdminInstr, site: Site): Reduction {
  const { rules } = site;
  let byOp = selected.get(rules);
  if (byOp === undefined) selected.set(rules, (byOp = new Map()));
  let reducer = byOp.get(instr.op);
  if (reducer === undefined) byOp.set(instr.op, (reducer = reducerOf(rules, instr.op)));
  // It was selected by this instruction's own kind.
  return withShortcut(instr, site, (reducer as Reducer)(instr, site));
}
