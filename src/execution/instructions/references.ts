/**
 * Reduction of the instructions on references in general, on unboxed integers and on external references.
 *
 * @module
 */
import { wrapI32 } from '../fields.js';
import { lacks } from '../machine/machine.js';
import { nullRef } from '../runtime.js';
import type { FuncRef } from '../runtime.js';
import type { Reductions } from '../signatures.js';
import { funcAt } from '../state.js';
import { instRefType, sameRef } from '../values.js';

export const reductions = {
  /** @rule Step_read/ref.null `(ref.null ht) ~> ref.null`. The heap type is forgotten: there is one null value, and it has every nullable type. */
  'Step_read/ref.null': () => (m) => m.result('Step_read/ref.null', nullRef),

  /**
   * @rule Step_read/ref.func `(ref.func x) ~> (ref.func module.funcs[x])`. The index becomes an address, which means
   *   the same in every module.
   */
  'Step_read/ref.func': ({ func: x }, z) => {
    const ref: FuncRef = { type: 'ref.func', addr: funcAt(z, x) };
    return (m) => m.result('Step_read/ref.func', ref);
  },

  /**
   * @rule Step_pure/ref.i31 `(i32.const i) ref.i31 ~> (ref.i31 wrap(32, 31, i))`. The low 31 bits become a reference
   *   that needs no allocation; the top bit is lost.
   */
  'Step_pure/ref.i31': (_, { rules }) => {
    const wrap = wrapI32(rules, 31);
    return (m) => m.result('Step_pure/ref.i31', { type: 'ref.i31', value: wrap(m.popI32()) & 0x7fffffff });
  },

  /**
   * @rule Step_pure/ref.is_null-true `ref ref.is_null ~> (i32.const 1)` if `ref = ref.null`. The test works in every
   *   hierarchy, as they share their null.
   * @rule Step_pure/ref.is_null-false `ref ref.is_null ~> (i32.const 0)` otherwise. Every other reference gives 0, also an i31 of zero.
   */
  'Step_pure/ref.is_null': () => (m) =>
    m.popRef().type === 'ref.null'
      ? m.result('Step_pure/ref.is_null-true', 1)
      : m.result('Step_pure/ref.is_null-false', 0),

  /**
   * @rule Step_pure/ref.as_non_null-null `ref ref.as_non_null ~> trap` if `ref = ref.null`. The result's type excludes
   *   null, so null cannot be let through.
   * @rule Step_pure/ref.as_non_null-addr `ref ref.as_non_null ~> ref` otherwise. The reference is unchanged; only its static type has become narrower.
   */
  'Step_pure/ref.as_non_null': (_, z) => (m) => {
    const ref = m.popRef();
    return ref.type === 'ref.null'
      ? m.trap('Step_pure/ref.as_non_null-null', z)
      : m.result('Step_pure/ref.as_non_null-addr', ref);
  },

  /**
   * @rule Step_pure/ref.eq-null `ref1 ref2 ref.eq ~> (i32.const 1)` if `ref1 = ref.null` and `ref2 = ref.null`. Two
   *   nulls are equal whatever types they were made at.
   * @rule Step_pure/ref.eq-true `ref1 ref2 ref.eq ~> (i32.const 1)` otherwise, if `ref1 = ref2`. Structs and arrays are
   *   equal when they have the same address, and i31s when they have the same bits.
   * @rule Step_pure/ref.eq-false `ref1 ref2 ref.eq ~> (i32.const 0)` otherwise. Two objects with the same contents are still two objects.
   */
  'Step_pure/ref.eq': () => (m) => {
    const ref2 = m.popRef();
    const ref1 = m.popRef();
    if (ref1.type === 'ref.null' && ref2.type === 'ref.null') return m.result('Step_pure/ref.eq-null', 1);
    return sameRef(ref1, ref2) ? m.result('Step_pure/ref.eq-true', 1) : m.result('Step_pure/ref.eq-false', 0);
  },

  /**
   * @rule Step_read/ref.test-true `s; f; ref (ref.test rt) ~> (i32.const 1)` if `s ⊢ ref : inst(f.module, rt)`. What
   *   counts is the type that the value was made with, or any supertype of that.
   * @rule Step_read/ref.test-false `s; f; ref (ref.test rt) ~> (i32.const 0)` otherwise. A value of another type gives
   *   0, and so does null unless rt is nullable.
   */
  'Step_read/ref.test': ({ target }, { rules, module }) => {
    const rt = instRefType(module, target);
    return (m) =>
      rules.Ref_ok(m.store, m.popRef(), rt)
        ? m.result('Step_read/ref.test-true', 1)
        : m.result('Step_read/ref.test-false', 0);
  },

  /**
   * @rule Step_read/ref.cast-succeed `s; f; ref (ref.cast rt) ~> ref` if `s ⊢ ref : inst(f.module, rt)`. The reference
   *   is unchanged, and later code may rely on rt.
   * @rule Step_read/ref.cast-fail `s; f; ref (ref.cast rt) ~> trap` otherwise. Validation has promised rt to the code
   *   that follows, so it must not run.
   */
  'Step_read/ref.cast': ({ target }, z) => {
    const { rules, module } = z;
    const rt = instRefType(module, target);
    return (m) => {
      const ref = m.popRef();
      return rules.Ref_ok(m.store, ref, rt)
        ? m.result('Step_read/ref.cast-succeed', ref)
        : m.trap('Step_read/ref.cast-fail', z);
    };
  },

  /**
   * @rule Step_pure/i31.get-null `ref.null (i31.get_sx) ~> trap`. The operand's type is nullable, and null holds no integer.
   * @rule Step_pure/i31.get-num `(ref.i31 i) (i31.get_sx) ~> (i32.const extend_sx(31, 32, i))`. The missing top bit is
   *   a copy of bit 30, or zero.
   */
  'Step_pure/i31.get': ({ sx }, z) => {
    const extend = z.rules.$extend__(z.rules, 31, 32, sx);
    return (m) => {
      const ref = m.popRef();
      if (ref.type === 'ref.null') return m.trap('Step_pure/i31.get-null', z);
      const i = ref.type === 'ref.i31' ? ref.value : lacks('an i31 reference');
      return m.result('Step_pure/i31.get-num', extend((i << 1) >> 1));
    };
  },

  /**
   * @rule Step_pure/extern.convert_any-null `ref extern.convert_any ~> ref.null` if `ref = ref.null`. Null is never
   *   wrapped, so it is null on both sides.
   * @rule Step_pure/extern.convert_any-addr `ref extern.convert_any ~> (ref.extern ref)` otherwise. The wrapper moves the
   * value into the external hierarchy and hides its type.
   */
  'Step_pure/extern.convert_any': () => (m) => {
    const ref = m.popRef();
    if (ref.type === 'ref.null') return m.result('Step_pure/extern.convert_any-null', nullRef);
    return m.result('Step_pure/extern.convert_any-addr', { type: 'ref.extern', ref });
  },

  /**
   * @rule Step_pure/any.convert_extern-null `ref.null any.convert_extern ~> ref.null`. Null is never wrapped, so there is nothing to unwrap.
   * @rule Step_pure/any.convert_extern-addr `(ref.extern ref) any.convert_extern ~> ref`. Unwrapping gives back the very
   * reference that was wrapped, so a round trip keeps identity.
   */
  'Step_pure/any.convert_extern': () => (m) => {
    const ref = m.popRef();
    if (ref.type === 'ref.null') return m.result('Step_pure/any.convert_extern-null', nullRef);
    return m.result(
      'Step_pure/any.convert_extern-addr',
      ref.type === 'ref.extern' ? ref.ref : lacks('an external reference'),
    );
  },
} satisfies Partial<Reductions>;
