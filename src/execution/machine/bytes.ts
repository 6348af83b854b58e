/**
 * Numbers as little-endian bytes: one small function for each way to read or write one.
 *
 * @module
 */
import type { InstrOf } from '../../syntax/instructions.js';
import type { Sx, Sz } from '../../syntax/operators.js';
import type { NumType } from '../../syntax/types.js';
import { readF32, readF64, writeF32, writeF64 } from '../../syntax/values.js';
import type { Float } from '../../syntax/values.js';
import type { NumericRules } from '../numerics/book.js';
import { $extend__, $wrap__ } from '../numerics/rules/conversion.js';
import type { Unboxed } from './stack.js';

export type Reader = (view: DataView, ea: number) => Unboxed;
type IntReader = (view: DataView, ea: number) => number | bigint;
export type Writer = (view: DataView, ea: number, c: bigint | Float) => void;

/**
 * An integer of each width: a bigint for 64 bits, else a number.
 *
 * @def $inv_ibytes_
 */
export const laneReaders: Readonly<Record<Sx, Readonly<Record<Sz, IntReader>>>> = {
  s: {
    8: (view, ea) => view.getInt8(ea),
    16: (view, ea) => view.getInt16(ea, true),
    32: (view, ea) => view.getInt32(ea, true),
    64: (view, ea) => view.getBigInt64(ea, true),
  },
  u: {
    8: (view, ea) => view.getUint8(ea),
    16: (view, ea) => view.getUint16(ea, true),
    32: (view, ea) => view.getUint32(ea, true),
    64: (view, ea) => view.getBigUint64(ea, true),
  },
};

/** @def $ibytes_ */
export const laneWriters: Readonly<Record<Sz, Writer>> = {
  8: (view, ea, c) => view.setInt8(ea, typeof c === 'number' ? c : low32(c)),
  16: (view, ea, c) => view.setInt16(ea, typeof c === 'number' ? c : low32(c), true),
  32: (view, ea, c) => view.setInt32(ea, typeof c === 'number' ? c : low32(c), true),
  64: (view, ea, c) => view.setBigInt64(ea, typeof c === 'bigint' ? c : BigInt(+c), true),
};

const low32 = (c: bigint | Float): number => (typeof c === 'bigint' ? Number(BigInt.asIntN(32, c)) : +c);
const float = (c: bigint | Float): Float => (typeof c === 'bigint' ? Number(c) : c);

const readers: Readonly<Record<NumType, Reader>> = {
  i32: laneReaders.s[32],
  i64: laneReaders.s[64],
  f32: (view, ea) => ({ type: 'f32', value: readF32(view, ea) }),
  f64: (view, ea) => ({ type: 'f64', value: readF64(view, ea) }),
};

const writers: Readonly<Record<NumType, Writer>> = {
  i32: laneWriters[32],
  i64: laneWriters[64],
  f32: (view, ea, c) => writeF32(view, ea, float(c)),
  f64: (view, ea, c) => writeF64(view, ea, float(c)),
};

/**
 * Under the standard's `$extend__`, the host's own signed or unsigned read has extended already.
 *
 * @def $inv_nbytes_
 */
export function readerOf(rules: NumericRules, { type, size: n, sx = 'u' }: InstrOf<'load'>): Reader {
  if (n === undefined) return readers[type];
  if (type === 'i32' && rules.$extend__ === $extend__) return laneReaders[sx][n];
  const [read, extend] = [laneReaders.s[n], rules.$extend__(rules, n, type === 'i64' ? 64 : 32, sx)];
  return (view, ea) => extend(Number(read(view, ea)));
}

/**
 * Under the standard's `$wrap__`, the host's own narrow write wraps.
 *
 * @def $nbytes_
 */
export function writerOf(rules: NumericRules, { type, size: n }: InstrOf<'store'>): Writer {
  if (n === undefined) return writers[type];
  if (n === 64 || rules.$wrap__ === $wrap__) return laneWriters[n];
  const wrap = rules.$wrap__(rules, type === 'i64' ? 64 : 32, n);
  return (view, ea, c) => laneWriters[n](view, ea, wrap(typeof c === 'bigint' ? c : BigInt(+c)));
}
