/**
 * The operators on floats, and the conversions. A NaN with a payload is an object whose `valueOf` is NaN,
 * so JavaScript's own arithmetic gives the canonical NaN for it, and only equality needs care.
 *
 * @module
 */
import type { InstrOf } from '../../../syntax/instructions.js';
import type { FloatBinop, FloatRelop, FloatUnop, Sx } from '../../../syntax/operators.js';
import type { Emitter } from './emitter.js';
import { signExtended } from './i64.js';
import { split } from './values.js';
import { unsigned } from './words.js';
import type { Words } from './words.js';

export type FloatType = 'f32' | 'f64';

const rounded = (e: Emitter, type: FloatType, expression: string): string =>
  type === 'f32' ? e.call('fround', expression) : `(${expression})`;

export const floatUnary: Readonly<Record<FloatUnop, (e: Emitter, type: FloatType, a: string) => string>> = {
  abs: (e, type, a) => e.call(`${type}Abs`, a),
  neg: (e, type, a) => e.call(`${type}Neg`, a),
  sqrt: (e, type, a) => rounded(e, type, e.call('sqrt', a)),
  ceil: (e, _, a) => e.call('ceil', a),
  floor: (e, _, a) => e.call('floor', a),
  trunc: (e, _, a) => e.call('trunc', a),
  nearest: (e, _, a) => e.call('floatNearest', a),
};

type Binary = (e: Emitter, type: FloatType, a: string, b: string) => string;

export const floatBinary: Readonly<Record<FloatBinop, Binary>> = {
  add: (e, type, a, b) => rounded(e, type, `${a}+${b}`),
  sub: (e, type, a, b) => rounded(e, type, `${a}-${b}`),
  mul: (e, type, a, b) => rounded(e, type, `${a}*${b}`),
  div: (e, type, a, b) => rounded(e, type, `${a}/${b}`),
  min: (e, _, a, b) => e.call('min', a, b),
  max: (e, _, a, b) => e.call('max', a, b),
  copysign: (e, type, a, b) => e.call(`${type}Copysign`, a, b),
};

const signs = { eq: '===', ne: '!==', lt: '<', gt: '>', le: '<=', ge: '>=' } as const;

export function floatRelation(operator: FloatRelop, a: string, b: string): string {
  const toNumber = operator === 'eq' || operator === 'ne' ? '+' : '';
  return `${toNumber}${a}${signs[operator]}${toNumber}${b}`;
}

const two32 = 2 ** 32;

/** The floats that truncate to an integer of each type. */
const ranges = {
  i32: { s: ['>-2147483649', '<2147483648'], u: ['>-1', '<4294967296'] },
  i64: { s: ['>=-9223372036854775808', '<9223372036854775808'], u: ['>-1', '<18446744073709551616'] },
} as const;

/** `|0` truncates and keeps the low 32 bits, whatever the magnitude. */
function truncate(e: Emitter, type: 'i32' | 'i64', sx: Sx): Words {
  const z = e.popAtom();
  const [lower, upper] = ranges[type][sx];
  e.emit(`if(!(${z}${lower}&&${z}${upper}))${e.call('failTruncation', z)};`);
  return type === 'i32'
    ? [`(${z}|0)`]
    : [`(${z}|0)`, `(${e.call('floor', `${e.call('trunc', z)}/${two32}`)}|0)`];
}

function convertInteger(e: Emitter, type: FloatType, from: 'i32' | 'i64', sx: Sx): string {
  const [low, high] = e.popPair();
  const top = (word: string): string => (sx === 's' ? word : unsigned(word));
  if (from === 'i32') return rounded(e, type, top(low));
  // The product is exact, so the sum rounds once. Going on to f32 would round twice.
  if (type === 'f64') return `(${top(high)}*${two32}+${unsigned(low)})`;
  return e.call(sx === 's' ? 'f32ConvertI64S' : 'f32ConvertI64U', e.call('joinWords', low, high));
}

function reinterpret(e: Emitter, type: InstrOf<'cvtop'>['type']): Words {
  if (type === 'f64') return [e.call('f64FromWords', ...e.popPair())];
  if (type !== 'i64') return [e.call(type === 'f32' ? 'f32FromBits' : 'f32ToBits', e.pop())];
  const z = e.popAtom();
  return [e.call('f64Word', z, 0), e.call('f64Word', z, 4)];
}

/** Pops the operand of a conversion and gives its result. */
export function convert(e: Emitter, { type, from, operator }: InstrOf<'cvtop'>): Words {
  if (operator === 'wrap') return [e.pop()];
  const sx = operator.endsWith('_u') ? 'u' : 's';
  switch (operator) {
    case 'extend_s':
      return signExtended(e, e.pop());
    case 'extend_u':
      return e.popPair();
    case 'trunc_s':
    case 'trunc_u':
      return truncate(e, type === 'i32' ? type : 'i64', sx);
    case 'trunc_sat_s':
    case 'trunc_sat_u': {
      const result = e.call(`${type === 'i32' ? type : 'i64'}TruncSat${sx === 's' ? 'S' : 'U'}`, e.pop());
      return type === 'i32' ? [result] : split(e, result);
    }
    case 'convert_s':
    case 'convert_u':
      return [convertInteger(e, type === 'f32' ? type : 'f64', from === 'i32' ? from : 'i64', sx)];
    case 'promote':
      return [`(+${e.pop()})`];
    case 'demote':
      return [e.call('fround', e.pop())];
    case 'reinterpret':
      return reinterpret(e, type);
  }
}
