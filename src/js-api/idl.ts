/**
 * What Web IDL does before an algorithm of the API begins: it converts arguments, and shapes interfaces.
 *
 * @module
 */
import { describe } from '../embedding/shapes/combinators.js';

export const isObject = (v: unknown): v is object =>
  (typeof v === 'object' && v !== null) || typeof v === 'function';

export function refuse(what: string, expected: string, found: unknown): never {
  throw new TypeError(`${what} must be ${expected}, but is ${describe(found)}`);
}

/** A dictionary's members are read in alphabetical order, each once. */
export function dictionary(what: string, v: unknown): Readonly<Record<string, unknown>> {
  if (v === undefined || v === null) return Object.create(null);
  // Any property of an object can be read.
  return isObject(v) ? (v as Record<string, unknown>) : refuse(what, 'an object', v);
}

export const required = (what: string, v: unknown): unknown =>
  v === undefined ? refuse(what, 'given', v) : v;

export const optionalObject = (what: string, v: unknown): object | undefined =>
  v === undefined || isObject(v) ? v : refuse(what, 'an object', v);

/** ToString, which unlike `String` refuses a symbol. */
export const domString = (v: unknown): string => `${v}`;

export const usvString = (v: unknown): string => domString(v).replace(/\p{Surrogate}/gu, '\ufffd');

export function enumeration<const Name extends string>(
  what: string,
  names: readonly Name[],
  v: unknown,
): Name {
  const text = domString(v);
  return names.find((name) => name === text) ?? refuse(what, `one of ${names.join(', ')}`, text);
}

/** The items of anything that can be iterated. */
export function iterated<T>(what: string, v: unknown, item: (each: unknown) => T): T[] {
  const method: unknown =
    v === undefined || v === null ? undefined : Reflect.get(Object(v), Symbol.iterator, v);
  if (typeof method !== 'function') refuse(what, 'iterable', v);
  return Array.from({ [Symbol.iterator]: () => Reflect.apply(method, v, []) }, (each) => item(each));
}

export const sequence = <T>(what: string, v: unknown, item: (each: unknown) => T): T[] =>
  isObject(v) ? iterated(what, v, item) : refuse(what, 'a sequence', v);

/** ToNumber, which unlike `Number` refuses a bigint. The cast lets the operator take any value. */
export const toNumber = (v: unknown): number => +(v as number);

/** The low `N` bits of ToBigInt, which unlike `BigInt` refuses a number. The cast lets it be given any value. */
export const toBigInt = (v: unknown, N = Number.MAX_SAFE_INTEGER): bigint => BigInt.asIntN(N, v as bigint);

/** `[EnforceRange] unsigned long` */
export function unsignedLong(what: string, v: unknown): number {
  const n = Math.trunc(toNumber(v));
  return n >= 0 && n < 2 ** 32 ? n + 0 : refuse(what, 'a number from 0 to 4294967295', n);
}

/** Asks the getter, which also knows a buffer of another realm. */
function isBuffer(v: unknown): v is ArrayBufferLike {
  return [ArrayBuffer, globalThis.SharedArrayBuffer].some((kind) => {
    try {
      return Reflect.get(kind.prototype, 'byteLength', v) >= 0;
    } catch {
      return false;
    }
  });
}

/** Checks a `BufferSource`, and gives the way to copy the bytes that it holds by then. A detached one holds none. */
export function bufferSource(v: unknown): () => Uint8Array<ArrayBuffer> {
  if (!ArrayBuffer.isView(v) && !isBuffer(v)) refuse('bytes', 'an ArrayBuffer or a view of one', v);
  return () => {
    const buffer = ArrayBuffer.isView(v) ? v.buffer : v;
    if (buffer.byteLength === 0) return new Uint8Array();
    const view = ArrayBuffer.isView(v)
      ? new Uint8Array(buffer, v.byteOffset, v.byteLength)
      : new Uint8Array(v);
    return new Uint8Array(view);
  };
}

export function requireArguments(what: string, given: number, needed: number): void {
  if (given < needed) throw new TypeError(`${what} needs ${needed} argument${needed > 1 ? 's' : ''}`);
}

/** Gives a class what an interface has and a class lacks: its tag, and members that are enumerable. */
export function asInterface<Class extends { readonly prototype: object }>(name: string, made: Class): Class {
  const builtIn = [
    [made, ['length', 'name', 'prototype']],
    [made.prototype, ['constructor']],
  ] as const;
  for (const [holder, own] of builtIn)
    for (const key of Object.getOwnPropertyNames(holder))
      if (!own.some((each) => each === key)) Object.defineProperty(holder, key, { enumerable: true });
  Object.defineProperty(made.prototype, Symbol.toStringTag, {
    value: `WebAssembly.${name}`,
    configurable: true,
  });
  return Object.defineProperty(made, 'name', { value: name });
}
