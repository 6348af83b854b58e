/**
 * Typing of the instructions that throw and catch exceptions.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { Catch } from '../../syntax/instructions.js';
import { showResultType } from '../../syntax/show.js';
import { ref, refNull } from '../../syntax/types.js';
import type { ResultType } from '../../syntax/types.js';
import type { Context } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { expandAs, outsideSyntax } from '../types.js';
import { enclosing } from './blocks.js';
import { diverging, mustSuitLabel, none } from './typing.js';

/** The premise `C.tags[x] ≈ func t* → ε`. */
export function payload(C: Context, x: number): ResultType {
  const { params, results } = expandAs(C, C.tag(x), 'func');
  if (results.length > 0) C.fail((names) => `non-empty tag result type ${showResultType(results, names)}`);
  return params;
}

/**
 * @rule Catch_ok/catch `C ⊢ catch x l : ok` if `C.tags[x] ≈ func t* → ε` and `C ⊢ t* <: C.labels[l]`.
 * Catching is a branch that brings what the exception carries.
 * @rule Catch_ok/catch_ref `C ⊢ catch_ref x l : ok` if `C.tags[x] ≈ func t* → ε` and
 * `C ⊢ t* (ref exn) <: C.labels[l]`. The exception itself comes on top, so that it can be thrown again.
 * @rule Catch_ok/catch_all `C ⊢ catch_all l : ok` if `C ⊢ ε <: C.labels[l]`. Without a tag nothing is known
 * of what is carried, so the label gets nothing.
 * @rule Catch_ok/catch_all_ref `C ⊢ catch_all_ref l : ok` if `C ⊢ (ref exn) <: C.labels[l]`. The label gets
 * only the exception, which is never null.
 */
export function catchOk(C: Context, clause: Catch): void {
  const brings = (ts: ResultType): void => mustSuitLabel(C, ts, clause.label, `${clause.kind} gives`);
  match(clause)
    .with({ kind: 'catch' }, ({ tag }) => C.by('Catch_ok/catch', () => brings(payload(C, tag))))
    .with({ kind: 'catch_ref' }, ({ tag }) =>
      C.by('Catch_ok/catch_ref', () => brings([...payload(C, tag), ref('exn')])),
    )
    .with({ kind: 'catch_all' }, () => C.by('Catch_ok/catch_all', () => brings(none)))
    .with({ kind: 'catch_all_ref' }, () => C.by('Catch_ok/catch_all_ref', () => brings([ref('exn')])))
    .exhaustive(outsideSyntax(C, 'catch clause'));
}

export const typings = {
  /**
   * @rule Instr_ok/throw `C ⊢ throw x : t1* t* → t2*` if `C.tags[x] ≈ func t* → ε` and `C ⊢ t1* → t2* : ok`. The
   *   operands become what the exception carries, and control does not come back.
   */
  'Instr_ok/throw': (C, { tag: x }) => diverging(C, payload(C, x)),

  /**
   * @rule Instr_ok/throw_ref `C ⊢ throw_ref : t1* (ref null exn) → t2*` if `C ⊢ t1* → t2* : ok`. It throws again or,
   *   for null, traps; either way control does not come back.
   */
  'Instr_ok/throw_ref': (C) => diverging(C, [refNull('exn')]),

  /**
   * @rule Instr_ok/try_table `C ⊢ try_table bt catch* instr* : t1* → t2*` if `C ⊢ bt : t1* → t2*`,
   *   `{labels t2*} ++ C ⊢ instr* : t1* →x* t2*` and `(C ⊢ catch : ok)*`. The clauses are judged outside the block, so
   *   their labels do not count its own.
   */
  'Instr_ok/try_table': (C, { blockType, catches, body }) => {
    const it = C.rules.Blocktype_ok(C, blockType);
    for (const clause of catches) C.rules.Catch_ok(C, clause);
    return enclosing(it.params, it, it.results, body);
  },
} satisfies Partial<InstrRules>;
