/**
 * Numbers, vectors, bytes and names as terms. The text holds an integer unsigned and a float as its sign,
 * significand and exponent; vdash holds an integer signed and a float as a JavaScript number.
 *
 * @module
 */
import type { NumType } from '../../syntax/types.js';
import { nan, nanParts } from '../../syntax/values.js';
import type { Float, Num, V128, Vec } from '../../syntax/values.js';
import { Rope, view } from '../spectec/lists.js';
import { integer, isInteger } from '../spectec/numbers.js';
import { Case, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { argsOf, atoms, elementsOf, refuse, tagOf } from './translation.js';
import type { Translation } from './translation.js';

function below(syntax: string, limit: number): Translation<number> {
  return {
    to: (n) => n,
    from: (t) => (typeof t === 'number' && t >= 0 && t < limit ? t : refuse(syntax, t)),
  };
}

function wide(syntax: string, limit: bigint): Translation<bigint> {
  return { to: integer, from: (t) => (isInteger(t) && t >= 0 && t < limit ? BigInt(t) : refuse(syntax, t)) };
}

export const nat = below('nat', Infinity);
export const u8 = below('u8', 2 ** 8);
export const u32 = below('u32', 2 ** 32);
export const u64 = wide('u64', 1n << 64n);
const u128 = wide('v128', 1n << 128n);

const scratch = new DataView(new ArrayBuffer(16));

function float(N: 32 | 64): Translation<Float> {
  const [M, largest] = N === 32 ? [23, 127] : [52, 1023];
  const least = 1 - largest;
  const [one, significand] = [2 ** M, below(`f${N}`, 2 ** M)];
  // The unit of a subnormal f64 is itself subnormal, so it is reached in two exact steps.
  const scaled = (m: number, exponent: number): number => (m / one) * powerOfTwo(exponent);

  function magnitudeTo(z: number): Term {
    if (z === Infinity) return term('INF');
    scratch.setFloat64(0, z);
    const exponent = Math.max((scratch.getUint16(0) >>> 4) - 1023, least - 1);
    if (exponent < least) return term('SUBNORM', (z / powerOfTwo(least)) * one);
    return term('NORM', (z / powerOfTwo(exponent)) * one - one, exponent);
  }

  function magnitudeFrom(t: Term): number {
    if (tagOf(t) === 'INF') return Infinity;
    if (tagOf(t) === 'SUBNORM') return scaled(significand.from(argsOf(t, 'SUBNORM', 1)[0]!), least);
    const [m, exponent] = argsOf(t, 'NORM', 2);
    if (typeof exponent !== 'number' || exponent < least || exponent > largest) refuse(`f${N}`, t);
    return scaled(one + significand.from(m!), exponent);
  }

  return {
    to(z) {
      const parts = nanParts(N, z);
      if (parts !== undefined) return term(parts.negative ? 'NEG' : 'POS', term('NAN', parts.payload));
      return term(+z < 0 || Object.is(z, -0) ? 'NEG' : 'POS', magnitudeTo(Math.abs(+z)));
    },
    from(t) {
      const negative = tagOf(t) === 'NEG';
      const magnitude = argsOf(t, negative ? 'NEG' : 'POS', 1)[0]!;
      if (tagOf(magnitude) !== 'NAN') return negative ? -magnitudeFrom(magnitude) : magnitudeFrom(magnitude);
      return nan(N, negative, significand.from(argsOf(magnitude, 'NAN', 1)[0]!) || refuse(`f${N}`, t));
    },
  };
}

/** Exact for every normal exponent, which `**` does not promise. */
function powerOfTwo(exponent: number): number {
  scratch.setUint32(0, (exponent + 1023) << 20);
  scratch.setUint32(4, 0);
  return scratch.getFloat64(0);
}

export const i32: Translation<number> = { to: (c) => c >>> 0, from: (t) => u32.from(t) | 0 };
export const i64: Translation<bigint> = {
  to: (c) => integer(BigInt.asUintN(64, c)),
  from: (t) => BigInt.asIntN(64, u64.from(t)),
};
export const f32 = float(32);
export const f64 = float(64);
export const v128: Translation<V128> = {
  to(words) {
    words.forEach((word, i) => scratch.setInt32(4 * i, word, true));
    return integer((scratch.getBigUint64(8, true) << 64n) | scratch.getBigUint64(0, true));
  },
  from(t) {
    const c = u128.from(t);
    scratch.setBigUint64(0, c, true);
    scratch.setBigUint64(8, c >> 64n, true);
    const word = (i: number): number => scratch.getInt32(4 * i, true);
    return [word(0), word(1), word(2), word(3)];
  },
};

export const numtype: Translation<NumType> = atoms('numtype', ['i32', 'i64', 'f32', 'f64']);
export const vectype = atoms('vectype', ['v128']);

/** The text's `num_(numtype)`. The cast forgets which type takes which value; a {@link Num} keeps them together. */
export const num_ = { i32, i64, f32, f64 } as Readonly<Record<NumType, Translation<Num['value']>>>;

/** `CONST numtype c` */
export const num: Translation<Num> = {
  to: ({ type, value }) => new Case('CONST', [numtype.to(type), num_[type].to(value)]),
  from(t) {
    const [nt, c] = argsOf(t, 'CONST', 2);
    const type = numtype.from(nt!);
    // `num_` has read the value at this type.
    return { type, value: num_[type].from(c!) } as Num;
  },
};

/** `VCONST V128 c` */
export const vec: Translation<Vec> = {
  to: ({ type, value }) => term('VCONST', vectype.to(type), v128.to(value)),
  from(t) {
    const [vt, c] = argsOf(t, 'VCONST', 2);
    return { type: vectype.from(vt!), value: v128.from(c!) };
  },
};

/** `byte*`, as a view. A stretch of such a view comes back as the same memory. */
export const bytes: Translation<Uint8Array> = {
  to: (array) => view<Term>(array, array.length),
  from(t) {
    const [only, more] = t instanceof Rope ? t.spans : [];
    if (!(only?.source instanceof Uint8Array) || more !== undefined)
      return Uint8Array.from(elementsOf(t), u8.from);
    return only.source.subarray(only.start, only.start + only.length);
  },
};

const codePoint = below('char', 0x110000);

export const name: Translation<string> = {
  to: (text) => Array.from(text, (char) => char.codePointAt(0)!),
  from: (t) =>
    elementsOf(t)
      .map(codePoint.from)
      .map((c) => (c >= 0xd800 && c < 0xe000 ? refuse('char', c) : String.fromCodePoint(c)))
      .join(''),
};
