/**
 * Validation's part of the standard's rule book.
 *
 * @module
 */
import { defaultOf } from '../syntax/values.js';
import { Context } from './context.js';
import * as definitions from './definitions.js';
import * as aggregates from './instructions/aggregates.js';
import * as blocks from './instructions/blocks.js';
import * as branches from './instructions/branches.js';
import * as calls from './instructions/calls.js';
import * as exceptions from './instructions/exceptions.js';
import * as expressions from './instructions/expressions.js';
import * as memories from './instructions/memories.js';
import * as numeric from './instructions/numeric.js';
import * as parametric from './instructions/parametric.js';
import * as references from './instructions/references.js';
import * as tables from './instructions/tables.js';
import type { Operands, Typing } from './instructions/typing.js';
import * as variables from './instructions/variables.js';
import * as vector from './instructions/vector.js';
import * as matching from './matching.js';
import * as externals from './matching-externals.js';
import * as modules from './modules.js';
import type { JudgmentObserver } from './observer.js';
import { prepare } from './prepared.js';
import type { InstrRules, ValidationRules } from './signatures.js';
import * as typeDefinitions from './type-definitions.js';
import * as types from './types.js';

const typings: InstrRules = {
  ...{ ...parametric.typings, ...blocks.typings, ...branches.typings, ...calls.typings },
  ...{ ...exceptions.typings, ...variables.typings, ...tables.typings, ...memories.typings },
  ...{ ...references.typings, ...aggregates.typings, ...numeric.typings, ...vector.typings },
};

/** Each entry applies the rule that has its name, unless it says otherwise. */
function byTheirNames(entries: InstrRules): InstrRules {
  type Rule = (C: Context, instr: never, operands: Operands) => Typing;
  const named = Object.entries<Rule>(entries).map(([name, rule]): [string, Rule] => [
    name,
    (C, instr, operands) => C.by(name, () => rule(C, instr, operands)),
  ]);
  // Each keeps its name and passes on what it is given.
  return Object.fromEntries(named) as unknown as InstrRules;
}

export const standardValidationRules: ValidationRules = Object.freeze({
  Numtype_ok: types.numtypeOk,
  Vectype_ok: types.vectypeOk,
  Heaptype_ok: types.heaptypeOk,
  Reftype_ok: types.reftypeOk,
  Valtype_ok: types.valtypeOk,
  Localtype_ok: types.localtypeOk,
  Resulttype_ok: types.resulttypeOk,
  Instrtype_ok: types.instrtypeOk,
  Expand: types.expandDeftype,
  Expand_use: types.expandUse,
  Typeuse_ok: types.typeuseOk,
  Limits_ok: types.limitsOk,
  Tagtype_ok: types.tagtypeOk,
  Globaltype_ok: types.globaltypeOk,
  Memtype_ok: types.memtypeOk,
  Tabletype_ok: types.tabletypeOk,
  Externtype_ok: types.externtypeOk,
  Defaultable: types.defaultable,
  Nondefaultable: types.nondefaultable,

  Packtype_ok: typeDefinitions.packtypeOk,
  Storagetype_ok: typeDefinitions.storagetypeOk,
  Fieldtype_ok: typeDefinitions.fieldtypeOk,
  Comptype_ok: typeDefinitions.comptypeOk,
  Subtype_ok: typeDefinitions.subtypeOk,
  Subtype_ok2: typeDefinitions.subtypeOk2,
  Rectype_ok: typeDefinitions.rectypeOk,
  Rectype_ok2: typeDefinitions.rectypeOk2,
  Deftype_ok: typeDefinitions.deftypeOk,

  Numtype_sub: matching.numtypeSub,
  Vectype_sub: matching.vectypeSub,
  Heaptype_sub: matching.heaptypeSub,
  Reftype_sub: matching.reftypeSub,
  Valtype_sub: matching.valtypeSub,
  Resulttype_sub: matching.resulttypeSub,
  Instrtype_sub: matching.instrtypeSub,
  Packtype_sub: matching.packtypeSub,
  Storagetype_sub: matching.storagetypeSub,
  Fieldtype_sub: matching.fieldtypeSub,
  Comptype_sub: matching.comptypeSub,
  Deftype_sub: matching.deftypeSub,

  Limits_sub: externals.limitsSub,
  Tagtype_sub: externals.tagtypeSub,
  Globaltype_sub: externals.globaltypeSub,
  Memtype_sub: externals.memtypeSub,
  Tabletype_sub: externals.tabletypeSub,
  Externtype_sub: externals.externtypeSub,

  Blocktype_ok: blocks.blocktypeOk,
  Catch_ok: exceptions.catchOk,

  Memarg_ok: memories.memargOk,

  Expr_ok: expressions.exprOk,
  Instr_const: expressions.instrConst,
  Expr_const: expressions.exprConst,
  Expr_ok_const: expressions.exprOkConst,

  Type_ok: definitions.typeOk,
  Tag_ok: definitions.tagOk,
  Global_ok: definitions.globalOk,
  Mem_ok: definitions.memOk,
  Table_ok: definitions.tableOk,
  Local_ok: definitions.localOk,
  Func_ok: definitions.funcOk,
  Data_ok: definitions.dataOk,
  Elem_ok: definitions.elemOk,
  Datamode_ok: definitions.datamodeOk,
  Elemmode_ok: definitions.elemmodeOk,
  Start_ok: definitions.startOk,
  Import_ok: definitions.importOk,
  Export_ok: definitions.exportOk,
  Externidx_ok: definitions.externidxOk,

  Types_ok: modules.typesOk,
  Globals_ok: modules.globalsOk,
  Module_ok: modules.moduleOk,

  ...byTheirNames(typings),
  $funcidx_nonfuncs: modules.funcidxNonfuncs,
  $default_: defaultOf,
});

/** The context `{}`, in which closed types are judged and a module's validation begins. */
export const emptyContext = (rules: ValidationRules, observer?: JudgmentObserver): Context =>
  Context.empty(prepare(rules, standardValidationRules), observer);
