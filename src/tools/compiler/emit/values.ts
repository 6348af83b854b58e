/**
 * Source text for what many instructions need: traps, defaults, the instances of the module, and the
 * passage between words and the tagged values that the store holds.
 *
 * @module
 */
import type { TrapCode } from '../../../execution/traps.js';
import { isPackType, isRefType } from '../../../syntax/types.js';
import type { AddrType, StorageType } from '../../../syntax/types.js';
import type { Emitter } from './emitter.js';
import { unsigned, vectorOf, wordsFor } from './words.js';
import type { Words } from './words.js';

export function trapIf(e: Emitter, test: string, code: TrapCode): void {
  e.emit(`if(${test})${e.call('trap', `"${code}"`)};`);
}

export const isNull = (ref: string): string => `${ref}.type==="ref.null"`;

/** Pops a reference, and traps if it is null. */
export function popNonNull(e: Emitter, code: TrapCode): string {
  const ref = e.popAtom();
  trapIf(e, isNull(ref), code);
  return ref;
}

/** Zero or null. A local without a default is never read before it is set, so null does for it too. */
export const defaultOf = (e: Emitter, type: StorageType): Words =>
  wordsFor(type, () => (isRefType(type) ? e.use('nullRef') : '0'));

type Space = 'types' | 'funcs' | 'tags' | 'globals' | 'mems' | 'tables' | 'datas' | 'elems';

/** The variable for member `x` of one of the instance's index spaces, such as `mem0`. */
export const member = (e: Emitter, space: Space, x: number): string =>
  e.bind(`${space.slice(0, -1)}${x}`, `inst.${space}[${x}]`);

/** The tagged value, or the field, with these words. */
export function box(e: Emitter, type: StorageType, words: Words): string {
  const [low, high = '0'] = words;
  if (type === 'v128') return `{type:"v128",value:[${words.join(',')}]}`;
  if (isRefType(type)) return low;
  if (isPackType(type)) return e.call('packField', `"${type}"`, box(e, 'i32', [low]));
  return `{type:"${type}",value:${type === 'i64' ? e.call('joinWords', low, high) : low}}`;
}

/** The words of a bigint. */
export function split(e: Emitter, expression: string): Words {
  const i = e.atom(expression);
  return [e.call('lowWord', i), e.call('highWord', i)];
}

/** Reads a tagged value now, and gives its words. */
export function unbox(e: Emitter, type: StorageType, expression: string): Words {
  const held = e.hold(isRefType(type) ? expression : `${expression}.value`);
  if (type === 'v128') return vectorOf((k) => `(${held}[${k}])`);
  return type === 'i64' ? split(e, held) : [held];
}

/** Pops an address or a length of either type as a number. One above 2^53 is rounded, and out of bounds anyway. */
export function popAddress(e: Emitter): string {
  const [low, high] = e.popPair();
  return high === '0' ? unsigned(low) : e.call('wideAddress', low, high);
}

/** Evaluates a size, or -1, and pushes it at an address type. */
export function pushSize(e: Emitter, at: AddrType, expression: string): void {
  const size = e.hold(`${expression}|0`);
  e.push(...wordsFor(at, (k) => (k === 0 ? size : `(${size}>>31)`)));
}
