import { describe, test } from 'vitest';
import { expectToPass } from './scripts.js';

describe('an operand that has not been evaluated yet', () => {
  test('keeps the value that a local had when it was read', () =>
    expectToPass(`
      (module
        (func (export "set") (param i32) (result i32)
          (i32.add (local.get 0) (i32.const 1)) (local.set 0 (i32.const 100)) (i32.sub (local.get 0)))
        (func (export "maybe") (param i32 i32) (result i32)
          (local.get 0) (if (local.get 1) (then (local.set 0 (i32.const 100)))) (i32.sub (local.get 0)))
        (func (export "many") (param i32) (result i32)
          ${'(local.get 0)'.repeat(40)} (local.set 0 (i32.const 0)) ${'(i32.add)'.repeat(39)})
        (func (export "turn") (param i64) (result i64)
          (local.set 0 (i64.rotl (local.get 0) (i64.const 32))) (local.get 0)))
      (assert_return (invoke "set" (i32.const 5)) (i32.const -94))
      (assert_return (invoke "maybe" (i32.const 5) (i32.const 0)) (i32.const 0))
      (assert_return (invoke "maybe" (i32.const 5) (i32.const 1)) (i32.const -95))
      (assert_return (invoke "many" (i32.const 2)) (i32.const 80))
      (assert_return (invoke "turn" (i64.const 0x100000002)) (i64.const 0x200000001))`));

  test('keeps what it read from a global or a memory that a call then writes', () =>
    expectToPass(`
      (module
        (memory 1) (global $g (mut i64) (i64.const 3))
        (func $write (global.set $g (i64.const -1)) (i64.store (i32.const 0) (i64.const -1)))
        (func (export "f") (result i64 i64) (global.get $g) (i64.load (i32.const 0)) (call $write)))
      (assert_return (invoke "f") (i64.const 3) (i64.const 0))`));

  test('traps although it is dropped, and before what comes later', () =>
    expectToPass(`
      (module
        (memory 1)
        (func (export "dropped") (drop (i64.load (i32.const 65532))))
        (func (export "wrapped") (result i32) (i32.wrap_i64 (i64.load (i32.const 65532))))
        (func (export "unselected") (result i32)
          (select (i32.const 1) (i32.rem_u (i32.const 1) (i32.const 0)) (i32.const 1)))
        (func (export "first") (result i32)
          (i32.add (i32.trunc_f32_s (f32.const nan)) (i32.load (i32.const -1)))))
      (assert_trap (invoke "dropped") "out of bounds memory access")
      (assert_trap (invoke "wrapped") "out of bounds memory access")
      (assert_trap (invoke "unselected") "integer divide by zero")
      (assert_trap (invoke "first") "invalid conversion to integer")`));

  test('is loaded before a store, and traps before a store, another trap or a branch', () =>
    expectToPass(`
      (module
        (memory 1) (data (i32.const 0) "\\01\\02\\03\\04\\05\\06\\07\\08")
        (func $far (result i32) (i32.const 65536))
        (func (export "overlap") (result i64) (i64.store (i32.const 4) (i64.load (i32.const 0))) (i64.load (i32.const 4)))
        (func (export "before") (result i32) (i32.load8_u (i32.const 0)) (i32.store8 (i32.const 0) (i32.const 9)))
        (func (export "store") (result i32) (i32.load (call $far)) (i32.store8 (i32.const 0) (i32.const 7)))
        (func (export "masked") (result i32) (i32.and (i32.load (call $far)) (i32.const 0)))
        (func (export "divided") (result i32) (i32.div_u (i32.load (call $far)) (i32.const 0)))
        (func (export "unselected") (result i32) (select (i32.const 1) (i32.load (call $far)) (i32.const 1)))
        (func (export "left") (block (i32.load (call $far)) (br 0)))
        (func (export "narrowed") (i64.store8 (i32.const 0) (i64.load (i32.const 65532))))
        (func (export "lane") (result i32) (i32x4.extract_lane 0 (v128.load (i32.const 65524)))))
      (assert_return (invoke "overlap") (i64.const 0x0807060504030201))
      (assert_return (invoke "before") (i32.const 1))
      ${['store', 'masked', 'divided', 'unselected', 'left', 'narrowed', 'lane']
        .map((name) => `(assert_trap (invoke "${name}") "out of bounds memory access")`)
        .join('')}
      (assert_return (invoke "before") (i32.const 9))`));

  test('can change places with another in a branch to a loop and in a tail call', () =>
    expectToPass(`
      (module
        (func (export "loop") (param $n i32) (result i64 i64) (local $a i64) (local $b i64)
          (i64.const 1) (i64.const -2)
          (loop $again (param i64 i64) (result i64 i64)
            (local.set $b) (local.set $a) (local.get $b) (local.get $a)
            (br_if $again (local.tee $n (i32.sub (local.get $n) (i32.const 1))))))
        (func $swap (export "tail") (param i32 i64 i64) (result i64 i64) (local $fresh i32)
          (if (local.get $fresh) (then unreachable))
          (local.set $fresh (i32.const 1))
          (if (local.get 0) (then (return_call $swap (i32.sub (local.get 0) (i32.const 1)) (local.get 2) (local.get 1))))
          (local.get 1) (local.get 2)))
      (assert_return (invoke "loop" (i32.const 3)) (i64.const -2) (i64.const 1))
      (assert_return (invoke "tail" (i32.const 3) (i64.const 1) (i64.const -2)) (i64.const -2) (i64.const 1))`));
});

describe('memory', () => {
  test('is seen at its new size after a callee has grown it, also when that throws', () =>
    expectToPass(`
      (module
        (memory 1) (tag $e)
        (func $grow (drop (memory.grow (i32.const 1))))
        (func $growAndThrow (call $grow) (throw $e))
        (func (export "f") (result i32)
          (i32.store (i32.const 0) (i32.const 1))
          (call $grow)
          (i32.store (i32.const 0x10000) (i32.const 2))
          (block (try_table (catch_all 0) (call $growAndThrow)))
          (i32.store (i32.const 0x20000) (i32.const 4))
          (i32.add (i32.load (i32.const 0x10000)) (i32.load (i32.const 0x20000)))))
      (assert_return (invoke "f") (i32.const 6))`));

  test.each([
    '(i64.store (i32.const 65532) (i64.const -1))',
    '(f64.store (i32.const 65532) (f64.const -nan:0xfffffffffffff))',
    '(v128.store (i32.const 65528) (v128.const i64x2 -1 -1))',
    '(v128.store64_lane 0 (i32.const 65532) (v128.const i64x2 -1 -1))',
  ])('is untouched by %s, which straddles its end', (store) =>
    expectToPass(`
      (module (memory 1) (func (export "store") ${store}) (func (export "end") (result i64) (i64.load (i32.const 65528))))
      (assert_trap (invoke "store") "out of bounds memory access")
      (assert_return (invoke "end") (i64.const 0))`),
  );

  test('does not wrap an address of either width', () =>
    expectToPass(`
      (module
        (memory $narrow 1) (memory $wide i64 1)
        (func (export "narrow") (param i32) (result i32) (i32.load8_u $narrow offset=1 (local.get 0)))
        (func (export "wide") (param i64) (result i32) (i32.load8_u $wide offset=1 (local.get 0))))
      (assert_trap (invoke "narrow" (i32.const -1)) "out of bounds memory access")
      (assert_trap (invoke "wide" (i64.const -1)) "out of bounds memory access")
      (assert_trap (invoke "wide" (i64.const 0x100000000)) "out of bounds memory access")`));
});

describe('a NaN', () => {
  test('keeps every bit through locals, globals, calls, fields, exceptions and memory', () =>
    expectToPass(`
      (module
        (type $box (struct (field f32))) (tag $e (param f32)) (memory 1) (global $g (mut f32) (f32.const 0))
        (func $second (param f32) (result i32 f32) (i32.const 0) (local.get 0))
        (func (export "f") (param f32) (result i32)
          (global.set $g (local.get 0))
          (f32.store (i32.const 0)
            (block (result f32) (try_table (catch $e 0) (throw $e (struct.get $box 0 (struct.new $box (global.get $g))))) unreachable))
          (f32.store (call $second (f32.load (i32.const 0))))
          (i32.load (i32.const 0))))
      (assert_return (invoke "f" (f32.const -nan:0x200001)) (i32.const 0xffa00001))`));

  test('that arithmetic makes is stored as the positive canonical one, and none equals itself', () =>
    expectToPass(`
      (module
        (memory 1)
        (func (export "made") (param f64) (result i64)
          (f64.store (i32.const 0) (f64.div (local.get 0) (local.get 0))) (i64.load (i32.const 0)))
        (func (export "same") (param f64) (result i32) (f64.eq (local.get 0) (local.get 0))))
      (assert_return (invoke "made" (f64.const 0)) (i64.const 0x7ff8000000000000))
      (assert_return (invoke "made" (f64.const -nan:0x1)) (i64.const 0x7ff8000000000000))
      (assert_return (invoke "same" (f64.const nan:0x1)) (i32.const 0))`));
});

test('a memory that has grown in a call is seen, whether the call returns or throws', () =>
  expectToPass(`
    (module (memory 1) (tag $e)
      (func $grow (param i32) (drop (memory.grow (i32.const 1))) (if (local.get 0) (then (throw $e))))
      (func (export "f") (param i32) (result i32)
        (drop (i32.load (i32.const 0)))
        (block (try_table (catch_all 0) (call $grow (local.get 0))))
        (i32.load8_u (i32.sub (i32.shl (memory.size) (i32.const 16)) (i32.const 1)))))
    (assert_return (invoke "f" (i32.const 0)) (i32.const 0))
    (assert_return (invoke "f" (i32.const 1)) (i32.const 0))`));

test('a loaded NaN keeps its bits on every way but through arithmetic', () =>
  expectToPass(`
    (module (memory 1) (data (i32.const 0) "\\01\\00\\80\\ff")
      (func (export "sign") (result f32) (f32.copysign (f32.const 1) (f32.load (i32.const 0))))
      (func (export "tee") (result f32) (local f32)
        (drop (f32.add (local.tee 0 (f32.load (i32.const 0))) (f32.const 1))) (local.get 0))
      (func (export "branch") (param i32) (result f32)
        (f32.add (br_if 0 (f32.load (i32.const 0)) (local.get 0)) (f32.const 1))))
    (assert_return (invoke "sign") (f32.const -1))
    (assert_return (invoke "tee") (f32.const -nan:0x1))
    (assert_return (invoke "branch" (i32.const 1)) (f32.const -nan:0x1))`));
