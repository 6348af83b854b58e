import { expect, test } from 'vitest';
import { defineTypes, sameDefType } from '../../src/syntax/defined-types.js';
import { refNull } from '../../src/syntax/types.js';

const struct = (...types) => ({
  final: true,
  supers: [],
  comp: { kind: 'struct', fields: types.map((type) => ({ mutable: false, type })) },
});

test('recursive types of the same structure are equal, whatever their indices', () => {
  const [list] = defineTypes([[struct(refNull(0))]]);
  const [, shifted] = defineTypes([[struct()], [struct(refNull(1))]]);
  expect(sameDefType(list, shifted)).toBe(true);
});

test('a recursive type differs from its own unrolling', () => {
  const [list, unrolled] = defineTypes([[struct(refNull(0))], [struct(refNull(0))]]);
  expect(sameDefType(list, unrolled)).toBe(false);
});

test('two members of one group differ even where they look alike', () => {
  const [a, b] = defineTypes([[struct(), struct()]]);
  expect(sameDefType(a, b)).toBe(false);
});

test('a chain of 100,000 types is compared down to its first', () => {
  const chain = (first) =>
    defineTypes([[struct(first)], ...Array.from({ length: 100_000 }, (_, i) => [struct(refNull(i))])]).at(-1);
  expect(sameDefType(chain('i32'), chain('i32'))).toBe(true);
  expect(sameDefType(chain('i32'), chain('i64'))).toBe(false);
});
