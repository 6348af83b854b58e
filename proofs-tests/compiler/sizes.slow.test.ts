import { describe, expect, test } from 'vitest';
import { expectToPass, failures } from './scripts.js';

const times = (n: number, piece: (k: number) => string) =>
  Array.from({ length: n }, (_, k) => piece(k)).join(' ');

describe('tail calls take no stack', () => {
  test('between functions, modules, tables and references', () =>
    expectToPass(`
      (module $a
        (type $t (func (param i64 i64) (result i64)))
        (table (export "table") 1 funcref)
        (func (export "viaTable") (type $t) (return_call_indirect (type $t) (local.get 0) (local.get 1) (i32.const 0))))
      (register "a")
      (module
        (type $t (func (param i64 i64) (result i64)))
        (import "a" "viaTable" (func $viaTable (type $t))) (import "a" "table" (table 1 funcref))
        (elem (i32.const 0) $viaReference)
        (func $viaReference (type $t) (return_call_ref $t (local.get 0) (local.get 1) (ref.func $sum)))
        (func $sum (export "sum") (type $t)
          (if (i64.eqz (local.get 0)) (then (return (local.get 1))))
          (return_call $viaTable (i64.sub (local.get 0) (i64.const 1)) (i64.add (local.get 0) (local.get 1)))))
      (assert_return (invoke "sum" (i64.const 100000) (i64.const 0)) (i64.const 5000050000))`));

  test('and leave the handlers of the caller', () =>
    expectToPass(`
      (module
        (tag $e) (func $throw (throw $e))
        (func (export "f") (block (try_table (catch_all 0) (return_call $throw)))))
      (assert_exception (invoke "f"))`));
});

test('a full stack is exhaustion, which no handler catches and the store survives', () =>
  expectToPass(`
    (module
      (global $depth (mut i32) (i32.const 0))
      (func $down (export "down")
        (global.set $depth (i32.add (global.get $depth) (i32.const 1)))
        (block (try_table (catch_all 0) (call $down))))
      (func (export "deep") (result i32) (i32.gt_u (global.get $depth) (i32.const 1000))))
    (assert_exhaustion (invoke "down") "call stack exhausted")
    (assert_return (invoke "deep") (i32.const 1))`));

describe('100,000 levels', () => {
  const n = 100_000;
  const script = (body: string, ...cases: [number, number][]) => `
    (module (tag $e (param i32)) (tag $other) (func (export "f") (param i32) (result i32) ${body}))
    ${cases.map(([i, o]) => `(assert_return (invoke "f" (i32.const ${i})) (i32.const ${o}))`).join('')}`;

  test('of blocks can each be the target of a br_table', () => {
    const body = `${'block '.repeat(n)} local.get 0 br_table ${times(n, String)} ${times(n, (k) => `end i32.const ${k} return`)}`;
    expect(failures(script(body, [0, 0], [777, 777], [n - 2, n - 2], [-1, n - 1]))).toEqual([]);
  });

  test('of loops and ifs pass a value in and out', () => {
    const type = '(param i32) (result i32)';
    const body = `i32.const 0 ${`loop ${type} local.get 0 if ${type} `.repeat(n / 2)} ${'i32.const 1 i32.add end end '.repeat(n / 2)}`;
    expect(failures(script(body, [0, 0], [1, n / 2]))).toEqual([]);
  });

  test('of handlers let an exception through to the one that takes it', () => {
    const inner = `${'try_table (catch $other 0) '.repeat(n)} local.get 0 throw $e ${'end '.repeat(n)}`;
    expect(failures(script(`try_table (catch $e 0) ${inner} end i32.const -1`, [7, 7]))).toEqual([]);
  });

  test('of operators fold into expressions that the host can parse', () => {
    expect(failures(script(`local.get 0 ${'i32.const 1 i32.add '.repeat(n)}`, [1, n + 1]))).toEqual([]);
  });

  test('of operands can wait on the stack', () => {
    const body = `${'local.get 0 '.repeat(n)} i32.const 0 local.set 0 ${'i32.add '.repeat(n - 1)}`;
    expect(failures(script(body, [3, 3 * n]))).toEqual([]);
  });
});

test('a function can use 50,000 locals', () => {
  const n = 50_000;
  const chain = times(
    n - 1,
    (k) => `(local.set ${k + 1} (i64.add (local.get ${k + 1}) (i64.add (local.get ${k}) (i64.const 1))))`,
  );
  const module = `(module (func (export "f") (result i64) (local ${'i64 '.repeat(n)}) ${chain} (local.get ${n - 1})))`;
  expect(failures(`${module} (assert_return (invoke "f") (i64.const ${n - 1}))`)).toEqual([]);
});

test('a function can have 1,000 parameters and results of mixed types', () => {
  const [n, type] = [1000, (k: number) => ['i64', 'f64', 'i32', 'f32'][k % 4]];
  const [signature, gets] = [
    `(param ${times(n, (k) => type(k)!)}) (result ${times(n, (k) => type(k)!)})`,
    times(n, (k) => `local.get ${k}`),
  ];
  const values = times(n, (k) => `(${type(k)}.const -${k})`);
  expectToPass(`
    (module (func $same ${signature} ${gets}) (func (export "f") ${signature} ${gets} call $same))
    (assert_return (invoke "f" ${values}) ${values})`);
});
