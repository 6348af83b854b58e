/**
 * Numbers and vectors as the abstract syntax holds them. Each has exactly one representation, so two
 * of them are the same value when they are structurally equal.
 *
 * @module
 */
import type { ValType } from './types.js';

/**
 * A NaN other than the positive canonical one. JavaScript does not keep the bits of a NaN, so they are
 * held here. Arithmetic on one sees a plain `NaN`, which is the result the deterministic profile asks for.
 */
export class Nan {
  readonly negative: boolean;
  /** The significand: at least 1, below 2^23 or 2^52. */
  readonly payload: number;

  /** Use {@link nan}, which knows when a plain `NaN` is the right representation. */
  constructor(negative: boolean, payload: number) {
    this.negative = negative;
    this.payload = payload;
  }

  valueOf(): number {
    return NaN;
  }
}

// #region float
/**
 * A float, exact to the bit. The number `NaN` stands for the positive canonical NaN. An f32 is a number
 * that `Math.fround` leaves unchanged. `+z` gives the number to compute with.
 *
 * @syntax fN
 * @syntax fNmag
 */
export type Float = number | Nan;
// #endregion float

/**
 * 128 bits as four signed 32-bit words, least significant first.
 *
 * @syntax vN
 */
export type V128 = readonly [number, number, number, number];

/** An i32, held in its signed interpretation. */
export interface I32 {
  readonly type: 'i32';
  readonly value: number;
}
/** An i64, held in its signed interpretation. */
export interface I64 {
  readonly type: 'i64';
  readonly value: bigint;
}
export interface F32 {
  readonly type: 'f32';
  readonly value: Float;
}
export interface F64 {
  readonly type: 'f64';
  readonly value: Float;
}

/** @syntax num */
export type Num = I32 | I64 | F32 | F64;

/** @syntax vec */
export interface Vec {
  readonly type: 'v128';
  readonly value: V128;
}

/** The i32 with the low 32 bits of `n`. */
export const i32 = (n: number): I32 => ({ type: 'i32', value: n | 0 });
/** The i64 with the low 64 bits of `n`. */
export const i64 = (n: bigint): I64 => ({ type: 'i64', value: BigInt.asIntN(64, n) });
/** The f32 nearest to `z`. */
export const f32 = (z: Float): F32 => ({ type: 'f32', value: typeof z === 'number' ? Math.fround(z) : z });
export const f64 = (z: Float): F64 => ({ type: 'f64', value: z });
export const v128 = (words: V128): Vec => ({ type: 'v128', value: words });

export interface NullRef {
  readonly type: 'ref.null';
}
/** There is one null, whatever heap type `ref.null` names. */
export const nullRef: NullRef = Object.freeze({ type: 'ref.null' });

const zeros = /* @__PURE__ */ (() => ({
  i32: Object.freeze(i32(0)),
  i64: Object.freeze(i64(0n)),
  f32: Object.freeze(f32(0)),
  f64: Object.freeze(f64(0)),
  v128: Object.freeze(v128(Object.freeze([0, 0, 0, 0]))),
  bot: undefined,
}))();

/**
 * Zero, or null. A reference that cannot be null has no default.
 *
 * @def $default_
 */
export const defaultOf = (t: ValType): Num | Vec | NullRef | undefined =>
  typeof t === 'object' ? (t.nullable ? nullRef : undefined) : zeros[t];

/**
 * The payload of a canonical NaN: only its top bit is set.
 *
 * @def $canon_
 */
export const canonicalPayload = (N: 32 | 64): number => (N === 32 ? 2 ** 22 : 2 ** 51);

/** The N-bit NaN with this sign and payload. */
export function nan(N: 32 | 64, negative: boolean, payload: number): Float {
  return !negative && payload === canonicalPayload(N) ? NaN : new Nan(negative, payload);
}

/** The sign and payload of `z`, or nothing if it is not a NaN. */
export function nanParts(N: 32 | 64, z: Float): Pick<Nan, 'negative' | 'payload'> | undefined {
  if (typeof z !== 'number') return z;
  return Number.isNaN(z) ? { negative: false, payload: canonicalPayload(N) } : undefined;
}

/** Reads a little-endian f32. */
export function readF32(view: DataView, at: number): Float {
  const z = view.getFloat32(at, true);
  if (!Number.isNaN(z)) return z;
  const bits = view.getInt32(at, true);
  return nan(32, bits < 0, bits & 0x7fffff);
}

/** Reads a little-endian f64. */
export function readF64(view: DataView, at: number): Float {
  const z = view.getFloat64(at, true);
  if (!Number.isNaN(z)) return z;
  const high = view.getInt32(at + 4, true);
  return nan(64, high < 0, (high & 0xfffff) * 2 ** 32 + view.getUint32(at, true));
}

/** Writes a little-endian f32. */
export function writeF32(view: DataView, at: number, z: Float): void {
  const parts = nanParts(32, z);
  if (parts === undefined) view.setFloat32(at, +z, true);
  else view.setInt32(at, (parts.negative ? 0xff800000 : 0x7f800000) | parts.payload, true);
}

/** Writes a little-endian f64. The high word goes first, so a write past the end changes nothing. */
export function writeF64(view: DataView, at: number, z: Float): void {
  const parts = nanParts(64, z);
  if (parts === undefined) return view.setFloat64(at, +z, true);
  view.setInt32(at + 4, (parts.negative ? 0xfff00000 : 0x7ff00000) | (parts.payload / 2 ** 32), true);
  view.setUint32(at, parts.payload % 2 ** 32, true);
}

/** Reads a little-endian vector. */
export function readV128(view: DataView, at: number): V128 {
  return [
    view.getInt32(at, true),
    view.getInt32(at + 4, true),
    view.getInt32(at + 8, true),
    view.getInt32(at + 12, true),
  ];
}

/** Writes a little-endian vector. The high word goes first, so a write past the end changes nothing. */
export function writeV128(view: DataView, at: number, c: V128): void {
  view.setInt32(at + 12, c[3], true);
  view.setInt32(at + 8, c[2], true);
  view.setInt32(at + 4, c[1], true);
  view.setInt32(at, c[0], true);
}

const scratch = new DataView(new ArrayBuffer(8));

/** The bits of an f32, as a signed integer. */
export function f32ToBits(z: Float): number {
  writeF32(scratch, 0, z);
  return scratch.getInt32(0, true);
}

export function f32FromBits(bits: number): Float {
  scratch.setInt32(0, bits, true);
  return readF32(scratch, 0);
}

/** The bits of an f64, as a signed integer. */
export function f64ToBits(z: Float): bigint {
  writeF64(scratch, 0, z);
  return scratch.getBigInt64(0, true);
}

export function f64FromBits(bits: bigint): Float {
  scratch.setBigInt64(0, bits, true);
  return readF64(scratch, 0);
}

/** Whether two numbers or vectors have the same type and the same bits. */
export function sameBits(a: Num | Vec, b: Num | Vec): boolean {
  if (a.type === 'v128' && b.type === 'v128') return a.value.every((word, i) => word === b.value[i]);
  if (a.type !== b.type) return false;
  if (a.value instanceof Nan && b.value instanceof Nan)
    return a.value.negative === b.value.negative && a.value.payload === b.value.payload;
  return Object.is(a.value, b.value);
}
