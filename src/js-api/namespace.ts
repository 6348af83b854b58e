/**
 * The `WebAssembly` namespace over one store.
 *
 * @module
 */
import { Run } from '../execution/machine/run.js';
import type { Outcome } from '../execution/outcomes.js';
import type { FuncInst, Val } from '../execution/runtime.js';
import type { Store } from '../execution/store.js';
import { Agent } from './agent.js';
import type { AddedMemories } from './agent.js';
import type { AllocatePages } from './buffers.js';
import { CompileError, LinkError, RuntimeError } from './errors.js';
import { externalInterfaces } from './externals.js';
import { bufferSource, optionalObject } from './idl.js';
import { instanceInterface, instantiate } from './instances.js';
import type { Instance, InstantiatedSource, Module, Namespace, Tag } from './interfaces.js';
import { readImports } from './linking.js';
import { compile, compileOptions, moduleInterface } from './modules.js';
import type { Compiled, Options } from './modules.js';
import { bytesOfResponse } from './responses.js';
import { nextTask } from './tasks.js';

type Bytes = Uint8Array<ArrayBuffer>;

function operations(agent: Agent) {
  async function compileLater(bytes: Bytes, options: Options): Promise<Compiled> {
    await nextTask();
    return compile(agent, bytes, options);
  }

  /** The imports are read at once, and the module is instantiated in a task of its own. */
  async function instantiateLater(compiled: Compiled, importObject: object | undefined): Promise<Instance> {
    const imports = readImports(agent, compiled.imports, importObject);
    await nextTask();
    return agent.instances.objectFor(instantiate(agent, compiled, imports));
  }

  const instantiateSource = async (compiled: Compiled, imports?: object): Promise<InstantiatedSource> => ({
    instance: await instantiateLater(compiled, imports),
    module: agent.modules.objectFor(compiled),
  });

  // Each is an asynchronous function, so a wrong argument rejects its promise, as Web IDL has it.
  return {
    validate(bytes: unknown, options: unknown = undefined): boolean {
      const [copy, read] = [bufferSource(bytes), compileOptions(options)];
      try {
        compile(agent, copy(), read);
        return true;
      } catch (thrown) {
        if (thrown instanceof CompileError) return false;
        throw thrown;
      }
    },

    async compile(bytes: unknown, options: unknown = undefined): Promise<Module> {
      const [copy, read] = [bufferSource(bytes), compileOptions(options)];
      return agent.modules.objectFor(await compileLater(copy(), read));
    },

    async instantiate(source: unknown, importObject: unknown = undefined, options: unknown = undefined) {
      const compiled = agent.modules.addressIn(source);
      if (compiled !== undefined)
        return instantiateLater(compiled, optionalObject('the imports', importObject));
      const copy = bufferSource(source);
      const [imports, read] = [optionalObject('the imports', importObject), compileOptions(options)];
      return instantiateSource(await compileLater(copy(), read), imports);
    },

    async compileStreaming(source: unknown, options: unknown = undefined): Promise<Module> {
      const read = compileOptions(options);
      return agent.modules.objectFor(await compileLater(await bytesOfResponse(source), read));
    },

    async instantiateStreaming(
      source: unknown,
      importObject: unknown = undefined,
      options: unknown = undefined,
    ) {
      const [imports, read] = [optionalObject('the imports', importObject), compileOptions(options)];
      return instantiateSource(await compileLater(await bytesOfResponse(source), read), imports);
    },

    get JSTag(): Tag {
      return agent.tags.objectFor(agent.jsTag);
    },
  };
}

/** A namespace with interfaces of its own: what one namespace makes, another does not take. */
export function createNamespace(
  store: Store,
  allocatePages?: AllocatePages,
  addedMemories?: AddedMemories,
): Namespace {
  // An engine needs no machine around it.
  const invoke = (func: FuncInst, args: Val[]): Outcome =>
    store.engine !== undefined && func.module !== undefined
      ? store.engine.call(func, args)
      : new Run(store, store.rules.$invoke(store, func, args)).resume();
  const agent = new Agent({ store, invoke, allocatePages, addedMemories, lenient: false });
  const classes = {
    Module: moduleInterface(agent),
    Instance: instanceInterface(agent),
    ...externalInterfaces(agent),
    CompileError,
    LinkError,
    RuntimeError,
  };
  const namespace = operations(agent);
  // An operation is a plain function, also where it is written as an asynchronous one.
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(namespace)))
    if (typeof value === 'function') Object.setPrototypeOf(value, Function.prototype);
  for (const [name, value] of Object.entries(classes))
    Object.defineProperty(namespace, name, { value, writable: true, configurable: true });
  Object.defineProperty(namespace, Symbol.toStringTag, { value: 'WebAssembly', configurable: true });
  // The classes have just been defined on it, and `instantiate` answers by its overload.
  return namespace as Namespace;
}
