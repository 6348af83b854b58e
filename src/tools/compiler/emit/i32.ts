/**
 * The operators on i32, as expressions on int32.
 *
 * @module
 */
import type { IntBinop, IntRelop, IntUnop } from '../../../syntax/operators.js';
import type { Emitter } from './emitter.js';
import { trapIf } from './values.js';
import { constantOf, unsigned } from './words.js';

export const i32Unary: Readonly<Record<IntUnop, (e: Emitter, a: string) => string>> = {
  clz: (e, a) => e.call('clz32', a),
  ctz: (e, a) => e.call('i32Ctz', a),
  popcnt: (e, a) => e.call('i32Popcnt', a),
  extend8_s: (_, a) => `(${a}<<24>>24)`,
  extend16_s: (_, a) => `(${a}<<16>>16)`,
  extend32_s: (_, a) => a,
};

function divisor(e: Emitter, word: string): string {
  const b = e.atom(word);
  if ((constantOf(b) ?? 0) === 0) trapIf(e, `${b}===0`, 'integer-divide-by-zero');
  return b;
}

/** JavaScript takes a shift count modulo 32, so shifting by `-n` is shifting by `32 - n`. */
function rotate(e: Emitter, word: string, count: string, by: string, back: string): string {
  const [a, n] = [e.atom(word), e.atom(count)];
  const known = constantOf(n);
  return `(${a}${by}${n}|${a}${back}${known === undefined ? `32-${n}` : -known & 31})`;
}

export const i32Binary: Readonly<Record<IntBinop, (e: Emitter, a: string, b: string) => string>> = {
  add: (_, a, b) => `(${a}+${b}|0)`,
  sub: (_, a, b) => `(${a}-${b}|0)`,
  mul: (e, a, b) => `${e.use('imul')}(${a},${b})`,
  div_s(e, dividend, word) {
    const [a, b] = [e.atom(dividend), divisor(e, word)];
    if ((constantOf(b) ?? -1) === -1) trapIf(e, `${b}===-1&&${a}===-2147483648`, 'integer-overflow');
    return `(${a}/${b}|0)`;
  },
  div_u: (e, a, b) => `(${unsigned(a)}/${unsigned(divisor(e, b))}|0)`,
  rem_s: (e, a, b) => `(${a}%${divisor(e, b)}|0)`,
  rem_u: (e, a, b) => `(${unsigned(a)}%${unsigned(divisor(e, b))}|0)`,
  and: (_, a, b) => (a === '0' || b === '0' ? '0' : `(${a}&${b})`),
  or: (_, a, b) => (a === '0' ? b : b === '0' ? a : `(${a}|${b})`),
  xor: (_, a, b) => (a === '0' ? b : b === '0' ? a : `(${a}^${b})`),
  shl: (_, a, b) => `(${a}<<${b})`,
  shr_s: (_, a, b) => `(${a}>>${b})`,
  shr_u: (_, a, b) => (((constantOf(b) ?? 0) & 31) === 0 ? `(${a}>>>${b}|0)` : `(${a}>>>${b})`),
  rotl: (e, a, b) => rotate(e, a, b, '<<', '>>>'),
  rotr: (e, a, b) => rotate(e, a, b, '>>>', '<<'),
};

/** The JavaScript operator of each integer comparison. */
// prettier-ignore
export const comparisons: Readonly<Record<IntRelop, string>> = {
  eq: '===', ne: '!==', lt_s: '<', lt_u: '<', gt_s: '>', gt_u: '>', le_s: '<=', le_u: '<=', ge_s: '>=', ge_u: '>=',
};

export function i32Relation(operator: IntRelop, a: string, b: string): string {
  const sign = comparisons[operator];
  return operator.endsWith('_u') ? `${unsigned(a)}${sign}${unsigned(b)}` : `${a}${sign}${b}`;
}
