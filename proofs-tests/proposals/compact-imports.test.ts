import { expect, test } from 'vitest';
import { binarySourceMap } from '../../src/binary/decode.js';
import { moduleDecode, moduleEncode, moduleParse, modulePrint } from '../../src/embedding/index.js';
import { rulesWith } from '../../src/embedding/rules.js';

const enable = 'compact-imports';
const spelled = (module) => moduleEncode({ ...module, imports: structuredClone(module.imports) });
const same = (compact, plain) =>
  expect(spelled(moduleParse(compact, { enable }))).toEqual(spelled(moduleParse(plain)));

test('both forms of the text stand for the imports one by one', () => {
  same(
    '(import "m" (item "a" (func $a (param $x i32))) (item "b" (func $b (param $x i64)))) (start $b)',
    '(import "m" "a" (func $a (param $x i32))) (import "m" "b" (func $b (param $x i64))) (start $b)',
  );
  same(
    '(import "m" (item "a") (item "b") (global i32)) (global $g i32 (i32.const 0)) (export "g" (global $g))',
    '(import "m" "a" (global i32)) (import "m" "b" (global i32)) (global $g i32 (i32.const 0)) (export "g" (global $g))',
  );
  same('(import "m") (import "m" (global i32))', '(module)');
});

test.each([
  '(import "m" (item "a") (item "b" (func)) (func))',
  '(import "m" (item "a" (func)) (item "b"))',
  '(import "m" (item "a" (func)) (func))',
  '(import "m" (item "a"))',
  '(func) (import "m" (item "a" (func)))',
])('%s is malformed', (text) => {
  expect(() => moduleParse(text, { enable })).toThrow(/^(unexpected token|import after function)/);
});

test('each import of a binary group is decoded, is written in that group again, and is found at the group', () => {
  const section = [
    2,
    ...[1, 109, 0, 0x7e, 3, 0x7f, 0, 2, 1, 97, 1, 98],
    ...[1, 110, 0, 0x7f, 1, 1, 99, 2, 0, 1],
  ];
  const bytes = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 2, section.length, ...section);
  const plain = '(import "m" "a" (global i32)) (import "m" "b" (global i32)) (import "n" "c" (memory 1))';
  const module = moduleDecode(bytes, { enable });
  expect(spelled(module)).toEqual(spelled(moduleParse(plain)));
  expect(moduleEncode(moduleParse(modulePrint(module), { enable }))).toEqual(bytes);
  const map = binarySourceMap(bytes, rulesWith(enable));
  expect([0, 1, 2].map((index) => map({ field: 'imports', index }).start)).toEqual([11, 11, 23]);
  expect(() => moduleDecode(bytes)).toThrow(expect.objectContaining({ proposal: enable }));
});
