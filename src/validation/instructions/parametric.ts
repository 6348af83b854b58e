/**
 * Typing of parametric and variable instructions.
 *
 * @module
 */
import { showValType } from '../../syntax/show.js';
import type { ValType } from '../../syntax/types.js';
import { arrow, diverging, none } from './typing.js';
import type { InstrRule } from './typing.js';

/** @rule Instr_ok/nop `C ⊢ nop : ε → ε`. It asks for nothing and changes nothing. */
export const nop: InstrRule<'nop'> = (C) => C.by('Instr_ok/nop', () => arrow(none, none));

/**
 * @rule Instr_ok/unreachable `C ⊢ unreachable : t1* → t2*`. It always traps, so any promise about what it
 * leaves is kept.
 */
export const unreachable: InstrRule<'unreachable'> = (C) =>
  C.by('Instr_ok/unreachable', () => diverging(C, none));

/** @rule Instr_ok/drop `C ⊢ drop : t → ε`. One value of any type can be thrown away. */
export const drop: InstrRule<'drop'> = (C, _, operands) =>
  C.by('Instr_ok/drop', () => {
    C.implied('Valtype_ok', operands.peek(0));
    return arrow([operands.peek(0)], none);
  });

const plainTypes: readonly ValType[] = ['i32', 'i64', 'f32', 'f64', 'v128'];

/**
 * @rule Instr_ok/select-expl `C ⊢ select t : t t i32 → t` if `C ⊢ t : ok`. Either operand may be the result,
 * so both must have the stated type.
 * @rule Instr_ok/select-impl `C ⊢ select : t t i32 → t` if `t` matches a number or vector type. For
 * references the type must be stated, so that no validator has to find a least common supertype.
 */
export const select: InstrRule<'select'> = (C, { types }, operands) =>
  types !== undefined
    ? C.by('Instr_ok/select-expl', () => {
        if (types.length !== 1)
          C.fail(`invalid result arity: select has one result, but states ${types.length}`);
        C.rules.Valtype_ok(C, types[0]!);
        const t = C.close(types[0]!);
        return arrow([t, t, 'i32'], [t]);
      })
    : C.by('Instr_ok/select-impl', () => {
        const t = operands.peek(1) === 'bot' ? operands.peek(2) : operands.peek(1);
        C.implied('Valtype_ok', t);
        const candidates = plainTypes.includes(t) ? [t, ...plainTypes] : plainTypes;
        if (!candidates.some((t2) => C.rules.Valtype_sub(C, t, t2))) {
          C.fail(
            (names) =>
              `type mismatch: select without a type requires numbers or vectors but stack has ${showValType(t, names)}`,
          );
        }
        return arrow([t, t, 'i32'], [t]);
      });

// #region locals
/**
 * @rule Instr_ok/local.get `C ⊢ local.get x : ε → t` if `C.locals[x] = set t`. A local without a default
 * value has nothing to read until it has been set, in this block or one around it.
 */
export const localGet: InstrRule<'local.get'> = (C, { local: x }) =>
  C.by('Instr_ok/local.get', () => {
    const { set, type: t } = C.local(x);
    // Subsumption is the only other way to have it set, and the standard's never allows that.
    if (!set && !C.rules.Instrtype_sub(C, arrow(none, none), arrow(none, none, [x])))
      C.fail((names) => `uninitialized local ${x}: ${showValType(t, names)} has no default value`);
    return arrow(none, [t]);
  });

/**
 * @rule Instr_ok/local.set `C ⊢ local.set x : t →x ε` if `C.locals[x] = init t`. The type records that `x`
 * holds a value from here to the end of the block.
 */
export const localSet: InstrRule<'local.set'> = (C, { local: x }) =>
  C.by('Instr_ok/local.set', () => arrow([C.local(x).type], none, [x]));
// #endregion locals

/**
 * @rule Instr_ok/local.tee `C ⊢ local.tee x : t →x t` if `C.locals[x] = init t`. The value stays on the
 * stack, but at the local's type, however much more was known of it.
 */
export const localTee: InstrRule<'local.tee'> = (C, { local: x }) =>
  C.by('Instr_ok/local.tee', () => {
    const ts = [C.local(x).type];
    return arrow(ts, ts, [x]);
  });

/**
 * @rule Instr_ok/global.get `C ⊢ global.get x : ε → t` if `C.globals[x] = mut? t`. Every global holds a value
 * from its allocation on, so it can always be read.
 */
export const globalGet: InstrRule<'global.get'> = (C, { global: x }) =>
  C.by('Instr_ok/global.get', () => arrow(none, [C.global(x).type]));

/**
 * @rule Instr_ok/global.set `C ⊢ global.set x : t → ε` if `C.globals[x] = mut t`. An immutable global may
 * have been imported at a supertype, so a write could break what its owner knows.
 */
export const globalSet: InstrRule<'global.set'> = (C, { global: x }) =>
  C.by('Instr_ok/global.set', () => {
    const { mutable, type: t } = C.global(x);
    if (!mutable) C.fail(`immutable global ${x} cannot be set`);
    return arrow([t], none);
  });
