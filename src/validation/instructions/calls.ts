/**
 * Typing of calls and returns.
 *
 * @module
 */
import { showResultType } from '../../syntax/show.js';
import { refNull } from '../../syntax/types.js';
import type { ResultType, TypeIdx, TypeUse } from '../../syntax/types.js';
import type { Context, InstrType } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { expandAs } from '../types.js';
import { arrow, diverging, mustMatch } from './typing.js';
import type { Typing } from './typing.js';

const direct = (C: Context, x: number): InstrType => expandAs(C, C.func(x), 'func');

/** The type of a call through a reference of type `yy`. `expand` is the premise that opens that type. */
export function byReference(C: Context, yy: TypeUse, expand = expandAs): Typing {
  const { params, results } = expand(C, yy, 'func');
  return arrow([...params, C.close(refNull(yy))], results);
}

/** A module names the callee's type by its index. */
const typeIndex = (C: Context, yy: TypeUse): TypeIdx =>
  typeof yy === 'number' ? yy : C.fail('unknown type: in a module, a call names its type by an index');

function throughTable(C: Context, x: number, y: TypeIdx): Typing {
  const { addr: at, element: rt } = C.table(x);
  mustMatch(C, rt, refNull('func'), `the element type of table ${x}`, 'what a call needs');
  const { params, results } = expandAs(C, y, 'func');
  return arrow([...params, at], results);
}

const returnType = (C: Context): ResultType =>
  C.return ?? C.fail('unknown label: there is no function to return from');

/** The type of a call in tail position, whose results are the caller's. */
export function inTailPosition(C: Context, { params, results }: InstrType): Typing {
  const promised = returnType(C);
  if (!C.rules.Resulttype_sub(C, results, promised)) {
    C.fail(
      (names) =>
        `type mismatch: function requires ${showResultType(promised, names)} ` +
        `but the tail call returns ${showResultType(results, names)}`,
    );
  }
  return diverging(C, params);
}

export const typings = {
  /**
   * @rule Instr_ok/call `C ⊢ call x : t1* → t2*` if `C.funcs[x] ≈ func t1* → t2*`. Only the callee's declared
   * type counts, so functions can be checked one by one, in any order.
   */
  'Instr_ok/call': (C, { func: x }) => {
    const { params, results } = direct(C, x);
    return arrow(params, results);
  },

  /**
   * @rule Instr_ok/call_ref `C ⊢ call_ref x : t1* (ref null x) → t2*` if `C.types[x] ≈ func t1* → t2*`. The
   * reference's type vouches for the signature, so only null is left to check at run time.
   */
  'Instr_ok/call_ref': (C, { typeIdx }) => byReference(C, typeIndex(C, typeIdx)),

  /**
   * @rule Instr_ok/call_indirect `C ⊢ call_indirect x y : t1* at → t2*` if `C.tables[x] = at lim rt`,
   * `C ⊢ rt <: (ref null func)` and `C.types[y] ≈ func t1* → t2*`. The table need only hold functions: their
   * signature is checked by a cast at run time.
   */
  'Instr_ok/call_indirect': (C, { table: x, typeIdx: y }) => throughTable(C, x, y),

  /**
   * @rule Instr_ok/return `C ⊢ return : t1* t* → t2*` if `C.return = t*` and `C ⊢ t1* → t2* : ok`. It is a branch out
   *   of the whole function, and brings the function's results.
   */
  'Instr_ok/return': (C) => diverging(C, returnType(C)),

  /**
   * @rule Instr_ok/return_call `C ⊢ return_call x : t3* t1* → t4*` if `C.funcs[x] ≈ func t1* → t2*`, `C.return = t'*`,
   *   `C ⊢ t2* <: t'*` and `C ⊢ t3* → t4* : ok`. The callee answers the caller's caller, so its results must be what
   *   that one expects.
   */
  'Instr_ok/return_call': (C, { func: x }) => inTailPosition(C, direct(C, x)),

  /**
   * @rule Instr_ok/return_call_ref `C ⊢ return_call_ref x : t3* t1* (ref null x) → t4*` if
   *   `C.types[x] ≈ func t1* → t2*`, `C.return = t'*`, `C ⊢ t2* <: t'*` and `C ⊢ t3* → t4* : ok`. A call through a
   *   reference whose results are handed straight on, so they must suit the current function.
   */
  'Instr_ok/return_call_ref': (C, { typeIdx }) => inTailPosition(C, byReference(C, typeIndex(C, typeIdx))),

  /**
   * @rule Instr_ok/return_call_indirect `C ⊢ return_call_indirect x y : t3* t1* at → t4*` if `C.tables[x] = at lim rt`,
   *   `C ⊢ rt <: (ref null func)`, `C.types[y] ≈ func t1* → t2*`, `C.return = t'*`, `C ⊢ t2* <: t'*` and
   *   `C ⊢ t3* → t4* : ok`. A call through a table whose results are handed straight on, so they must suit the current
   *   function.
   */
  'Instr_ok/return_call_indirect': (C, { table: x, typeIdx: y }) => inTailPosition(C, throughTable(C, x, y)),
} satisfies Partial<InstrRules>;
