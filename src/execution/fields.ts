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

/** Arrays of bytes are common and long, so each byte's value is made once. */
const packedBytes: readonly PackVal[] = Array.from({ length: 256 }, (_, value) => ({ type: 'i8', value }));

/** @def $packfield_ */
export function packField(zt: StorageType, val: Val): FieldVal {
  if (!isPackType(zt)) return val;
  if (val.type !== 'i32') return lacks('an i32 for a packed field');
  return zt === 'i8' ? packedBytes[val.value & 0xff]! : { type: zt, value: val.value & 0xffff };
}

/** @def $unpackfield_ */
export function unpackField(zt: StorageType, sx: Sx | undefined, fv: FieldVal): Val {
  if (!isPacked(fv)) return sx === undefined && !isPackType(zt) ? fv : lacks('a packed field');
  if (sx === undefined || fv.type !== zt) return lacks('a field that is not packed');
  const unused = 32 - size(fv.type);
  return { type: 'i32', value: sx === 's' ? (fv.value << unused) >> unused : fv.value };
}

/** The storage types that bytes can spell. */
export type ByteType = LaneType | VecType;

export const asByteType = (zt: StorageType): ByteType =>
  isRefType(zt) || zt === 'bot' ? lacks('an array of numbers or vectors') : zt;

/**
 * The value whose bytes lie at `at`; a packed one as an unsigned i32.
 *
 * @def $zbytes_
 * @def $cunpacknum_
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
