/**
 * Reduction of the parametric instructions.
 *
 * @module
 */
import type { Reductions } from '../signatures.js';

export const reductions = {
  /** @rule Step_pure/unreachable `unreachable ~> trap`. It always traps, which is why it may have any type. */
  'Step_pure/unreachable': (_, z) => (m) => m.trap('Step_pure/unreachable', z),

  /** @rule Step_pure/nop `nop ~> ε`. It disappears and leaves everything else as it was. */
  'Step_pure/nop': () => (m) => m.reduce('Step_pure/nop'),

  /** @rule Step_pure/drop `val drop ~> ε`. The top operand is thrown away, whatever its type. */
  'Step_pure/drop': () => (m) => {
    m.popUnboxed();
    return m.reduce('Step_pure/drop');
  },

  /**
   * Both operands have been computed by now, so `select` chooses a value and not a path.
   *
   * @rule Step_pure/select-true `val1 val2 (i32.const c) (select (t*)?) ~> val1` if `c ≠ 0`. Any non-zero condition
   *   keeps the first operand.
   * @rule Step_pure/select-false `val1 val2 (i32.const c) (select (t*)?) ~> val2` if `c = 0`. A zero condition keeps
   *   the second operand.
   */
  'Step_pure/select': () => (m) => {
    const c = m.popI32();
    const val2 = m.popUnboxed();
    const val1 = m.popUnboxed();
    return c !== 0 ? m.result('Step_pure/select-true', val1) : m.result('Step_pure/select-false', val2);
  },
} satisfies Partial<Reductions>;
