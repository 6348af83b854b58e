/**
 * The operators of the read-modify-write instructions.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { Atop } from './syntax.js';

export const numerics = {
  /**
   * The new value, from the old one and the operand. No low bit depends on a higher one, so the write may cut it to any width.
   *
   * @def $atop_
   */
  $atop_: (atop: Atop): ((i1: bigint, i2: bigint) => bigint) =>
    match(atop)
      .with('add', () => (i1: bigint, i2: bigint) => i1 + i2)
      .with('sub', () => (i1: bigint, i2: bigint) => i1 - i2)
      .with('and', () => (i1: bigint, i2: bigint) => i1 & i2)
      .with('or', () => (i1: bigint, i2: bigint) => i1 | i2)
      .with('xor', () => (i1: bigint, i2: bigint) => i1 ^ i2)
      .with('xchg', () => (_: bigint, i2: bigint) => i2)
      .exhaustive(),
};
