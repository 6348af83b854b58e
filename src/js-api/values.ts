/**
 * Values on their way between JavaScript and WebAssembly.
 *
 * @module
 */
import { describe } from '../embedding/shapes/combinators.js';
import { UsageError } from '../execution/errors.js';
import { nullRef } from '../execution/runtime.js';
import type { Ref, Val } from '../execution/runtime.js';
import { LimitError } from '../syntax/errors.js';
import { showValType } from '../syntax/show.js';
import { isRefType, refNull } from '../syntax/types.js';
import type { RefType, ValType } from '../syntax/types.js';
import type { Agent } from './agent.js';
import { exportedFunction } from './functions.js';
import { enumeration, toBigInt, toNumber } from './idl.js';

const valueTypes = ['i32', 'i64', 'f32', 'f64', 'v128', 'externref', 'anyfunc'] as const;

export const referenceTypes = { externref: refNull('extern'), anyfunc: refNull('func') } as const;

export function toValueType(what: string, v: unknown): ValType {
  const name = enumeration(what, valueTypes, v);
  return name === 'externref' || name === 'anyfunc' ? referenceTypes[name] : name;
}

/** Vectors and exception references have no form in JavaScript. */
export const isOpaque = (t: ValType): boolean =>
  t === 'v128' || (isRefType(t) && (t.heap === 'exn' || t.heap === 'noexn'));

/** Gives `t` back, unless its values cannot cross. */
export function crossing<T extends ValType>(t: T): T {
  if (isOpaque(t)) throw new TypeError(`a value of type ${showValType(t)} cannot pass to or from JavaScript`);
  return t;
}

function refuseChange(): never {
  throw new TypeError('a WebAssembly struct or array is opaque to JavaScript');
}

/** The target has no prototype and no properties, which settles the other internal methods. */
const opaque: ProxyHandler<object> = {
  setPrototypeOf: () => false,
  preventExtensions: () => false,
  defineProperty: () => false,
  set: refuseChange,
  deleteProperty: refuseChange,
};
const nothing: object = Object.freeze(Object.create(null));

export function toJSValue(agent: Agent, w: Val): unknown {
  switch (w.type) {
    case 'i32':
    case 'i64':
    case 'ref.host':
      return w.value;
    case 'f32':
    case 'f64':
      return +w.value;
    case 'ref.null':
      return null;
    case 'ref.i31':
      return (w.value << 1) >> 1;
    case 'ref.struct':
    case 'ref.array':
      return agent.gcObjects.objectFor(w.addr, () => new Proxy(nothing, opaque));
    case 'ref.func':
      return exportedFunction(agent, w.addr);
    case 'ref.extern':
      return toJSValue(agent, w.ref);
    case 'v128':
    case 'ref.exn':
      throw new TypeError(`a ${w.type} cannot pass to JavaScript`);
  }
}

/** A value other than null, as an `anyref`. −0 is no i31, or it would come back as 0. */
function internal(agent: Agent, v: unknown): Ref {
  if (typeof v === 'number' && Object.is(v, (v << 1) >> 1)) return { type: 'ref.i31', value: v & 0x7fffffff };
  const addr = agent.gcObjects.addressIn(v);
  if (addr === undefined) return { type: 'ref.host', value: v };
  return addr.kind === 'struct' ? { type: 'ref.struct', addr } : { type: 'ref.array', addr };
}

function reference(agent: Agent, v: unknown, rt: RefType): Ref {
  const { context: C } = agent.store;
  if (v === null) return nullRef;
  if (rt.heap === 'extern' || rt.heap === 'noextern') return { type: 'ref.extern', ref: internal(agent, v) };
  const addr = agent.functions.addressIn(v);
  if (addr !== undefined && C.rules.Valtype_sub(C, rt, referenceTypes.anyfunc))
    return { type: 'ref.func', addr };
  return internal(agent, v);
}

export function toReference(agent: Agent, v: unknown, rt: RefType): Ref {
  const ref = reference(agent, v, rt);
  if (agent.store.rules.Val_ok(agent.store, ref, rt)) return ref;
  throw new TypeError(`expected a value of type ${showValType(rt)}, but found ${describe(v)}`);
}

export function toWebAssemblyValue(agent: Agent, v: unknown, t: ValType): Val {
  if (t === 'i32') return { type: t, value: toNumber(v) | 0 };
  if (t === 'i64') return { type: t, value: toBigInt(v, 64) };
  if (t === 'f32') return { type: t, value: Math.fround(toNumber(v)) };
  if (t === 'f64') return { type: t, value: toNumber(v) };
  if (isRefType(t)) return toReference(agent, v, t);
  throw new TypeError(`a value of type ${t} cannot come from JavaScript`);
}

/** For a value that was left out: `undefined` as an `externref`, and otherwise zero or null. */
export function defaultValue(agent: Agent, t: ValType): Val {
  if (isRefType(t) && t.nullable && t.heap === 'extern') return toReference(agent, undefined, t);
  const val = agent.store.rules.$default_(t);
  if (val === undefined)
    throw new TypeError(`type ${showValType(t)} has no default, so a value must be given`);
  return val;
}

/** Where an entry point of the embedding answers `error`, the API throws a `RangeError`. */
export function inRange<T>(operation: () => T): T {
  try {
    return operation();
  } catch (thrown) {
    throw thrown instanceof UsageError || thrown instanceof LimitError
      ? new RangeError(thrown.message)
      : thrown;
  }
}
