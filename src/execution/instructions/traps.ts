/**
 * Reduction of `trap`, which consumes everything around it until it is the whole configuration.
 *
 * @module
 */
import type { Reducer } from '../machine/code.js';
import { byInnermost, outward } from './escapes.js';

/** Selects among the rules for `trap`. */
export const trap: Reducer = (instr, site) => {
  const { rules } = site;
  const amid = rules['Step_pure/trap-instrs'](instr, site);
  const alone = byInnermost(
    rules['Step_pure/trap-label'](instr, site),
    rules['Step_pure/trap-handler'](instr, site),
    rules['Step_pure/trap-frame'](instr, site),
  );
  return (m) => (m.alone ? alone(m) : amid(m));
};

/** @rule Step_pure/trap-instrs `val* trap instr* ~> trap` if there is anything to drop. A trap abandons the operands below it and the instructions after it. */
export const trapInstrs: Reducer =
  (_, { self }) =>
  (m) => {
    m.clear();
    return m.reduce('Step_pure/trap-instrs', self);
  };

/** @rule Step_pure/trap-label `(label{…} trap) ~> trap`. A trap leaves a block without running its continuation. */
export const trapLabel: Reducer = outward('Step_pure/trap-label');

/** @rule Step_pure/trap-handler `(handler{…} trap) ~> trap`. A trap is not an exception: not even `catch_all` takes it. */
export const trapHandler: Reducer = outward('Step_pure/trap-handler');

/** @rule Step_pure/trap-frame `(frame{f} trap) ~> trap`. A trap ends the call and goes on in the caller, until it reaches the host. */
export const trapFrame: Reducer = outward('Step_pure/trap-frame');
