import { expect, test } from 'vitest';
import { nearNames } from '../../src/syntax/near-names.js';

const names = ['Limits_sub', 'Limits_ok', 'Instr_ok/table.grow', '$growtable', 'br_if', 'add', 'f'];

test.each([
  ['limits-sub', 'Limits_sub'],
  ['Limtis_sub', 'Limits_sub'],
  ['growtable', '$growtable'],
  ['table.grow', 'Instr_ok/table.grow'],
  ['brif', 'br_if'],
  ['ad', 'add'],
])('%s is taken for a slip for %s', (slip, meant) => {
  expect(nearNames(slip, names)[0]).toBe(meant);
});

test('a name like no other gets no suggestion', () => {
  for (const name of ['quux', '', 'g', 'x'.repeat(1e6)]) expect(nearNames(name, names)).toEqual([]);
});
