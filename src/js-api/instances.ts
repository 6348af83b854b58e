/**
 * Instantiating, and `WebAssembly.Instance`.
 *
 * @module
 */
import { moduleInstantiate } from '../embedding/instances.js';
import { UnlinkableError } from '../execution/errors.js';
import type { ExternAddr, ModuleInst } from '../execution/runtime.js';
import type { Agent } from './agent.js';
import { LinkError } from './errors.js';
import { thrownFor } from './functions.js';
import { asInterface, optionalObject } from './idl.js';
import type { Exports, Namespace } from './interfaces.js';
import { checkRunTimeLimits } from './limits.js';
import { exportsObject, readImports } from './linking.js';
import type { Compiled } from './modules.js';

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

/** Instantiates a module, and gives its exports object. */
export const instantiate = (agent: Agent, compiled: Compiled, imports: readonly ExternAddr[]): Exports =>
  exportsObject(agent, instantiateCore(agent, compiled, imports));

export function instanceInterface(agent: Agent): Namespace['Instance'] {
  const { modules, instances } = agent;

  class Instance {
    constructor(module: unknown, importObject: unknown = undefined) {
      const compiled = modules.require(module, 'the module');
      const imports = readImports(agent, compiled.imports, optionalObject('the imports', importObject));
      instances.initialize(this, instantiate(agent, compiled, imports));
    }

    get exports(): Exports {
      return instances.require(this);
    }
  }
  instances.prototype = Instance.prototype;
  return asInterface('Instance', Instance);
}
