/**
 * Translation of branches.
 *
 * @module
 */
import type { BranchInstr } from '../../../syntax/instructions.js';
import type { Control } from './control.js';
import type { Emitter } from './emitter.js';
import { hasType } from './references.js';
import type { Translators } from './translators.js';
import { isNull } from './values.js';
import type { Words } from './words.js';

/** The operands for label `l`, in a form that may be repeated. */
const popCarried = (e: Emitter, control: Control, l: number): Words[] =>
  e.popMany(control.arity(l)).map((words) => e.atoms(words));

/** Branches if the test holds, and otherwise leaves the operands where they are. */
function branchIf(e: Emitter, control: Control, l: number, test: string): void {
  const operands = popCarried(e, control, l);
  e.emit(`if(${test}){`);
  control.branch(l, operands);
  e.emit('}');
  e.pushAll(operands);
}

/** The reference on top of the stack, which stays there. */
function peekRef(e: Emitter): string {
  const ref = e.popAtom();
  e.push(ref);
  return ref;
}

export const translators: Translators<BranchInstr> = {
  br(e, { label }, control) {
    control.branch(label, e.popMany(control.arity(label)));
    control.stop();
  },
  br_if: (e, { label }, control) => branchIf(e, control, label, e.popTest()),
  br_table(e, { labels, label: otherwise }, control) {
    const index = e.pop();
    const operands = popCarried(e, control, otherwise);
    const cases = new Map<number, string>();
    labels.forEach((l, k) => cases.set(l, `${cases.get(l) ?? ''}case ${k}:`));
    cases.set(otherwise, `${cases.get(otherwise) ?? ''}default:`);
    e.emit(`switch(${index}){`);
    for (const [l, heads] of cases) {
      e.emit(heads);
      control.branch(l, operands);
    }
    e.emit('}');
    control.stop();
  },
  br_on_null(e, { label }, control) {
    const ref = e.popAtom();
    branchIf(e, control, label, isNull(ref));
    e.push(ref);
  },
  br_on_non_null(e, { label }, control) {
    branchIf(e, control, label, `!(${isNull(peekRef(e))})`);
    e.pop();
  },
  br_on_cast: (e, { label, target }, control) => branchIf(e, control, label, hasType(e, peekRef(e), target)),
  br_on_cast_fail: (e, { label, target }, control) =>
    branchIf(e, control, label, `!(${hasType(e, peekRef(e), target)})`),
};
