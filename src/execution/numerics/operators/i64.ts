/**
 * The operators on i64. A value is a bigint in its signed interpretation. Each function spells out
 * `BigInt.asIntN(64, …)` around its arithmetic, the form that V8 compiles to machine words.
 *
 * @module
 */
import { i32Ctz, i32Popcnt } from './i32.js';

const low = (i: bigint): number => Number(BigInt.asIntN(32, i));
const high = (i: bigint): number => Number(i >> 32n);

export function i64Clz(i1: bigint): bigint {
  const word = high(i1);
  return BigInt(word === 0 ? 32 + Math.clz32(low(i1)) : Math.clz32(word));
}

export function i64Ctz(i1: bigint): bigint {
  const word = low(i1);
  return BigInt(word === 0 ? 32 + i32Ctz(high(i1)) : i32Ctz(word));
}

export const i64Popcnt = (i1: bigint): bigint => BigInt(i32Popcnt(low(i1)) + i32Popcnt(high(i1)));
export const i64Extend8S = (i1: bigint): bigint => BigInt.asIntN(8, i1);
export const i64Extend16S = (i1: bigint): bigint => BigInt.asIntN(16, i1);
export const i64Extend32S = (i1: bigint): bigint => BigInt.asIntN(32, i1);
export const i64Neg = (i1: bigint): bigint => BigInt.asIntN(64, -i1);

export const i64Add = (i1: bigint, i2: bigint): bigint => BigInt.asIntN(64, i1 + i2);
export const i64Sub = (i1: bigint, i2: bigint): bigint => BigInt.asIntN(64, i1 - i2);
export const i64Mul = (i1: bigint, i2: bigint): bigint => BigInt.asIntN(64, i1 * i2);
export const i64DivS = (i1: bigint, i2: bigint): bigint | undefined =>
  i2 === 0n || (i2 === -1n && i1 === -0x8000000000000000n) ? undefined : i1 / i2;
export const i64DivU = (i1: bigint, i2: bigint): bigint | undefined =>
  i2 === 0n ? undefined : BigInt.asIntN(64, BigInt.asUintN(64, i1) / BigInt.asUintN(64, i2));
export const i64RemS = (i1: bigint, i2: bigint): bigint | undefined => (i2 === 0n ? undefined : i1 % i2);
export const i64RemU = (i1: bigint, i2: bigint): bigint | undefined =>
  i2 === 0n ? undefined : BigInt.asIntN(64, BigInt.asUintN(64, i1) % BigInt.asUintN(64, i2));

export const i64And = (i1: bigint, i2: bigint): bigint => BigInt.asIntN(64, i1 & i2);
export const i64Or = (i1: bigint, i2: bigint): bigint => BigInt.asIntN(64, i1 | i2);
export const i64Xor = (i1: bigint, i2: bigint): bigint => BigInt.asIntN(64, i1 ^ i2);
export const i64Bitselect = (i1: bigint, i2: bigint, i3: bigint): bigint => (i1 & i3) | (i2 & ~i3);

export const i64Shl = (i1: bigint, i2: bigint): bigint => BigInt.asIntN(64, i1 << (i2 & 63n));
export const i64ShrS = (i1: bigint, i2: bigint): bigint => BigInt.asIntN(64, i1 >> (i2 & 63n));
export const i64ShrU = (i1: bigint, i2: bigint): bigint =>
  BigInt.asIntN(64, BigInt.asUintN(64, i1) >> (i2 & 63n));
export const i64Rotl = (i1: bigint, i2: bigint): bigint =>
  BigInt.asIntN(64, (i1 << (i2 & 63n)) | (BigInt.asUintN(64, i1) >> (-i2 & 63n)));
export const i64Rotr = (i1: bigint, i2: bigint): bigint =>
  BigInt.asIntN(64, (BigInt.asUintN(64, i1) >> (i2 & 63n)) | (i1 << (-i2 & 63n)));

export const i64Eqz = (i1: bigint): number => (i1 === 0n ? 1 : 0);
export const i64Nez = (i1: bigint): number => (i1 !== 0n ? 1 : 0);
export const i64Eq = (i1: bigint, i2: bigint): number => (i1 === i2 ? 1 : 0);
export const i64Ne = (i1: bigint, i2: bigint): number => (i1 !== i2 ? 1 : 0);
export const i64LtS = (i1: bigint, i2: bigint): number => (i1 < i2 ? 1 : 0);
export const i64GtS = (i1: bigint, i2: bigint): number => (i1 > i2 ? 1 : 0);
export const i64LeS = (i1: bigint, i2: bigint): number => (i1 <= i2 ? 1 : 0);
export const i64GeS = (i1: bigint, i2: bigint): number => (i1 >= i2 ? 1 : 0);
export const i64LtU = (i1: bigint, i2: bigint): number =>
  BigInt.asUintN(64, i1) < BigInt.asUintN(64, i2) ? 1 : 0;
export const i64GtU = (i1: bigint, i2: bigint): number =>
  BigInt.asUintN(64, i1) > BigInt.asUintN(64, i2) ? 1 : 0;
export const i64LeU = (i1: bigint, i2: bigint): number =>
  BigInt.asUintN(64, i1) <= BigInt.asUintN(64, i2) ? 1 : 0;
export const i64GeU = (i1: bigint, i2: bigint): number =>
  BigInt.asUintN(64, i1) >= BigInt.asUintN(64, i2) ? 1 : 0;
