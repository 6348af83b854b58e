/**
 * Typing of blocks and exceptions. A rule states the types of its bodies, and the algorithm checks them.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import type { BlockType, Catch, Expr } from '../../syntax/instructions.js';
import { showResultType } from '../../syntax/show.js';
import { ref, refNull } from '../../syntax/types.js';
import type { ResultType } from '../../syntax/types.js';
import type { Context, InstrType } from '../context.js';
import { expandAs, outsideSyntax } from '../types.js';
import { arrow, diverging, mustSuitLabel, none } from './typing.js';
import type { InstrRule, Typing } from './typing.js';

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
function enclosing(
  operands: ResultType,
  { params, results }: InstrType,
  label: ResultType,
  ...bodies: Expr[]
): Typing {
  const typed = bodies.map((instrs) => ({ instrs, label, params, results }));
  return { params: operands, results, sets: undefined, diverges: false, bodies: typed };
}

/**
 * @rule Instr_ok/block `C ⊢ block bt instr* : t1* → t2*` if `C ⊢ bt : t1* → t2*` and the body has that type
 * under the label `t2*`. A branch goes to the end, so it must bring the results. Locals set inside are
 * forgotten, since a branch may have skipped that.
 */
export const block: InstrRule<'block'> = (C, { blockType, body }) =>
  C.by('Instr_ok/block', () => {
    const it = C.rules.Blocktype_ok(C, blockType);
    return enclosing(it.params, it, it.results, body);
  });

// #region loop
/**
 * @rule Instr_ok/loop `C ⊢ loop bt instr* : t1* → t2*` if `C ⊢ bt : t1* → t2*` and the body has that type
 * under the label `t1*`. A branch goes back to the start, so it must bring the parameters.
 */
export const loop: InstrRule<'loop'> = (C, { blockType, body }) =>
  C.by('Instr_ok/loop', () => {
    const it = C.rules.Blocktype_ok(C, blockType);
    return enclosing(it.params, it, it.params, body);
  });
// #endregion loop

/**
 * @rule Instr_ok/if `C ⊢ if bt instr1* else instr2* : t1* i32 → t2*` if `C ⊢ bt : t1* → t2*` and both bodies
 * have that type under the label `t2*`. Either may run, so a missing `else` must turn the parameters into the
 * results by doing nothing.
 */
export const ifElse: InstrRule<'if'> = (C, { blockType, body, elseBody }) =>
  C.by('Instr_ok/if', () => {
    const it = C.rules.Blocktype_ok(C, blockType);
    return enclosing([...it.params, 'i32'], it, it.results, body, elseBody);
  });

/** The premise `C.tags[x] ≈ func t* → ε`. */
function payload(C: Context, x: number): ResultType {
  const { params, results } = expandAs(C, C.tag(x), 'func');
  if (results.length > 0) C.fail((names) => `non-empty tag result type ${showResultType(results, names)}`);
  return params;
}

/**
 * @rule Instr_ok/throw `C ⊢ throw x : t1* t* → t2*` if `C.tags[x] ≈ func t* → ε`. The operands become what
 * the exception carries, and control does not come back.
 */
export const throwTag: InstrRule<'throw'> = (C, { tag: x }) =>
  C.by('Instr_ok/throw', () => diverging(C, payload(C, x)));

/**
 * @rule Instr_ok/throw_ref `C ⊢ throw_ref : t1* (ref null exn) → t2*`. It throws again or, for null, traps;
 * either way control does not come back.
 */
export const throwRef: InstrRule<'throw_ref'> = (C) =>
  C.by('Instr_ok/throw_ref', () => diverging(C, [refNull('exn')]));

/**
 * @rule Instr_ok/try_table `C ⊢ try_table bt catch* instr* : t1* → t2*` if it would be valid as a block and
 * `(C ⊢ catch : ok)*`. The clauses are judged outside the block, so their labels do not count its own.
 */
export const tryTable: InstrRule<'try_table'> = (C, { blockType, catches, body }) =>
  C.by('Instr_ok/try_table', () => {
    const it = C.rules.Blocktype_ok(C, blockType);
    for (const clause of catches) C.rules.Catch_ok(C, clause);
    return enclosing(it.params, it, it.results, body);
  });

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
