/**
 * Typing of reference instructions.
 *
 * @module
 */
import { ref, refNull } from '../../syntax/types.js';
import type { AbsHeapType, RefType } from '../../syntax/types.js';
import type { Context } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { arrow, mustMatch, none, topHeapType, topReference } from './typing.js';
import type { Operands, Typing } from './typing.js';

const tops: readonly AbsHeapType[] = ['any', 'func', 'extern', 'exn'];

/**
 * The greatest `rt'` with `C ⊢ rt <: rt'`: the top of a hierarchy, and the operand's own if there is a
 * choice.
 */
function castSource(C: Context, rt: RefType, operands: Operands): RefType {
  C.rules.Reftype_ok(C, rt);
  const quiet = C.unheard;
  const isUnder = (t: RefType) => (top: RefType) => quiet.rules.Reftype_sub(quiet, t, top);
  const above = tops.map(refNull).filter(isUnder(rt));
  const source = above.find(isUnder(topReference(operands))) ?? above[0];
  C.implied('Reftype_ok', source ?? rt);
  // Asked once more, so that a derivation shows the premise and not the search for it.
  mustMatch(C, rt, source ?? rt, 'the target type', "the operand's type");
  return source ?? C.close(rt);
}

function conversion(operands: Operands, from: AbsHeapType, to: AbsHeapType): Typing {
  const { nullable } = topReference(operands);
  return arrow([{ nullable, heap: from }], [{ nullable, heap: to }]);
}

export const typings = {
  /**
   * @rule Instr_ok/ref.null `C ⊢ ref.null ht : ε → (ref null ht)` if `C ⊢ ht : ok`. The heap type says in which
   * hierarchy this null may be used.
   */
  'Instr_ok/ref.null': (C, { heap: ht }) => {
    C.rules.Heaptype_ok(C, ht);
    return arrow(none, [C.close(refNull(ht))]);
  },

  /**
   * @rule Instr_ok/ref.func `C ⊢ ref.func x : ε → (ref dt)` if `C.funcs[x] = dt` and `x ∈ C.refs`. The function
   * must be mentioned outside the code, so that a compiler knows beforehand which functions can escape.
   */
  'Instr_ok/ref.func': (C, { func: x }) => {
    const dt = C.func(x);
    if (!C.refs.has(x))
      C.fail(`undeclared function reference ${x}: declare it with (elem declare func ${x})`);
    return arrow(none, [ref(dt)]);
  },

  /**
   * @rule Instr_ok/ref.i31 `C ⊢ ref.i31 : i32 → (ref i31)`. Any integer makes a reference, which is never null.
   */
  'Instr_ok/ref.i31': () => arrow(['i32'], [ref('i31')]),

  /**
   * @rule Instr_ok/ref.is_null `C ⊢ ref.is_null : (ref null ht) → i32` if `C ⊢ ht : ok`. A reference of any hierarchy
   *   can be tested.
   */
  'Instr_ok/ref.is_null': (C, _, operands) => arrow([refNull(topHeapType(C, operands))], ['i32']),

  /**
   * @rule Instr_ok/ref.as_non_null `C ⊢ ref.as_non_null : (ref null ht) → (ref ht)` if `C ⊢ ht : ok`. Null traps, so
   *   what is left has the same heap type and is known to be there.
   */
  'Instr_ok/ref.as_non_null': (C, _, operands) => {
    const ht = topHeapType(C, operands);
    return arrow([refNull(ht)], [ref(ht)]);
  },

  /**
   * @rule Instr_ok/ref.eq `C ⊢ ref.eq : (ref null eq) (ref null eq) → i32`. Functions and external references
   * cannot be compared, which leaves engines free to copy or wrap them.
   */
  'Instr_ok/ref.eq': () => arrow([refNull('eq'), refNull('eq')], ['i32']),

  /**
   * @rule Instr_ok/ref.test `C ⊢ ref.test rt : rt' → i32` if `C ⊢ rt : ok`, `C ⊢ rt' : ok` and `C ⊢ rt <: rt'`. The
   *   operand may be anything in the same hierarchy, but not in another, whose references may be represented
   *   differently.
   */
  'Instr_ok/ref.test': (C, { target: rt }, operands) => arrow([castSource(C, rt, operands)], ['i32']),

  /**
   * @rule Instr_ok/ref.cast `C ⊢ ref.cast rt : rt' → rt` if `C ⊢ rt : ok`, `C ⊢ rt' : ok` and `C ⊢ rt <: rt'`. A
   *   reference that fails the test traps, so the result has the type that was asked for.
   */
  'Instr_ok/ref.cast': (C, { target: rt }, operands) => arrow([castSource(C, rt, operands)], [C.close(rt)]),

  /**
   * @rule Instr_ok/i31.get `C ⊢ i31.get_sx : (ref null i31) → i32`. The 31 bits are extended to 32; null traps.
   */
  'Instr_ok/i31.get': () => arrow([refNull('i31')], ['i32']),

  /**
   * @rule Instr_ok/extern.convert_any `C ⊢ extern.convert_any : (ref null1? any) → (ref null2? extern)` if
   *   `null1? = null2?`. Null stays null and nothing else becomes it, so nullability carries over.
   */
  'Instr_ok/extern.convert_any': (_, _instr, operands) => conversion(operands, 'any', 'extern'),

  /**
   * @rule Instr_ok/any.convert_extern `C ⊢ any.convert_extern : (ref null1? extern) → (ref null2? any)` if
   *   `null1? = null2?`. Nullability carries over; to learn more of the result takes a cast.
   */
  'Instr_ok/any.convert_extern': (_, _instr, operands) => conversion(operands, 'extern', 'any'),
} satisfies Partial<InstrRules>;
