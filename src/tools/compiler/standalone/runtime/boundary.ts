/**
 * How values, functions and failures pass between JavaScript and a standalone module. The conversions are
 * those of the JavaScript API.
 *
 * @module
 */
import { allocfunc, alloctag } from '../../../../execution/modules/allocation.js';
import type { HostResult } from '../../../../execution/outcomes.js';
import { emptyModuleInst, nullRef } from '../../../../execution/runtime.js';
import type { ExnInst, FuncInst, Ref, Val } from '../../../../execution/runtime.js';
import { addExn, expandAs } from '../../../../execution/state.js';
import type { TrapCode } from '../../../../execution/traps.js';
import { defineType } from '../../../../syntax/defined-types.js';
import type { DefType } from '../../../../syntax/defined-types.js';
import { isRefType, refNull } from '../../../../syntax/types.js';
import type { HeapType, RefType, ValType } from '../../../../syntax/types.js';
import { f32, f64, i32, i64 } from '../../../../syntax/values.js';
import { enter } from '../../support/calls.js';
import { inhabitants, subtypeTest } from '../../support/heap.js';
import type { EntryOf } from '../../support/linker.js';
import { isStackOverflow } from '../../support/unwinding.js';
import { behind, instanceOf, objectFor, pair, store } from './store.js';

export class RuntimeError extends Error {
  override readonly name = 'RuntimeError';
  readonly code: TrapCode;

  constructor(message: string, code: TrapCode) {
    super(message);
    this.code = code;
  }
}

export class Exception {
  constructor(tag: unknown, payload: readonly unknown[]) {
    const inst = behind('tag', tag);
    pair(this, addExn(store, inst, fromJsAll(payload, expandAs('func', inst.type).params)));
  }

  is(tag: unknown): boolean {
    return behind('exn', this).tag === behind('tag', tag);
  }

  getArg(tag: unknown, index: number): unknown {
    if (!this.is(tag)) throw new TypeError('the exception has another tag');
    const field = behind('exn', this).fields[index];
    if (field === undefined) throw new RangeError(`the exception has no argument ${index}`);
    return toJs(field);
  }
}

/** The tag of what JavaScript throws. Only `catch_all` can take it. */
const jsTag = alloctag(store, defineType({ kind: 'func', params: [refNull('extern')], results: [] }));

const nowhere = emptyModuleInst(store);
let entryOf: EntryOf;

/** Says how the functions of this file are linked, before any is called. */
export function linkWith(linker: EntryOf): void {
  entryOf = linker;
}

function thrownFor(exn: ExnInst): unknown {
  return exn.tag === jsTag ? toJs(exn.fields[0]!) : objectFor(exn, () => Object.create(Exception.prototype));
}

/** The values that a run returned. Any other outcome is thrown. */
export function valuesOf(result: HostResult): readonly Val[] {
  if (result.kind === 'returned') return result.values;
  if (result.kind === 'threw') throw thrownFor(result.exn);
  if (result.kind === 'trapped') throw new RuntimeError(result.message, result.code);
  if (result.kind === 'halted' || result.kind === 'suspended') throw result.value;
  throw new RangeError(result.message);
}

export const invoke = (func: FuncInst, args: readonly Val[]): readonly Val[] =>
  valuesOf(enter(() => entryOf(func, nowhere), func.type, args));

export function functionFor(func: FuncInst): object {
  const { params } = expandAs('func', func.type);
  return objectFor(func, () => (...args: unknown[]) => {
    const results = invoke(
      func,
      params.map((type, k) => fromJs(args[k], type)),
    ).map(toJs);
    return results.length > 1 ? results : results[0];
  });
}

/** A JavaScript function as a function of the store. A trap or a full stack below it is no exception. */
export function hostFunction(callable: (...args: unknown[]) => unknown, type: DefType): FuncInst {
  const { results } = expandAs('func', type);
  return allocfunc(store, type, (args) => {
    try {
      const value = callable(...args.map(toJs));
      // Whatever is not iterable is refused by the spread.
      const values = results.length > 1 ? [...(value as Iterable<unknown>)] : results.map(() => value);
      return { kind: 'returned', values: fromJsAll(values, results) };
    } catch (error) {
      if (error instanceof RuntimeError || isStackOverflow(error)) return { kind: 'halted', value: error };
      const known = instanceOf(error);
      return {
        kind: 'threw',
        exn: known?.kind === 'exn' ? known : addExn(store, jsTag, [fromJs(error, refNull('extern'))]),
      };
    }
  });
}

export function toJs(val: Val): unknown {
  switch (val.type) {
    case 'i32':
    case 'i64':
    case 'ref.host':
      return val.value;
    case 'f32':
    case 'f64':
      return +val.value;
    case 'ref.null':
      return null;
    case 'ref.i31':
      return (val.value << 1) >> 1;
    case 'ref.extern':
      return toJs(val.ref);
    case 'ref.func':
      return functionFor(val.addr);
    case 'ref.struct':
    case 'ref.array':
      return objectFor(val.addr, () => Object.freeze(Object.create(null)));
    case 'v128':
    case 'ref.exn':
      throw new TypeError(
        `a value of type ${val.type === 'v128' ? 'v128' : 'exnref'} cannot pass to JavaScript`,
      );
  }
}

/** Any JavaScript value but null, as an `anyref`. */
function internalise(value: unknown): Ref {
  const inst = instanceOf(value);
  if (inst?.kind === 'struct') return { type: 'ref.struct', addr: inst };
  if (inst?.kind === 'array') return { type: 'ref.array', addr: inst };
  const isI31 = typeof value === 'number' && Object.is((value << 1) >> 1, value);
  return isI31 ? { type: 'ref.i31', value: value & 0x7fffffff } : { type: 'ref.host', value };
}

export function hasHeapType(ref: Ref, heap: HeapType): boolean {
  if (typeof heap === 'string') return inhabitants[heap].includes(ref.type);
  return (
    typeof heap === 'object' &&
    heap.kind === 'def' &&
    'addr' in ref &&
    'type' in ref.addr &&
    subtypeTest(heap)(ref.addr.type)
  );
}

export function refFromJs(value: unknown, { nullable, heap }: RefType): Ref {
  if (heap === 'exn' || heap === 'noexn')
    throw new TypeError('a value of type exnref cannot come from JavaScript');
  if (value === null && nullable) return nullRef;
  const inst = instanceOf(value);
  const candidates: Ref[] = [internalise(value), { type: 'ref.extern', ref: internalise(value) }];
  if (inst?.kind === 'func') candidates.push({ type: 'ref.func', addr: inst });
  const ref = value === null ? undefined : candidates.find((each) => hasHeapType(each, heap));
  if (ref === undefined) throw new TypeError('the value does not have the reference type that is expected');
  return ref;
}

export function fromJs(value: unknown, type: ValType): Val {
  if (isRefType(type)) return refFromJs(value, type);
  if (type === 'v128' || type === 'bot')
    throw new TypeError('a value of type v128 cannot come from JavaScript');
  // These are the language's own coercions, which throw a TypeError for what they cannot take.
  return type === 'i64' ? i64(value as bigint) : { i32, f32, f64 }[type](+(value as number));
}

function fromJsAll(values: readonly unknown[], types: readonly ValType[]): Val[] {
  if (values.length !== types.length)
    throw new TypeError(`expected ${types.length} values, found ${values.length}`);
  return types.map((type, k) => fromJs(values[k], type));
}
