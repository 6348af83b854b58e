/**
 * Translation of blocks, which control.ts opens and closes.
 *
 * @module
 */
import type { InstrOf } from '../../../syntax/instructions.js';
import type { Translators } from './translators.js';

export const translators: Translators<InstrOf<'block' | 'loop' | 'if'>> = {
  block: (_, block, control) => control.enter(block),
  loop: (_, block, control) => control.enter(block),
  if: (_, block, control) => control.enter(block),
};
