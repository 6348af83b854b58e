/**
 * The typing of administrative instructions. The machine holds a configuration inside out, as one sequence
 * for each label, handler and frame. So the rule for one of those is in two parts: its own premises, which
 * are here, and the typing of its contents, which are the next sequence in.
 *
 * @module
 */
import type { AdminInstr } from '../execution/machine/code.js';
import type { Scope } from '../execution/machine/stack.js';
import type { Store } from '../execution/store.js';
import type { Instr } from '../syntax/instructions.js';
import type { ResultType, TypeUse } from '../syntax/types.js';
import type { Context, LabelType } from '../validation/context.js';
import { byReference, inTailPosition } from '../validation/instructions/calls.js';
import { Sequence } from '../validation/instructions/sequence.js';
import { arrow, diverging, none } from '../validation/instructions/typing.js';
import type { Typing } from '../validation/instructions/typing.js';
import { typeOfVal } from './values.js';
import { expandUseAs } from '../validation/types.js';

/**
 * @rule Instr_ok2/call_ref `s; C ⊢ call_ref yy : t1* (ref null yy) → t2*` if `C ⊢ yy : ok` and `yy ≈_C func t1* → t2*`.
 *   A `call` reduces to this with the callee's own type, for which the caller's module may have no index.
 */
const callRef = (C: Context, yy: TypeUse): Typing =>
  C.by('Instr_ok2/call_ref', () => {
    C.rules.Typeuse_ok(C, yy);
    return byReference(C, yy, expandUseAs);
  });

/**
 * @rule Instr_ok2/return_call_ref `s; C ⊢ return_call_ref yy : t3* t1* (ref null yy) → t4*` if `C ⊢ yy : ok`,
 *   `yy ≈_C func t1* → t2*`, `C.return = t'*`, `C ⊢ t2* <: t'*` and `C ⊢ t3* → t4* : ok`. A `return_call` reduces to
 *   this with the callee's own type, whose results may be narrower than the import declared.
 */
const returnCallRef = (C: Context, yy: TypeUse): Typing =>
  C.by('Instr_ok2/return_call_ref', () => {
    C.rules.Typeuse_ok(C, yy);
    return inTailPosition(C, byReference(C, yy, expandUseAs));
  });

/**
 * Validation's algorithm, for a sequence that may hold administrative instructions.
 *
 * @absorbs Instrs_ok2/empty `s; C ⊢ ε : ε → ε`. A sequence with nothing left in it has the stack that it was given.
 * @absorbs Instrs_ok2/seq `s; C ⊢ instr1* instr2* : t1* →(x1* x2*) t3*` if `s; C ⊢ instr1* : t1* →x1* t2*`,
 *   `(C.locals[x1] = init t)*` and `s; with_locals(C, x1*, (set t)*) ⊢ instr2* : t2* →x2* t3*`. Each instruction's type
 *   is applied to the stack that those before it leave. As written the rule cannot frame its first instruction; the
 *   algorithm does, as the standard means (see spec/errata.md).
 * @absorbs Instrs_ok2/sub `s; C ⊢ instr* : it2` if `s; C ⊢ instr* : it1`, `C ⊢ it1 <: it2` and `C ⊢ it2 : ok`. A value
 *   is typed as precisely as it can be, and is matched against what the next instruction or the end of the sequence
 *   asks for, just as in validation.
 * @absorbs Instrs_ok2/frame `s; C ⊢ instr* : t* t1* →x* t* t2*` if `s; C ⊢ instr* : t1* →x* t2*` and `C ⊢ t* : ok`. An
 *   instruction touches only the top of the stack, and the values below it keep their types.
 */
export class AdminSequence extends Sequence {
  readonly #store: Store;

  constructor(s: Store, C: Context, params: ResultType) {
    super(C, params);
    this.#store = s;
  }

  /**
   * Types one more instruction.
   *
   * @rule Instr_ok2/trap `s; C ⊢ trap : t1* → t2*` if `C ⊢ t1* → t2* : ok`. A trap takes the place of an instruction of
   *   any type, and never yields what that one promised.
   */
  append(instr: Exclude<AdminInstr, { op: 'end' }>): void {
    const C = this.context;
    if (instr.op === 'trap')
      this.apply(
        C.by('Instr_ok2/trap', () => diverging(C, none)),
        'Instr_ok2/trap',
      );
    else if (instr.op !== 'val') this.run([instr]);
    else this.apply(arrow(none, [typeOfVal(C, this.#store, instr.val)]), 'Instr_ok2/ref');
  }

  /**
   * @rule Instr_ok2/plain `s; C ⊢ instr : t1* →x* t2*` if `C ⊢ instr : t1* →x* t2*`. What a module can hold
   * is typed at run time by the rules that validated it, and needs no store.
   */
  protected override typeOf(instr: Instr): Typing {
    const C = this.context;
    if (instr.op === 'call_ref' && typeof instr.typeIdx !== 'number') return callRef(C, instr.typeIdx);
    if (instr.op === 'return_call_ref' && typeof instr.typeIdx !== 'number')
      return returnCallRef(C, instr.typeIdx);
    // `array.new` reduces to one with more operands than vdash lets a module write.
    if (instr.op === 'array.new_fixed') return C.rules['Instr_ok/array.new_fixed'](C, instr, this);
    return super.typeOf(instr);
  }
}

/** The rule that says what the contents of each kind of scope must leave, and what a message calls them. */
export const scopeRules = {
  label: { rule: 'Instr_ok2/label', contents: 'the label' },
  handler: { rule: 'Instr_ok2/handler', contents: 'the handler' },
  frame: { rule: 'Instr_ok2/frame', contents: 'the frame' },
  top: { rule: 'Config_ok', contents: 'the configuration' },
} as const;

/** `C` with another type for its innermost label. */
export const relabelled = (C: Context, label: LabelType): Context =>
  C.with({ labels: [...C.labels.slice(0, -1), label] });

/**
 * The premises of a label, handler or frame other than those about its contents and its locals. `C` is the
 * context around it. The standard guesses the types; the machine has kept the declared ones.
 *
 * @rule Instr_ok2/label `s; C ⊢ label_n {instr'*} instr* : ε → t*` if `s; C ⊢ instr'* : t'^n →x'* t*` and
 *   `s; {labels t'^n} ++ C ⊢ instr* : ε →x* t*`. It is left either by its end or by a branch and the continuation, and
 *   both ways must give the same.
 * @rule Instr_ok2/handler `s; C ⊢ handler_n {catch*} instr* : ε → t*` if `(C ⊢ catch : ok)*` and
 *   `s; C ⊢ instr* : ε →x* t*`. A clause turns into a branch in the handler's place, so it is judged by the labels
 *   around it.
 * @rule Instr_ok2/frame `s; C ⊢ frame_n {f} instr* : ε → t^n` if `s ⊢ f : C'`, `s; C' ++ {return t^n} ⊢ instr* : t^n`
 *   and `{} ⊢ t^n : ok`. Nothing of the caller's context is visible inside. The standard asks `Frame_ok` for the return
 *   type, which it never gives (see spec/errata.md).
 */
export function scopeOk(
  s: Store,
  C: Context,
  scope: Scope,
  sequence = new AdminSequence(s, C, scope.branch),
): void {
  const { rule } = scope.added ?? scopeRules[scope.kind];
  C.by(rule, () => {
    for (const { instrs, label, params, results } of scope.added?.premises(C) ?? []) {
      const body = new AdminSequence(s, relabelled(C, label), params);
      body.run(instrs);
      body.finish(results, rule, 'the clause');
    }
    for (const clause of scope.catches) C.rules.Catch_ok(C, clause);
    if (scope.kind === 'frame') C.rules.Resulttype_ok(C.with({ types: [] }), scope.results);
    const continuation = scope.continuation?.instr;
    if (continuation !== undefined && continuation.op !== 'end') sequence.append(continuation);
    sequence.finish(scope.results, rule, 'the continuation');
  });
}
