import { expect, test } from 'vitest';
import { allows } from '../../src/tools/oracle/index.js';
import { f32, i32 } from './harness.js';

const at = (object, type = 'structref') => ({ type, object });
const struct = (...fields) => ({ kind: 'struct', length: fields.length, fields });
const packed = (value) => ({ type: 'i8', value });
const func = (index) => ({ type: 'funcref', value: { index } });

test.each([
  ['a field within its pattern', [struct(f32('nan:canonical'))], [struct(f32(0xffc00000))], true],
  ['a field outside it', [struct(f32('nan:canonical'))], [struct(f32(0x7fc00001))], false],
  [
    'a field that is inconclusive',
    [struct({ ...at(0), inconclusive: { choice: 'nan' } })],
    [struct({ type: 'refnull' })],
    true,
  ],
  ['a packed field without its sign', [struct(packed('-1'))], [struct(packed('255'))], true],
  ['another packed field', [struct(packed('-1'))], [struct(packed('127'))], false],
  ['one more field', [struct(i32(1))], [{ kind: 'struct', fields: [i32(1), i32(1)] }], false],
  ['fields that the engine does not tell', [struct(i32(1))], [{ kind: 'struct' }], true],
  ['another type', [{ ...struct(), type: 1 }], [{ ...struct(), type: 2 }], false],
  [
    'other numbers',
    [struct(at(1), at(2)), struct(i32(1)), struct(i32(2))],
    [struct(at(2), at(1)), struct(i32(2)), struct(i32(1))],
    true,
  ],
  [
    'two objects for one',
    [struct(at(1), at(1)), struct()],
    [struct(at(1), at(2)), struct(), struct()],
    false,
  ],
  ['one object for two', [struct(at(1), at(2)), struct(), struct()], [struct(at(1), at(1)), struct()], false],
  ['the same cycle', [struct(at(0))], [struct(at(0))], true],
  ['a longer cycle', [struct(at(0))], [struct(at(1)), struct(at(0))], false],
])('a struct with %s', (_, expected, actual, answer) => {
  expect(allows(at(0), at(0), { expected, actual })).toBe(answer);
});

test.each([
  [at(0), { type: 'structref' }, true],
  [at(0), { type: 'anyref' }, true],
  [at(0), { type: 'arrayref' }, false],
  [at(0), { type: 'structref', value: 'null' }, false],
  [at(0), { type: 'anyref', value: '0' }, false],
  [at(0, 'exnref'), { type: 'anyref' }, false],
  [{ type: 'anyref', value: 'null' }, { type: 'structref' }, false],
  [{ type: 'externref', inner: at(0) }, { type: 'externref' }, true],
  [{ type: 'externref', value: '1' }, { type: 'externref' }, false],
  [{ type: 'externref', value: '1' }, { type: 'externref', value: '1' }, true],
  [{ type: 'i31ref', value: '-1' }, { type: 'i31ref', value: '2147483647' }, true],
  [func(1), func(1), true],
  [func(1), func(2), false],
  [func(1), { type: 'funcref' }, true],
  [func(1), { type: 'funcref', value: 'null' }, false],
  [[i32(1)], [i32(1), i32(1)], false],
])('without heaps, %j and %j', (expected, actual, answer) => {
  expect(allows(expected, actual)).toBe(answer);
});

test('sharing among results counts, but not that of exceptions, which no instruction can tell', () => {
  const compare = (kind, type) => {
    const object = { kind, length: 0, fields: [] };
    return allows([at(0, type), at(0, type)], [at(0, type), at(1, type)], {
      expected: [object],
      actual: [object, object],
    });
  };
  expect([compare('struct', 'structref'), compare('exception', 'exnref')]).toEqual([false, true]);
});

test('a list longer than any call stack is compared to its end', () => {
  const list = (last) => Array.from({ length: 30_000 }, (_, i) => struct(i < 29_999 ? at(i + 1) : i32(last)));
  expect([1, 2].map((last) => allows(at(0), at(0), { expected: list(1), actual: list(last) }))).toEqual([
    true,
    false,
  ]);
});

test('an object without its heap is an error, and so is what is no value', () => {
  expect(() => allows(at(0), at(0))).toThrow(/heap has no object 0/);
  expect(() => allows(i32(1), { type: 'i32', value: 1 })).toThrow(/not a value: value: /);
});
