/**
 * Instantiation: match the imports, evaluate the initialisers, allocate, and then run the segments and
 * the start function.
 *
 * @module
 */
import { defineTypes } from '../../syntax/defined-types.js';
import type { Expr, Instr } from '../../syntax/instructions.js';
import type { Data, Elem, Module } from '../../syntax/modules.js';
import type { Place } from '../../syntax/positions.js';
import { byIndex, substGlobalType, substValType } from '../../syntax/substitution.js';
import type { RefType, ValType } from '../../syntax/types.js';
import { Source } from '../machine/code.js';
import type { Code } from '../machine/code.js';
import { Machine } from '../machine/machine.js';
import { undefinedFor } from '../outcomes.js';
import type { Instantiated } from '../outcomes.js';
import { emptyModuleInst, isRef } from '../runtime.js';
import type { ExternAddr, GlobalInst, ModuleInst, Ref, Val } from '../runtime.js';
import type { Coroutine } from '../signatures.js';
import type { Store } from '../store.js';
import { addrsOf, definedType } from './allocation.js';
import { importTypes, requireImports } from './imports.js';

const constI32 = (value: number): Instr => ({ op: 'const', type: 'i32', value: value | 0 });

/**
 * An active segment is copied by ordinary instructions and then dropped, so it traps as they do, and what
 * earlier segments wrote stays written.
 *
 * @def $rundata_
 */
export function rundata(x: number, { bytes, mode }: Data): Expr {
  if (mode.kind === 'passive') return [];
  const init: Instr = { op: 'memory.init', mem: mode.mem, data: x };
  return [...mode.offset, constI32(0), constI32(bytes.length), init, { op: 'data.drop', data: x }];
}

/**
 * The same for tables. A declarative segment is only dropped: its purpose was served in validation.
 *
 * @def $runelem_
 */
export function runelem(x: number, { inits, mode }: Elem): Expr {
  if (mode.kind === 'passive') return [];
  const drop: Instr = { op: 'elem.drop', elem: x };
  if (mode.kind === 'declare') return [drop];
  return [
    ...mode.offset,
    constI32(0),
    constI32(inits.length),
    { op: 'table.init', table: mode.table, elem: x },
    drop,
  ];
}

/**
 * @rule Eval_expr `z; instr* ~>* z'; val*` if `Steps`. An initialiser is run by the same rules as any other code, in a
 *   frame without locals. `t` is the type that it was declared at.
 */
function* evalExpr(z: ModuleInst, expr: Expr, t: ValType, place: Place): Coroutine<Val> {
  const code = new Source(z, expr, place).sequence(expr, 0, 'top');
  const vals = yield new Machine('constant', z, code, [substValType(t, byIndex(z.types))]);
  return vals.length === 1
    ? vals[0]!
    : undefinedFor(`an initialiser must give one value, but gave ${vals.length}`, z, place);
}

/**
 * @def $evalexprs
 * @def $evalexprss
 */
function* evalRef(z: ModuleInst, expr: Expr, rt: RefType, place: Place): Coroutine<Ref> {
  const val = yield* evalExpr(z, expr, rt, place);
  return isRef(val)
    ? val
    : undefinedFor(`an initialiser must give a reference, but gave an ${val.type}`, z, place);
}

/**
 * Each global is allocated before the next is evaluated, which may read it.
 *
 * @def $evalglobals
 */
function* evalGlobals(z: ModuleInst, module: Module, imported: GlobalInst[]): Coroutine<void> {
  const globals = (z.globals = imported);
  for (const [index, { type, init }] of module.globals.entries()) {
    const val = yield* evalExpr(z, init, type.type, { field: 'globals', index });
    globals.push(z.store.rules.$allocglobal(z.store, substGlobalType(type, byIndex(z.types)), val));
  }
}

/** `instr_E* instr_D* instr_S?`, each part with its place in the module. */
function startUp(z: ModuleInst, { elems, datas, start }: Module): Code {
  const { rules } = z.store;
  const parts: [Expr, Place][] = [
    ...elems.map((elem, index): [Expr, Place] => [rules.$runelem_(index, elem), { field: 'elems', index }]),
    ...datas.map((data, index): [Expr, Place] => [rules.$rundata_(index, data), { field: 'datas', index }]),
  ];
  if (start !== undefined) parts.push([[{ op: 'call', func: start }], { field: 'start', index: 0 }]);
  const last = new Source(z, []).sequence([], 0, 'top');
  return parts.reduceRight(
    (next, [instrs, place]) => new Source(z, instrs, place).sequence(instrs, 0, next),
    last,
  );
}

// #region instantiate
/**
 * That the module is valid is the caller's to see to. The embedding checks it and remembers the answer;
 * a reader may leave it out, to see where an invalid module gets stuck.
 *
 * @def $instantiate
 * @def $alloctypes
 */
export function* instantiate(
  s: Store,
  module: Module,
  externaddrs: readonly ExternAddr[],
): Coroutine<Instantiated> {
  const z = emptyModuleInst(s, module.names);
  z.types = defineTypes(module.types);
  requireImports(s, module, z.types, externaddrs);
  z.importTypes = importTypes(module, z.types);
  const imported = addrsOf('func', externaddrs);
  z.importedFuncs = imported.length;
  z.funcs = imported.concat(
    module.funcs.map((func, i) =>
      s.rules.$allocfunc(s, definedType(z, func.type), { func, module: z, index: imported.length + i }),
    ),
  );
  yield* evalGlobals(z, module, addrsOf('global', externaddrs));
  const refT: Ref[] = [];
  for (const [index, { type, init }] of module.tables.entries())
    refT.push(yield* evalRef(z, init, type.element, { field: 'tables', index }));
  const refE: Ref[][] = [];
  for (const [index, { type, inits }] of module.elems.entries()) {
    const refs: Ref[] = (refE[index] = []);
    for (const [item, init] of inits.entries())
      refs.push(yield* evalRef(z, init, type, { field: 'elems', index, item }));
  }
  const instance = s.rules.$allocmodule(z, module, externaddrs, refT, refE);
  s.observer?.instantiated?.(instance);
  yield new Machine('instantiation', instance, startUp(instance, module), []);
  return { kind: 'instantiated', instance };
}
// #endregion instantiate
