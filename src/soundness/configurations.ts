/**
 * The typing of frames and of a whole configuration, from nothing that was known before. This is the
 * appendix as it reads, and what the incremental check is held against.
 *
 * @module
 */
import type { Code } from '../execution/machine/code.js';
import type { Machine } from '../execution/machine/machine.js';
import { box } from '../execution/machine/stack.js';
import type { Control, Frame, Unboxed } from '../execution/machine/stack.js';
import type { ModuleInst, Val } from '../execution/runtime.js';
import type { Store } from '../execution/store.js';
import type { ResultType, ValType } from '../syntax/types.js';
import type { Context, LocalType } from '../validation/context.js';
import { AdminSequence, relabelled, scopeOk, scopeRules } from './instructions.js';
import { illTyped, typeOfVal, unboxedOk } from './values.js';

/**
 * @rule Localval_ok/set `s ⊢ val : set t` if `s ⊢ val : t`. A local that holds a value may be read, whether
 * or not validation could see that it would.
 * @rule Localval_ok/unset `s ⊢ ε : unset t` if `{} ⊢ t : ok`. An empty local keeps its type for later, and
 * the code that is left must set it before it reads it.
 */
export function localvalOk(C: Context, s: Store, x: number, held: Unboxed | undefined, t: ValType): void {
  if (held === undefined) C.by('Localval_ok/unset', () => C.rules.Valtype_ok(C.with({ types: [] }), t));
  else if (!unboxedOk(s, held, t)) C.by('Localval_ok/set', () => illTyped(C, `local ${x}`, box(held), t));
}

/** The declared types of a frame's locals, of which it must have just as many. */
export function declaredLocals(C: Context, { func, locals }: Frame): ResultType {
  const ts = func?.activation?.localTypes ?? [];
  if (ts.length === locals.length) return ts;
  return C.by('Frame_ok', () =>
    C.fail(`the frame has ${locals.length} locals, and its function declares ${ts.length}`),
  );
}

/** The types of a frame's locals as they stand. */
export const localTypesOf = (C: Context, frame: Frame): LocalType[] =>
  declaredLocals(C, frame).map((type, x) => ({ set: frame.locals[x] !== undefined, type }));

/**
 * `C` is the context of the frame's module instance.
 *
 * @rule Frame_ok `s ⊢ {locals (val?)*, module moduleinst} : C ++ {locals lct*}` if `s ⊢ moduleinst : C` and
 * `(s ⊢ val? : lct)*`. A frame is to running code what the context was to validation.
 */
const frameOk = (C: Context, frame: Frame): Context =>
  C.by('Frame_ok', () => {
    const locals = localTypesOf(C, frame);
    locals.forEach(({ type }, x) => localvalOk(C, frame.module.store, x, frame.locals[x], type));
    return C.with({ locals });
  });

/** One sequence of a configuration: its values, then the control inside it if there is one, then its code. */
export interface Level {
  readonly control: Control;
  /** Where its values end on the operand stack. */
  readonly height: number;
  readonly inner: Control | undefined;
  readonly code: Code;
}

/** The sequence around a control. */
export const around = (inner: Control, control: Control): Level => ({
  control,
  height: inner.base,
  inner,
  code: inner.rest,
});

export const innermost = ({ control, height, code }: Machine): Level => ({
  control,
  height,
  inner: undefined,
  code,
});

/** All the sequences of a configuration, from the outside in. */
function levelsOf(m: Machine): Level[] {
  const levels = [innermost(m)];
  for (let inner = m.control; inner.outer !== undefined; inner = inner.outer)
    levels.push(around(inner, inner.outer));
  return levels.reverse();
}

/**
 * The stack that a sequence's code meets: the types of its values, and what the control inside it will leave.
 */
export function stackOf(C: Context, m: Machine, { control, height, inner }: Level): ResultType {
  const ts = m.operands.slice(control.base, height).map((held) => typeOfVal(C, m.store, box(held)));
  return inner === undefined ? ts : ts.concat(inner.scope.results);
}

/** The end of a sequence, where it must have left the results of its control. */
export function finish(sequence: AdminSequence, { scope }: Control): void {
  const { rule, contents } = scopeRules[scope.kind];
  sequence.finish(scope.results, scope.added?.rule ?? rule, contents);
}

/**
 * @rule Expr_ok2 `s; C ⊢ instr* : t*` if `s; C ⊢ instr* : ε → t*`. The operands are instructions too, so a
 * running sequence needs nothing from outside.
 */
const exprOk2 = (C: Context, m: Machine, level: Level): void =>
  C.by('Expr_ok2', () => {
    const sequence = new AdminSequence(m.store, C, stackOf(C, m, level));
    for (let { code } = level; code.instr.op !== 'end'; code = code.next) sequence.append(code.instr);
    finish(sequence, level.control);
  });

/**
 * The store is typed apart, by `Store_ok`. `contextOf` is `Moduleinst_ok`.
 *
 * @rule Config_ok `⊢ s; f; instr* : t*` if `⊢ s; f : C` and `s; C ⊢ instr* : t*`. This is the type that
 * preservation keeps: the results of the function that was invoked, or of the initialiser.
 * @rule State_ok `⊢ s; f : C` if `⊢ s : ok` and `s ⊢ f : C`. The store and the frame together are all that an
 * instruction can look at.
 */
export function configOk(m: Machine, contextOf: (module: ModuleInst) => Context): void {
  let C: Context | undefined;
  for (const level of levelsOf(m)) {
    const { scope, frame } = level.control;
    if (C !== undefined) scopeOk(m.store, C, scope);
    if (C === undefined || scope.kind === 'frame') {
      C = frameOk(contextOf(frame.module), frame);
      if (scope.kind === 'frame') C = C.with({ return: scope.branch });
    } else if (scope.kind === 'label') C = C.with({ labels: [...C.labels, scope.branch] });
    else if (scope.added?.label) C = relabelled(C, scope.added.label);
    exprOk2(C, m, level);
  }
}

/** The values and module instances that a configuration holds. */
export function holdings(m: Machine): { vals: Val[]; modules: Set<ModuleInst> } {
  const vals = m.operands.slice(0, m.height).map(box);
  const frames = new Set<Frame>();
  for (const level of levelsOf(m)) {
    frames.add(level.control.frame);
    vals.push(...(level.control.scope.added?.vals ?? []));
    for (let { code } = level; code.instr.op !== 'end'; code = code.next)
      if (code.instr.op === 'val') vals.push(code.instr.val);
  }
  for (const { locals } of frames) for (const held of locals) if (held !== undefined) vals.push(box(held));
  return { vals, modules: new Set([...frames].map(({ module }) => module)) };
}
