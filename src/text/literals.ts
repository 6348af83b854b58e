/**
 * Numbers as the text format spells them: reading each type exactly, and showing it so that it reads back.
 *
 * @module
 */
import type { NumType } from '../syntax/types.js';
import { canonicalPayload, nan, nanParts } from '../syntax/values.js';
import type { Float, Num, V128, Vec } from '../syntax/values.js';

/** Why a literal has no value: it is not written as one of its type, or it is but does not fit. */
export type LiteralFault = 'malformed' | 'out of range';

/**
 * Takes out the underscores that stand between two digits. Any other is left for the caller to refuse.
 *
 * @grammar Tnum
 * @grammar Thexnum
 * @grammar Tdigit
 * @grammar Thexdigit
 */
function withoutUnderscores(text: string): string {
  if (!text.includes('_')) return text;
  return text.replace(text.includes('0x') ? /(?<=[\da-f])_(?=[\da-f])/gi : /(?<=\d)_(?=\d)/g, '');
}

const natural = /^(?:\d+|0x[\da-fA-F]+)$/;
const decimalFloat = /^(\d+)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const hexFloat = /^0x([\da-fA-F]+)(?:\.([\da-fA-F]*))?(?:[pP]([+-]?\d+))?$/;
const specialFloat = /^(?:inf|nan|nan:0x[\da-fA-F]+)$/;

/** @grammar Tsign */
const unsigned = (text: string): string => (text[0] === '-' || text[0] === '+' ? text.slice(1) : text);

/** Whether `text` is a number without a sign or a fraction, of any size. */
export const isNatural = (text: string): boolean => natural.test(withoutUnderscores(text));

/**
 * Whether `text` is a number of some type.
 *
 * @grammar TuNplain
 * @grammar TsNplain
 * @grammar TfNplain
 */
export function isNumber(text: string): boolean {
  const magnitude = unsigned(withoutUnderscores(text));
  return decimalFloat.test(magnitude) || hexFloat.test(magnitude) || specialFloat.test(magnitude);
}

/**
 * An unsigned integer of N bits.
 *
 * @grammar TuN
 * @grammar Tu8
 * @grammar Tu32
 * @grammar Tu64
 */
export function readUnsigned(N: number, text: string): bigint | LiteralFault {
  const digits = withoutUnderscores(text);
  if (!natural.test(digits)) return 'malformed';
  // The estimate spares a literal of a million digits its conversion.
  if (Number(digits) > 2 ** N) return 'out of range';
  const n = BigInt(digits);
  return BigInt.asUintN(N, n) === n ? n : 'out of range';
}

// #region integer
/**
 * An integer of N bits in its signed interpretation. Written without a sign, it may use all N.
 *
 * @grammar TiN
 * @grammar TsN
 * @grammar Ti8
 * @grammar Ti16
 * @grammar Ti32
 * @grammar Ti64
 */
export function readInteger(N: number, text: string): bigint | LiteralFault {
  const magnitude = unsigned(text);
  const n = readUnsigned(N, magnitude);
  if (typeof n === 'string') return n;
  const i = text[0] === '-' ? -n : n;
  const wrapped = BigInt.asIntN(N, i);
  return wrapped === i || magnitude === text ? wrapped : 'out of range';
}
// #endregion integer

const formats = { 32: { precision: 24, leastExponent: -149 }, 64: { precision: 53, leastExponent: -1074 } };

const bitLength = (n: bigint): number => n.toString(2).length;

// #region rounding
/**
 * The N-bit float nearest to `numerator / denominator * 2^exponent`, ties to even; `Infinity` if too large.
 *
 * @def $ieee_
 */
export function ieee(N: 32 | 64, numerator: bigint, denominator: bigint, exponent: number): number {
  const { precision, leastExponent } = formats[N];
  // A quotient with spare bits, the last of which says whether anything is left over.
  const spare = Math.max(0, precision + 2 + bitLength(denominator) - bitLength(numerator));
  const scaled = numerator << BigInt(spare);
  const quotient = ((scaled / denominator) << 1n) | (scaled % denominator === 0n ? 0n : 1n);
  const [length, lowest] = [bitLength(quotient), exponent - spare - 1];
  if (numerator === 0n || lowest + length < leastExponent) return 0;
  if (lowest + length > 1024) return Infinity;
  const unit = Math.max(lowest + length - precision, leastExponent);
  const dropped = BigInt(unit - lowest);
  const kept = quotient >> dropped;
  const twiceTheRest = (quotient - (kept << dropped)) << 1n;
  const up = twiceTheRest + (kept & 1n) > 1n << dropped;
  const z = timesPowerOfTwo(Number(kept) + Number(up), unit);
  return N === 32 ? Math.fround(z) : z;
}
// #endregion rounding

const powerBits = new DataView(new ArrayBuffer(8));

/** For `n` from -1022 to 1023. `**` will not do: an engine may approximate it. */
function powerOfTwo(n: number): number {
  powerBits.setUint32(0, (n + 1023) << 20);
  return powerBits.getFloat64(0);
}

/** Exact wherever the result is a float. */
const timesPowerOfTwo = (z: number, exponent: number): number =>
  z * powerOfTwo(exponent >> 1) * powerOfTwo(exponent - (exponent >> 1));

/**
 * The leading digits of a significand, and how many are dropped after them. No float or tie has as many
 * as 800, so one digit that is not zero can stand for all the others.
 */
function leadingDigits(all: string): { digits: string; dropped: number } {
  const digits = all.replace(/^0+(?=.)/, '');
  if (digits.length <= 800) return { digits, dropped: 0 };
  return {
    digits: digits.slice(0, 800) + (/[^0]/.test(digits.slice(800)) ? '1' : '0'),
    dropped: digits.length - 801,
  };
}

/**
 * @grammar Tfloat
 * @grammar Thexfloat
 * @grammar Tmant
 * @grammar Thexmant
 * @grammar Tfrac
 * @grammar Thexfrac
 */
function readMagnitude(N: 32 | 64, text: string): number | undefined {
  const hex = text.startsWith('0x');
  const parts = (hex ? hexFloat : decimalFloat).exec(text);
  if (parts === null) return undefined;
  const [, whole = '', fraction = '', exponent = '0'] = parts;
  if (hex) {
    // Most are an f64 as they stand, and then rounding to an f32 is the only rounding.
    const [n, unit] = [parseInt(whole + fraction, 16), Number(exponent) - 4 * fraction.length];
    if (n < 2 ** 53 && unit >= formats[64].leastExponent && unit < 1024)
      return N === 32 ? Math.fround(timesPowerOfTwo(n, unit)) : timesPowerOfTwo(n, unit);
  }
  const { digits, dropped } = leadingDigits(whole + fraction);
  const shift = dropped - fraction.length;
  if (hex) return ieee(N, BigInt(`0x${digits}`), 1n, Number(exponent) + 4 * shift);
  // JavaScript rounds up to 20 digits correctly, and an f32 that is also the nearest f64 needs no more.
  const z = Number(text);
  if (z === 0 || z === Infinity || (digits.length <= 20 && (N === 64 || Math.fround(z) === z))) return z;
  const power = Number(exponent) + shift;
  const scale = 10n ** BigInt(Math.abs(power));
  return power < 0 ? ieee(N, BigInt(digits), scale, 0) : ieee(N, BigInt(digits) * scale, 1n, 0);
}

/**
 * A float of N bits, rounded once from the exact value of the literal.
 *
 * @grammar TfN
 * @grammar TfNmag
 * @grammar Tf32
 * @grammar Tf64
 */
export function readFloat(N: 32 | 64, text: string): Float | LiteralFault {
  const negative = text[0] === '-';
  const magnitude = unsigned(withoutUnderscores(text));
  if (specialFloat.test(magnitude)) {
    if (magnitude === 'inf') return negative ? -Infinity : Infinity;
    const payload = magnitude === 'nan' ? canonicalPayload(N) : Number(magnitude.slice('nan:'.length));
    return payload >= 1 && payload < 2 * canonicalPayload(N) ? nan(N, negative, payload) : 'out of range';
  }
  const z = readMagnitude(N, magnitude);
  if (z === undefined) return 'malformed';
  if (z === Infinity) return 'out of range';
  return negative ? -z : z;
}

/** The number of this type that `text` spells, such as `-1`, `0xff`, `1e3` or `nan:0x1`. */
export function readNum(type: NumType, text: string): Num | LiteralFault {
  if (type === 'f32' || type === 'f64') {
    const value = readFloat(type === 'f32' ? 32 : 64, text);
    return typeof value === 'string' ? value : { type, value };
  }
  const value = readInteger(type === 'i32' ? 32 : 64, text);
  if (typeof value === 'string') return value;
  return type === 'i32' ? { type, value: Number(value) } : { type, value };
}

/**
 * The number with the fewest digits that rounds to the f32 `z`. Floats are twice as dense below a power of
 * two as above it, so where the nearest decimal misses, the next one up may still hit.
 */
function shortestF32(z: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const [significand, exponent] = z
      .toExponential(digits - 1)
      .replace('.', '')
      .split('e');
    for (const step of [0, 1]) {
      const text = `${Number(significand) + step}e${Number(exponent) + 1 - digits}`;
      const near = Math.abs(Number(text) - z) <= z / 2 ** 23 + 2 ** -149;
      if (near && readFloat(32, text) === z) return Number(text);
    }
  }
  return z;
}

/** The shortest decimal that reads back as `z`; `inf`, `nan` and `nan:0x...` otherwise. */
export function showFloat(N: 32 | 64, z: Float): string {
  const parts = nanParts(N, z);
  if (parts !== undefined) {
    const payload = parts.payload === canonicalPayload(N) ? '' : `:0x${parts.payload.toString(16)}`;
    return `${parts.negative ? '-' : ''}nan${payload}`;
  }
  const sign = +z < 0 || Object.is(z, -0) ? '-' : '';
  const magnitude = Math.abs(+z);
  if (magnitude === Infinity) return `${sign}inf`;
  return `${sign}${N === 32 ? shortestF32(magnitude) : magnitude}`;
}

/** A vector as it follows `v128.const`. */
export const showV128 = (words: V128): string =>
  `i32x4 ${words.map((word) => `0x${(word >>> 0).toString(16).padStart(8, '0')}`).join(' ')}`;

/** A number or vector as it follows `const`. Integers are in signed decimal. */
export function showNum(c: Num | Vec): string {
  if (c.type === 'v128') return showV128(c.value);
  if (c.type === 'i32' || c.type === 'i64') return String(c.value);
  return showFloat(c.type === 'f32' ? 32 : 64, c.value);
}
