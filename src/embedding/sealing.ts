/**
 * Keeps a module from changing behind the back of what has validated it or runs it.
 *
 * What the library reads or builds is *sealed*: frozen throughout, so its identity stands for its contents.
 * Any other object is copied, and on later uses compared with its copy. Bytes and maps cannot be frozen, so
 * what runs is a private twin with its own.
 *
 * @module
 */
import { MalformedError } from '../syntax/errors.js';
import type { Module } from '../syntax/modules.js';
import { Misshapen } from './shapes/combinators.js';
import { sealedExprs } from './shapes/instructions.js';
import * as shapes from './shapes/modules.js';

const sealed = new WeakSet<Module>();
const latestCopies = new WeakMap<Module, Module>();
const twins = new WeakMap<Module, Module>();

/** Freezes a module that a reader has just made, and that nobody else holds. */
export function seal(module: Module): Module {
  const pending: object[] = [module];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (ArrayBuffer.isView(part) || part instanceof Map) continue;
    for (const inner of Array.isArray(part) ? part : Object.values(part))
      if (typeof inner === 'object' && inner !== null) pending.push(inner);
    Object.freeze(part);
  }
  for (const { body } of module.funcs) sealedExprs.add(body);
  sealed.add(module);
  return module;
}

/** For a tool that made a module and will not change it: takes it as it is, with no walk and no copy. */
export function adopt(module: Module): Module {
  sealed.add(module);
  twins.set(module, module);
  return module;
}

/** Whether `given` still has the contents of `copy`. It ends because the copy is finite. */
function isUnchanged(given: unknown, copy: unknown): boolean {
  const pending: [unknown, unknown][] = [[given, copy]];
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [a, b] = pair;
    if (Object.is(a, b)) continue;
    if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
    if (b instanceof Uint8Array) {
      if (!(a instanceof Uint8Array && a.length === b.length && b.every((byte, i) => byte === a[i])))
        return false;
    } else if (b instanceof Map) {
      if (!(a instanceof Map)) return false;
      pending.push([[...a], [...b]]);
    } else {
      const keys = Object.keys(b);
      if (Array.isArray(a) !== Array.isArray(b) || Object.keys(a).length !== keys.length) return false;
      for (const key of keys) pending.push([Reflect.get(a, key), Reflect.get(b, key)]);
    }
  }
  return true;
}

/** The module itself if it is sealed, and otherwise a sealed copy of what it holds at this moment. */
export function sealedCopy(module: Module): Module {
  if (sealed.has(module)) return module;
  const latest = latestCopies.get(module);
  if (latest !== undefined && isUnchanged(module, latest)) return latest;
  try {
    const copy = shapes.module(module);
    sealed.add(copy);
    latestCopies.set(module, copy);
    return copy;
  } catch (thrown) {
    if (!(thrown instanceof Misshapen)) throw thrown;
    throw new MalformedError(`malformed module${thrown.path}: ${thrown.problem}`, { start: 0, end: 0 });
  }
}

/** What is validated and run for a module. Nothing of it that can change is within the caller's reach. */
export function privateTwin(given: Module): Module {
  const module = sealedCopy(given);
  let twin = twins.get(module);
  if (twin === undefined) {
    const datas = module.datas.map(({ bytes, mode }) => ({ bytes: bytes.slice(), mode }));
    twins.set(module, (twin = { ...module, datas, names: structuredClone(module.names) }));
  }
  return twin;
}
