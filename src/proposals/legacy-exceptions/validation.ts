/**
 * Typing of legacy exception handling. The label of a clause is flagged, and that is all that `rethrow` asks for.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import type { ResultType } from '../../syntax/types.js';
import type { Context, LabelType } from '../../validation/context.js';
import { enclosing } from '../../validation/instructions/blocks.js';
import { payload } from '../../validation/instructions/exceptions.js';
import { diverging, none } from '../../validation/instructions/typing.js';
import type { Body, Typing } from '../../validation/instructions/typing.js';
import type { Clause, Rethrow, Try } from './syntax.js';

/** The label type `catch t*`. */
export const catchLabel = (ts: ResultType): LabelType => Object.assign([...ts], { flag: 'catch' });

/** The premise about a clause's code, which starts with what the exception carries and ends like the `try`. */
export const clauseBody = (C: Context, clause: Clause, results: ResultType): Body => ({
  instrs: clause.body,
  label: catchLabel(results),
  params: clause.op === 'catch' ? payload(C, clause.tag) : none,
  results,
});

export const typings = {
  /**
   * @rule Instr_ok/try-catch `C ⊢ try bt instr1* (catch x instr2*)* (catch_all instr3*)? end : t1* → t2*` if
   *   `C ⊢ bt : t1* → t2*`, `{labels t2*} ++ C ⊢ instr1* : t1* → t2*`, `(C.tags[x] ≈ func t* → ε)*`,
   *   `({labels catch t2*} ++ C ⊢ instr2* : t* → t2*)*` and `({labels catch t2*} ++ C ⊢ instr3* : ε → t2*)?`. A clause
   *   takes over from the body at any point, so it may rely on no local that the body sets, and must leave the same.
   * @rule Instr_ok/try-delegate `C ⊢ try bt instr* delegate l : t1* → t2*` if `C ⊢ bt : t1* → t2*`,
   *   `{labels t2*} ++ C ⊢ instr* : t1* → t2*` and `C.labels[l] = t0*`. The label only says where the search for a
   *   handler goes on. Nothing is carried to it, so its type does not matter.
   */
  'Instr_ok/try': (C: Context, instr: Try): Typing =>
    match(instr)
      .with({ closer: P.nonNullable }, ({ blockType, body, closer }) => {
        C.applying('Instr_ok/try-delegate');
        const it = C.rules.Blocktype_ok(C, blockType);
        C.label(closer.label);
        return enclosing(it.params, it, it.results, body);
      })
      .otherwise(({ blockType, body, arms }) => {
        C.applying('Instr_ok/try-catch');
        const it = C.rules.Blocktype_ok(C, blockType);
        const { bodies = [], ...type } = enclosing(it.params, it, it.results, body);
        return { ...type, bodies: [...bodies, ...arms.map((clause) => clauseBody(C, clause, it.results))] };
      }),

  /**
   * @rule Instr_ok/rethrow `C ⊢ rethrow l : t1* → t2*` if `C.labels[l] = catch t*` and `C ⊢ t1* → t2* : ok`. Only
   *   inside a clause is there a caught exception to throw again.
   */
  'Instr_ok/rethrow': (C: Context, { label: l }: Rethrow): Typing => {
    if (C.label(l).flag !== 'catch')
      C.fail(`invalid rethrow label: label ${l} is not that of a catch clause`);
    return diverging(C, none);
  },
};
