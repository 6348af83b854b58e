/** A long function is cut into parts, between which its variables pass. */
import { expect, test } from 'vitest';
import { expectToPass, failures } from './scripts.js';

test('no function in the code of a long interpreter is long, and each call has variables of its own', () => {
  const n = 400;
  const step = (k) => `(local.set $sum (i64.add (local.get $sum) (i64.const ${k})))`;
  const cases = Array.from({ length: n }, (_, k) => `end ${step(k)} br $next`).join('\n');
  const script = `
    (module (func $run (export "run") (param $depth i32) (result i64) (local $op i32) (local $sum i64)
      loop $next
        (if (i32.and (i32.eq (local.get $op) (i32.const 7)) (i32.ne (local.get $depth) (i32.const 0)))
          (then (local.set $sum (i64.add (call $run (i32.sub (local.get $depth) (i32.const 1))) (local.get $sum)))))
        block $stop ${'block '.repeat(n)}
          (local.get $op) (local.set $op (i32.add (local.get $op) (i32.const 1)))
          br_table ${Array.from({ length: n }, (_, k) => k).join(' ')} $stop
        ${cases} end
      end
      (local.get $sum)))
    (assert_return (invoke "run" (i32.const 2)) (i64.const ${(3 * n * (n - 1)) / 2}))`;
  const sources: string[] = [];
  expect(failures(script, { onCompile: (_, source) => sources.push(source) })).toEqual([]);
  const lengths = sources.flatMap((source) => source.split('function')).map(({ length }) => length);
  expect(lengths.length).toBeGreaterThan(20);
  expect(Math.max(...lengths)).toBeLessThan(20_000);
});

test('a handler sees what was written before the throw, and not what would have been after it', () =>
  expectToPass(`
    (module (tag $e) (tag $other)
      (func $maybe (param i32) (if (i32.eqz (local.get 0)) (then (throw $e))))
      (func (export "f") (param $n i32) (result i32) (local $seen i32)
        (block $out (try_table (catch $e $out) (block $never (try_table (catch $other $never)
          ${[1, 2, 3, 4].map((k) => `(local.set $seen (i32.const ${k})) (call $maybe (i32.sub (local.get $n) (i32.const ${k})))`).join(' ')}
          (local.set $seen (i32.const 99))))))
        (local.get $seen)))
    ${[1, 2, 3, 4].map((k) => `(assert_return (invoke "f" (i32.const ${k})) (i32.const ${k}))`).join('')}
    (assert_return (invoke "f" (i32.const 5)) (i32.const 99))`));
