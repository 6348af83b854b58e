/**
 * The abstract syntax of instructions, grouped as the standard groups them: `op` is the constructor,
 * and an index field is named after its index space.
 *
 * @module
 */
import type {
  BinOperator,
  CvtOperator,
  IntShape,
  RelOperator,
  Shape,
  Sx,
  Sz,
  TestOperator,
  UnOperator,
  VBinOperator,
  VCvtOperator,
  VExtBinOperator,
  VExtTernOperator,
  VExtUnOperator,
  VShiftOperator,
  VSwizzlOperator,
  VTernOperator,
  VUnOperator,
  VVBinOperator,
} from './operators.js';
import type { HeapType, NumType, RefType, TypeIdx, TypeUse, ValType } from './types.js';
import type { Num, V128 } from './values.js';

/** One member of the union for each constructor in `Name`, all with the same fields. */
export type Form<Name extends string, Fields = unknown> = Name extends string
  ? Readonly<{ op: Name } & Fields>
  : never;

/**
 * No result (`null`), one result, or the index of a function type.
 *
 * @syntax blocktype
 */
export type BlockType = null | ValType | TypeIdx;

/** @syntax catch */
export type Catch =
  | { readonly kind: 'catch' | 'catch_ref'; readonly tag: number; readonly label: number }
  | { readonly kind: 'catch_all' | 'catch_all_ref'; readonly label: number };

/**
 * A memory index with its static offset, and its alignment as a power of two.
 *
 * @syntax memarg
 */
export interface MemArg {
  readonly mem: number;
  readonly align: number;
  readonly offset: bigint;
}

/** @syntax instr/parametric */
export type ParametricInstr =
  Form<'nop' | 'unreachable' | 'drop'> | Form<'select', { types?: readonly ValType[] }>;

/**
 * The instructions that contain others. An `if` without `else` has an empty `elseBody`.
 *
 * @syntax instr/block
 */
export type BlockInstr =
  | Form<'block' | 'loop', { blockType: BlockType; body: Expr }>
  | Form<'if', { blockType: BlockType; body: Expr; elseBody: Expr }>
  | Form<'try_table', { blockType: BlockType; catches: readonly Catch[]; body: Expr }>;

/**
 * In `br_table`, `label` is the default.
 *
 * @syntax instr/br
 */
export type BranchInstr =
  | Form<'br' | 'br_if' | 'br_on_null' | 'br_on_non_null', { label: number }>
  | Form<'br_table', { labels: readonly number[]; label: number }>
  | Form<'br_on_cast' | 'br_on_cast_fail', { label: number; source: RefType; target: RefType }>;

/**
 * `typeIdx` is an index in a module, and may be a defined type in the result of a reduction.
 *
 * @syntax instr/call
 */
export type CallInstr =
  | Form<'call' | 'return_call', { func: number }>
  | Form<'call_ref' | 'return_call_ref', { typeIdx: TypeUse }>
  | Form<'call_indirect' | 'return_call_indirect', { table: number; typeIdx: TypeIdx }>
  | Form<'return'>;

/** @syntax instr/exn */
export type ExceptionInstr = Form<'throw', { tag: number }> | Form<'throw_ref'>;

/**
 * @syntax instr/local
 * @syntax instr/global
 */
export type VariableInstr =
  | Form<'local.get' | 'local.set' | 'local.tee', { local: number }>
  | Form<'global.get' | 'global.set', { global: number }>;

/**
 * @syntax instr/table
 * @syntax instr/elem
 */
export type TableInstr =
  | Form<'table.get' | 'table.set' | 'table.size' | 'table.grow' | 'table.fill', { table: number }>
  | Form<'table.copy', { table: number; sourceTable: number }>
  | Form<'table.init', { table: number; elem: number }>
  | Form<'elem.drop', { elem: number }>;

/**
 * `size` is the width of a packed access in bits. A `vload` of the form `pack` reads 64 bits as lanes of
 * that width; one without a form reads a whole vector.
 *
 * @syntax instr/memory
 * @syntax instr/data
 * @syntax loadop_
 * @syntax storeop_
 * @syntax vloadop_
 */
export type MemoryInstr =
  | Form<'load', { type: NumType; size?: Sz; sx?: Sx } & MemArg>
  | Form<'store', { type: NumType; size?: Sz } & MemArg>
  | Form<'vload', { form?: 'pack' | 'splat' | 'zero'; size?: Sz; sx?: Sx } & MemArg>
  | Form<'vstore', MemArg>
  | Form<'vload_lane' | 'vstore_lane', { size: Sz; lane: number } & MemArg>
  | Form<'memory.size' | 'memory.grow' | 'memory.fill', { mem: number }>
  | Form<'memory.copy', { mem: number; sourceMem: number }>
  | Form<'memory.init', { mem: number; data: number }>
  | Form<'data.drop', { data: number }>;

/**
 * @syntax instr/ref
 * @syntax instr/func
 * @syntax instr/i31
 * @syntax instr/extern
 */
export type ReferenceInstr =
  | Form<'ref.null', { heap: HeapType }>
  | Form<'ref.func', { func: number }>
  | Form<'ref.is_null' | 'ref.as_non_null' | 'ref.eq' | 'ref.i31'>
  | Form<'ref.test' | 'ref.cast', { target: RefType }>
  | Form<'i31.get', { sx: Sx }>
  | Form<'extern.convert_any' | 'any.convert_extern'>;

/**
 * @syntax instr/struct
 * @syntax instr/array
 */
export type AggregateInstr =
  | Form<'struct.new' | 'struct.new_default', { typeIdx: TypeIdx }>
  | Form<'struct.get', { sx?: Sx; typeIdx: TypeIdx; field: number }>
  | Form<'struct.set', { typeIdx: TypeIdx; field: number }>
  | Form<'array.new' | 'array.new_default' | 'array.set' | 'array.fill', { typeIdx: TypeIdx }>
  | Form<'array.new_fixed', { typeIdx: TypeIdx; count: number }>
  | Form<'array.new_data' | 'array.init_data', { typeIdx: TypeIdx; data: number }>
  | Form<'array.new_elem' | 'array.init_elem', { typeIdx: TypeIdx; elem: number }>
  | Form<'array.get', { sx?: Sx; typeIdx: TypeIdx }>
  | Form<'array.len'>
  | Form<'array.copy', { typeIdx: TypeIdx; sourceTypeIdx: TypeIdx }>;

// #region numeric
/**
 * A `cvtop` converts from `from` to `type`.
 *
 * @syntax instr/num
 */
export type NumericInstr =
  | Form<'const', Num>
  | Form<'unop', { type: NumType; operator: UnOperator }>
  | Form<'binop', { type: NumType; operator: BinOperator }>
  | Form<'testop', { type: NumType; operator: TestOperator }>
  | Form<'relop', { type: NumType; operator: RelOperator }>
  | Form<'cvtop', { type: NumType; from: NumType; operator: CvtOperator }>;
// #endregion numeric

/**
 * Where there are two shapes, the operands have `from` and the result has `shape`.
 *
 * @syntax instr/vec
 */
export type VectorInstr =
  | Form<'vconst', { value: V128 }>
  | Form<'vvunop', { operator: 'not' }>
  | Form<'vvbinop', { operator: VVBinOperator }>
  | Form<'vvternop', { operator: 'bitselect' }>
  | Form<'vvtestop', { operator: 'any_true' }>
  | Form<'vunop', { shape: Shape; operator: VUnOperator }>
  | Form<'vbinop', { shape: Shape; operator: VBinOperator }>
  | Form<'vternop', { shape: Shape; operator: VTernOperator }>
  | Form<'vtestop', { shape: IntShape; operator: 'all_true' }>
  | Form<'vrelop', { shape: Shape; operator: RelOperator }>
  | Form<'vshiftop', { shape: IntShape; operator: VShiftOperator }>
  | Form<'vbitmask', { shape: IntShape }>
  | Form<'vswizzlop', { shape: 'i8x16'; operator: VSwizzlOperator }>
  | Form<'vshuffle', { shape: 'i8x16'; lanes: readonly number[] }>
  | Form<'vextunop', { shape: IntShape; from: IntShape; operator: VExtUnOperator }>
  | Form<'vextbinop', { shape: IntShape; from: IntShape; operator: VExtBinOperator }>
  | Form<'vextternop', { shape: IntShape; from: IntShape; operator: VExtTernOperator }>
  | Form<'vnarrow', { shape: IntShape; from: IntShape; sx: Sx }>
  | Form<'vcvtop', { shape: Shape; from: Shape; operator: VCvtOperator }>
  | Form<'vsplat', { shape: Shape }>
  | Form<'vextract_lane', { shape: Shape; sx?: Sx; lane: number }>
  | Form<'vreplace_lane', { shape: Shape; lane: number }>;

/**
 * An instruction is a value: the decoder uses one object for many equal instructions, so its identity
 * says nothing about where it stands. An optional field that is absent is left out, never `undefined`.
 *
 * @syntax instr
 */
export type Instr =
  | ParametricInstr | BlockInstr | BranchInstr | CallInstr | ExceptionInstr | VariableInstr | TableInstr
  | MemoryInstr | ReferenceInstr | AggregateInstr | NumericInstr | VectorInstr; // prettier-ignore

/** The kinds of instruction. */
export type Op = Instr['op'];

/** The instructions of one kind, such as `InstrOf<'br_if'>`. */
export type InstrOf<K extends Op> = Extract<Instr, { readonly op: K }>;

/** The kinds whose reduction neither reads nor writes the state (`Step_pure`). */
export type PureOp =
  | (ParametricInstr | NumericInstr | VectorInstr)['op']
  | Exclude<(BranchInstr | ReferenceInstr)['op'], `br_on_cast${string}` | `ref.${'null' | 'func' | 'test' | 'cast'}`>
  | 'if' | 'call_indirect' | 'return_call_indirect' | 'return' | 'local.tee' | 'array.new'; // prettier-ignore

/** The kinds whose reduction writes the state (`Step`). All others only read it (`Step_read`). */
export type WritingOp = `${string}.${'set' | 'grow' | 'drop'}` | `${'' | 'v'}store${string}` | 'throw' | 'struct.new' | 'array.new_fixed'; // prettier-ignore

/** @syntax expr */
export type Expr = readonly Instr[];

/** Whether an instruction computes a number or a vector from others, and does nothing else. */
export const isComputation = (instr: {
  readonly op: string;
}): instr is Exclude<NumericInstr | VectorInstr, { op: 'const' | 'vconst' }> =>
  'operator' in instr || 'shape' in instr;

export function isBlockInstr(instr: Instr): instr is BlockInstr {
  const { op } = instr;
  return op === 'block' || op === 'loop' || op === 'if' || op === 'try_table' || 'arms' in instr;
}
