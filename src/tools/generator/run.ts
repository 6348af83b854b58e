/**
 * Runs a program in a store of its own, and reports what can be seen of it.
 *
 * @module
 */
import { funcAlloc, funcInvoke } from '../../embedding/functions.js';
import { findExport } from '../../embedding/instances.js';
import { Linker } from '../../embedding/linker.js';
import type { RunOutcome } from '../../embedding/resumable.js';
import { adopt } from '../../embedding/sealing.js';
import { storeInit, storeSettingKeys } from '../../embedding/store.js';
import { typeOfModule } from '../../embedding/validity.js';
import { externRef } from '../../embedding/values.js';
import type { RuleBook } from '../../execution/book.js';
import { UnlinkableError } from '../../execution/errors.js';
import type { Instantiated, Returned } from '../../execution/outcomes.js';
import { nullRef } from '../../execution/runtime.js';
import type { MemInst, ModuleInst, Val } from '../../execution/runtime.js';
import type { Store, StoreSettings } from '../../execution/store.js';
import { expandFunc } from '../../syntax/defined-types.js';
import type { Module } from '../../syntax/modules.js';
import { optionsCheck } from '../../syntax/options.js';
import { pagesOf } from '../../syntax/mem-fields.js';
import type { ModuleType } from '../../syntax/types.js';
import { InvalidError } from '../../validation/errors.js';
import { see, seeRef } from './observations.js';
import type { Ending, ExportedState, Observation } from './observations.js';
import { hostName } from './program.js';
import type { Argument, Call, NamedModule, Program } from './program.js';

export interface RunSettings extends StoreSettings {
  /** Steps for each instantiation and call. By default 100,000, or no bound under another `engine`. */
  readonly fuel?: number;
}

const checkSettings = optionsCheck<RunSettings>({ ...storeSettingKeys, fuel: true });

/** Far above what a generated program needs, and low enough that a changed one soon gives up. */
const caps = { memoryPages: 256, tableSize: 10_000, arrayLength: 10_000, callDepth: 500 };

export function valueOf(argument: Argument): Val {
  if (argument.type === 'null') return nullRef;
  return argument.type === 'extern' ? externRef(argument.id) : argument;
}

function endingOf(outcome: RunOutcome<Returned | Instantiated>): Ending {
  // prettier-ignore
  switch (outcome.kind) {
    case 'returned': return { kind: 'returned', values: outcome.values.map(see) };
    case 'threw': return { kind: 'threw', values: outcome.exn.fields.map(see) };
    case 'trapped': return { kind: 'trapped', code: outcome.code, message: outcome.message };
    case 'deadlocked': return { kind: 'out-of-fuel' }; // No amount would end it.
    case 'exhausted': case 'stuck': return { kind: outcome.kind, message: outcome.message };
    case 'instantiated': case 'out-of-fuel': return { kind: outcome.kind };
    case 'halted': case 'suspended': return { kind: 'stuck', message: `${outcome.kind}, though no host function asked` };
  }
}

function wordsOf({ bytes }: MemInst): [number, number][] {
  const all = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
  const words: [number, number][] = [];
  for (let i = 0; i < all.length; i++) if (all[i] !== 0) words.push([4 * i, all[i]!]);
  return words;
}

function stateOf(module: string, { exports }: ModuleInst): ExportedState[] {
  return exports.flatMap(({ name, addr }): ExportedState | [] => {
    if (addr.kind === 'global') return { of: 'global', module, name, value: see(addr.value) };
    if (addr.kind === 'table') return { of: 'table', module, name, elements: addr.refs.map(seeRef) };
    if (addr.kind !== 'mem') return [];
    return { of: 'memory', module, name, pages: pagesOf(addr), words: wordsOf(addr) };
  });
}

/** The type of a module under a book; nothing if it is invalid. */
export function typeIfValid(module: Module, rules: RuleBook): ModuleType | undefined {
  try {
    return typeOfModule(adopt(module), rules);
  } catch (error) {
    if (error instanceof InvalidError) return undefined;
    throw error;
  }
}

/** A program's store, and the instances in it so far. */
class Session {
  readonly instances = new Map<string, ModuleInst>();
  readonly #store: Store;
  readonly #linker: Linker;
  readonly #options: { readonly fuel?: number };

  constructor({ hosts }: Program, { fuel, ...settings }: RunSettings) {
    this.#store = storeInit({ ...settings, caps: { ...caps, ...settings.caps } });
    this.#linker = new Linker(this.#store);
    this.#options = { fuel: fuel ?? (settings.engine ? Infinity : 100_000) };
    for (const { name, params, results, returns } of hosts) {
      const host = (args: Val[]): Val[] =>
        returns.map((r) => (r.type === 'param' ? args[r.index]! : valueOf(r)));
      this.#linker.define(hostName, name, funcAlloc(this.#store, { params, results }, host));
    }
  }

  instantiate({ name, module }: NamedModule): Ending {
    try {
      typeOfModule(adopt(module), this.#store.rules, this.#store.observer?.leave && this.#store.observer);
      const outcome = this.#linker.instantiate(module, this.#options);
      if (outcome.kind === 'instantiated') {
        this.instances.set(name, outcome.instance);
        this.#linker.defineInstance(name, outcome.instance);
      }
      return endingOf(outcome);
    } catch (error) {
      if (error instanceof InvalidError) return { kind: 'invalid', rule: error.rule, message: error.message };
      if (error instanceof UnlinkableError) return { kind: 'unlinkable', message: error.message };
      throw error;
    }
  }

  call({ module, name, args }: Call): Ending {
    const [store, instance, vals] = [this.#store, this.instances.get(module), args.map(valueOf)];
    const func = instance && findExport(instance, name);
    const params = func?.kind === 'func' ? expandFunc(func.type)?.params : undefined;
    const fits =
      params?.length === vals.length && params.every((t, i) => store.rules.Val_ok(store, vals[i]!, t));
    return func?.kind === 'func' && fits
      ? endingOf(funcInvoke(store, func, vals, this.#options))
      : { kind: 'skipped' };
  }
}

/**
 * Yields an observation for each module, then for each call, then for each exported global, table and
 * memory, and does no more than it is asked for. An observer with `leave` hears validation too.
 */
export function* observeProgram(program: Program, settings: RunSettings = {}): Generator<Observation, void> {
  const session = new Session(program, settings);
  for (const each of program.modules)
    yield { of: 'module', module: each.name, ending: session.instantiate(each) };
  for (const call of program.calls) yield { of: 'call', ...call, ending: session.call(call) };
  for (const [name, instance] of session.instances) yield* stateOf(name, instance);
}

/** An observation of each module, each call, and each exported global, table and memory. The program's modules must not be changed afterwards. */
export const runProgram = (program: Program, settings?: RunSettings): Observation[] => [
  ...observeProgram(program, checkSettings('runProgram', settings)),
];
