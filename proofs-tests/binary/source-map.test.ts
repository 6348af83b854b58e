import { expect, test } from 'vitest';
import { binarySourceMap } from '../../src/binary/decode.js';
import { binary, bytes, custom, section, sized } from './bytes.js';

const input = binary(
  custom('code'),
  section(1, '02 4e 02 5f 00 5e 78 00', '60 00 00'),
  section(2, '01 00 00 00 02'),
  section(3, '02 02 02'),
  section(4, '02 70 00 01', '40 00 6f 00 02 d0 6f 0b'),
  section(5, '01 00 03'),
  section(13, '01 00 02'),
  section(6, '01 7f 00 41 05 0b'),
  section(7, '01 01 66 00 01'),
  section(8, '01'),
  section(9, '02 00 41 06 0b 02 01 02', '05 70 01 d2 01 0b'),
  section(10, '02', sized('00 0b'), sized('01 01 7e', '04 40 10 01 0b', '04 7f 05 01 0b', '0b')),
  section(11, '01 00 41 07 0b 00'),
);
const map = binarySourceMap(input);
const at = (place) => {
  const span = map(place);
  return span && input.slice(span.start, span.end);
};

test.each([
  [{ field: 'types', index: 1 }, '5e 78 00'],
  [{ field: 'types', index: 2 }, '60 00 00'],
  [{ field: 'imports', index: 0 }, '00 00 00 02'],
  [{ field: 'funcs', index: 0 }, '02 00 0b'],
  [{ field: 'tables', index: 0, position: 0 }, '70 00 01'],
  [{ field: 'tables', index: 1, position: 0 }, 'd0 6f'],
  [{ field: 'mems', index: 0 }, '00 03'],
  [{ field: 'tags', index: 0 }, '00 02'],
  [{ field: 'globals', index: 0, position: 0 }, '41 05'],
  [{ field: 'exports', index: 0 }, '01 66 00 01'],
  [{ field: 'start', index: 0 }, '01'],
  [{ field: 'elems', index: 0, position: 0 }, '41 06'],
  [{ field: 'elems', index: 0, item: 1, position: 0 }, '02'],
  [{ field: 'elems', index: 1, item: 0 }, 'd2 01 0b'],
  [{ field: 'datas', index: 0, position: 0 }, '41 07'],
])('%j leads to the bytes %s', (place, hex) => {
  expect(at(place)).toEqual(bytes(hex));
});

test('the positions of a body count an else that is left out', () => {
  const expected = ['04 40', '10 01', '', '0b', '04 7f', '05', '01', '0b', '0b'];
  expect(expected.map((_, position) => at({ field: 'funcs', index: 1, position }))).toEqual(
    expected.map((hex) => bytes(hex)),
  );
});

test.each([
  { field: 'funcs', index: 2 },
  { field: 'funcs', index: 0, position: 1 },
  { field: 'elems', index: 1, position: 0 },
])('%j is not in the module, and has no span', (place) => {
  expect(map(place)).toBeUndefined();
});

test('bytes that are no module have no spans', () => {
  expect(binarySourceMap(bytes('00'))({ field: 'funcs', index: 0 })).toBeUndefined();
});
