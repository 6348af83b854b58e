import { expect, test } from 'vitest';
import ledger from '../../spec/ledger.json' with { type: 'json' };
import { amend, amendedEntries, standardRules } from '../../src/execution/book.js';
import { faults } from './faults/index.js';

/** How many premises each rule of the matching chapter has in the standard; an axiom is left out. */
// prettier-ignore
const premises = {
  'Heaptype_sub/trans': 3, 'Heaptype_sub/struct': 1, 'Heaptype_sub/array': 1, 'Heaptype_sub/func': 1,
  'Heaptype_sub/def': 1, 'Heaptype_sub/typeidx-l': 1, 'Heaptype_sub/typeidx-r': 1, 'Heaptype_sub/rec-struct': 1,
  'Heaptype_sub/rec-array': 1, 'Heaptype_sub/rec-func': 1, 'Heaptype_sub/rec-sub': 1, 'Heaptype_sub/none': 2,
  'Heaptype_sub/nofunc': 2, 'Heaptype_sub/noexn': 2, 'Heaptype_sub/noextern': 2, 'Reftype_sub/nonnull': 1,
  'Reftype_sub/null': 1, 'Valtype_sub/num': 1, 'Valtype_sub/vec': 1, 'Valtype_sub/ref': 1, Resulttype_sub: 1,
  Instrtype_sub: 4, 'Storagetype_sub/val': 1, 'Storagetype_sub/pack': 1, 'Fieldtype_sub/const': 1,
  'Fieldtype_sub/var': 2, 'Comptype_sub/struct': 1, 'Comptype_sub/array': 1, 'Comptype_sub/func': 2,
  'Deftype_sub/refl': 1, 'Deftype_sub/super': 2, 'Limits_sub/max': 2, 'Limits_sub/eps': 1, Tagtype_sub: 2,
  'Globaltype_sub/const': 1, 'Globaltype_sub/var': 2, Memtype_sub: 1, Tabletype_sub: 3, 'Externtype_sub/tag': 1,
  'Externtype_sub/global': 1, 'Externtype_sub/mem': 1, 'Externtype_sub/table': 1, 'Externtype_sub/func': 1,
};

test('each premise of the matching chapter has one fault', () => {
  const all = Object.entries(premises).flatMap(([rule, n]) =>
    Array.from({ length: n }, (_, i) => [rule, i + 1]),
  );
  expect(faults.flatMap(({ rule, premise }) => (premise ? [[rule, premise]] : []))).toEqual(all);
});

test('each family has at least three faults, and at least 40 faults are unsound', () => {
  const families = [...new Set(faults.map(({ family }) => family))];
  expect(families.filter((name) => faults.filter(({ family }) => family === name).length < 3)).toEqual([]);
  expect(families).toEqual(expect.arrayContaining(['modules', 'instantiation']));
  expect(faults.filter(({ effect }) => effect === 'unsound').length).toBeGreaterThanOrEqual(40);
});

test('a fault names a part of the standard, and replaces one entry of the book', () => {
  const names = new Set([...ledger.items.map(({ name }) => name), ...Object.keys(standardRules)]);
  expect(faults.filter(({ rule }) => !names.has(rule))).toEqual([]);
  expect(faults.filter(({ amendment }) => amendedEntries(amend(amendment)).length !== 1)).toEqual([]);
});
