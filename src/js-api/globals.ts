/**
 * `WebAssembly.Global`.
 *
 * @module
 */
import { globalAlloc, globalWrite } from '../embedding/globals.js';
import type { Agent } from './agent.js';
import { asInterface, dictionary, required } from './idl.js';
import type { Namespace } from './interfaces.js';
import { crossing, defaultValue, toJSValue, toValueType, toWebAssemblyValue } from './values.js';

export function globalInterface(agent: Agent): Namespace['Global'] {
  const { store, globals } = agent;

  function getGlobalValue(object: unknown): unknown {
    const global = globals.require(object);
    crossing(global.type.type);
    return toJSValue(agent, global.value);
  }

  class Global {
    constructor(descriptor: unknown, v: unknown = undefined) {
      const members = dictionary('the descriptor', descriptor);
      const mutable = Boolean(members['mutable']);
      const type = crossing(toValueType('value', required('value', members['value'])));
      const val = v === undefined ? defaultValue(agent, type) : toWebAssemblyValue(agent, v, type);
      globals.initialize(this, globalAlloc(store, { mutable, type }, val));
    }

    valueOf(): unknown {
      return getGlobalValue(this);
    }

    get value(): unknown {
      return getGlobalValue(this);
    }

    set value(v: unknown) {
      const global = globals.require(this);
      const type = crossing(global.type.type);
      if (!global.type.mutable) throw new TypeError('immutable global: it cannot be written');
      globalWrite(store, global, toWebAssemblyValue(agent, v, type));
    }
  }
  globals.prototype = Global.prototype;
  return asInterface('Global', Global);
}
