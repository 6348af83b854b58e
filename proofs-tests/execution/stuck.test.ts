import { expect, test } from 'vitest';
import * as v from 'vdash';
import { waiveValidation } from '../../src/embedding/validity.js';
import { parse } from '../../src/text/parse.js';

function unchecked(text) {
  expect(() => v.moduleValidate(v.moduleParse(text))).toThrow(v.InvalidError);
  const store = v.storeInit();
  const made = v.moduleInstantiate(store, waiveValidation(parse(text)));
  return made.kind === 'instantiated'
    ? v.funcInvoke(store, v.instanceExport(made.instance, 'f', 'func'))
    : made;
}

test.each([
  [
    'an operand of another type',
    '(result i32) (i32.add (i32.const 1) (i64.const 2))',
    /i32\.add .* needs an i32/,
  ],
  ['a missing operand', 'drop', /drop .* needs one more operand/],
  ['an operand outside the block', '(i32.const 1) (block drop)', /drop with operands \[\]/],
  ['a label that does not exist', 'br 1', /br 0/],
  ['a local that does not exist', '(drop (local.get 0))', /local 0/],
  ['a local that is not set', '(local (ref func)) (drop (local.get 0))', /a value in local 0/],
  ['a function that does not exist', 'call 9', /function 9/],
  ['a memory that does not exist', '(drop (i32.load (i32.const 0)))', /memory 0/],
  ['too many results', '(i32.const 1)', /exactly 0 results/],
  ['a reference of another kind', '(drop (array.len (ref.i31 (i32.const 0))))', /an array/],
])('%s leaves no rule to apply', (_, body, message) => {
  expect(unchecked(`(func (export "f") ${body})`)).toMatchObject({
    kind: 'stuck',
    message: expect.stringMatching(message),
  });
});

test('a stuck configuration is as it was before the step that failed, in the notation of the standard', () => {
  const { configuration } = unchecked(
    '(func $f (export "f") (local i64) (loop (result i32) (i32.add (i32.const 1) (local.get 0)) nop) drop)',
  );
  expect(v.showConfiguration(configuration)).toBe(
    's; {}; (frame_0{$f, locals (i64.const 0)} (label_0{ε} (label_0{(loop (result i32) …)} (i32.const 1) (i64.const 0) i32.add nop) drop))',
  );
});

test.each([
  ['(global i32)', /must give one value/],
  ['(table 1 funcref (i32.const 0))', /must give a reference/],
  ['(export "f" (func 3))', /func 3/],
  ['(tag (type 5))', /type 5/],
])('instantiation is undefined for %s', (text, message) => {
  expect(unchecked(text)).toMatchObject({ kind: 'stuck', message: expect.stringMatching(message) });
});
