import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moduleDecode, moduleEncode, moduleParse, modulePrint } from 'vdash';
import { validPrograms } from 'vdash/generator';
import { check } from '../support/property.js';

test.each([
  ['binary', moduleEncode, moduleDecode],
  ['text', modulePrint, moduleParse],
])('a generated module survives the %s format unchanged', (_, write, read) => {
  check(
    fc.property(validPrograms(), ({ modules }) => {
      for (const { module } of modules) expect(read(write(module))).toEqual(module);
    }),
  );
});
