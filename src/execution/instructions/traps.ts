/**
 * Reduction of `trap`, which consumes everything around it until it is the whole configuration.
 *
 * @module
 */
import { byInnermost, outward } from '../machine/escapes.js';
import type { Reductions } from '../signatures.js';

export const reductions = {
  /** Selects among the rules for `trap`. */
  'Step_pure/trap': (instr, z) => {
    const { rules } = z;
    const amid = rules['Step_pure/trap-instrs'](instr, z);
    const alone = byInnermost(
      rules['Step_pure/trap-label'](instr, z),
      rules['Step_pure/trap-handler'](instr, z),
      rules['Step_pure/trap-frame'](instr, z),
    );
    return (m) => (m.alone ? alone(m) : amid(m));
  },

  /**
   * @rule Step_pure/trap-instrs `val* trap instr* ~> trap` if `val* ≠ ε or instr* ≠ ε`. A trap abandons the operands
   *   below it and the instructions after it.
   */
  'Step_pure/trap-instrs':
    (_, { self }) =>
    (m) => {
      m.clear();
      return m.reduce('Step_pure/trap-instrs', self);
    },

  /**
   * @rule Step_pure/trap-label `(label_n{instr*} trap) ~> trap`. A trap leaves a block without running its
   *   continuation.
   */
  'Step_pure/trap-label': outward('Step_pure/trap-label'),

  /**
   * @rule Step_pure/trap-handler `(handler_n{catch*} trap) ~> trap`. A trap is not an exception: not even `catch_all`
   *   takes it.
   */
  'Step_pure/trap-handler': outward('Step_pure/trap-handler'),

  /**
   * @rule Step_pure/trap-frame `(frame_n{f} trap) ~> trap`. A trap ends the call and goes on in the caller, until it
   *   reaches the host.
   */
  'Step_pure/trap-frame': outward('Step_pure/trap-frame'),
} satisfies Partial<Reductions>;
