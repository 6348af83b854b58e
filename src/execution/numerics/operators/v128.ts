/**
 * The bitwise operators on whole vectors, a word at a time.
 *
 * @module
 */
import type { V128 } from '../../../syntax/values.js';
import { i32Bitselect } from './i32.js';

export const v128Not = (c1: V128): V128 => [~c1[0], ~c1[1], ~c1[2], ~c1[3]];
export const v128And = (c1: V128, c2: V128): V128 => [
  c1[0] & c2[0],
  c1[1] & c2[1],
  c1[2] & c2[2],
  c1[3] & c2[3],
];
export const v128Andnot = (c1: V128, c2: V128): V128 => v128And(c1, v128Not(c2));
export const v128Or = (c1: V128, c2: V128): V128 => [
  c1[0] | c2[0],
  c1[1] | c2[1],
  c1[2] | c2[2],
  c1[3] | c2[3],
];
export const v128Xor = (c1: V128, c2: V128): V128 => [
  c1[0] ^ c2[0],
  c1[1] ^ c2[1],
  c1[2] ^ c2[2],
  c1[3] ^ c2[3],
];
export const v128Bitselect = (c1: V128, c2: V128, c3: V128): V128 => [
  i32Bitselect(c1[0], c2[0], c3[0]),
  i32Bitselect(c1[1], c2[1], c3[1]),
  i32Bitselect(c1[2], c2[2], c3[2]),
  i32Bitselect(c1[3], c2[3], c3[3]),
];
export const v128Nez = (c1: V128): number => ((c1[0] | c1[1] | c1[2] | c1[3]) !== 0 ? 1 : 0);
