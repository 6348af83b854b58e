/**
 * The judgment `Instr_ok`, as one entry of the rule book for each kind of instruction.
 *
 * @module
 */
import type { Op } from '../../syntax/instructions.js';
import * as aggregates from './aggregates.js';
import * as blocks from './blocks.js';
import * as branches from './branches.js';
import * as calls from './calls.js';
import * as memories from './memories.js';
import * as numeric from './numeric.js';
import * as parametric from './parametric.js';
import * as references from './references.js';
import * as tables from './tables.js';
import type { InstrRule } from './typing.js';
import * as vector from './vector.js';

/**
 * An entry holds all the rules for its kind: `Instr_ok/load` has `Instr_ok/load-val` and
 * `Instr_ok/load-pack`.
 */
export type InstrRules = { readonly [K in Op as `Instr_ok/${K}`]: InstrRule<K> };

export const instrRules: InstrRules = {
  'Instr_ok/nop': parametric.nop,
  'Instr_ok/unreachable': parametric.unreachable,
  'Instr_ok/drop': parametric.drop,
  'Instr_ok/select': parametric.select,
  'Instr_ok/local.get': parametric.localGet,
  'Instr_ok/local.set': parametric.localSet,
  'Instr_ok/local.tee': parametric.localTee,
  'Instr_ok/global.get': parametric.globalGet,
  'Instr_ok/global.set': parametric.globalSet,

  'Instr_ok/block': blocks.block,
  'Instr_ok/loop': blocks.loop,
  'Instr_ok/if': blocks.ifElse,
  'Instr_ok/throw': blocks.throwTag,
  'Instr_ok/throw_ref': blocks.throwRef,
  'Instr_ok/try_table': blocks.tryTable,

  'Instr_ok/br': branches.br,
  'Instr_ok/br_if': branches.brIf,
  'Instr_ok/br_table': branches.brTable,
  'Instr_ok/br_on_null': branches.brOnNull,
  'Instr_ok/br_on_non_null': branches.brOnNonNull,
  'Instr_ok/br_on_cast': branches.brOnCast,
  'Instr_ok/br_on_cast_fail': branches.brOnCastFail,

  'Instr_ok/call': calls.call,
  'Instr_ok/call_ref': calls.callRef,
  'Instr_ok/call_indirect': calls.callIndirect,
  'Instr_ok/return': calls.returnFrom,
  'Instr_ok/return_call': calls.returnCall,
  'Instr_ok/return_call_ref': calls.returnCallRef,
  'Instr_ok/return_call_indirect': calls.returnCallIndirect,

  'Instr_ok/ref.null': references.refNullOf,
  'Instr_ok/ref.func': references.refFunc,
  'Instr_ok/ref.i31': references.refI31,
  'Instr_ok/ref.is_null': references.refIsNull,
  'Instr_ok/ref.as_non_null': references.refAsNonNull,
  'Instr_ok/ref.eq': references.refEq,
  'Instr_ok/ref.test': references.refTest,
  'Instr_ok/ref.cast': references.refCast,
  'Instr_ok/i31.get': references.i31Get,
  'Instr_ok/extern.convert_any': references.externConvertAny,
  'Instr_ok/any.convert_extern': references.anyConvertExtern,

  'Instr_ok/struct.new': aggregates.structNew,
  'Instr_ok/struct.new_default': aggregates.structNewDefault,
  'Instr_ok/struct.get': aggregates.structGet,
  'Instr_ok/struct.set': aggregates.structSet,
  'Instr_ok/array.new': aggregates.arrayNew,
  'Instr_ok/array.new_default': aggregates.arrayNewDefault,
  'Instr_ok/array.new_fixed': aggregates.arrayNewFixed,
  'Instr_ok/array.new_elem': aggregates.arrayNewElem,
  'Instr_ok/array.new_data': aggregates.arrayNewData,
  'Instr_ok/array.get': aggregates.arrayGet,
  'Instr_ok/array.set': aggregates.arraySet,
  'Instr_ok/array.len': aggregates.arrayLen,
  'Instr_ok/array.fill': aggregates.arrayFill,
  'Instr_ok/array.copy': aggregates.arrayCopy,
  'Instr_ok/array.init_elem': aggregates.arrayInitElem,
  'Instr_ok/array.init_data': aggregates.arrayInitData,

  'Instr_ok/table.get': tables.tableGet,
  'Instr_ok/table.set': tables.tableSet,
  'Instr_ok/table.size': tables.tableSize,
  'Instr_ok/table.grow': tables.tableGrow,
  'Instr_ok/table.fill': tables.tableFill,
  'Instr_ok/table.copy': tables.tableCopy,
  'Instr_ok/table.init': tables.tableInit,
  'Instr_ok/elem.drop': tables.elemDrop,

  'Instr_ok/memory.size': memories.memorySize,
  'Instr_ok/memory.grow': memories.memoryGrow,
  'Instr_ok/memory.fill': memories.memoryFill,
  'Instr_ok/memory.copy': memories.memoryCopy,
  'Instr_ok/memory.init': memories.memoryInit,
  'Instr_ok/data.drop': memories.dataDrop,
  'Instr_ok/load': memories.load,
  'Instr_ok/store': memories.store,
  'Instr_ok/vload': memories.vload,
  'Instr_ok/vload_lane': memories.vloadLane,
  'Instr_ok/vstore': memories.vstore,
  'Instr_ok/vstore_lane': memories.vstoreLane,

  'Instr_ok/const': numeric.constant,
  'Instr_ok/unop': numeric.unop,
  'Instr_ok/binop': numeric.binop,
  'Instr_ok/testop': numeric.testop,
  'Instr_ok/relop': numeric.relop,
  'Instr_ok/cvtop': numeric.cvtop,

  'Instr_ok/vconst': vector.vconst,
  'Instr_ok/vvunop': vector.vvunop,
  'Instr_ok/vvbinop': vector.vvbinop,
  'Instr_ok/vvternop': vector.vvternop,
  'Instr_ok/vvtestop': vector.vvtestop,
  'Instr_ok/vunop': vector.vunop,
  'Instr_ok/vbinop': vector.vbinop,
  'Instr_ok/vternop': vector.vternop,
  'Instr_ok/vtestop': vector.vtestop,
  'Instr_ok/vrelop': vector.vrelop,
  'Instr_ok/vshiftop': vector.vshiftop,
  'Instr_ok/vbitmask': vector.vbitmask,
  'Instr_ok/vswizzlop': vector.vswizzlop,
  'Instr_ok/vshuffle': vector.vshuffle,
  'Instr_ok/vsplat': vector.vsplat,
  'Instr_ok/vextract_lane': vector.vextractLane,
  'Instr_ok/vreplace_lane': vector.vreplaceLane,
  'Instr_ok/vextunop': vector.vextunop,
  'Instr_ok/vextbinop': vector.vextbinop,
  'Instr_ok/vextternop': vector.vextternop,
  'Instr_ok/vnarrow': vector.vnarrow,
  'Instr_ok/vcvtop': vector.vcvtop,
};
