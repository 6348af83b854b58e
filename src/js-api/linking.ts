/**
 * Reading an import object, and making an exports object.
 *
 * @module
 */
import { globalAlloc } from '../embedding/globals.js';
import { describe } from '../embedding/shapes/combinators.js';
import type { ExternAddr, FuncInst, GlobalInst, HostCode, ModuleInst } from '../execution/runtime.js';
import type { DefType } from '../syntax/defined-types.js';
import type { Import } from '../syntax/modules.js';
import { showValType } from '../syntax/show.js';
import { isDefType, isRefType } from '../syntax/types.js';
import type { ExternType, ValType } from '../syntax/types.js';
import type { Agent } from './agent.js';
import { LinkError } from './errors.js';
import { allocHost, exportedFunction, hostFunction } from './functions.js';
import { isObject, refuse } from './idl.js';
import type { Exports } from './interfaces.js';
import { isOpaque, toWebAssemblyValue } from './values.js';

/** What the compile options supply for an import, in place of the import object. */
export type Supply =
  { readonly kind: 'string' } | { readonly kind: 'builtin'; readonly code: HostCode; readonly type: DefType };

/** An import with its closed type. */
export type Wanted = Import & { readonly supply?: Supply };

export const nameOf = ({ module, name }: Import): string =>
  `import ${JSON.stringify(module)} ${JSON.stringify(name)}`;

/** An immutable global for a plain value, or nothing if the value is not of the type. Numbers are not coerced. */
function globalFor(agent: Agent, v: unknown, type: ValType): GlobalInst | undefined {
  if (isOpaque(type) || (!isRefType(type) && typeof v !== (type === 'i64' ? 'bigint' : 'number')))
    return undefined;
  try {
    return globalAlloc(agent.store, { mutable: false, type }, toWebAssemblyValue(agent, v, type));
  } catch (thrown) {
    if (thrown instanceof TypeError) return undefined;
    throw thrown;
  }
}

/** The address for `v`, or else the words for what it should have been. Instantiation matches the types. */
function externFor(
  agent: Agent,
  v: unknown,
  { kind, type }: ExternType,
  funcIdx: number,
): ExternAddr | string {
  switch (kind) {
    case 'func':
      if (typeof v !== 'function' || !isDefType(type)) return 'a function';
      return agent.functions.addressIn(v) ?? hostFunction(agent, v, type, funcIdx);
    case 'global':
      return (
        agent.globals.addressIn(v) ??
        globalFor(agent, v, type.type) ??
        `a WebAssembly.Global${isOpaque(type.type) ? '' : ` or a value of type ${showValType(type.type)}`}`
      );
    case 'mem':
      return agent.memories.addressIn(v) ?? 'a WebAssembly.Memory';
    case 'table':
      return agent.tables.addressIn(v) ?? 'a WebAssembly.Table';
    case 'tag':
      return agent.tags.addressIn(v) ?? 'a WebAssembly.Tag';
  }
}

function valueFor(agent: Agent, each: Wanted, importObject: object): unknown {
  if (each.supply?.kind === 'string') return each.name;
  const o: unknown = Reflect.get(importObject, each.module);
  if (isObject(o)) return Reflect.get(o, each.name);
  return agent.surroundings.lenient && o === undefined
    ? o
    : refuse(`the module of ${nameOf(each)}`, 'an object', o);
}

export function readImports(
  agent: Agent,
  imports: readonly Wanted[],
  importObject: object | undefined,
): ExternAddr[] {
  let funcs = 0;
  /** A builtin that is imported twice is one function. Each has types of its own. */
  const builtins = new Map<DefType, FuncInst>();
  return imports.map((each) => {
    const { supply, type } = each;
    const funcIdx = type.kind === 'func' ? funcs++ : funcs;
    if (importObject === undefined)
      refuse('the imports of a module that has some', 'an object', importObject);
    if (supply?.kind === 'builtin') {
      const func = builtins.get(supply.type) ?? allocHost(agent, supply.type, funcIdx, supply.code);
      builtins.set(supply.type, func);
      return func;
    }
    const v = valueFor(agent, each, importObject);
    const extern = externFor(agent, v, type, funcIdx);
    if (typeof extern !== 'string') return extern;
    throw new LinkError(`${nameOf(each)} must be ${extern}, but is ${describe(v)}`);
  });
}

function objectFor(agent: Agent, addr: ExternAddr): Exports[string] {
  switch (addr.kind) {
    case 'func':
      return exportedFunction(agent, addr);
    case 'global':
      return agent.globals.objectFor(addr);
    case 'mem':
      return agent.memories.objectFor(addr);
    case 'table':
      return agent.tables.objectFor(addr);
    case 'tag':
      return agent.tags.objectFor(addr);
  }
}

export function exportsObject(agent: Agent, { exports }: ModuleInst): Exports {
  const object = Object.fromEntries(exports.map(({ name, addr }) => [name, objectFor(agent, addr)]));
  return Object.freeze(Object.setPrototypeOf(object, null));
}
