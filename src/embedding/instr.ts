/**
 * A typed constructor for each kind of instruction. Operands are in the text format's order, and a memory
 * or table index that it may leave out comes last and is 0 by default.
 *
 * @module
 */
import { accessWidth } from '../syntax/instruction-table.js';
import type { Fixed } from '../syntax/instruction-table.js';
import type { BlockType, Catch, Expr, Instr, MemArg } from '../syntax/instructions.js';
import type * as operators from '../syntax/operators.js';
import type { IntShape, Shape, Sx, Sz } from '../syntax/operators.js';
import type { HeapType, NumType, RefType, ValType } from '../syntax/types.js';
import { f32, f64, i32, i64 } from '../syntax/values.js';
import { optionsCheck } from '../syntax/options.js';
import type { Float, V128 } from '../syntax/values.js';

/** Memory 0, offset 0 and the natural alignment by default. `align` is an exponent of two. */
export interface AccessOptions {
  readonly mem?: number;
  readonly offset?: number | bigint;
  readonly align?: number;
}

const checkOptions = optionsCheck<AccessOptions>({ mem: true, offset: true, align: true });

function access<const F extends Fixed>(fixed: F, options: AccessOptions = {}): F & MemArg {
  const { mem = 0, offset = 0, align } = checkOptions('a memory instruction', options);
  return { ...fixed, mem, align: align ?? Math.log2(accessWidth(fixed)), offset: BigInt(offset) };
}

/** A field that is absent is left out. */
const signed = (sx: Sx | undefined): { sx?: Sx } => (sx === undefined ? {} : { sx });

/** `instr.binop('i32', 'add')` is `i32.add`, and `instr.localGet(0)` is `local.get 0`. */
// prettier-ignore
export const instr = {
  nop: (): Instr => ({ op: 'nop' }),
  unreachable: (): Instr => ({ op: 'unreachable' }),
  drop: (): Instr => ({ op: 'drop' }),
  select: (type?: ValType): Instr => (type === undefined ? { op: 'select' } : { op: 'select', types: [type] }),

  block: (blockType: BlockType, body: Expr): Instr => ({ op: 'block', blockType, body }),
  loop: (blockType: BlockType, body: Expr): Instr => ({ op: 'loop', blockType, body }),
  if: (blockType: BlockType, body: Expr, elseBody: Expr = []): Instr => ({ op: 'if', blockType, body, elseBody }),
  tryTable: (blockType: BlockType, catches: readonly Catch[], body: Expr): Instr => ({ op: 'try_table', blockType, catches, body }),
  br: (label: number): Instr => ({ op: 'br', label }),
  brIf: (label: number): Instr => ({ op: 'br_if', label }),
  brTable: (labels: readonly number[], label: number): Instr => ({ op: 'br_table', labels, label }),
  brOnNull: (label: number): Instr => ({ op: 'br_on_null', label }),
  brOnNonNull: (label: number): Instr => ({ op: 'br_on_non_null', label }),
  brOnCast: (label: number, source: RefType, target: RefType): Instr => ({ op: 'br_on_cast', label, source, target }),
  brOnCastFail: (label: number, source: RefType, target: RefType): Instr => ({ op: 'br_on_cast_fail', label, source, target }),
  call: (func: number): Instr => ({ op: 'call', func }),
  callRef: (typeIdx: number): Instr => ({ op: 'call_ref', typeIdx }),
  callIndirect: (typeIdx: number, table = 0): Instr => ({ op: 'call_indirect', typeIdx, table }),
  return: (): Instr => ({ op: 'return' }),
  returnCall: (func: number): Instr => ({ op: 'return_call', func }),
  returnCallRef: (typeIdx: number): Instr => ({ op: 'return_call_ref', typeIdx }),
  returnCallIndirect: (typeIdx: number, table = 0): Instr => ({ op: 'return_call_indirect', typeIdx, table }),
  throw: (tag: number): Instr => ({ op: 'throw', tag }),
  throwRef: (): Instr => ({ op: 'throw_ref' }),

  localGet: (local: number): Instr => ({ op: 'local.get', local }),
  localSet: (local: number): Instr => ({ op: 'local.set', local }),
  localTee: (local: number): Instr => ({ op: 'local.tee', local }),
  globalGet: (global: number): Instr => ({ op: 'global.get', global }),
  globalSet: (global: number): Instr => ({ op: 'global.set', global }),

  tableGet: (table = 0): Instr => ({ op: 'table.get', table }),
  tableSet: (table = 0): Instr => ({ op: 'table.set', table }),
  tableSize: (table = 0): Instr => ({ op: 'table.size', table }),
  tableGrow: (table = 0): Instr => ({ op: 'table.grow', table }),
  tableFill: (table = 0): Instr => ({ op: 'table.fill', table }),
  tableCopy: (table = 0, sourceTable = 0): Instr => ({ op: 'table.copy', table, sourceTable }),
  tableInit: (elem: number, table = 0): Instr => ({ op: 'table.init', elem, table }),
  elemDrop: (elem: number): Instr => ({ op: 'elem.drop', elem }),

  load: (type: NumType, options?: AccessOptions): Instr => access({ op: 'load', type }, options),
  loadPacked: (type: 'i32' | 'i64', size: Sz, sx: Sx, options?: AccessOptions): Instr => access({ op: 'load', type, size, sx }, options),
  store: (type: NumType, options?: AccessOptions): Instr => access({ op: 'store', type }, options),
  storePacked: (type: 'i32' | 'i64', size: Sz, options?: AccessOptions): Instr => access({ op: 'store', type, size }, options),
  vload: (options?: AccessOptions): Instr => access({ op: 'vload' }, options),
  vloadPacked: (size: Sz, sx: Sx, options?: AccessOptions): Instr => access({ op: 'vload', form: 'pack', size, sx }, options),
  vloadSplat: (size: Sz, options?: AccessOptions): Instr => access({ op: 'vload', form: 'splat', size }, options),
  vloadZero: (size: 32 | 64, options?: AccessOptions): Instr => access({ op: 'vload', form: 'zero', size }, options),
  vloadLane: (size: Sz, lane: number, options?: AccessOptions): Instr => ({ ...access({ op: 'vload_lane', size }, options), lane }),
  vstore: (options?: AccessOptions): Instr => access({ op: 'vstore' }, options),
  vstoreLane: (size: Sz, lane: number, options?: AccessOptions): Instr => ({ ...access({ op: 'vstore_lane', size }, options), lane }),
  memorySize: (mem = 0): Instr => ({ op: 'memory.size', mem }),
  memoryGrow: (mem = 0): Instr => ({ op: 'memory.grow', mem }),
  memoryFill: (mem = 0): Instr => ({ op: 'memory.fill', mem }),
  memoryCopy: (mem = 0, sourceMem = 0): Instr => ({ op: 'memory.copy', mem, sourceMem }),
  memoryInit: (data: number, mem = 0): Instr => ({ op: 'memory.init', data, mem }),
  dataDrop: (data: number): Instr => ({ op: 'data.drop', data }),

  refNull: (heap: HeapType): Instr => ({ op: 'ref.null', heap }),
  refFunc: (func: number): Instr => ({ op: 'ref.func', func }),
  refIsNull: (): Instr => ({ op: 'ref.is_null' }),
  refAsNonNull: (): Instr => ({ op: 'ref.as_non_null' }),
  refEq: (): Instr => ({ op: 'ref.eq' }),
  refTest: (target: RefType): Instr => ({ op: 'ref.test', target }),
  refCast: (target: RefType): Instr => ({ op: 'ref.cast', target }),
  refI31: (): Instr => ({ op: 'ref.i31' }),
  i31Get: (sx: Sx): Instr => ({ op: 'i31.get', sx }),
  externConvertAny: (): Instr => ({ op: 'extern.convert_any' }),
  anyConvertExtern: (): Instr => ({ op: 'any.convert_extern' }),

  structNew: (typeIdx: number): Instr => ({ op: 'struct.new', typeIdx }),
  structNewDefault: (typeIdx: number): Instr => ({ op: 'struct.new_default', typeIdx }),
  structGet: (typeIdx: number, field: number, sx?: Sx): Instr => ({ op: 'struct.get', ...signed(sx), typeIdx, field }),
  structSet: (typeIdx: number, field: number): Instr => ({ op: 'struct.set', typeIdx, field }),
  arrayNew: (typeIdx: number): Instr => ({ op: 'array.new', typeIdx }),
  arrayNewDefault: (typeIdx: number): Instr => ({ op: 'array.new_default', typeIdx }),
  arrayNewFixed: (typeIdx: number, count: number): Instr => ({ op: 'array.new_fixed', typeIdx, count }),
  arrayNewData: (typeIdx: number, data: number): Instr => ({ op: 'array.new_data', typeIdx, data }),
  arrayNewElem: (typeIdx: number, elem: number): Instr => ({ op: 'array.new_elem', typeIdx, elem }),
  arrayGet: (typeIdx: number, sx?: Sx): Instr => ({ op: 'array.get', ...signed(sx), typeIdx }),
  arraySet: (typeIdx: number): Instr => ({ op: 'array.set', typeIdx }),
  arrayLen: (): Instr => ({ op: 'array.len' }),
  arrayFill: (typeIdx: number): Instr => ({ op: 'array.fill', typeIdx }),
  arrayCopy: (typeIdx: number, sourceTypeIdx: number): Instr => ({ op: 'array.copy', typeIdx, sourceTypeIdx }),
  arrayInitData: (typeIdx: number, data: number): Instr => ({ op: 'array.init_data', typeIdx, data }),
  arrayInitElem: (typeIdx: number, elem: number): Instr => ({ op: 'array.init_elem', typeIdx, elem }),

  i32Const: (n: number): Instr => ({ op: 'const', ...i32(n) }),
  i64Const: (n: bigint): Instr => ({ op: 'const', ...i64(n) }),
  f32Const: (z: Float): Instr => ({ op: 'const', ...f32(z) }),
  f64Const: (z: Float): Instr => ({ op: 'const', ...f64(z) }),
  unop: (type: NumType, operator: operators.UnOperator): Instr => ({ op: 'unop', type, operator }),
  binop: (type: NumType, operator: operators.BinOperator): Instr => ({ op: 'binop', type, operator }),
  testop: (type: 'i32' | 'i64', operator: operators.TestOperator): Instr => ({ op: 'testop', type, operator }),
  relop: (type: NumType, operator: operators.RelOperator): Instr => ({ op: 'relop', type, operator }),
  cvtop: (type: NumType, operator: operators.CvtOperator, from: NumType): Instr => ({ op: 'cvtop', type, from, operator }),

  vconst: (value: V128): Instr => ({ op: 'vconst', value }),
  vvunop: (operator: 'not'): Instr => ({ op: 'vvunop', operator }),
  vvbinop: (operator: operators.VVBinOperator): Instr => ({ op: 'vvbinop', operator }),
  vvternop: (operator: 'bitselect'): Instr => ({ op: 'vvternop', operator }),
  vvtestop: (operator: 'any_true'): Instr => ({ op: 'vvtestop', operator }),
  vunop: (shape: Shape, operator: operators.VUnOperator): Instr => ({ op: 'vunop', shape, operator }),
  vbinop: (shape: Shape, operator: operators.VBinOperator): Instr => ({ op: 'vbinop', shape, operator }),
  vternop: (shape: Shape, operator: operators.VTernOperator): Instr => ({ op: 'vternop', shape, operator }),
  vtestop: (shape: IntShape, operator: 'all_true'): Instr => ({ op: 'vtestop', shape, operator }),
  vrelop: (shape: Shape, operator: operators.RelOperator): Instr => ({ op: 'vrelop', shape, operator }),
  vshiftop: (shape: IntShape, operator: operators.VShiftOperator): Instr => ({ op: 'vshiftop', shape, operator }),
  vbitmask: (shape: IntShape): Instr => ({ op: 'vbitmask', shape }),
  vswizzlop: (operator: operators.VSwizzlOperator): Instr => ({ op: 'vswizzlop', shape: 'i8x16', operator }),
  vshuffle: (lanes: readonly number[]): Instr => ({ op: 'vshuffle', shape: 'i8x16', lanes }),
  vextunop: (shape: IntShape, operator: operators.VExtUnOperator, from: IntShape): Instr => ({ op: 'vextunop', shape, from, operator }),
  vextbinop: (shape: IntShape, operator: operators.VExtBinOperator, from: IntShape): Instr => ({ op: 'vextbinop', shape, from, operator }),
  vextternop: (shape: IntShape, operator: operators.VExtTernOperator, from: IntShape): Instr => ({ op: 'vextternop', shape, from, operator }),
  vnarrow: (shape: IntShape, from: IntShape, sx: Sx): Instr => ({ op: 'vnarrow', shape, from, sx }),
  vcvtop: (shape: Shape, operator: operators.VCvtOperator, from: Shape): Instr => ({ op: 'vcvtop', shape, from, operator }),
  vsplat: (shape: Shape): Instr => ({ op: 'vsplat', shape }),
  vextractLane: (shape: Shape, lane: number, sx?: Sx): Instr => ({ op: 'vextract_lane', shape, ...signed(sx), lane }),
  vreplaceLane: (shape: Shape, lane: number): Instr => ({ op: 'vreplace_lane', shape, lane }),
} as const;
