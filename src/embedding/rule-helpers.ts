/**
 * Whatever else the files of the standard's entries import, so that an entry can be copied into an amendment and edited.
 * These names follow the source of the entries.
 *
 * @module
 */
export { relaxed } from '../execution/choices/numeric-parameters.js';
export {
  admitCall,
  admitFields,
  admitSize,
  inUsualPages,
  chooseGrowth,
  exhaust,
  tryBuffer,
  tryResize,
} from '../execution/choices/resources.js';
export { asByteType, packing, readVals, unpacking, unpackingNumber, wrapI32 } from '../execution/fields.js';
export { activationOf } from '../execution/machine/activation.js';
export { laneReaders, laneWriters, readerOf, writerOf } from '../execution/machine/bytes.js';
export { Source, constantOf } from '../execution/machine/code.js';
export { byInnermost, outward } from '../execution/machine/escapes.js';
export { callHost, isInterpreted } from '../execution/machine/host.js';
export {
  addr,
  popArray,
  popCopy,
  popFill,
  popInit,
  popNum,
  popStruct,
  unboxedNum,
} from '../execution/machine/operands.js';
export { loopScope, scope, unbox } from '../execution/machine/stack.js';
export { addrsOf, definedType } from '../execution/modules/allocation.js';
export { importTypes, requireImports } from '../execution/modules/imports.js';
export { invLanes, lanes, layout } from '../execution/numerics/lanes.js';
export { fma } from '../execution/numerics/operators/fma.js';
export {
  laneAt,
  lanewiseBinary,
  lanewiseShift,
  lanewiseTernary,
  lanewiseUnary,
  pairwise,
  shuffle,
  swizzle,
  zip,
} from '../execution/numerics/operators/lanewise.js';
export { signed } from '../execution/numerics/operators/packed.js';
export {
  bySign,
  byWidth,
  floatBinary,
  floatRelation,
  floatUnary,
  halfOf,
  intRelation,
  isFloatShape,
  isInt,
  laneWidth,
  packed,
  sxOf,
  unknownOperator,
  upTo32,
} from '../execution/numerics/rules/selection.js';
export { undefinedFor } from '../execution/outcomes.js';
export { emptyModuleInst, isPacked } from '../execution/runtime.js';
export { withShortcut } from '../execution/shortcuts.js';
export { showAddress, showVal } from '../execution/show.js';
export {
  addArray,
  addExn,
  addStruct,
  allocated,
  elementOf,
  expandAs as expandAsInInstance,
  expandIn,
} from '../execution/state.js';
export { sameRef } from '../execution/values.js';
export { DefType, defineTypes, rolldt, sameHeapType } from '../syntax/defined-types.js';
export { checkLimit } from '../syntax/implementation-limits.js';
export { accessWidth, mnemonicOf } from '../syntax/instruction-table.js';
export { isBlockInstr } from '../syntax/instructions.js';
export { dim, laneType } from '../syntax/operators.js';
export { walk } from '../syntax/positions.js';
export { showCompType, showHeapType, showName, showResultType } from '../syntax/show.js';
export {
  byIndex,
  substExternType,
  substGlobalType,
  substRefType,
  substSubType,
  substTableType,
  substValType,
} from '../syntax/substitution.js';
export { mostPages, pageSizeOf, pagesOf } from '../syntax/mem-fields.js';
export { diffrt, minat, pageSize } from '../syntax/types.js';
export { f32FromBits, f32ToBits, f64FromBits, f64ToBits, readV128, writeV128 } from '../syntax/values.js';
export { because } from '../validation/derivation.js';
export { enclosing } from '../validation/instructions/blocks.js';
export { Sequence } from '../validation/instructions/sequence.js';
export {
  arrow,
  diverging,
  mismatch,
  mustMatch,
  mustSuitLabel,
  none,
  topHeapType,
  topReference,
} from '../validation/instructions/typing.js';
export { mustBeLane } from '../validation/instructions/vector.js';
export { before } from '../validation/matching.js';
export { checkChains } from '../validation/type-definitions.js';
export { outsideSyntax } from '../validation/types.js';
export { isMatching } from 'ts-pattern';

// The plain functions from which the numeric entries choose.
export * as conversionOperators from '../execution/numerics/operators/conversions.js';
export * as floatOperators from '../execution/numerics/operators/float.js';
export * as i32Operators from '../execution/numerics/operators/i32.js';
export * as i64Operators from '../execution/numerics/operators/i64.js';
export * as packedOperators from '../execution/numerics/operators/packed.js';
export * as v128Operators from '../execution/numerics/operators/v128.js';

export type { Relaxed4 } from '../execution/choices/numeric-parameters.js';
export type { Reader } from '../execution/machine/bytes.js';
export type { Unboxed } from '../execution/machine/stack.js';
export type { NumericRules } from '../execution/numerics/book.js';
export type { Lane } from '../execution/numerics/lanes.js';
export type {
  Binary,
  Int,
  LaneWidth,
  PackWidth,
  Raw,
  ScalarWidth,
  Ternary,
  Unary,
  Width,
} from '../execution/numerics/operators/signatures.js';
export type { FloatEntry } from '../execution/numerics/rules/float.js';
export type { Signature, Signatures } from '../execution/numerics/rules/selection.js';
export type { Instantiated, Returned } from '../execution/outcomes.js';
export type {
  AnyInst,
  ArrayInst,
  ArrayRef,
  DataInst,
  ElemInst,
  ExnInst,
  ExnRef,
  ExportInst,
  ExternAddr,
  FieldVal,
  FuncInst,
  FuncRef,
  GlobalInst,
  MemInst,
  ModuleInst,
  Ref,
  StructInst,
  TableInst,
  TagInst,
  Val,
} from '../execution/runtime.js';
export type { Coroutine, FuncCode, Reductions } from '../execution/signatures.js';
export type { Store } from '../execution/store.js';
export type { RecGroup } from '../syntax/defined-types.js';
export type { MemoryAccess } from '../syntax/instruction-table.js';
export type { BlockType, Catch, Expr, Instr, InstrOf, MemArg } from '../syntax/instructions.js';
export type {
  Data,
  DataMode,
  Elem,
  ElemMode,
  Export,
  Func,
  Global,
  Import,
  Mem,
  Module,
  Table,
  Tag,
} from '../syntax/modules.js';
export type {
  BinOperator,
  CvtOperator,
  Half,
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
} from '../syntax/operators.js';
export type { ModuleField, Place } from '../syntax/positions.js';
export type {
  AbsHeapType,
  AddrType,
  CompType,
  ExternKind,
  ExternType,
  FieldType,
  FuncType,
  GlobalType,
  HeapType,
  Limits,
  MemType,
  ModuleType,
  NumType,
  PackType,
  RecIdx,
  RecType,
  RefType,
  ResultType,
  StorageType,
  SubType,
  TableType,
  TagType,
  TypeIdx,
  TypeUse,
  ValType,
  VecType,
} from '../syntax/types.js';
export type { Float, V128 } from '../syntax/values.js';
export type { InstrRules } from '../validation/signatures.js';
