/**
 * What a standalone file keeps of its module as data: everything but the code. It is written as one JSON
 * string, so the module's names are text in the file as they are in the module.
 *
 * @module
 */
import { emptyModule } from '../../../syntax/modules.js';
import type { Module } from '../../../syntax/modules.js';
import { fromBase64, toBase64 } from '../../io/base64.js';

/** A string literal of printable ASCII that is also safe inside an HTML script element. */
export const quote = (text: string): string =>
  JSON.stringify(text).replace(/[^ -;=-~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The only bigints of an outline are its limits, and the only bytes are those of its data segments. */
export function writeOutline({ customs: _customs, names: _names, funcs, ...fields }: Module): string {
  return JSON.stringify(
    { ...fields, funcs: funcs.map(({ type }) => ({ type })) },
    function (this: Record<string, unknown>, key, value: unknown) {
      // A Node buffer has already turned itself into `value`.
      const original = this[key];
      if (original instanceof Uint8Array) return toBase64(original);
      return typeof value === 'bigint' ? `${value}` : value;
    },
  );
}

export function readOutline(json: string): Module {
  const outline: Module = JSON.parse(json, (key, value: unknown) => {
    if (typeof value !== 'string') return value;
    return key === 'bytes' ? fromBase64(value) : key === 'min' || key === 'max' ? BigInt(value) : value;
  });
  return {
    ...emptyModule(),
    ...outline,
    funcs: outline.funcs.map(({ type }) => ({ type, locals: [], body: [] })),
  };
}
