import { expect, test } from 'vitest';
import { binarySourceMap } from '../../src/binary/decode.js';
import {
  moduleDecode,
  moduleEncode,
  moduleParse,
  modulePrint,
  moduleValidate,
} from '../../src/embedding/index.js';
import { rulesWith } from '../../src/embedding/rules.js';
import { textSourceMap } from '../../src/text/parse.js';
import { print } from '../../src/text/print.js';
import { expectToPass } from './running.js';

const enable = 'legacy-exceptions';
const returns = (
  body,
  n,
) => `(module (tag $a (param i32)) (tag $b) (func (export "f") (result i32) (local $x i32) ${body}))
  (assert_return (invoke "f") (i32.const ${n}))`;
const raise = '(throw $a (i32.const 7))';

// prettier-ignore
test.each([
  ['try_table catches what a try lets through', `(block $h (result i32) (try_table (catch $a $h) (try (do ${raise}) (catch $b))) (i32.const 0))`, 7],
  ['try catches what throw_ref throws', `(try (result i32) (do (throw_ref (block $h (result exnref) (try_table (catch_all_ref $h) ${raise}) unreachable))) (catch $a))`, 7],
  ['delegate passes a try_table in between', `(try $t (result i32) (do (block $h (try_table (catch_all $h) (try (do ${raise}) (delegate $t)))) (i32.const 0)) (catch $a))`, 7],
  ['delegate to a try_table is caught by it', `(block $h (result i32) (try_table $t (catch $a $h) (try (do (try (do ${raise}) (delegate $t))) (catch_all))) (i32.const 0))`, 7],
  ['delegate to a clause is not caught by its neighbours', `(try (result i32) (do (try $t (do (throw $b)) (catch $b (try (do ${raise}) (delegate $t))) (catch_all)) (i32.const 0)) (catch $a))`, 7],
  ['rethrow names the outer of two caught exceptions', `(try (result i32) (do (try $o (do ${raise}) (catch_all (try (do (throw $b)) (catch_all (rethrow $o))))) (i32.const 0)) (catch $b (i32.const 1)) (catch $a))`, 7],
  ['rethrow is caught inside its own clause, and can be repeated', `(try $o (result i32) (do ${raise}) (catch_all (try (result i32) (do (rethrow $o)) (catch $a)) (try (result i32) (do (rethrow $o)) (catch $a)) i32.add))`, 14],
  ['a try takes parameters, and a clause sees none of them', `(i32.const 1) (i32.const 2) (try (param i32) (result i32) (do ${raise}) (catch $a)) i32.add`, 8],
  ['a branch out of a clause goes round a loop', `(loop $l (try (do ${raise}) (catch $a (local.tee $x (i32.add (local.get $x))) (br_if $l (i32.lt_u (i32.const 20)))))) (local.get $x)`, 21],
  ['a flat clause may repeat the label', `try $t (result i32) ${raise} catch $t $b i32.const 1 catch $t $a catch_all $t i32.const 2 end $t`, 7],
])('%s', (_, body, n) => expectToPass(enable, returns(body, n)));

// prettier-ignore
test('a clause may not rely on a local that the body sets, and clauses come in order', () =>
  expectToPass(enable, `
    (assert_invalid (module (func $f (export "f") (local (ref func)) (try (do (local.set 0 (ref.func $f))) (catch_all (drop (local.get 0)))))) "uninitialized local")
    (assert_invalid (module (func (try (do (rethrow 0)) (catch_all)))) "invalid rethrow label")
    (assert_malformed (module quote "(tag) (func try catch_all catch 0 end)") "unexpected token")
    (assert_malformed (module quote "(func try catch_all delegate 0)") "unexpected token")
    (assert_malformed (module quote "(func try $a catch_all $b end)") "mismatching label")
    (assert_malformed (module binary "\\00asm\\01\\00\\00\\00\\01\\04\\01\\60\\00\\00\\03\\02\\01\\00\\0a\\08\\01\\06\\00\\02\\40\\19\\0b\\0b") "END opcode expected")`));

const sample = `(module (tag $e (param i32)) (func
  try $t nop catch $e drop try nop delegate $t catch_all rethrow $t end unreachable))`;

test('a module comes back from both formats, flat and folded, and from a copy that a program has made', () => {
  const module = moduleParse(sample, { enable });
  const bytes = moduleEncode(module);
  expect(Buffer.from(bytes).toString('hex')).toContain(
    '0640' + '01' + '07001a' + '0640011800' + '190900' + '0b00',
  );
  for (const again of [
    moduleDecode(bytes, { enable }),
    moduleParse(modulePrint(module), { enable }),
    moduleParse(print(module, { folded: true }), { enable }),
    moduleValidate(
      { ...module, funcs: module.funcs.map((func) => ({ ...func, body: [...func.body] })) },
      { enable },
    ),
  ])
    expect(moduleEncode(again)).toEqual(bytes);
});

test('both source maps give a position to each clause and to delegate', () => {
  const [rules, bytes] = [rulesWith(enable), moduleEncode(moduleParse(sample, { enable }))];
  const spans = (map) =>
    Array.from({ length: 11 }, (_, position) => map({ field: 'funcs', index: 0, position }));
  expect(
    spans(textSourceMap(sample, rules))
      .map(({ start, end }) => sample.slice(start, end))
      .join(' '),
  ).toBe('try nop catch drop try nop delegate catch_all rethrow end unreachable');
  expect(spans(binarySourceMap(bytes, rules)).map(({ start }) => bytes[start])).toEqual([
    6, 1, 7, 0x1a, 6, 1, 0x18, 0x19, 9, 0x0b, 0,
  ]);
});

test('a try that is nested 3,000 deep is read and validated without recursion', () => {
  const depth = 3000;
  const text = `(module (tag) (func (export "f") ${'try '.repeat(depth)} throw 0 ${'delegate 0 '.repeat(depth - 1)} catch_all end))`;
  const module = moduleDecode(moduleEncode(moduleParse(text, { enable })), { enable });
  expect(moduleValidate(module, { enable })).toBe(module);
});
