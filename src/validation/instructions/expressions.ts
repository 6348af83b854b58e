/**
 * Expressions, and which of them are constant.
 *
 * @module
 */
import { P, isMatching, match } from 'ts-pattern';
import { mnemonicOf } from '../../syntax/instruction-table.js';
import type { Expr, Instr } from '../../syntax/instructions.js';
import type { ResultType, ValType } from '../../syntax/types.js';
import type { Context } from '../context.js';
import { Sequence } from './sequence.js';
import { none } from './typing.js';

/**
 * @rule Expr_ok `C ⊢ instr* : t*` if `C ⊢ instr* : ε → t*`. An expression starts on an empty stack, and must
 * leave its results and nothing else.
 */
export const exprOk = (C: Context, expr: Expr, ts: ResultType): void =>
  C.by('Expr_ok', () =>
    new Sequence(C, none).check(
      expr,
      ts.map((t) => C.close(t)),
    ),
  );

const isIntegerArithmetic = isMatching({
  type: P.union('i32', 'i64'),
  operator: P.union('add', 'sub', 'mul'),
});

/**
 * A constant instruction can run before there is an instance: it cannot trap, and reads nothing that may
 * change.
 *
 * @rule Instr_const/const `C ⊢ nt.const c const`. A number is a value already, with nothing to compute.
 * @rule Instr_const/vconst `C ⊢ vt.const c const`. A vector is a value already, with nothing to compute.
 * @rule Instr_const/ref.null `C ⊢ ref.null ht const`. Null depends on nothing in the store.
 * @rule Instr_const/ref.i31 `C ⊢ ref.i31 const`. It only turns an integer into a reference, and cannot fail.
 * @rule Instr_const/ref.func `C ⊢ ref.func x const`. The addresses of functions are known before any
 * initialiser runs.
 * @rule Instr_const/struct.new `C ⊢ struct.new x const`. It allocates, but changes nothing that was there
 * before.
 * @rule Instr_const/struct.new_default `C ⊢ struct.new_default x const`. It allocates from the type alone,
 * and reads no state.
 * @rule Instr_const/array.new `C ⊢ array.new x const`. It allocates from its operands, and reads no state.
 * @rule Instr_const/array.new_default `C ⊢ array.new_default x const`. It allocates from a length alone, and
 * reads no state.
 * @rule Instr_const/array.new_fixed `C ⊢ array.new_fixed x n const`. Its elements are operands, so it needs
 * no segment, which would not exist yet.
 * @rule Instr_const/any.convert_extern `C ⊢ any.convert_extern const`. It only unwraps a reference, and
 * cannot fail.
 * @rule Instr_const/extern.convert_any `C ⊢ extern.convert_any const`. It only wraps a reference, and cannot
 * fail.
 * @rule Instr_const/global.get `C ⊢ global.get x const` if `C.globals[x] = t`. The global is immutable, so its value is
 *   the same whenever it is read.
 * @rule Instr_const/binop `C ⊢ iN.binop const` if `iN ∈ i32 i64` and `binop ∈ add sub mul`. These suffice to place
 *   segments relative to an imported base, and neither trap nor leave a choice.
 */
export function instrConst(C: Context, instr: Instr): void {
  const refuse = (): never => C.fail(`constant expression required: ${mnemonicOf(instr)} is not constant`);
  const immutable = (x: number): boolean =>
    !C.global(x).mutable || C.fail(`constant expression required: global ${x} is mutable`);
  // A match on the name alone is several times quicker, and a module may have a million initialisers.
  match(instr.op)
    .with('const', () => C.axiom('Instr_const/const'))
    .with('vconst', () => C.axiom('Instr_const/vconst'))
    .with('ref.null', () => C.axiom('Instr_const/ref.null'))
    .with('ref.i31', () => C.axiom('Instr_const/ref.i31'))
    .with('ref.func', () => C.axiom('Instr_const/ref.func'))
    .with('struct.new', () => C.axiom('Instr_const/struct.new'))
    .with('struct.new_default', () => C.axiom('Instr_const/struct.new_default'))
    .with('array.new', () => C.axiom('Instr_const/array.new'))
    .with('array.new_default', () => C.axiom('Instr_const/array.new_default'))
    .with('array.new_fixed', () => C.axiom('Instr_const/array.new_fixed'))
    .with('any.convert_extern', () => C.axiom('Instr_const/any.convert_extern'))
    .with('extern.convert_any', () => C.axiom('Instr_const/extern.convert_any'))
    .with('global.get', () =>
      C.by('Instr_const/global.get', () => 'global' in instr && immutable(instr.global)),
    )
    .with('binop', () => (isIntegerArithmetic(instr) ? C.axiom('Instr_const/binop') : refuse()))
    .otherwise(refuse);
}

/**
 * @rule Expr_const `C ⊢ instr* const` if `(C ⊢ instr const)*`. With no control flow among them, the
 * instructions run once each and always finish.
 */
export const exprConst = (C: Context, expr: Expr): void =>
  C.by('Expr_const', () => {
    expr.forEach((instr, position) => {
      C.proof.position = position;
      C.rules.Instr_const(C, instr);
    });
    C.proof.position = -1;
  });

/**
 * The second premise is checked first, as the official suite's messages expect.
 *
 * @rule Expr_ok_const `C ⊢ expr : t const` if `C ⊢ expr : t` and `C ⊢ expr const`. Initialisers and offsets
 * are evaluated while the instance is still being made, and give exactly one value.
 */
export const exprOkConst = (C: Context, expr: Expr, t: ValType): void =>
  C.by('Expr_ok_const', () => {
    C.rules.Expr_const(C, expr);
    C.rules.Expr_ok(C, expr, [t]);
  });
