/**
 * Typing of parametric instructions.
 *
 * @module
 */
import { showValType } from '../../syntax/show.js';
import type { ValType } from '../../syntax/types.js';
import type { Context } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { arrow, diverging, none } from './typing.js';
import type { Operands } from './typing.js';

const plainTypes: readonly ValType[] = ['i32', 'i64', 'f32', 'f64', 'v128'];

function statedType(C: Context, types: readonly ValType[]): ValType {
  if (types.length !== 1) C.fail(`invalid result arity: select has one result, but states ${types.length}`);
  C.rules.Valtype_ok(C, types[0]!);
  return C.close(types[0]!);
}

function impliedType(C: Context, operands: Operands): ValType {
  const t = operands.peek(1) === 'bot' ? operands.peek(2) : operands.peek(1);
  C.implied('Valtype_ok', t);
  const matches = (t2: ValType): boolean => C.rules.Valtype_sub(C, t, t2);
  if ((plainTypes.includes(t) && matches(t)) || plainTypes.some(matches)) return t;
  const wording = 'type mismatch: select without a type requires numbers or vectors';
  return C.fail((names) => `${wording} but stack has ${showValType(t, names)}`);
}

export const typings = {
  /** @rule Instr_ok/nop `C ⊢ nop : ε → ε`. It asks for nothing and changes nothing. */
  'Instr_ok/nop': () => arrow(none, none),

  /**
   * @rule Instr_ok/unreachable `C ⊢ unreachable : t1* → t2*` if `C ⊢ t1* → t2* : ok`. It always traps, so any promise
   *   about what it leaves is kept.
   */
  'Instr_ok/unreachable': (C) => diverging(C, none),

  /** @rule Instr_ok/drop `C ⊢ drop : t → ε` if `C ⊢ t : ok`. One value of any type can be thrown away. */
  'Instr_ok/drop': (C, _, operands) => {
    C.implied('Valtype_ok', operands.peek(0));
    return arrow([operands.peek(0)], none);
  },

  /**
   * @rule Instr_ok/select-expl `C ⊢ select t : t t i32 → t` if `C ⊢ t : ok`. Either operand may be the result,
   * so both must have the stated type.
   * @rule Instr_ok/select-impl `C ⊢ select : t t i32 → t` if `C ⊢ t : ok`, `C ⊢ t <: t'` and `t' = nt or t' = vt`. For
   *   references the type must be stated, so that no validator has to find a least common supertype.
   */
  'Instr_ok/select': (C, { types }, operands) => {
    C.applying(types ? 'Instr_ok/select-expl' : 'Instr_ok/select-impl');
    const t = types ? statedType(C, types) : impliedType(C, operands);
    return arrow([t, t, 'i32'], [t]);
  },
} satisfies Partial<InstrRules>;
