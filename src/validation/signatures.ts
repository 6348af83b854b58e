/**
 * The signatures of validation's entries of the rule book. Each has the name of the standard's judgment, and takes
 * the context first. A judgment of matching answers yes or no. Any other answers with the type that it yields, if it
 * yields one, and refuses with `C.fail`.
 *
 * @module
 */
import type { DefType } from '../syntax/defined-types.js';
import type { Additions } from '../syntax/instruction-table.js';
import type { BlockType, Catch, Expr, Instr, MemArg, Op } from '../syntax/instructions.js';
import type * as m from '../syntax/modules.js';
import type * as t from '../syntax/types.js';
import type { Context, InstrType, LocalType } from './context.js';
import type { InstrRule } from './instructions/typing.js';

/** `C ⊢ subject : type` */
type Judgment<Subject, Type = void> = (C: Context, subject: Subject) => Type;
/** `C ⊢ subject : given`, where what follows the colon is given. */
type Against<Subject, Given> = (C: Context, subject: Subject, given: Given) => void;
/** `C ⊢ a <: b` */
type Matching<T> = (C: Context, a: T, b: T) => boolean;

/** The kinds of type that have both a judgment of validity and one of matching, as `Valtype_ok` and `Valtype_sub`. */
// prettier-ignore
interface Types {
  Num: t.NumType; Vec: t.VecType; Heap: t.HeapType; Ref: t.RefType; Val: t.ValType; Result: t.ResultType;
  Instr: InstrType; Pack: t.PackType; Storage: t.StorageType; Field: t.FieldType; Comp: t.CompType; Def: DefType;
  Tag: t.TagType; Global: t.GlobalType; Mem: t.MemType; Table: t.TableType; Extern: t.ExternType;
}
type Validity = { readonly [K in keyof Types as `${K}type_ok`]: Judgment<Types[K]> };
type Subtyping = { readonly [K in keyof Types as `${K}type_sub`]: Matching<Types[K]> };

/** The entries that are judgments, other than `Instr_ok`. */
export interface Judgments extends Validity, Subtyping {
  readonly Localtype_ok: Judgment<LocalType>;
  readonly Expand: Judgment<DefType, t.CompType>;
  readonly Expand_use: Judgment<t.TypeUse, t.CompType>;
  readonly Typeuse_ok: Judgment<t.TypeUse>;
  readonly Limits_ok: (C: Context, limits: t.Limits, k: bigint, what?: 'memory' | 'table') => void;
  readonly Limits_sub: Matching<t.Limits>;
  readonly Defaultable: Judgment<t.ValType, boolean>;
  readonly Nondefaultable: Judgment<t.ValType, boolean>;
  readonly Subtype_ok: Against<t.SubType, number>;
  readonly Subtype_ok2: Against<t.SubType, number>;
  readonly Rectype_ok: Against<t.RecType, number>;
  readonly Rectype_ok2: Against<t.RecType, number>;

  readonly Blocktype_ok: Judgment<BlockType, InstrType>;
  readonly Catch_ok: Judgment<Catch>;
  readonly Memarg_ok: (C: Context, memarg: MemArg, at: t.AddrType, N: number) => void;
  readonly Expr_ok: Against<Expr, t.ResultType>;
  readonly Instr_const: Judgment<Instr>;
  readonly Expr_const: Judgment<Expr>;
  readonly Expr_ok_const: Against<Expr, t.ValType>;

  readonly Type_ok: Judgment<t.RecType, readonly DefType[]>;
  readonly Tag_ok: Judgment<m.Tag, t.TagType>;
  readonly Global_ok: Judgment<m.Global, t.GlobalType>;
  readonly Mem_ok: Judgment<m.Mem, t.MemType>;
  readonly Table_ok: Judgment<m.Table, t.TableType>;
  readonly Local_ok: Judgment<t.ValType, LocalType>;
  readonly Func_ok: Judgment<m.Func, DefType>;
  readonly Data_ok: Judgment<m.Data>;
  readonly Elem_ok: Judgment<m.Elem, t.RefType>;
  readonly Datamode_ok: Judgment<m.DataMode>;
  readonly Elemmode_ok: Against<m.ElemMode, t.RefType>;
  readonly Start_ok: Judgment<number>;
  readonly Import_ok: Judgment<m.Import, t.ExternType>;
  readonly Export_ok: Judgment<m.Export, t.ExternType>;
  readonly Externidx_ok: (C: Context, kind: t.ExternKind, x: number) => t.ExternType;
  readonly Types_ok: Judgment<readonly t.RecType[], readonly DefType[]>;
  readonly Globals_ok: Judgment<readonly m.Global[], readonly t.GlobalType[]>;
  readonly Module_ok: Judgment<m.Module, t.ModuleType>;
}

/** One entry for each kind of instruction: `Instr_ok/load` has the rules `Instr_ok/load-val` and `Instr_ok/load-pack`. */
export type InstrRules = { readonly [K in Op as `Instr_ok/${K}`]: InstrRule<K> };

/** The key under which a book with proposals keeps itself, so that an amendment of it can be told from them. */
export const unamended = Symbol('unamended');

export interface ValidationRules extends Judgments, InstrRules, Additions {
  /** Decodes in place of vdash's decoder, in a book that has a binary grammar of its own. */
  readonly Bmodule?: (bytes: Uint8Array) => m.Module;
  /** The functions that `ref.func` may name. */
  readonly $funcidx_nonfuncs: (module: m.Module) => ReadonlySet<number>;
  /** Validation asks only whether there is one. */
  readonly $default_: (type: t.ValType) => object | undefined;
}
