/**
 * The judgments of the appendix on soundness, put to the text about vdash's own instances and machines.
 *
 * @module
 */
import type { Machine } from '../../execution/machine/machine.js';
import type { Control } from '../../execution/machine/stack.js';
import type { AnyInst, ModuleInst } from '../../execution/runtime.js';
import { extensionOf, typingOf } from '../../soundness/replacements.js';
import type { Replacements } from '../../soundness/replacements.js';
import type { Interpreter } from '../spectec/interpreter.js';
import { Case, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { declared } from './declared.js';
import { addressOf, kinds } from './execution/addresses.js';
import { config, enclosures, frameCopy, instrsTerm, outermost, state } from './execution/configurations.js';
import { instanceTerm, moduleinstTerm, storeTerm } from './execution/store.js';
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

function partsOf(m: Machine): [s: Term, f: Term, instrs: Term, ts: Term] {
  const { frame, scope } = outermost(m);
  return [storeTerm(m.store), frameCopy(frame), declaredInstrs(m), resulttype.to(scope.results)];
}

/** `⊢ s; f; instr* : t*`. Every instance of the store must have been given its address as a term. */
export function configurationHolds(text: Interpreter, m: Machine): boolean {
  const [s, f, instrs, ts] = partsOf(m);
  return text.holds('Config_ok', [config(state(s, f), instrs), ts]) !== undefined;
}

/**
 * Each judgment that the soundness check can take from the text. Any of them may be given to it alone, and they throw
 * `Undecided`. The rules that only join others stay vdash's: `Store_ok`, `Extend_store`, `State_ok` and `Config_ok`.
 */
export function appendixOf(text: Interpreter): Required<Replacements> {
  const holds = (relation: string, ...args: (Term | undefined)[]): boolean =>
    text.solve(relation, args).length > 0;
  function typing(inst: AnyInst): boolean {
    const t = instanceTerm(inst);
    const type = 'fields' in inst ? [] : [t.fields.TYPE ?? term('OK')];
    return holds(typingOf(inst.kind), storeTerm(inst.store), t, ...type);
  }
  const extension = (old: AnyInst, now: AnyInst): boolean =>
    holds(extensionOf(now.kind), instanceTerm(old), instanceTerm(now));
  const byKind = kinds.flatMap((kind) => [
    [typingOf(kind), typing],
    [extensionOf(kind), extension],
  ]);
  return {
    ...Object.fromEntries(byKind),
    NotImmutReachable(inst: AnyInst) {
      const ref = term(`REF.${inst.kind.toUpperCase()}_ADDR`, addressOf(inst));
      return holds('NotImmutReachable', ref, storeTerm(inst.store), ref);
    },
    Moduleinst_ok: (module: ModuleInst) =>
      holds('Moduleinst_ok', storeTerm(module.store), moduleinstTerm(module), undefined),
    Config_ok(m: Machine) {
      const [s, f, instrs, ts] = partsOf(m);
      return text
        .solve('Frame_ok', [s, f, undefined])
        .some(({ args }) => holds('Expr_ok2', s, args[2], instrs, ts));
    },
  };
}
