/**
 * Translation of the parametric instructions.
 *
 * @module
 */
import type { ParametricInstr } from '../../../syntax/instructions.js';
import type { Translators } from './translators.js';
import { mapWords } from './words.js';

export const translators: Translators<ParametricInstr> = {
  nop() {},
  unreachable(e, _, control) {
    e.perform('trap', '"unreachable"');
    control.stop();
  },
  drop: (e) => void e.popWords(),
  select(e) {
    const test = e.loads(1) ? e.pop() : `(${e.popTest()})`;
    const [no, yes] = [e.popWords(), e.popWords()];
    if (yes.length === 1) return e.push(`(${test}?${yes[0]}:${no[0]})`);
    const held = e.hold(test);
    e.push(...mapWords(yes, (word, k) => `(${held}?${word}:${no[k]})`));
  },
};
