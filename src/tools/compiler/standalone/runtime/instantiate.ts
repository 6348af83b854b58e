/**
 * Instantiation without the machine: the store's own allocation, with compiled initialisers. All that passes to
 * or from JavaScript goes through the boundary of the JavaScript API.
 *
 * @module
 */
import { addrsOf, allocfunc, allocglobal, allocmodule } from '../../../../execution/modules/allocation.js';
import type { HostResult } from '../../../../execution/outcomes.js';
import { emptyModuleInst, nullRef } from '../../../../execution/runtime.js';
import type { ExternAddr, FuncInst, ModuleInst, Ref, Val } from '../../../../execution/runtime.js';
import { leastExternType } from '../../../../execution/values.js';
import { Agent } from '../../../../js-api/agent.js';
import type { AddedMemories } from '../../../../js-api/agent.js';
import { LinkError, RuntimeError } from '../../../../js-api/errors.js';
import { externalInterfaces } from '../../../../js-api/externals.js';
import type { ExternalInterfaces } from '../../../../js-api/externals.js';
import { thrownFor } from '../../../../js-api/functions.js';
import { optionalObject } from '../../../../js-api/idl.js';
import type { Instance, Namespace } from '../../../../js-api/interfaces.js';
import { checkRunTimeLimits } from '../../../../js-api/limits.js';
import { exportsObject, nameOf, readImports } from '../../../../js-api/linking.js';
import { defineTypes } from '../../../../syntax/defined-types.js';
import type { DefType } from '../../../../syntax/defined-types.js';
import type { Expr } from '../../../../syntax/instructions.js';
import type { Func, Import, Module } from '../../../../syntax/modules.js';
import { showExternType } from '../../../../syntax/show.js';
import { byIndex, substExternType, substGlobalType } from '../../../../syntax/substitution.js';
import type { AddrType, RefType, ValType } from '../../../../syntax/types.js';
import { enter } from '../../support/calls.js';
import { takeResults } from '../../support/convention.js';
import { hostPages } from '../../support/host-pages.js';
import { linker } from '../../support/linker.js';
import type { Factory, Support } from '../../support/linker.js';
import { dataDrop, memoryCopy, tableCopy } from '../../support/storage.js';
import { outcomeOf } from '../../support/unwinding.js';
import { readOutline } from '../outline.js';
import { externTypeMatches } from './matching.js';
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

function requireImports(imports: readonly Import[], addrs: readonly ExternAddr[]): void {
  imports.forEach((each, i) => {
    const found = leastExternType(addrs[i]!);
    if (externTypeMatches(found, each.type)) return;
    const types = `expected ${showExternType(each.type)}, but found ${showExternType(found)}`;
    throw new LinkError(`incompatible import type for ${nameOf(each)}: ${types}`);
  });
}

/** The classes that a standalone file exports, and the way to its `instantiate`. */
export interface Runtime extends ExternalInterfaces, Pick<Namespace, 'JSTag' | 'LinkError' | 'RuntimeError'> {
  /** `routines` has the module's functions in their order, and then its constant expressions. */
  readonly load: (outline: string, routines: readonly Factory[]) => (imports?: object) => Instance;
}

export function createRuntime(rt: Support, addedMemories?: AddedMemories): Runtime {
  const factories = new WeakMap<Func, Factory>();
  const entryOf = linker(rt, (func) => factories.get(func.code)!);
  const nowhere = emptyModuleInst(store);
  const invoke = (func: FuncInst, args: Val[]): HostResult =>
    enter(() => entryOf(func, nowhere), func.type, args);
  const agent = new Agent({ store, invoke, allocatePages: hostPages, addedMemories, lenient: true });

  const load: Runtime['load'] = (outline, routines) => {
    const module = readOutline(outline);
    const types = defineTypes(module.types);
    const imports = module.imports.map((each) => ({
      ...each,
      type: substExternType(each.type, byIndex(types)),
    }));
    module.funcs.forEach((func, i) => factories.set(func, routines[i]!));

    const evaluate: Evaluate = (z, [instr], type) => {
      if (instr?.op === 'call') return takeResults([type], routines[instr.func]!(rt, z, entryOf)())[0]!;
      if (instr?.op === 'ref.func') return { type: 'ref.func', addr: z.funcs[instr.func]! };
      return instr?.op === 'const' && instr.type === 'i32' ? { type: 'i32', value: instr.value } : nullRef;
    };

    return function instantiate(importObject: unknown = {}): Instance {
      const addrs = readImports(agent, imports, optionalObject('the imports', importObject));
      checkRunTimeLimits(module);
      requireImports(imports, addrs);
      try {
        const z = allocate(module, types, addrs, evaluate);
        runSegments(z, module, evaluate);
        if (module.start !== undefined) entryOf(z.funcs[module.start]!, z)();
        return { exports: exportsObject(agent, z) };
      } catch (thrown) {
        const outcome = outcomeOf(thrown);
        throw outcome.kind === 'returned' ? thrown : thrownFor(agent, outcome);
      }
    };
  };

  return {
    load,
    ...externalInterfaces(agent),
    JSTag: agent.tags.objectFor(agent.jsTag),
    LinkError,
    RuntimeError,
  };
}
