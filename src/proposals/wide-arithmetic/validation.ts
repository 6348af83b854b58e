/**
 * Typing of wide arithmetic.
 *
 * @module
 */
import type { Context } from '../../validation/context.js';
import { arrow } from '../../validation/instructions/typing.js';
import type { Typing } from '../../validation/instructions/typing.js';
import type { Extwideop, Wideop } from './syntax.js';

export const typings = {
  /** @rule Instr_ok/wideop `C ⊢ nt.wideop : nt nt nt nt → nt nt`. No value type has 128 bits, so each operand and the result come in two halves. */
  'Instr_ok/wideop': (_: Context, { type: nt }: Wideop): Typing => arrow([nt, nt, nt, nt], [nt, nt]),

  /** @rule Instr_ok/extwideop `C ⊢ nt.extwideop : nt nt → nt nt`. The whole product of two numbers needs twice their width. */
  'Instr_ok/extwideop': (_: Context, { type: nt }: Extwideop): Typing => arrow([nt, nt], [nt, nt]),
};
