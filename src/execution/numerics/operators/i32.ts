/**
 * The operators on i32. A value is a number in its signed interpretation, and never `-0`, which is why
 * results end in `| 0`. A partial operator answers `undefined` where it has no result.
 *
 * @module
 */

export const i32Clz = (i1: number): number => Math.clz32(i1);
/** `i1 & -i1` keeps only the lowest set bit. */
export const i32Ctz = (i1: number): number => (i1 === 0 ? 32 : 31 - Math.clz32(i1 & -i1));

/** Counts in fields of two bits, then four, then eight; the product sums the four bytes in the top one. */
export function i32Popcnt(i1: number): number {
  const pairs = (i1 - ((i1 >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const i32Extend8S = (i1: number): number => (i1 << 24) >> 24;
export const i32Extend16S = (i1: number): number => (i1 << 16) >> 16;
export const i32Neg = (i1: number): number => (0 - i1) | 0;

export const i32Add = (i1: number, i2: number): number => (i1 + i2) | 0;
export const i32Sub = (i1: number, i2: number): number => (i1 - i2) | 0;
export const i32Mul = (i1: number, i2: number): number => Math.imul(i1, i2);
export const i32DivS = (i1: number, i2: number): number | undefined =>
  i2 === 0 || (i2 === -1 && i1 === -0x80000000) ? undefined : (i1 / i2) | 0;
export const i32DivU = (i1: number, i2: number): number | undefined =>
  i2 === 0 ? undefined : ((i1 >>> 0) / (i2 >>> 0)) | 0;
export const i32RemS = (i1: number, i2: number): number | undefined => (i2 === 0 ? undefined : (i1 % i2) | 0);
export const i32RemU = (i1: number, i2: number): number | undefined =>
  i2 === 0 ? undefined : ((i1 >>> 0) % (i2 >>> 0)) | 0;

export const i32MinS = (i1: number, i2: number): number => (i1 <= i2 ? i1 : i2);
export const i32MinU = (i1: number, i2: number): number => (i1 >>> 0 <= i2 >>> 0 ? i1 : i2);
export const i32MaxS = (i1: number, i2: number): number => (i1 >= i2 ? i1 : i2);
export const i32MaxU = (i1: number, i2: number): number => (i1 >>> 0 >= i2 >>> 0 ? i1 : i2);

export const i32And = (i1: number, i2: number): number => i1 & i2;
export const i32Or = (i1: number, i2: number): number => i1 | i2;
export const i32Xor = (i1: number, i2: number): number => i1 ^ i2;
export const i32Bitselect = (i1: number, i2: number, i3: number): number => (i1 & i3) | (i2 & ~i3);

// JavaScript takes a shift count modulo 32, as WebAssembly does.
export const i32Shl = (i1: number, i2: number): number => i1 << i2;
export const i32ShrS = (i1: number, i2: number): number => i1 >> i2;
export const i32ShrU = (i1: number, i2: number): number => (i1 >>> i2) | 0;
export const i32Rotl = (i1: number, i2: number): number => (i1 << i2) | (i1 >>> (32 - i2));
export const i32Rotr = (i1: number, i2: number): number => (i1 >>> i2) | (i1 << (32 - i2));

export const i32Eqz = (i1: number): number => (i1 === 0 ? 1 : 0);
export const i32Nez = (i1: number): number => (i1 !== 0 ? 1 : 0);
export const i32Eq = (i1: number, i2: number): number => (i1 === i2 ? 1 : 0);
export const i32Ne = (i1: number, i2: number): number => (i1 !== i2 ? 1 : 0);
export const i32LtS = (i1: number, i2: number): number => (i1 < i2 ? 1 : 0);
export const i32LtU = (i1: number, i2: number): number => (i1 >>> 0 < i2 >>> 0 ? 1 : 0);
export const i32GtS = (i1: number, i2: number): number => (i1 > i2 ? 1 : 0);
export const i32GtU = (i1: number, i2: number): number => (i1 >>> 0 > i2 >>> 0 ? 1 : 0);
export const i32LeS = (i1: number, i2: number): number => (i1 <= i2 ? 1 : 0);
export const i32LeU = (i1: number, i2: number): number => (i1 >>> 0 <= i2 >>> 0 ? 1 : 0);
export const i32GeS = (i1: number, i2: number): number => (i1 >= i2 ? 1 : 0);
export const i32GeU = (i1: number, i2: number): number => (i1 >>> 0 >= i2 >>> 0 ? 1 : 0);
