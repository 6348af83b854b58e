/**
 * The `WebAssembly` namespace over one store.
 *
 * @module
 */
import type { Store } from '../execution/store.js';
import { Agent } from './agent.js';
import { CompileError, LinkError, RuntimeError } from './errors.js';
import { exceptionInterface, tagInterface } from './exceptions.js';
import { globalInterface } from './globals.js';
import { bufferSource, optionalObject } from './idl.js';
import { instanceInterface, instantiate, readImports } from './instances.js';
import type { Instance, InstantiatedSource, Module, Namespace, Tag } from './interfaces.js';
import { memoryInterface } from './memories.js';
import { compile, compileOptions, moduleInterface } from './modules.js';
import type { Compiled, Options } from './modules.js';
import { bytesOfResponse } from './responses.js';
import { tableInterface } from './tables.js';

type Bytes = Uint8Array<ArrayBuffer>;

function operations(agent: Agent) {
  const compileLater = async (bytes: Bytes | Promise<Bytes>, options: Options): Promise<Compiled> =>
    compile(agent, await bytes, options);

  /** The imports are read at once, and the module is instantiated after the caller has gone on. */
  async function instantiateLater(compiled: Compiled, importObject: object | undefined): Promise<Instance> {
    const imports = await readImports(agent, compiled, importObject);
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
      return agent.modules.objectFor(await compileLater(bytesOfResponse(source), read));
    },

    async instantiateStreaming(
      source: unknown,
      importObject: unknown = undefined,
      options: unknown = undefined,
    ) {
      const [imports, read] = [optionalObject('the imports', importObject), compileOptions(options)];
      return instantiateSource(await compileLater(bytesOfResponse(source), read), imports);
    },

    get JSTag(): Tag {
      return agent.tags.objectFor(agent.jsTag);
    },
  };
}

/** A namespace with interfaces of its own: what one namespace makes, another does not take. */
export function createNamespace(store: Store): Namespace {
  const agent = new Agent(store);
  const classes = {
    Module: moduleInterface(agent),
    Instance: instanceInterface(agent),
    Memory: memoryInterface(agent),
    Table: tableInterface(agent),
    Global: globalInterface(agent),
    Tag: tagInterface(agent),
    Exception: exceptionInterface(agent),
    CompileError,
    LinkError,
    RuntimeError,
  };
  const namespace = operations(agent);
  for (const [name, value] of Object.entries(classes))
    Object.defineProperty(namespace, name, { value, writable: true, configurable: true });
  Object.defineProperty(namespace, Symbol.toStringTag, { value: 'WebAssembly', configurable: true });
  // The classes have just been defined on it, and `instantiate` answers by its overload.
  return namespace as Namespace;
}
