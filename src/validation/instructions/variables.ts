/**
 * Typing of the instructions on locals and globals.
 *
 * @module
 */
import { showValType } from '../../syntax/show.js';
import type { InstrRules } from '../signatures.js';
import { arrow, none } from './typing.js';

export const typings = {
  /**
   * @rule Instr_ok/local.get `C ⊢ local.get x : ε → t` if `C.locals[x] = set t`. A local without a default
   * value has nothing to read until it has been set, in this block or one around it.
   */
  'Instr_ok/local.get': (C, { local: x }) => {
    const { set, type: t } = C.local(x);
    // Subsumption is the only other way to have it set, and the standard's never allows that.
    if (!set && !C.rules.Instrtype_sub(C, arrow(none, none), arrow(none, none, [x])))
      C.fail((names) => `uninitialized local ${x}: ${showValType(t, names)} has no default value`);
    return arrow(none, [t]);
  },

  /**
   * @rule Instr_ok/local.set `C ⊢ local.set x : t →x ε` if `C.locals[x] = init t`. The type records that `x`
   * holds a value from here to the end of the block.
   */
  'Instr_ok/local.set': (C, { local: x }) => arrow([C.local(x).type], none, [x]),

  /**
   * @rule Instr_ok/local.tee `C ⊢ local.tee x : t →x t` if `C.locals[x] = init t`. The value stays on the
   * stack, but at the local's type, however much more was known of it.
   */
  'Instr_ok/local.tee': (C, { local: x }) => {
    const ts = [C.local(x).type];
    return arrow(ts, ts, [x]);
  },

  /**
   * @rule Instr_ok/global.get `C ⊢ global.get x : ε → t` if `C.globals[x] = mut? t`. Every global holds a value
   * from its allocation on, so it can always be read.
   */
  'Instr_ok/global.get': (C, { global: x }) => arrow(none, [C.global(x).type]),

  /**
   * @rule Instr_ok/global.set `C ⊢ global.set x : t → ε` if `C.globals[x] = mut t`. An immutable global may
   * have been imported at a supertype, so a write could break what its owner knows.
   */
  'Instr_ok/global.set': (C, { global: x }) => {
    const { mutable, type: t } = C.global(x);
    if (!mutable) C.fail(`immutable global ${x} cannot be set`);
    return arrow([t], none);
  },
} satisfies Partial<InstrRules>;
