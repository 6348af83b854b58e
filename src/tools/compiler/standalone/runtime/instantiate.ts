/**
 * Instantiation without the machine: the store's own allocation, with compiled initialisers.
 *
 * @module
 */
import { addrsOf, allocfunc, allocglobal, allocmodule } from '../../../../execution/modules/allocation.js';
import { emptyModuleInst, nullRef } from '../../../../execution/runtime.js';
import type { ExternAddr, ModuleInst, Ref, Val } from '../../../../execution/runtime.js';
import { defineTypes } from '../../../../syntax/defined-types.js';
import type { DefType } from '../../../../syntax/defined-types.js';
import type { Expr } from '../../../../syntax/instructions.js';
import type { Module } from '../../../../syntax/modules.js';
import { byIndex, substGlobalType } from '../../../../syntax/substitution.js';
import type { AddrType, RefType, ValType } from '../../../../syntax/types.js';
import { takeResults } from '../../support/convention.js';
import { linker } from '../../support/linker.js';
import type { Factory, Support } from '../../support/linker.js';
import { dataDrop, memoryCopy, tableCopy } from '../../support/storage.js';
import { readOutline } from '../outline.js';
import { invoke, linkWith } from './boundary.js';
import { exported, guarded } from './externals.js';
import { resolveImport } from './imports.js';
import type { Imports } from './imports.js';
import { store } from './store.js';

/** The value of a constant expression of the outline. */
type Evaluate = (z: ModuleInst, expr: Expr, type: ValType) => Val;

function allocate(
  module: Module,
  types: readonly DefType[],
  addrs: readonly ExternAddr[],
  evaluate: Evaluate,
): ModuleInst {
  const z = emptyModuleInst(store);
  // An expression of a reference type gives a reference.
  const reference = (expr: Expr, type: RefType): Ref => evaluate(z, expr, type) as Ref;
  const [funcs, globals] = [addrsOf('func', addrs), addrsOf('global', addrs)];
  Object.assign(z, { types, funcs, globals, importedFuncs: funcs.length });
  for (const func of module.funcs)
    funcs.push(allocfunc(store, types[func.type]!, { func, module: z, index: funcs.length }));
  for (const { type, init } of module.globals)
    globals.push(allocglobal(store, substGlobalType(type, byIndex(types)), evaluate(z, init, type.type)));
  const tableRefs = module.tables.map(({ type, init }) => reference(init, type.element));
  const elemRefs = module.elems.map(({ type, inits }) => inits.map((init) => reference(init, type)));
  return allocmodule(z, module, addrs, tableRefs, elemRefs);
}

function runSegments(z: ModuleInst, module: Module, evaluate: Evaluate): void {
  function address(expr: Expr, at: AddrType): number {
    const val = evaluate(z, expr, at);
    return val.type === 'i64'
      ? Number(BigInt.asUintN(64, val.value))
      : val.type === 'i32'
        ? val.value >>> 0
        : NaN;
  }
  module.elems.forEach(({ mode }, x) => {
    const elem = z.elems[x]!;
    if (mode.kind === 'active') {
      const table = z.tables[mode.table]!;
      tableCopy(table, address(mode.offset, table.type.addr), elem, 0, elem.refs.length);
    }
    if (mode.kind !== 'passive') elem.refs = [];
  });
  module.datas.forEach(({ mode }, x) => {
    if (mode.kind === 'passive') return;
    const [mem, data] = [z.mems[mode.mem]!, z.datas[x]!];
    memoryCopy(mem, address(mode.offset, mem.type.addr), data, 0, data.bytes.length);
    dataDrop(data);
  });
}

export type Instantiate = (imports?: Imports) => { readonly exports: Readonly<Record<string, object>> };

/** `routines` has the module's functions in their order, and then its constant expressions. */
export function loadWith(rt: Support, outline: string, routines: readonly Factory[]): Instantiate {
  const module = readOutline(outline);
  const types = defineTypes(module.types);
  const entryOf = linker(rt, (func) => routines[func.index - func.module.importedFuncs]!);
  linkWith(entryOf);

  const evaluate: Evaluate = (z, [instr], type) => {
    if (instr?.op === 'call') return takeResults([type], routines[instr.func]!(rt, z, entryOf)())[0]!;
    if (instr?.op === 'ref.func') return { type: 'ref.func', addr: z.funcs[instr.func]! };
    return instr?.op === 'const' && instr.type === 'i32' ? { type: 'i32', value: instr.value } : nullRef;
  };

  return function instantiate(imports = {}) {
    const addrs = module.imports.map((each) => resolveImport(each, types, imports));
    const z = guarded(() => allocate(module, types, addrs, evaluate));
    // Without a prototype, `__proto__` is a name like any other.
    const exports: Record<string, object> = Object.create(null);
    for (const { name, addr } of z.exports) exports[name] = exported(addr);
    guarded(() => runSegments(z, module, evaluate));
    if (module.start !== undefined) invoke(z.funcs[module.start]!, []);
    return { exports: Object.freeze(exports) };
  };
}
