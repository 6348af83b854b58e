/**
 * The embedding of WebAssembly: the entry points of the standard's appendix under their own names, and
 * what a program needs around them. docs/embedding.md is the guide.
 *
 * The store changes in place, so no entry point returns one. Where the appendix returns `error`, these
 * throw; how a run ends is returned as data.
 *
 * @module vdash
 */

import '../proposals/all.js';

export type { Enable, ProposalName } from '../syntax/proposal-names.js';

// The appendix, in its order.
export { storeInit } from './store.js';
export { moduleDecode, moduleParse, moduleValidate, moduleImports, moduleExports } from './modules.js';
export { moduleInstantiate, instanceExport } from './instances.js';
export { funcAlloc, funcType, funcInvoke } from './functions.js';
export { tableAlloc, tableType, tableRead, tableWrite, tableSize, tableGrow } from './tables.js';
export { memAlloc, memType, memRead, memWrite, memSize, memGrow } from './memories.js';
export { tagAlloc, tagType, exnAlloc, exnTag, exnRead } from './exceptions.js';
export { globalAlloc, globalType, globalRead, globalWrite } from './globals.js';
export { refType, valDefault, matchValtype, matchExterntype } from './values.js';

// What ESM integration drafted for it.
export { moduleExternSubtype } from './values.js';
export { exportImport, moduleDirectExports, moduleIndirectExports } from './modules.js';

// Running.
export { prepareInstantiation } from './instances.js';
export { prepareInvocation } from './functions.js';
export { memReadRange, memWriteRange } from './memories.js';
export { hostHalt, hostSuspend, hostThrow, hostTrap } from './host.js';
export { typedFunc, typedFuncAlloc } from './typed.js';
export { Linker } from './linker.js';
export { externType } from './values.js';

// Values and types.
export { f32, f64, i32, i64, nan, v128 } from '../syntax/values.js';
export { nullRef } from '../execution/runtime.js';
export { exnRef, externRef, funcRef, hostRef, i31Ref } from './values.js';
export { pageSize, ref, refNull } from '../syntax/types.js';
export { expand } from '../syntax/defined-types.js';
export { showExternType, showValType } from '../syntax/show.js';
export { showConfiguration, showVal } from '../execution/show.js';

// Modules as values.
export { moduleEncode, modulePrint } from './modules.js';
export { emptyModule } from '../syntax/modules.js';
export { ModuleBuilder, limits } from './builder.js';
export { instr } from './instr.js';

// Errors.
export { LimitError, MalformedError, VdashError } from '../syntax/errors.js';
export { InvalidError } from '../validation/errors.js';
export { UnlinkableError, UsageError } from '../execution/errors.js';
export { RunError } from './host.js';

export type {
  AggregateInstr,
  BlockInstr,
  BlockType,
  BranchInstr,
  CallInstr,
  Catch,
  ExceptionInstr,
  Expr,
  Form,
  Instr,
  InstrOf,
  MemArg,
  MemoryInstr,
  NumericInstr,
  Op,
  ParametricInstr,
  ReferenceInstr,
  TableInstr,
  VariableInstr,
  VectorInstr,
} from '../syntax/instructions.js';
export type {
  Custom,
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
  NameMap,
  Names,
  SectionName,
  Table,
  Tag,
} from '../syntax/modules.js';
export type {
  BinOperator,
  CvtOperator,
  FloatBinop,
  FloatRelop,
  FloatShape,
  FloatUnop,
  Half,
  IntBinop,
  IntRelop,
  IntShape,
  IntUnop,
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
export type {
  AbsHeapType,
  AddrType,
  ArrayType,
  CompType,
  ExternKind,
  ExternType,
  FieldType,
  FuncType,
  GlobalType,
  HeapType,
  LaneType,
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
  StructType,
  SubType,
  TableType,
  TagType,
  TypeIdx,
  TypeUse,
  ValType,
  VecType,
} from '../syntax/types.js';
export type { F32, F64, Float, I32, I64, Nan, Num, V128, Vec } from '../syntax/values.js';
export type { DefType } from '../syntax/defined-types.js';
export type { ModuleField, Place, Span } from '../syntax/positions.js';
export type { LinkProblem } from '../execution/errors.js';
export type { Configuration, FrameState, NestedInstr } from '../execution/machine/configuration.js';
export type { Instantiated } from '../execution/outcomes.js';
export type {
  Deadlocked,
  Exhausted,
  Failure,
  Halted,
  HostResult,
  OutOfFuel,
  Outcome,
  Pause,
  Returned,
  StackEntry,
  Stuck,
  Suspended,
  Threw,
  Trapped,
} from '../execution/outcomes.js';
export type {
  ArrayInst,
  ArrayRef,
  ExnInst,
  ExnRef,
  ExportInst,
  ExternAddr,
  ExternRef,
  FieldVal,
  FuncInst,
  FuncRef,
  GlobalInst,
  HostFunc,
  HostRef,
  I31Ref,
  MemInst,
  ModuleInst,
  NullRef,
  PackVal,
  Ref,
  StructInst,
  StructRef,
  TableInst,
  TagInst,
  Val,
  WasmFunc,
} from '../execution/runtime.js';
export type { ConfigurationStyle } from '../execution/show.js';
export type { Caps, Engine, Store, StoreSettings } from '../execution/store.js';
export type { TrapCode } from '../execution/traps.js';
export type { FuncDefinition } from './builder.js';
export type { Signature } from './functions.js';
export type { Caller, HostAnswer, HostFunction } from './host.js';
export type { AccessOptions } from './instr.js';
export type { ImportReport } from './linker.js';
export type { BookOptions, ExportType, IndirectExport, ValidateOptions } from './modules.js';
export type { LateAnswer, Paused, Resumable, RunOptions, RunOutcome } from './resumable.js';
export type { StoreOptions } from './store.js';
export type { Plain, PlainList, PlainResults, PlainType, TypedHostFunction } from './typed.js';
