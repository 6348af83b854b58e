/**
 * Does the steps of a trial on vdash, with other modules than the trial was made from.
 *
 * @module
 */
import { funcAlloc, funcInvoke } from '../../../embedding/functions.js';
import { findExport } from '../../../embedding/instances.js';
import { Linker } from '../../../embedding/linker.js';
import type { RunOutcome } from '../../../embedding/resumable.js';
import { storeInit } from '../../../embedding/store.js';
import type { RuleBook } from '../../../execution/book.js';
import { UnlinkableError, UsageError } from '../../../execution/errors.js';
import type { Instantiated, Returned } from '../../../execution/outcomes.js';
import type { ModuleInst, Val } from '../../../execution/runtime.js';
import type { Store } from '../../../execution/store.js';
import { hostName } from '../../generator/program.js';
import type { HostFunction } from '../../generator/program.js';
import { valueOf } from '../../generator/run.js';
import { fuelFor } from '../expect.js';
import type { ModuleStep, Step } from '../trial.js';
import { Breakdown } from './conversation.js';
import { see } from './results.js';
import type { Seen, StepResult } from './results.js';
import { bufferOf } from './target.js';

/** Far above all that the trial itself was allowed, since a correct tool may make code slower or deeper. */
const caps = { memoryPages: 4096, tableSize: 2_000_000, arrayLength: 2_000_000, callDepth: 10_000 };
const slack = 20;

type Result = StepResult<Seen> | Breakdown;

function resultOf(outcome: RunOutcome<Returned | Instantiated>, fuel: number): Result {
  // prettier-ignore
  switch (outcome.kind) {
    case 'returned': return { end: 'returned', values: outcome.values.map(see) };
    case 'instantiated': case 'threw': return { end: outcome.kind };
    case 'trapped': return { end: 'trapped', message: `its output traps: ${outcome.message}` };
    case 'exhausted': return { end: 'exhausted', message: outcome.message };
    case 'out-of-fuel': return new Breakdown('hang', `its output is still running after ${fuel} steps`);
    default: throw new Error(`a valid module's run ended as ${outcome.kind}`);
  }
}

export class Rerun {
  readonly #store: Store;
  readonly #linker: Linker;
  readonly #instances = new Map<string, ModuleInst>();

  constructor(hosts: readonly HostFunction[], rules: RuleBook) {
    this.#store = storeInit({ caps, rules });
    this.#linker = new Linker(this.#store);
    for (const { name, params, results, returns } of hosts) {
      const host = (args: Val[]): Val[] =>
        returns.map((r) => (r.type === 'param' ? args[r.index]! : valueOf(r)));
      this.#linker.define(hostName, name, funcAlloc(this.#store, { params, results }, host));
    }
  }

  #instantiate({ name, module }: ModuleStep): Result {
    const fuel = slack * fuelFor(module);
    const outcome = this.#linker.instantiate(module, { fuel });
    if (outcome.kind === 'instantiated') {
      this.#instances.set(name, outcome.instance);
      this.#linker.defineInstance(name, outcome.instance);
    }
    return resultOf(outcome, fuel);
  }

  #use(step: Exclude<Step, ModuleStep>): Result {
    const { module, name } = step.kind === 'call' ? step.call : step;
    const instance = this.#instances.get(module);
    const inst = instance && findExport(instance, name);
    if (step.kind === 'call' && inst?.kind === 'func') {
      const fuel = slack * fuelFor(step.call);
      return resultOf(funcInvoke(this.#store, inst, step.call.args.map(valueOf), { fuel }), fuel);
    }
    if (step.kind === 'global' && inst?.kind === 'global') return { end: 'read', values: [see(inst.value)] };
    if (step.kind === 'table' && inst?.kind === 'table')
      return { end: 'read', size: inst.refs.length, values: inst.refs.map(see) };
    if (step.kind === 'memory' && inst?.kind === 'mem')
      return { end: 'read', size: inst.bytes.length, stretches: [[0, bufferOf(inst.bytes)]] };
    return {
      end: 'error',
      message: `its output exports no ${step.kind === 'call' ? 'function' : step.kind} called ${JSON.stringify(name)}`,
    };
  }

  step(step: Step): Result {
    try {
      return step.kind === 'module' ? this.#instantiate(step) : this.#use(step);
    } catch (error) {
      if (error instanceof UnlinkableError)
        return { end: 'unlinkable', message: `its output does not link: ${error.message}` };
      if (error instanceof UsageError)
        return { end: 'error', message: `its output has another type: ${error.message}` };
      throw error;
    }
  }
}
