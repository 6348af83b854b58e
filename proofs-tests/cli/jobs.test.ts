import { expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';

/** Keeps the main thread busy until another has taken the later scripts. */
const slow = `(module (func (export "f") (loop (br 0)))) (assert_return (invoke "f"))`;

const printing = (n) => `(module (import "spectest" "print_i32" (func $p (param i32)))
  (func (export "f") (result i32) (call $p (i32.const ${n})) (i32.const ${n})))
  (assert_return (invoke "f") (i32.const 2))`;

test('wast says the same on two threads as on one, also of scripts that are unreadable or write each other', () => {
  const files = {
    'a.wast': slow,
    'b.wast': printing(1),
    'c.wast': '\0asm',
    'd.wast': printing(2),
    'e.wast': `(script $s ${printing(3)}) (output $s "f.wast")`,
    'f.wast': printing(4),
  };
  const [one, two] = ['1', '2'].map((jobs) => {
    const args = ['wast', '.', '--fuel', '30000000', '--check-steps', '3', '--jobs', jobs];
    const { status, stdout, stderr } = vdash(args, { cwd: scratch(files) });
    return { status, stdout, stderr };
  });
  expect(two).toEqual(one);
  expect(one.stdout.match(/^\d+ : i32/gm)).toEqual(['1 : i32', '2 : i32', '3 : i32', '3 : i32']);
  expect(one.stdout).toMatch(/1 passed, 5 failed\n$/);
});
