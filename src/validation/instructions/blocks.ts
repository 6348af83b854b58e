/**
 * Typing of blocks. A rule states the types of its bodies, and the algorithm checks them.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import type { BlockType, Expr } from '../../syntax/instructions.js';
import type { ResultType } from '../../syntax/types.js';
import type { Context, InstrType } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { expandAs } from '../types.js';
import { arrow, none } from './typing.js';
import type { Typing } from './typing.js';

/**
 * @rule Blocktype_ok/valtype `C ⊢ t? : ε → t?` if `(C ⊢ t : ok)?`. The common case needs no entry in the type
 * section: no parameters, and at most one result.
 * @rule Blocktype_ok/typeidx `C ⊢ x : t1* → t2*` if `C.types[x] ≈ func t1* → t2*`. A function type describes
 * a block that takes operands or leaves several.
 */
export function blocktypeOk(C: Context, bt: BlockType): InstrType {
  return match(bt)
    .with(null, () => C.by('Blocktype_ok/valtype', () => arrow(none, none)))
    .with(P.number, (x) => C.by('Blocktype_ok/typeidx', () => expandAs(C, x, 'func')))
    .otherwise((t) =>
      C.by('Blocktype_ok/valtype', () => {
        C.rules.Valtype_ok(C, t);
        return arrow(none, [C.close(t)]);
      }),
    );
}

/** An instruction that takes `operands`, and whose bodies have the type `params → results` under `label`. */
export function enclosing(
  operands: ResultType,
  { params, results }: InstrType,
  label: ResultType,
  ...bodies: Expr[]
): Typing {
  const typed = bodies.map((instrs) => ({ instrs, label, params, results }));
  return { params: operands, results, sets: undefined, diverges: false, bodies: typed };
}

export const typings = {
  /**
   * @rule Instr_ok/block `C ⊢ block bt instr* : t1* → t2*` if `C ⊢ bt : t1* → t2*` and
   *   `{labels t2*} ++ C ⊢ instr* : t1* →x* t2*`. A branch goes to the end, so it must bring the results. Locals set
   *   inside are forgotten, since a branch may have skipped that.
   */
  'Instr_ok/block': (C, { blockType, body }) => {
    const it = C.rules.Blocktype_ok(C, blockType);
    return enclosing(it.params, it, it.results, body);
  },

  /**
   * @rule Instr_ok/loop `C ⊢ loop bt instr* : t1* → t2*` if `C ⊢ bt : t1* → t2*` and
   *   `{labels t1*} ++ C ⊢ instr* : t1* →x* t2*`. A branch goes back to the start, so it must bring the parameters.
   */
  'Instr_ok/loop': (C, { blockType, body }) => {
    const it = C.rules.Blocktype_ok(C, blockType);
    return enclosing(it.params, it, it.params, body);
  },

  /**
   * @rule Instr_ok/if `C ⊢ if bt instr1* else instr2* : t1* i32 → t2*` if `C ⊢ bt : t1* → t2*`,
   *   `{labels t2*} ++ C ⊢ instr1* : t1* →x1* t2*` and `{labels t2*} ++ C ⊢ instr2* : t1* →x2* t2*`. Either may run, so
   *   a missing `else` must turn the parameters into the results by doing nothing.
   */
  'Instr_ok/if': (C, { blockType, body, elseBody }) => {
    const it = C.rules.Blocktype_ok(C, blockType);
    return enclosing([...it.params, 'i32'], it, it.results, body, elseBody);
  },
} satisfies Partial<InstrRules>;
