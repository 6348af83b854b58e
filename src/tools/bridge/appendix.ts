/**
 * The judgments of the appendix on soundness, put to the text about vdash's own instances and machines.
 *
 * @module
 */
import type { Machine } from '../../execution/machine/machine.js';
import type { Control } from '../../execution/machine/stack.js';
import type { AnyInst } from '../../execution/runtime.js';
import type { Interpreter } from '../spectec/interpreter.js';
import { Case, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { declared } from './declared.js';
import { config, enclosures, frameCopy, instrsTerm, outermost, state } from './execution/configurations.js';
import { instanceTerm, storeTerm } from './execution/store.js';
import { elementsOf } from './translation.js';
import { resulttype } from './types.js';
import { localtype } from './validation/contexts.js';

/** The configuration's instructions, with the declared types of its labels, handlers and frames noted for the hint. */
function declaredInstrs(m: Machine): Term {
  const controls: Control[] = [];
  for (let { control } = m; control.outer !== undefined; control = control.outer) controls.push(control);
  const whole = instrsTerm(m);
  let instrs: readonly Term[] = whole;
  for (const { kind, scope, frame } of controls.reverse()) {
    // Each control has put one such case into the sequence around it.
    const enclosure = instrs.find((each) => each instanceof Case && each.tag === enclosures[kind]) as Case;
    declared.set(enclosure, {
      t: resulttype.to(scope.results),
      "t'": resulttype.to(scope.branch),
      lct: (frame.func?.activation?.localTypes ?? []).map((type, x) =>
        localtype.to({ set: frame.locals[x] !== undefined, type }),
      ),
    });
    instrs = elementsOf(enclosure.args[2]!);
  }
  return whole;
}

/** `Taginst_ok` and so on. */
export const typingOf = (kind: AnyInst['kind']): string => `${kind[0]!.toUpperCase()}${kind.slice(1)}inst_ok`;

export const extensionOf = (kind: AnyInst['kind']): string => `Extend_${kind}inst`;

/** `s ⊢ inst : ok`, or at the type that is written on it. */
export function instanceHolds(text: Interpreter, inst: AnyInst): boolean {
  const t = instanceTerm(inst);
  const type = 'fields' in inst ? [] : [t.fields.TYPE ?? term('OK')];
  return text.holds(typingOf(inst.kind), [storeTerm(inst.store), t, ...type]) !== undefined;
}

export const extensionHolds = (text: Interpreter, old: AnyInst, now: AnyInst): boolean =>
  text.holds(extensionOf(now.kind), [instanceTerm(old), instanceTerm(now)]) !== undefined;

const partsOf = (m: Machine): [s: Term, f: Term, instrs: Term, ts: Term] => {
  const { frame, scope } = outermost(m);
  return [storeTerm(m.store), frameCopy(frame), declaredInstrs(m), resulttype.to(scope.results)];
};

/** `⊢ s; f; instr* : t*`. Every instance of the store must have been given its address as a term. */
export function configurationHolds(text: Interpreter, m: Machine): boolean {
  const [s, f, instrs, ts] = partsOf(m);
  return text.holds('Config_ok', [config(state(s, f), instrs), ts]) !== undefined;
}

/** The same but for `Store_ok`, so that its cost does not depend on the size of the store. */
export function threadHolds(text: Interpreter, m: Machine): boolean {
  const [s, f, instrs, ts] = partsOf(m);
  return text
    .solve('Frame_ok', [s, f, undefined])
    .some(({ args }) => text.holds('Expr_ok2', [s, args[2]!, instrs, ts]));
}
