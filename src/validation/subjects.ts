/**
 * Goals in the standard's notation, for derivations. Nothing here runs unless a goal is shown.
 *
 * @module
 */
import { mnemonicOf, rowOf } from '../syntax/instruction-table.js';
import type { Expr, Instr } from '../syntax/instructions.js';
import type { DataMode, ElemMode, NameMap } from '../syntax/modules.js';
import {
  showCompType,
  showDefType,
  showExternType,
  showFieldType,
  showGlobalType,
  showHeapType,
  showMemType,
  showName,
  showRecType,
  showResultType,
  showSubType,
  showTableType,
  showValType,
} from '../syntax/show.js';
import type { Limits } from '../syntax/types.js';
import type { Context, InstrType, LocalType } from './context.js';
import type { Typing } from './instructions/typing.js';
import type { Phrase } from './observer.js';
import type { Judgments } from './signatures.js';

type Names = NameMap | undefined;
type Show<T> = (thing: T, names: Names) => string;

/** The mnemonic, with the immediates that are indices or lanes. */
function showInstr(instr: Instr): string {
  const fields = new Map<string, unknown>(Object.entries(instr));
  const indices = (rowOf(instr)?.immediates ?? []).flatMap(({ field, kind }) => {
    const value = fields.get(field === 'cast' ? 'label' : field);
    const shown = (kind !== 'blocktype' && !kind.startsWith('f')) || kind.endsWith('idx');
    return shown && typeof value !== 'object' && value !== undefined ? [String(value)] : [];
  });
  return [mnemonicOf(instr), ...indices].join(' ');
}

const showExpr = (expr: Expr): string =>
  expr.length === 0
    ? 'ε'
    : expr.length <= 2
      ? expr.map(showInstr).join(' ')
      : `${showInstr(expr[0]!)} … ${showInstr(expr.at(-1)!)}`;

/**
 * Such as `[i32] → [i64]`, `[i32] →{0} []` for one that sets local 0, or `[t* i32] → [t'*]` for one that
 * diverges.
 */
function showInstrType({ params, results, sets = [], diverges }: Typing, names?: NameMap): string {
  const taken = showResultType(params, names);
  if (diverges) return `[t*${params.length > 0 ? ' ' : ''}${taken.slice(1)} → [t'*]`;
  return `${taken} →${sets.length > 0 ? `{${sets.join(' ')}}` : ''} ${showResultType(results, names)}`;
}

export const showInstrGoal =
  (instr: Instr, typing?: Typing): Phrase =>
  (names) =>
    `C ⊢ ${showInstr(instr)} : ${typing === undefined ? '?' : showInstrType(typing, names)}`;

export const showInstrsGoal =
  (instrs: Expr, it: InstrType): Phrase =>
  (names) =>
    `C ⊢ ${showExpr(instrs)} : ${showInstrType(it, names)}`;

const showBounds = ({ min, max }: Limits): string => `[${min} .. ${max ?? 'ε'}]`;
const showLocalType: Show<LocalType> = ({ set, type }, names) =>
  `${set ? 'set' : 'unset'} ${showValType(type, names)}`;
const showMode = (mode: DataMode | ElemMode): string =>
  mode.kind === 'active'
    ? `active ${'mem' in mode ? mode.mem : mode.table} (${showExpr(mode.offset)})`
    : mode.kind;
const count = ({ length }: { readonly length: number }, noun: string): string =>
  `${length} ${noun}${length === 1 ? '' : 's'}`;

const ok =
  <T>(show: Show<T>) =>
  ([thing]: readonly [T, ...unknown[]], names: Names): string =>
    `C ⊢ ${show(thing, names)} : ok`;
const okAt =
  <T>(show: Show<T>) =>
  ([thing, x]: readonly [T, number], names: Names): string =>
    `C ⊢ ${show(thing, names)} : ok(${x})`;
const sub =
  <T>(show: Show<T>) =>
  ([a, b]: readonly [T, T], names: Names): string =>
    `C ⊢ ${show(a, names)} <: ${show(b, names)}`;
const known = <T>(answer: T | undefined, show: Show<T>, names: Names): string =>
  answer === undefined ? '?' : show(answer, names);
const yields =
  <T, Answer>(show: Show<T>, showAnswer: Show<Answer>) =>
  ([thing]: readonly [T], names: Names, answer: Answer | undefined): string =>
    `C ⊢ ${show(thing, names)} : ${known(answer, showAnswer, names)}`;

type Subjects = {
  readonly [Name in keyof Judgments]: Judgments[Name] extends (
    C: Context,
    ...subject: infer Subject
  ) => infer Answer
    ? (subject: Subject, names: Names, answer: Answer | undefined) => string
    : never;
};

const subjects: Subjects = {
  Numtype_ok: ok(showValType),
  Vectype_ok: ok(showValType),
  Heaptype_ok: ok(showHeapType),
  Reftype_ok: ok(showValType),
  Valtype_ok: ok(showValType),
  Localtype_ok: ok(showLocalType),
  Resulttype_ok: ok(showResultType),
  Instrtype_ok: ok(showInstrType),
  Expand: ([dt], names, ct) => `${showHeapType(dt, names)} ≈ ${known(ct, showCompType, names)}`,
  Expand_use: ([yy], names, ct) => `${showHeapType(yy, names)} ≈C ${known(ct, showCompType, names)}`,
  Typeuse_ok: ok(showHeapType),
  Limits_ok: ([limits, k]) => `C ⊢ ${showBounds(limits)} : ${k}`,
  Tagtype_ok: ok(showHeapType),
  Globaltype_ok: ok(showGlobalType),
  Memtype_ok: ok(showMemType),
  Tabletype_ok: ok(showTableType),
  Externtype_ok: ok(showExternType),
  Defaultable: ([t], names) => `⊢ ${showValType(t, names)} defaultable`,
  Nondefaultable: ([t], names) => `⊢ ${showValType(t, names)} nondefaultable`,

  Packtype_ok: ok(showValType),
  Storagetype_ok: ok(showValType),
  Fieldtype_ok: ok(showFieldType),
  Comptype_ok: ok(showCompType),
  Subtype_ok: okAt(showSubType),
  Subtype_ok2: okAt(showSubType),
  Rectype_ok: okAt(showRecType),
  Rectype_ok2: okAt(showRecType),
  Deftype_ok: ok(showDefType),

  Numtype_sub: sub(showValType),
  Vectype_sub: sub(showValType),
  Heaptype_sub: sub(showHeapType),
  Reftype_sub: sub(showValType),
  Valtype_sub: sub(showValType),
  Resulttype_sub: sub(showResultType),
  Instrtype_sub: sub(showInstrType),
  Packtype_sub: sub(showValType),
  Storagetype_sub: sub(showValType),
  Fieldtype_sub: sub(showFieldType),
  Comptype_sub: sub(showCompType),
  Deftype_sub: sub(showHeapType),
  Limits_sub: sub(showBounds),
  Tagtype_sub: sub(showHeapType),
  Globaltype_sub: sub(showGlobalType),
  Memtype_sub: sub(showMemType),
  Tabletype_sub: sub(showTableType),
  Externtype_sub: sub(showExternType),

  Blocktype_ok: yields(
    (bt, names) =>
      bt === null
        ? 'ε'
        : typeof bt === 'number'
          ? `(type ${showHeapType(bt, names)})`
          : showValType(bt, names),
    showInstrType,
  ),
  Catch_ok: ok((clause) => `${clause.kind} ${'tag' in clause ? `${clause.tag} ` : ''}${clause.label}`),
  Memarg_ok: ([{ align, offset }, at, N]) => `⊢ {align ${align}, offset ${offset}} : ${at} → ${N}`,
  Expr_ok: ([expr, ts], names) => `C ⊢ ${showExpr(expr)} : ${showResultType(ts, names)}`,
  Instr_const: ([instr]) => `C ⊢ ${showInstr(instr)} const`,
  Expr_const: ([expr]) => `C ⊢ ${showExpr(expr)} const`,
  Expr_ok_const: ([expr, t], names) => `C ⊢ ${showExpr(expr)} : ${showValType(t, names)} const`,

  Type_ok: yields(
    (rectype, names) => `type ${showRecType(rectype, names)}`,
    (dts) => count(dts, 'type'),
  ),
  Tag_ok: yields(({ type }, names) => `tag ${showHeapType(type, names)}`, showHeapType),
  Global_ok: yields(({ init }) => `global (${showExpr(init)})`, showGlobalType),
  Mem_ok: yields(({ type }) => `memory ${showMemType(type)}`, showMemType),
  Table_ok: yields(({ init }) => `table (${showExpr(init)})`, showTableType),
  Local_ok: yields((t, names) => `local ${showValType(t, names)}`, showLocalType),
  Func_ok: yields(({ type }, names) => `func (type ${showHeapType(type, names)})`, showDefType),
  Data_ok: ok(({ bytes }) => `data (${count(bytes, 'byte')})`),
  Elem_ok: yields(({ inits }) => `elem (${count(inits, 'element')})`, showValType),
  Datamode_ok: ok(showMode),
  Elemmode_ok: ([mode, rt], names) => `C ⊢ ${showMode(mode)} : ${showValType(rt, names)}`,
  Start_ok: ok((x) => `start ${x}`),
  Import_ok: yields(({ module, name }) => `import ${showName(module)} ${showName(name)}`, showExternType),
  Export_ok: yields(({ name }) => `export ${showName(name)}`, showExternType),
  Externidx_ok: ([kind, x], names, xt) => `C ⊢ ${kind} ${x} : ${known(xt, showExternType, names)}`,
  Types_ok: yields(
    (rectypes) => count(rectypes, 'group'),
    (dts) => count(dts, 'type'),
  ),
  Globals_ok: yields(
    (globals) => count(globals, 'global'),
    (gts) => count(gts, 'type'),
  ),
  Module_ok: (_, names, mt) =>
    `⊢ module : ${known(mt, ({ imports, exports }) => `${count(imports, 'import')} → ${count(exports, 'export')}`, names)}`,
};

export const isJudgment = (name: string): name is keyof Judgments => Object.hasOwn(subjects, name);

/** `subject` is what the judgment was given after the context, and `answer` what it gave back. */
export function showGoal(name: keyof Judgments, subject: readonly unknown[], answer?: unknown): Phrase {
  // The type of the table ties each function to its judgment's parameters; a name in a variable loses the tie.
  return (names) => subjects[name](subject as never, names, answer as never);
}
