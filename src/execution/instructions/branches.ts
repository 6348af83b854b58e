/**
 * Reduction of branches. Every conditional branch reduces to `br`, which leaves one label at a time.
 *
 * @module
 */
import type { Code } from '../machine/code.js';
import { byInnermost, noRule, outward } from '../machine/escapes.js';
import type { Reductions } from '../signatures.js';
import { instRefType } from '../values.js';

export const reductions = {
  /** Selects among the rules for `br`. It cannot leave a frame: a function's body has a label of its own. */
  'Step_pure/br': (instr, z) => {
    const { rules } = z;
    const inLabel = instr.label === 0 ? rules['Step_pure/br-label-zero'] : rules['Step_pure/br-label-succ'];
    return byInnermost(inLabel(instr, z), rules['Step_pure/br-handler'](instr, z), noRule);
  },

  /**
   * @rule Step_pure/br-label-zero `(label_n{instr'*} val'* val^n (br l) instr*) ~> val^n instr'*` if `l = 0`. The
   *   branch has reached its label. It keeps the n values that the label asks for and goes on with the continuation.
   */
  'Step_pure/br-label-zero': () => (m) => {
    const { branch, continuation } = m.control.scope;
    m.keep(branch.length);
    m.leave();
    return m.reduce('Step_pure/br-label-zero', continuation);
  },

  /**
   * @rule Step_pure/br-label-succ `(label_n{instr'*} val* (br l) instr*) ~> val* (br l-1)` if l > 0. This label is not
   * the target, so the branch leaves it and counts it off. All values come along, as the target's arity is not known here.
   */
  'Step_pure/br-label-succ': ({ label: l }, z) => {
    const nearer = z.derive({ op: 'br', label: l - 1 });
    return (m) => {
      m.leave();
      return m.reduce('Step_pure/br-label-succ', nearer);
    };
  },

  /**
   * @rule Step_pure/br-handler `(handler_n{catch*} val* (br l) instr*) ~> val* (br l)`. A branch passes through a
   * handler with its index unchanged, because the label of a `try_table` lies inside the handler and has been counted.
   */
  'Step_pure/br-handler': outward('Step_pure/br-handler'),

  /**
   * @rule Step_pure/br_if-true `(i32.const c) (br_if l) ~> (br l)` if c ≠ 0. Any non-zero condition takes the branch.
   * @rule Step_pure/br_if-false `(i32.const c) (br_if l) ~> ε` if c = 0. A zero condition falls through, and the values meant for the label stay on the stack.
   */
  'Step_pure/br_if': ({ label }, z) => {
    const br = z.derive({ op: 'br', label });
    return (m) =>
      m.popI32() !== 0 ? m.reduce('Step_pure/br_if-true', br) : m.reduce('Step_pure/br_if-false');
  },

  /**
   * @rule Step_pure/br_table-lt `(i32.const i) (br_table l* l') ~> (br l*[i])` if i < |l*|. The operand, read as unsigned, picks a label from the list.
   * @rule Step_pure/br_table-ge `(i32.const i) (br_table l* l') ~> (br l')` if i ≥ |l*|. An operand past the list takes the
   * default label, so the instruction never traps.
   */
  'Step_pure/br_table': ({ labels, label }, z) => {
    const byLabel = new Map<number, Code>();
    for (const l of labels) if (!byLabel.has(l)) byLabel.set(l, z.derive({ op: 'br', label: l }));
    const listed = labels.map((l) => byLabel.get(l));
    const otherwise = z.derive({ op: 'br', label });
    return (m) => {
      const i = m.popU32();
      return i < listed.length
        ? m.reduce('Step_pure/br_table-lt', listed[i])
        : m.reduce('Step_pure/br_table-ge', otherwise);
    };
  },

  /**
   * @rule Step_pure/br_on_null-null `val (br_on_null l) ~> (br l)` if `val = ref.null`. Null takes the branch and is
   *   dropped, since the label learns nothing from it.
   * @rule Step_pure/br_on_null-addr `val (br_on_null l) ~> val` otherwise. Anything else stays on the stack, now known not to be null.
   */
  'Step_pure/br_on_null': ({ label }, z) => {
    const br = z.derive({ op: 'br', label });
    return (m) => {
      const val = m.popUnboxed();
      if (typeof val === 'object' && val.type === 'ref.null')
        return m.reduce('Step_pure/br_on_null-null', br);
      return m.result('Step_pure/br_on_null-addr', val);
    };
  },

  /**
   * @rule Step_pure/br_on_non_null-null `val (br_on_non_null l) ~> ε` if `val = ref.null`. Null is dropped and
   *   execution falls through.
   * @rule Step_pure/br_on_non_null-addr `val (br_on_non_null l) ~> val (br l)` otherwise. Anything else goes along with the branch, now known not to be null.
   */
  'Step_pure/br_on_non_null': ({ label }, z) => {
    const br = z.derive({ op: 'br', label });
    return (m) => {
      const val = m.popUnboxed();
      if (typeof val === 'object' && val.type === 'ref.null')
        return m.reduce('Step_pure/br_on_non_null-null');
      m.pushUnboxed(val);
      return m.reduce('Step_pure/br_on_non_null-addr', br);
    };
  },

  /**
   * @rule Step_read/br_on_cast-succeed `s; f; ref (br_on_cast l rt1 rt2) ~> ref (br l)` if
   *   `s ⊢ ref : inst(f.module, rt2)`. A reference that passes the cast goes to the label, which may rely on the
   *   narrower type.
   * @rule Step_read/br_on_cast-fail `s; f; ref (br_on_cast l rt1 rt2) ~> ref` otherwise. A reference that fails the
   *   cast stays on the stack and nothing traps.
   */
  'Step_read/br_on_cast': ({ label, target }, z) => {
    const { rules, module } = z;
    const rt2 = instRefType(module, target);
    const br = z.derive({ op: 'br', label });
    return (m) => {
      const ref = m.popRef();
      m.pushUnboxed(ref);
      if (rules.Ref_ok(m.store, ref, rt2)) return m.reduce('Step_read/br_on_cast-succeed', br);
      return m.reduce('Step_read/br_on_cast-fail');
    };
  },

  /**
   * @rule Step_read/br_on_cast_fail-succeed `s; f; ref (br_on_cast_fail l rt1 rt2) ~> ref` if
   *   `s ⊢ ref : inst(f.module, rt2)`. A reference that passes the cast falls through, with the narrower type.
   * @rule Step_read/br_on_cast_fail-fail `s; f; ref (br_on_cast_fail l rt1 rt2) ~> ref (br l)` otherwise. A reference
   *   that fails the cast goes to the label.
   */
  'Step_read/br_on_cast_fail': ({ label, target }, z) => {
    const { rules, module } = z;
    const rt2 = instRefType(module, target);
    const br = z.derive({ op: 'br', label });
    return (m) => {
      const ref = m.popRef();
      m.pushUnboxed(ref);
      if (rules.Ref_ok(m.store, ref, rt2)) return m.reduce('Step_read/br_on_cast_fail-succeed');
      return m.reduce('Step_read/br_on_cast_fail-fail', br);
    };
  },
} satisfies Partial<Reductions>;
