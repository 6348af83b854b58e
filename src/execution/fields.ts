/**
 * Values as they lie in fields and in bytes.
 *
 * @module
 */
import type { Sx } from '../syntax/operators.js';
import { isPackType, isRefType, size } from '../syntax/types.js';
import type { LaneType, StorageType, VecType } from '../syntax/types.js';
import { readF32, readF64, readV128 } from '../syntax/values.js';
import { lacks } from './machine/machine.js';
import { isPacked } from './runtime.js';
import type { FieldVal, PackVal, Val } from './runtime.js';
import type { NumericRules } from './numerics/book.js';
import { signed } from './numerics/operators/packed.js';
import type { Unary } from './numerics/operators/signatures.js';
import { $wrap__ } from './numerics/rules/conversion.js';

/** Arrays of bytes are common and long, so each byte's value is made once. */
const packedBytes: readonly PackVal[] = Array.from({ length: 256 }, (_, value) => ({ type: 'i8', value }));

const unchanged = (i: number): number => i;

/** `$wrap__(32, N, i)`, for a caller that keeps the low N bits of the answer, which is all that the standard's does. */
export function wrapI32(rules: NumericRules, N: 8 | 16 | 31): Unary<number> {
  if (rules.$wrap__ === $wrap__) return unchanged;
  const wrap = rules.$wrap__(rules, 32, N);
  return (i) => wrap(BigInt(i));
}

/** The field that holds `val`. Without a book's `wrap`, it is packed as the standard packs it. */
export function packField(zt: StorageType, val: Val, wrap = unchanged): FieldVal {
  if (!isPackType(zt)) return val;
  const i = val.type === 'i32' ? wrap(val.value) : lacks('an i32 for a packed field');
  return zt === 'i8' ? packedBytes[i & 0xff]! : { type: zt, value: i & 0xffff };
}

/** @def $packfield_ */
export function packing(rules: NumericRules, zt: StorageType): Unary<Val, FieldVal> {
  const wrap = isPackType(zt) ? wrapI32(rules, size(zt)) : unchanged;
  return (val) => packField(zt, val, wrap);
}

/** @def $unpackfield_ */
export function unpacking(rules: NumericRules, zt: StorageType, sx: Sx | undefined): Unary<FieldVal, Val> {
  const extend = isPackType(zt) && sx !== undefined ? rules.$extend__(rules, size(zt), 32, sx) : undefined;
  return (fv) => {
    if (!isPacked(fv)) return sx === undefined && !isPackType(zt) ? fv : lacks('a packed field');
    if (extend === undefined || fv.type !== zt) return lacks('a field that is not packed');
    return { type: 'i32', value: extend(signed(size(fv.type), fv.value)) };
  };
}

/** @def $cunpacknum_ */
export function unpackingNumber(rules: NumericRules, zt: StorageType): Unary<Val> {
  if (!isPackType(zt)) return (c) => c;
  const unpack = unpacking(rules, zt, 'u');
  return (c) => unpack(packField(zt, c));
}

/** The storage types that bytes can spell. */
export type ByteType = LaneType | VecType;

export const asByteType = (zt: StorageType): ByteType =>
  isRefType(zt) || zt === 'bot' ? lacks('an array of numbers or vectors') : zt;

/**
 * The value whose bytes lie at `at`; a packed one as an unsigned i32.
 *
 * @def $zbytes_
 */
function readVal(zt: ByteType, view: DataView, at: number): Val {
  switch (zt) {
    case 'i8':
      return { type: 'i32', value: view.getUint8(at) };
    case 'i16':
      return { type: 'i32', value: view.getUint16(at, true) };
    case 'i32':
      return { type: zt, value: view.getInt32(at, true) };
    case 'i64':
      return { type: zt, value: view.getBigInt64(at, true) };
    case 'f32':
      return { type: zt, value: readF32(view, at) };
    case 'f64':
      return { type: zt, value: readF64(view, at) };
    case 'v128':
      return { type: zt, value: readV128(view, at) };
  }
}

/** The `n` values whose bytes lie one after another from `at` on. */
export function readVals(zt: ByteType, bytes: Uint8Array, at: number, n: number): Val[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: n }, (_, k) => readVal(zt, view, at + (k * size(zt)) / 8));
}
