import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as v from 'vdash';
import { validPrograms } from 'vdash/generator';
import { sameValType, standardRules } from 'vdash/rules';
import { emptyContext } from '../../src/validation/book.js';
import { check } from '../support/property.js';

// prettier-ignore
const abstract = ['any', 'eq', 'i31', 'struct', 'array', 'none', 'func', 'nofunc', 'exn', 'noexn', 'extern', 'noextern'];

/** The plain types, and references to each abstract heap type and to each type that a program defines. */
function valueTypes({ modules }) {
  const C = emptyContext(standardRules);
  const defined = standardRules.Types_ok(C, modules.at(-1)?.module.types ?? []).slice(0, 16);
  const references = [...abstract, ...defined].flatMap((ht) => [v.ref(ht), v.refNull(ht)]);
  return ['i32', 'i64', 'f32', 'f64', 'v128', ...references];
}

test('matching is reflexive and transitive, and only equal types match each other', () => {
  let chains = 0;
  check(
    fc.property(validPrograms(), (program) => {
      const ts = valueTypes(program);
      const above = ts.map((t1) => ts.flatMap((t2, j) => (v.matchValtype(t1, t2) ? [j] : [])));
      for (const [i, t] of ts.entries()) {
        expect(above[i]).toContain(i);
        for (const j of above[i]) {
          expect(above[j].filter((k) => !above[i].includes(k))).toEqual([]);
          if (above[j].includes(i)) expect(sameValType(t, ts[j])).toBe(true);
          else if (typeof t.heap === 'object' && typeof ts[j].heap === 'object' && t.nullable) chains++;
        }
      }
    }),
    { numRuns: 40 },
  );
  expect(chains).toBeGreaterThan(20);
});

test('the matching of external types is reflexive and transitive', () => {
  check(
    fc.property(validPrograms(), ({ modules }) => {
      const sides = modules.flatMap(({ module }) => [...v.moduleImports(module), ...v.moduleExports(module)]);
      const xts = sides.slice(0, 40).map(({ type }) => type);
      const above = xts.map((xt1) => xts.flatMap((xt2, j) => (v.matchExterntype(xt1, xt2) ? [j] : [])));
      above.forEach((js, i) =>
        expect(js).toEqual(expect.arrayContaining([i, ...js.flatMap((j) => above[j])])),
      );
    }),
    { numRuns: 40 },
  );
});
