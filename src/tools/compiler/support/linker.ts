/**
 * Linking compiled code to an instance and to the support library.
 *
 * @module
 */
import type { FuncInst, HostFunc, ModuleInst, WasmFunc } from '../../../execution/runtime.js';
import { hostEntry } from './calls.js';
import type { Entry } from './convention.js';
import type * as library from './library.js';

export type Support = typeof library;

/** The entry through which code of the module `caller` calls a function. */
export type EntryOf = (func: FuncInst, caller: ModuleInst) => Entry;

/** What the text of a routine becomes. */
export type Factory = (rt: Support, inst: ModuleInst, entryOf: EntryOf) => Entry;

/** Gives each function its entry when it is first wanted. */
export function linker(rt: Support, factoryOf: (func: WasmFunc) => Factory): EntryOf {
  const hosts = new WeakMap<ModuleInst, WeakMap<HostFunc, Entry>>();
  return function entryOf(func, caller) {
    // The store keeps this slot for its engine, and knows nothing of what is in it.
    if (func.module !== undefined) return (func.entry ??= factoryOf(func)(rt, func.module, entryOf)) as Entry;
    const entries = hosts.get(caller) ?? new WeakMap<HostFunc, Entry>();
    const entry = entries.get(func) ?? hostEntry(func, caller);
    hosts.set(caller, entries.set(func, entry));
    return entry;
  };
}
