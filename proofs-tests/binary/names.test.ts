import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../src/binary/decode.js';
import { encode } from '../../src/binary/encode.js';
import { emptyNames } from '../../src/syntax/modules.js';
import { check } from '../support/property.js';
import { binary, bytes, custom, name, refusal, section } from './bytes.js';

const types = section(1, '01 60 00 00');
const funcNames = section(1, '01 07', name('f'));

test('custom sections keep their place and order', () => {
  const input = binary(custom('a', '01'), types, custom('b'), custom('a'), section(8, '00'), custom(''));
  const places = decode(input).customs.map((each) => [each.name, each.after]);
  expect(places).toEqual([['a', null], ['b', 'type'], ['a', 'type'], ['', 'start']]); // prettier-ignore
  expect(encode(decode(input))).toEqual(input);
});

test('a custom section after an empty section follows the last one that has content', () => {
  expect(decode(binary(types, section(2, '00'), custom('a'))).customs[0].after).toBe('type');
});

test('every subsection of the name section is read and written', () => {
  const direct = {
    1: 'funcs',
    4: 'types',
    5: 'tables',
    6: 'mems',
    7: 'globals',
    8: 'elems',
    9: 'datas',
    11: 'tags',
  };
  const indirect = { 2: 'locals', 3: 'labels', 10: 'fields' };
  const parts = [section(0, name('m'))];
  const names = { module: 'm' };
  for (let id = 1; id <= 11; id++) {
    const map = new Map([[id, 'λ']]);
    parts.push(section(id, id in direct ? '' : '01 02', [1, id], name('λ')));
    names[direct[id] ?? indirect[id]] = id in direct ? map : new Map([[2, map]]);
  }
  const input = binary(types, custom('name', ...parts));
  expect(decode(input).names).toEqual(names);
  expect(decode(input).customs).toEqual([]);
  expect(encode(decode(input))).toEqual(input);
});

test('a name section that is not last leaves a marker with its unknown subsections', () => {
  const module = decode(binary(custom('name', funcNames, '63 01 aa'), types));
  expect(module.names.funcs).toEqual(new Map([[7, 'f']]));
  expect(module.customs).toEqual([{ name: 'name', bytes: bytes('63 01 aa'), after: null }]);
});

test('any mix of name sections, good and bad, is written back as it was read', () => {
  const contents = [bytes(), funcNames, bytes(funcNames, '63 00'), bytes('63 00'), bytes('01 7f')];
  const customs = fc.array(fc.constantFrom(custom('x'), ...contents.map((each) => custom('name', each))), {
    maxLength: 3,
  });
  check(
    fc.property(customs, customs, (before, after) => {
      const input = binary(...before, types, ...after);
      expect(encode(decode(input))).toEqual(input);
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['malformed UTF-8 encoding', section(0, '01 ff')],
  ['malformed name map', section(1, '02 01 00 01 00')],
  ['section size mismatch', section(0, '00 00')],
  ['unexpected end', section(1, '01 00')],
])('a name section with "%s" stays raw, unless custom sections are checked', (wording, content) => {
  const input = binary(custom('name', content), types);
  expect(decode(input).customs).toEqual([{ name: 'name', bytes: content, after: null }]);
  expect(decode(input).names).toEqual(emptyNames());
  const error = refusal(input, { strictCustom: true });
  expect(error).toMatchObject({ custom: true, message: expect.stringMatching(`^${wording}`) });
  expect(error.span.start).toBeGreaterThanOrEqual(15);
  expect(error.span.end).toBeLessThanOrEqual(15 + content.length);
});

test.each([
  ['is cut short', bytes(funcNames, section(2, '01 00 05'))],
  ['runs past the section', bytes(funcNames, '02 7f 00')],
  ['is not UTF-8, and comes first', bytes(section(0, '01 ff'), funcNames)],
  ['would read on into the next', bytes(section(0, '03'), funcNames)],
  ['comes twice', bytes(funcNames, section(1, '01 07', name('g')))],
  ['is out of order', bytes(funcNames, section(0, name('m')))],
])('a name subsection that %s loses only itself', (_, content) => {
  const input = binary(types, custom('name', content));
  expect(decode(input).names).toEqual({ ...emptyNames(), funcs: new Map([[7, 'f']]) });
  expect(encode(decode(input))).toEqual(binary(types, custom('name', funcNames)));
  expect(refusal(input, { strictCustom: true }).custom).toBe(true);
});

test('a fault in the code of a function has the name that the name section gives it', () => {
  const names = custom('name', section(1, '01 00', name('f')));
  const input = binary(types, section(3, '01 00'), section(10, '01 03 00 ff 0b'), names);
  expect(refusal(input)).toMatchObject({ func: 0, funcName: 'f' });
});
