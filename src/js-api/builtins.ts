/**
 * The builtin set `js-string`.
 *
 * @module
 */
import { hostTrap } from '../embedding/host.js';
import type { HostResult } from '../execution/outcomes.js';
import type { ArrayInst, FieldVal, Val } from '../execution/runtime.js';
import { withField } from '../execution/state.js';
import { defineType } from '../syntax/defined-types.js';
import type { DefType } from '../syntax/defined-types.js';
import type { Import } from '../syntax/modules.js';
import { ref, refNull } from '../syntax/types.js';
import type { ValType } from '../syntax/types.js';
import { i32 } from '../syntax/values.js';

export interface Builtin {
  /** The types at which it may be imported. */
  readonly types: readonly DefType[];
  readonly code: (args: Val[]) => HostResult;
}

class Trap {
  readonly message: string;

  constructor(message: string) {
    this.message = message;
  }
}

function trap(message: string): never {
  throw new Trap(message);
}

function stringIn(v: Val): string | undefined {
  const value = v.type === 'ref.extern' && v.ref.type === 'ref.host' ? v.ref.value : undefined;
  return typeof value === 'string' ? value : undefined;
}

const unwrapString = (v: Val): string => stringIn(v) ?? trap('illegal cast: expected a string');
const stringOrNull = (v: Val): string | null => (v.type === 'ref.null' ? null : unwrapString(v));
const arrayIn = (v: Val): ArrayInst => (v.type === 'ref.array' ? v.addr : trap('null array reference'));

/** Every integer that a builtin takes is unsigned. */
const unsigned = (v: FieldVal): number =>
  v.type === 'i32' || v.type === 'i16' ? v.value >>> 0 : trap('expected an integer');

function fromCharCodeArray(array: Val, start: Val, end: Val): string {
  const [{ fields }, from, to] = [arrayIn(array), unsigned(start), unsigned(end)];
  if (from > to || to > fields.length) trap('out of bounds array access');
  let result = '';
  for (let i = from; i < to; i++) result += String.fromCharCode(unsigned(fields[i]!));
  return result;
}

function intoCharCodeArray(string: Val, array: Val, start: Val): number {
  const [addr, text, from] = [arrayIn(array), unwrapString(string), unsigned(start)];
  if (from + text.length > addr.fields.length) trap('out of bounds array access');
  for (let i = 0; i < text.length; i++) withField(addr, from + i, { type: 'i16', value: text.charCodeAt(i) });
  return text.length;
}

const fromCodePoint = (v: Val): string =>
  unsigned(v) > 0x10ffff ? trap(`invalid code point ${unsigned(v)}`) : String.fromCodePoint(unsigned(v));

const at = (read: (text: string, i: number) => number) => (string: Val, index: Val) => {
  const [text, i] = [unwrapString(string), unsigned(index)];
  return i < text.length ? read(text, i) : trap('out of bounds string access');
};

function substring(string: Val, start: Val, end: Val): string {
  const [text, from, to] = [unwrapString(string), unsigned(start), unsigned(end)];
  return from > to ? '' : text.substring(from, to);
}

function compare(first: Val, second: Val): number {
  const [a, b] = [unwrapString(first), unwrapString(second)];
  return a === b ? 0 : a < b ? -1 : 1;
}

function builtin(params: ValType[], results: ValType[], steps: (...args: Val[]) => string | number): Builtin {
  return {
    types: results.map((result) => defineType({ kind: 'func', params, results: [result] })),
    code(args) {
      try {
        const value = steps(...args);
        const val: Val =
          typeof value === 'number' ? i32(value) : { type: 'ref.extern', ref: { type: 'ref.host', value } };
        return { kind: 'returned', values: [val] };
      } catch (thrown) {
        if (thrown instanceof Trap) return hostTrap(thrown.message);
        throw thrown;
      }
    },
  };
}

function stringBuiltins(): ReadonlyMap<string, Builtin> {
  const [extern, string] = [refNull('extern'), ref('extern')];
  const chars = refNull(defineType({ kind: 'array', element: { mutable: true, type: 'i16' } }));
  // prettier-ignore
  return new Map(Object.entries({
    cast: builtin([extern], [string], unwrapString),
    test: builtin([extern], ['i32'], (v) => Number(stringIn(v) !== undefined)),
    fromCharCodeArray: builtin([chars, 'i32', 'i32'], [string], fromCharCodeArray),
    intoCharCodeArray: builtin([extern, chars, 'i32'], ['i32'], intoCharCodeArray),
    fromCharCode: builtin(['i32'], [string], (v) => String.fromCharCode(unsigned(v))),
    // The standard's text has the nullable result, and engines the other: see spec/errata.md.
    fromCodePoint: builtin(['i32'], [string, extern], fromCodePoint),
    charCodeAt: builtin([extern, 'i32'], ['i32'], at((text, i) => text.charCodeAt(i))),
    codePointAt: builtin([extern, 'i32'], ['i32'], at((text, i) => text.codePointAt(i)!)),
    length: builtin([extern], ['i32'], (v) => unwrapString(v).length),
    concat: builtin([extern, extern], [string], (a, b) => unwrapString(a) + unwrapString(b)),
    substring: builtin([extern, 'i32', 'i32'], [string], substring),
    equals: builtin([extern, extern], ['i32'], (a, b) => Number(stringOrNull(a) === stringOrNull(b))),
    compare: builtin([extern, extern], ['i32'], compare),
  }));
}

let strings: ReadonlyMap<string, Builtin> | undefined;

/** The builtin that an import names, if its set is among those enabled. */
export function findBuiltin({ module, name }: Import, sets: readonly string[]): Builtin | undefined {
  if (module !== 'wasm:js-string' || !sets.includes('js-string')) return undefined;
  return (strings ??= stringBuiltins()).get(name);
}
