/**
 * Reading the imports, instantiating, and `WebAssembly.Instance`.
 *
 * @module
 */
import { globalAlloc } from '../embedding/globals.js';
import { moduleInstantiate } from '../embedding/instances.js';
import { describe } from '../embedding/shapes/combinators.js';
import { externRef } from '../embedding/values.js';
import { UnlinkableError } from '../execution/errors.js';
import type { ExternAddr, GlobalInst, ModuleInst } from '../execution/runtime.js';
import { showValType } from '../syntax/show.js';
import { isDefType, isRefType } from '../syntax/types.js';
import type { ExternType, ValType } from '../syntax/types.js';
import type { Agent } from './agent.js';
import { LinkError } from './errors.js';
import { allocHost, exportedFunction, hostFunction, thrownFor } from './functions.js';
import { asInterface, isObject, optionalObject, refuse } from './idl.js';
import type { Exports, Namespace } from './interfaces.js';
import { checkRunTimeLimits } from './limits.js';
import { nameOf, stringConstantType } from './modules.js';
import type { Compiled } from './modules.js';
import { isOpaque, toWebAssemblyValue } from './values.js';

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

export function readImports(
  agent: Agent,
  { imports }: Compiled,
  importObject: object | undefined,
): ExternAddr[] {
  let funcs = 0;
  return imports.map((each) => {
    const { supply, type } = each;
    const funcIdx = type.kind === 'func' ? funcs++ : funcs;
    if (importObject === undefined)
      refuse('the imports of a module that has some', 'an object', importObject);
    if (supply?.kind === 'string') return globalAlloc(agent.store, stringConstantType, externRef(each.name));
    if (supply?.kind === 'builtin') return allocHost(agent, supply.type, funcIdx, supply.builtin.code);
    const o: unknown = Reflect.get(importObject, each.module);
    if (!isObject(o)) refuse(`the module of ${nameOf(each)}`, 'an object', o);
    const v: unknown = Reflect.get(o, each.name);
    const extern = externFor(agent, v, type, funcIdx);
    if (typeof extern !== 'string') return extern;
    throw new LinkError(`${nameOf(each)} must be ${extern}, but is ${describe(v)}`);
  });
}

function instantiateCore(agent: Agent, { module }: Compiled, imports: readonly ExternAddr[]): ModuleInst {
  checkRunTimeLimits(module);
  let outcome: ReturnType<typeof moduleInstantiate>;
  try {
    outcome = moduleInstantiate(agent.store, module, imports);
  } catch (thrown) {
    throw thrown instanceof UnlinkableError ? new LinkError(thrown.message) : thrown;
  }
  if (outcome.kind !== 'instantiated') throw thrownFor(agent, outcome);
  return outcome.instance;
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

/** Instantiates a module, and gives its exports object. */
export function instantiate(agent: Agent, compiled: Compiled, imports: readonly ExternAddr[]): Exports {
  const { exports } = instantiateCore(agent, compiled, imports);
  const object = Object.fromEntries(exports.map(({ name, addr }) => [name, objectFor(agent, addr)]));
  return Object.freeze(Object.setPrototypeOf(object, null));
}

export function instanceInterface(agent: Agent): Namespace['Instance'] {
  const { modules, instances } = agent;

  class Instance {
    constructor(module: unknown, importObject: unknown = undefined) {
      const compiled = modules.require(module, 'the module');
      const imports = readImports(agent, compiled, optionalObject('the imports', importObject));
      instances.initialize(this, instantiate(agent, compiled, imports));
    }

    get exports(): Exports {
      return instances.require(this);
    }
  }
  instances.prototype = Instance.prototype;
  return asInterface('Instance', Instance);
}
