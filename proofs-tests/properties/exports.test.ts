import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as v from 'vdash';
import { validPrograms } from 'vdash/generator';
import { check } from '../support/property.js';
import { instantiateAll } from './linking.js';

const names = (list) => list.map(({ name }) => name).sort();

test('direct and indirect exports partition the exports, and agree with the addresses of an instance', () => {
  const kinds = new Set();
  check(
    fc.property(validPrograms(), (program) => {
      for (const { module, imports, instance } of instantiateAll(program).linked.values()) {
        const [direct, indirect] = [v.moduleDirectExports(module), v.moduleIndirectExports(module)];
        expect(names([...direct, ...indirect])).toEqual(names(module.exports));
        for (const { name } of direct) expect(imports.includes(v.instanceExport(instance, name))).toBe(false);
        for (const { name, importModule, importName } of indirect) {
          const at = module.imports.findIndex(
            (each) => each.module === importModule && each.name === importName,
          );
          expect(v.instanceExport(instance, name) === imports[at]).toBe(true);
          kinds.add(imports[at].kind);
        }
      }
    }),
    { numRuns: 200 },
  );
  expect([...kinds].sort()).toEqual(['func', 'global', 'mem', 'table', 'tag']);
});
