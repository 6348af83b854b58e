/**
 * Values as a person reads them: `VALUE : TYPE`. What is shown is bounded, however large or cyclic the value.
 *
 * @module
 */
import type { Outcome, Returned } from '../../execution/outcomes.js';
import { isRef } from '../../execution/runtime.js';
import type { ExnInst, FieldVal, Ref, Val } from '../../execution/runtime.js';
import type { NameMap } from '../../syntax/modules.js';
import { showIndex, showValType } from '../../syntax/show.js';
import { ref, refNull } from '../../syntax/types.js';
import type { ValType } from '../../syntax/types.js';
import { showNum } from '../../text/literals.js';

const mostFields = 8;
const deepest = 3;

function showFields(keyword: string, fields: readonly FieldVal[], depth: number): string {
  const shown = fields
    .slice(0, depth < deepest ? mostFields : 0)
    .map((field) => showLiteral(field, depth + 1));
  return `(${[keyword, ...shown, ...(shown.length < fields.length ? ['…'] : [])].join(' ')})`;
}

function showRef(val: Ref, depth: number): string {
  switch (val.type) {
    case 'ref.null':
      return 'null';
    case 'ref.i31':
      return `(i31 ${(val.value << 1) >> 1})`;
    case 'ref.host':
      return typeof val.value === 'number' ? `(host ${val.value})` : '(host)';
    case 'ref.extern':
      return `(extern ${showRef(val.ref, depth)})`;
    case 'ref.func': {
      const func = val.addr;
      return func.module === undefined
        ? '(func host)'
        : `(func ${showIndex(func.index, func.module.names?.funcs)})`;
    }
    default:
      return showFields(val.addr.kind, val.addr.fields, depth);
  }
}

/** A value without its type. Integers are in signed decimal. */
export function showLiteral(val: FieldVal, depth = 0): string {
  if (isRef(val)) return showRef(val, depth);
  switch (val.type) {
    case 'i8':
    case 'i16':
      return String(val.value);
    case 'v128':
      return depth === 0 ? showNum(val) : `(${showNum(val)})`;
    default:
      return showNum(val);
  }
}

/** The abstract heap type of each kind of reference. */
export const heapOf = {
  'ref.i31': 'i31',
  'ref.struct': 'struct',
  'ref.array': 'array',
  'ref.func': 'func',
  'ref.exn': 'exn',
  'ref.host': 'any',
  'ref.extern': 'extern',
} as const;

const refTypeOf = ({ type }: Ref): ValType => (type === 'ref.null' ? refNull('bot') : ref(heapOf[type]));

/** A reference is shown at the type it was `declared` with. A number has its own, even in an invalid module. */
export const showTypeOf = (val: Val, declared?: ValType, names?: NameMap): string =>
  isRef(val) ? showValType(typeof declared === 'object' ? declared : refTypeOf(val), names) : val.type;

/** Such as `-1 : i32` or `null : funcref`. */
export const showValue = (val: Val, declared?: ValType, names?: NameMap): string =>
  `${showLiteral(val)} : ${showTypeOf(val, declared, names)}`;

/** Such as `[1 : i32, 2.5 : f64]`. */
export const showValues = (vals: readonly Val[]): string =>
  `[${vals.map((val) => showValue(val)).join(', ')}]`;

/** What an exception carries, such as `uncaught exception with [7 : i32]`. */
export const showException = ({ fields }: ExnInst): string => `uncaught exception with ${showValues(fields)}`;

/** Why a run of this many steps has no results. */
export function whyNotReturned(outcome: Exclude<Outcome, Returned>, steps: number): string {
  switch (outcome.kind) {
    case 'threw':
      return showException(outcome.exn);
    case 'stuck':
      return `stuck: ${outcome.message}`;
    case 'out-of-fuel':
      return `out of fuel after ${steps} step${steps === 1 ? '' : 's'}`;
    case 'halted':
    case 'suspended':
      return `a host function ${outcome.kind} the run`;
    default:
      return outcome.message;
  }
}
