/**
 * Matching agrees with a plain model, over recursive types that differ little or not at all. That it is reflexive and
 * transitive is in properties/subtyping.test.ts.
 */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as v from 'vdash';
import { check } from '../support/property.js';
import { abstract, externModel, model } from './matching-model.js';

const choices = fc.noShrink(fc.array(fc.nat(359), { minLength: 300, maxLength: 300 }));

/** Picks one of its arguments, by each of the numbers in turn. */
function picker(numbers) {
  let k = 0;
  return (...options) => options[numbers[k++ % numbers.length] % options.length];
}

const indices = (n) => Array.from({ length: n }, (_, x) => x);

/** A group to follow `groups`: new, or a copy of an earlier one, perhaps with one slight change. */
function nextGroup(pick, groups) {
  const known = groups.flat();
  const first = known.length;
  const copied = pick(undefined, pick(...groups.keys()));
  const size = groups[copied]?.length ?? pick(1, 1, 2, 3);
  const heap = () => pick(pick(...abstract), pick(...indices(first + size)), first + size - 1);
  const value = () => pick('i32', v.ref(heap()), v.refNull(heap()));
  const field = () => ({ mutable: pick(false, false, true), type: pick('i8', value(), value()) });
  /** Numbers are type indices: those from `from` on move by `by`. Now and then a reference changes. */
  const vary = (part, from = Infinity, by = 0) => {
    if (typeof part === 'number') return part >= from ? part + by : part;
    if (typeof part !== 'object') return part;
    if (Array.isArray(part)) return part.map((each) => vary(each, from, by));
    const copy = Object.fromEntries(Object.entries(part).map(([key, each]) => [key, vary(each, from, by)]));
    return 'heap' in part
      ? pick(copy, copy, { ...copy, nullable: !copy.nullable }, { ...copy, heap: heap() })
      : copy;
  };
  if (copied !== undefined) {
    const start = groups.slice(0, copied).flat().length;
    return vary(groups[copied], start, first - start).map((st) => ({
      ...st,
      final: pick(st.final, st.final, st.final, !st.final),
    }));
  }
  return indices(size).map(() => {
    const y = pick(undefined, pick(...known.keys()), pick(...known.keys()));
    const comp =
      y === undefined
        ? pick(
            { kind: 'struct', fields: indices(pick(0, 1, 2)).map(field) },
            { kind: 'array', element: field() },
            { kind: 'func', params: pick([], [value()]), results: pick([], [value()]) },
          )
        : vary(known[y].comp);
    if (comp.kind === 'struct')
      comp.fields = pick(comp.fields, comp.fields, [...comp.fields, field()], comp.fields.slice(1));
    known.push({ final: pick(false, false, false, false, true), supers: y === undefined ? [] : [y], comp });
    return known.at(-1);
  });
}

const moduleOf = (types, xts = []) => ({
  ...v.emptyModule(),
  types,
  imports: xts.map((type) => ({ module: '', name: '', type })),
});

function isValid(groups) {
  try {
    return Boolean(v.moduleValidate(moduleOf(groups)));
  } catch (error) {
    if (error instanceof v.InvalidError) return false;
    throw error;
  }
}

/** Those of some groups that the model finds valid, each after the others. `each` hears every verdict. */
function validGroups(pick, each = (_groups, _valid) => {}) {
  let groups = [];
  for (let k = 0; k < 10; k++) {
    const longer = [...groups, nextGroup(pick, groups)];
    const { valid } = model(longer);
    each(longer, valid);
    if (valid) groups = longer;
  }
  return groups;
}

/** The pairs of types on which vdash and the model differ. Each side is closed by a module of its own, as in linking. */
function differences(groups, xts, matches, expected) {
  const [left, right] = [0, 1].map(() => v.moduleImports(moduleOf(groups, xts)).map(({ type }) => type));
  return xts.flatMap((xt1, i) =>
    xts.flatMap((xt2, j) => (matches(left[i], right[j]) === expected(xt1, xt2) ? [] : [[xt1, xt2]])),
  );
}

const global = (type, mutable = false) => ({ kind: 'global', type: { mutable, type } });

test('a declared supertype is accepted just where the model finds that the definitions match', () => {
  const seen = { true: 0, false: 0 };
  const compare = (groups, valid) => {
    expect(isValid(groups), JSON.stringify(groups)).toBe(valid);
    if (groups.at(-1).some(({ supers }) => supers.length > 0)) seen[valid]++;
  };
  check(
    fc.property(choices, (numbers) => void validGroups(picker(numbers), compare)),
    { numRuns: 60 },
  );
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(50);
});

test('value types match just where the model says so', () => {
  const seen = { equal: 0, below: 0 };
  check(
    fc.property(choices, (numbers) => {
      const pick = picker(numbers);
      const groups = validGroups(pick);
      const [types, defined] = [model(groups), indices(groups.flat().length)];
      const ts = ['i32', 'v128', ...[...abstract, ...defined].map((ht) => pick(v.ref, v.refNull)(ht))];
      const expected = ({ type: { type: t1 } }, { type: { type: t2 } }) => {
        const answer = types.value(t1, t2);
        if (answer && t1.heap !== t2.heap && defined.includes(t1.heap) && defined.includes(t2.heap))
          seen[types.name(t1.heap) === types.name(t2.heap) ? 'equal' : 'below']++;
        return answer;
      };
      const matches = (xt1, xt2) => v.matchValtype(xt1.type.type, xt2.type.type);
      expect(
        differences(
          groups,
          ts.map((t) => global(t)),
          matches,
          expected,
        ),
        JSON.stringify(groups),
      ).toEqual([]);
    }),
    { numRuns: 25 },
  );
  expect(Math.min(seen.equal, seen.below)).toBeGreaterThan(50);
});

test('external types match just where the model says so', () => {
  const func = (supers) => [{ final: false, supers, comp: { kind: 'func', params: [], results: [] } }];
  const groups = [func([]), func([0]), func([]), [...func([]), ...func([3])]];
  const references = [v.ref(0), v.refNull(0), v.ref(1), v.ref(2), v.refNull('func')];
  const sizes = [[0n], [1n], [0n, 1n], [1n, 1n], [1n, 2n]].flatMap(([min, max]) =>
    ['i32', 'i64'].map((addr) => ({ addr, limits: max === undefined ? { min } : { min, max } })),
  );
  const xts = [
    ...indices(5).flatMap((type) => [
      { kind: 'func', type },
      { kind: 'tag', type },
    ]),
    ...['i32', ...references].flatMap((t) => [global(t), global(t, true)]),
    ...sizes.map((type) => ({ kind: 'mem', type })),
    ...sizes.flatMap((type) =>
      references.slice(0, 4).map((element) => ({ kind: 'table', type: { ...type, element } })),
    ),
  ];
  const types = model(groups);
  expect(differences(groups, xts, v.matchExterntype, (xt1, xt2) => externModel(types, xt1, xt2))).toEqual([]);
});
