/**
 * Calls in both directions: exported functions, and host functions made of JavaScript's.
 *
 * @module
 */
import { hostHalt, hostThrow } from '../embedding/host.js';
import type { Failure, HostResult, Pause } from '../execution/outcomes.js';
import type { FuncInst, HostCode, Val } from '../execution/runtime.js';
import { addExn, expandAs } from '../execution/state.js';
import type { DefType } from '../syntax/defined-types.js';
import type { FuncType } from '../syntax/types.js';
import type { Agent } from './agent.js';
import { errorFor, isUncatchable } from './errors.js';
import { iterated } from './idl.js';
import type { ExportedFunction } from './interfaces.js';
import { crossing, isOpaque, referenceTypes, toJSValue, toReference, toWebAssemblyValue } from './values.js';

/** What JavaScript sees thrown when a run does not return. */
export function thrownFor(agent: Agent, outcome: Failure | Pause): unknown {
  switch (outcome.kind) {
    case 'threw':
      if (outcome.exn.tag === agent.jsTag) return toJSValue(agent, outcome.exn.fields[0]!);
      return agent.exceptions.objectFor(outcome.exn);
    case 'halted':
      return outcome.value;
    case 'out-of-fuel':
    case 'suspended':
      return new Error(`a run of the JavaScript API cannot be ${outcome.kind}`);
    default:
      return errorFor(outcome);
  }
}

/** A function with such a type can be made and handed around, but each call from or to JavaScript throws. */
const opaqueIn = ({ params, results }: FuncType) => [...params, ...results].find(isOpaque);

function newExportedFunction(agent: Agent, func: FuncInst): ExportedFunction {
  const type = expandAs('func', func.type);
  const opaque = opaqueIn(type);
  const call = (...given: unknown[]): unknown => {
    if (opaque !== undefined) crossing(opaque);
    const args = type.params.map((t, i) => toWebAssemblyValue(agent, given[i], t));
    const outcome = agent.surroundings.invoke(func, args);
    if (outcome.kind !== 'returned') throw thrownFor(agent, outcome);
    const { values } = outcome;
    if (values.length > 1) return values.map((val) => toJSValue(agent, val));
    return values[0] && toJSValue(agent, values[0]);
  };
  const index = func.module === undefined ? agent.hostIndices.get(func) : func.index;
  return Object.defineProperties(call, {
    length: { value: type.params.length },
    name: { value: String(index) },
  });
}

export const exportedFunction = (agent: Agent, func: FuncInst): ExportedFunction =>
  agent.functions.objectFor(func, () => newExportedFunction(agent, func));

function resultsOf(agent: Agent, returned: unknown, { results }: FuncType): Val[] {
  if (results.length <= 1) return results.map((t) => toWebAssemblyValue(agent, returned, t));
  const values = iterated('the result of an imported function with several results', returned, (v) => v);
  if (values.length !== results.length)
    throw new TypeError(
      `an imported function must give ${results.length} results, but gave ${values.length}`,
    );
  return results.map((t, i) => toWebAssemblyValue(agent, values[i], t));
}

/** What WebAssembly sees when JavaScript throws. */
function outcomeFor(agent: Agent, thrown: unknown): HostResult {
  const exn = agent.exceptions.addressIn(thrown);
  if (exn !== undefined) return hostThrow(exn);
  if (isUncatchable(thrown)) return hostHalt(thrown);
  return hostThrow(addExn(agent.store, agent.jsTag, [toReference(agent, thrown, referenceTypes.externref)]));
}

/** A function of the store that runs `code`, and that is imported at `index`. */
export function allocHost(agent: Agent, dt: DefType, index: number, code: HostCode): FuncInst {
  const func = agent.store.rules.$allocfunc(agent.store, dt, code);
  agent.hostIndices.set(func, index);
  return func;
}

export function hostFunction(agent: Agent, callable: CallableFunction, dt: DefType, index: number): FuncInst {
  const type = expandAs('func', dt);
  const opaque = opaqueIn(type);
  return allocHost(agent, dt, index, (args) => {
    try {
      if (opaque !== undefined) crossing(opaque);
      const given = args.map((val) => toJSValue(agent, val));
      return { kind: 'returned', values: resultsOf(agent, Reflect.apply(callable, undefined, given), type) };
    } catch (thrown) {
      return outcomeFor(agent, thrown);
    }
  });
}
