/**
 * How each judgment of validation is put to the text: from the arguments of its entry in the rule book to those of its
 * relation, and from what the relation yields to the entry's answer.
 *
 * @module
 */
import type { Context } from '../../../validation/context.js';
import type { Judgments } from '../../../validation/signatures.js';
import type { Question } from '../../spectec/interpreter.js';
import { Struct, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { blocktype, catchClause, expr, instr } from '../instructions.js';
import * as m from '../modules.js';
import { elementsOf, listOf } from '../translation.js';
import type { Translation } from '../translation.js';
import * as t from '../types.js';
import { nat, u64 } from '../values.js';
import { closed, closedInTurn, contextTerm, instrtype, localtype } from './contexts.js';

export interface Form<Subject extends readonly unknown[] = readonly unknown[], Answer = unknown> {
  /** An argument that is undefined is asked for. */
  question(C: Context, ...subject: Subject): Question;
  /** What the last argument is to the entry, if the entry answers with a type. */
  readonly yields?: Translation<Answer>;
  /** Whether the entry answers yes or no. Any other refuses with an error. */
  readonly answers?: boolean;
}

type SubjectOf<Entry> = Entry extends (C: Context, ...subject: infer Subject) => unknown ? Subject : never;

/** `C ⊢ x : OK` */
const valid = <T>(x: Translation<T>) => ({
  question: (C: Context, subject: T): Question => [contextTerm(C), x.to(subject)],
});

/** `C ⊢ x : y`, where `y` is given. */
const against = <T, U>(x: Translation<T>, y: Pick<Translation<U>, 'to'>) => ({
  question: (C: Context, subject: T, given: U): Question => [contextTerm(C), x.to(subject), y.to(given)],
});

/** `C ⊢ x <: x` */
const matching = <T>(x: Translation<T>) => ({ ...against(x, x), answers: true });

/** `C ⊢ x : y`, where `y` is found. */
const typed = <T, U>(x: Translation<T>, yields: Translation<U>) => ({
  question: (C: Context, subject: T): Question => [contextTerm(C), x.to(subject), undefined],
  yields,
});

const okAt = { to: (x: number): Term => term('OK', x) };
const withOk = <T>(x: Translation<T>) => ({
  question: (C: Context, subject: T): Question => [contextTerm(C), x.to(subject), term('OK')],
});
const ofType = {
  question: (_: Context, vt: Parameters<typeof t.valtype.to>[0]): Question => [t.valtype.to(vt)],
  answers: true,
};

// prettier-ignore
const forms: { readonly [Name in keyof Judgments]: Form<SubjectOf<Judgments[Name]>, ReturnType<Judgments[Name]>> } = {
  Numtype_ok: valid(t.numtype), Numtype_sub: matching(t.numtype),
  Vectype_ok: valid(t.vectype), Vectype_sub: matching(t.vectype),
  Heaptype_ok: valid(t.heaptype), Heaptype_sub: matching(t.heaptype),
  Reftype_ok: valid(t.reftype), Reftype_sub: matching(t.reftype),
  Valtype_ok: valid(t.valtype), Valtype_sub: matching(t.valtype),
  Resulttype_ok: valid(t.resulttype), Resulttype_sub: matching(t.resulttype),
  Instrtype_ok: valid(instrtype), Instrtype_sub: matching(instrtype),
  Packtype_ok: valid(t.packtype), Packtype_sub: matching(t.packtype),
  Storagetype_ok: valid(t.storagetype), Storagetype_sub: matching(t.storagetype),
  Fieldtype_ok: valid(t.fieldtype), Fieldtype_sub: matching(t.fieldtype),
  Comptype_ok: valid(t.comptype), Comptype_sub: matching(t.comptype),
  Deftype_ok: valid(t.deftype), Deftype_sub: matching(t.deftype),
  Tagtype_ok: valid(t.typeuse), Tagtype_sub: matching(t.typeuse),
  Globaltype_ok: valid(t.globaltype), Globaltype_sub: matching(t.globaltype),
  Memtype_ok: valid(t.memtype), Memtype_sub: matching(t.memtype),
  Tabletype_ok: valid(t.tabletype), Tabletype_sub: matching(t.tabletype),
  Externtype_ok: valid(t.externtype), Externtype_sub: matching(t.externtype),
  Limits_ok: against(t.limits, u64), Limits_sub: matching(t.limits),
  Localtype_ok: valid(localtype),
  Typeuse_ok: valid(t.typeuse),
  Expand: { question: (_, dt) => [t.deftype.to(dt), undefined], yields: t.comptype },
  Expand_use: { question: (C, yy) => [t.typeuse.to(yy), contextTerm(C), undefined], yields: t.comptype },
  Defaultable: ofType, Nondefaultable: ofType,
  Subtype_ok: against(t.subtype, okAt), Subtype_ok2: against(t.subtype, okAt),
  Rectype_ok: against(t.rectype, okAt), Rectype_ok2: against(t.rectype, okAt),
  Blocktype_ok: typed(blocktype, instrtype),
  Catch_ok: valid(catchClause),
  Memarg_ok: { question: (_, { align, offset }, at, N) => [new Struct({ ALIGN: align, OFFSET: u64.to(offset) }), t.addrtype.to(at), nat.to(N)] },
  Expr_ok: against(expr, t.resulttype),
  Instr_const: valid(instr),
  Expr_const: valid(expr),
  Expr_ok_const: against(expr, t.valtype),
  Type_ok: typed(m.type, listOf(t.deftype)),
  Tag_ok: typed(m.tag, t.typeuse),
  Global_ok: typed(m.global, t.globaltype),
  Mem_ok: typed(m.mem, t.memtype),
  Table_ok: typed(m.table, t.tabletype),
  Local_ok: typed(m.local, localtype),
  Func_ok: typed(m.func, t.deftype),
  Data_ok: withOk(m.data),
  Elem_ok: typed(m.elem, t.reftype),
  Datamode_ok: withOk(m.datamode),
  Elemmode_ok: against(m.elemmode, t.reftype),
  Start_ok: valid(m.start),
  Import_ok: typed(m.import_, t.externtype),
  Export_ok: { question: (C, ex) => [contextTerm(C), m.export_.to(ex), undefined, undefined], yields: t.externtype },
  Externidx_ok: { question: (C, kind, index) => [contextTerm(C), m.externidx.to({ kind, index }), undefined], yields: t.externtype },
  Types_ok: typed(listOf(m.type), listOf(t.deftype)),
  Globals_ok: typed(listOf(m.global), listOf(t.globaltype)),
  Module_ok: { question: (_, module) => [m.module.to(module), undefined], yields: t.moduletype },
};

/** Each form takes the subject of the entry of its name, which a name in a variable hides. */
export const judgmentForms = new Map(Object.entries(forms as unknown as Record<string, Form>));

/** What a derivation of this judgment yields, closed as vdash has it. */
export function yieldOf(judgment: string, args: readonly Term[]): Term {
  const context = args.find((arg) => arg instanceof Struct);
  const [types, last] = [elementsOf(context?.fields.TYPES ?? []), args.at(-1) ?? []];
  return judgment === 'Type_ok' || judgment === 'Types_ok' ? closedInTurn(last, types) : closed(last, types);
}
