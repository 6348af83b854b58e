import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { builtCommand, vdash } from '../support/cli.js';

const trace = (input: string, ...args: string[]) => vdash(['trace', '-', ...args], { input });

function traced(input: string, ...args: string[]) {
  const { status, stdout } = trace(input, '--json', ...args);
  const lines = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  return { status, steps: lines.slice(0, -1), end: lines.at(-1) };
}

const branch = `(func $f (export "f") (param i32) (result i32)
  (block (result i32) (br_if 0 (i32.const 7) (local.get 0))))`;

const spin = '(func (export "spin") (loop (br 0)))';

test('a line has the step, the frame, the rule, the instruction and the stack after it', () => {
  const { status, stdout } = trace(branch, '--invoke', 'f', '1');
  expect(status).toBe(0);
  expect(stdout.split('\n').map((line) => line.trim().split(/ {2,}/))).toEqual([
    ['1', 'Step_read/call_ref-func', 'call_ref 0', '[]'],
    ['2', '$f', 'Step_read/block', 'block (result i32)', '[]'],
    ['3', '$f', 'Step_read/local.get', 'local.get 0', '[(i32.const 7) (i32.const 1)]'],
    ['4', '$f', 'Step_pure/br_if-true', 'br_if 0', '[(i32.const 7)]'],
    ['5', '$f', 'Step_pure/br-label-zero', 'br 0', '[(i32.const 7)]'],
    ['6', '$f', 'Step_pure/label-vals', 'end of label', '[(i32.const 7)]'],
    ['7', '$f', 'Step_pure/frame-vals', 'end of frame', '[(i32.const 7)]'],
    ['7 : i32'],
    [''],
  ]);
});

test('each kind of change to the store is shown at the step that makes it', () => {
  const { steps } = traced(
    `(type $pair (struct (field (mut i32))))
     (global $g (mut i32) (i32.const 0)) (memory $m 1) (table $t 1 i31ref) (data $d "x")
     (func (export "f") (local $l i32)
       (global.set $g (i32.const 1))
       (i32.store16 (i32.const 4) (i32.const 0x1234))
       (table.set $t (i32.const 0) (ref.i31 (i32.const 2)))
       (struct.set $pair 0 (struct.new $pair (i32.const 3)) (i32.const 4))
       (local.set $l (memory.grow (i32.const 2)))
       (data.drop $d))`,
    '--invoke',
    'f',
  );
  expect(steps.flatMap(({ rule, changes }) => changes.map((change) => [rule, change]))).toEqual([
    ['Step/global.set', 'global $g = (i32.const 1)'],
    ['Step/store-pack-val', 'mem $m[4 : 2] = 34 12'],
    ['Step/table.set-val', 'table $t[0] = (ref.i31 2)'],
    ['Step/struct.new', 'new struct @0 = {(i32.const 3)}'],
    ['Step/struct.set-struct', 'struct @0[0] = (i32.const 4)'],
    ['Step/memory.grow-succeed', 'mem $m grew from 1 to 3'],
    ['Step/local.set', 'local $l = (i32.const 1)'],
    ['Step/data.drop', 'data $d dropped'],
  ]);
});

test.each(['br_if', 'Step_pure/br_if', 'Step_pure/br_if-false'])(
  '--rule %s keeps the number and the place of a step',
  (name) => {
    expect(traced(branch, '--invoke', 'f', '0', '--rule', name).steps).toMatchObject([
      { step: 4, rule: 'Step_pure/br_if-false', line: 2, column: 24, function: { index: 0, name: 'f' } },
    ]);
  },
);

test('--func goes by the frame, so an exception is caught in the function that has the handler', () => {
  const { steps } = traced(
    `(import "host" "unused" (func)) (tag $e) (func $thrower (throw $e))
     (func (export "catcher") (block (try_table (catch_all 0) (call $thrower))))`,
    ...['--stub-imports', '--invoke', 'catcher', '--func', '2'],
  );
  expect(steps.map(({ rule }) => rule)).toContain('Step_read/throw_ref-handler-catch_all');
  expect(new Set(steps.map(({ frame }) => frame))).toEqual(new Set(['func 2']));
});

test.each([
  [['--rule', 'br_iff'], 'did you mean br_if'],
  [['--rule', 'Limits_sub'], 'names no reduction rule'],
  [['--func', 'g'], 'defines no function "g"'],
  [['--limit', '0'], 'Expected a whole number'],
])('%j is refused before anything runs', (args, message) => {
  const { status, stdout, stderr } = trace(branch, '--invoke', 'f', '1', ...args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});

test('--limit ends an endless loop, and counts the steps that are shown', () => {
  const { status, steps, end } = traced(spin, '--invoke', 'spin', '--rule', 'loop', '--limit', '3');
  expect([status, steps.map(({ step }) => step), end]).toEqual([0, [2, 4, 6], { outcome: 'limit' }]);
});

test('--limit holds in instantiation, which is traced when nothing is invoked', () => {
  const { steps, end } = traced('(func $spin (loop (br 0))) (start $spin)', '--limit', '2');
  expect([steps.length, end.outcome]).toEqual([2, 'limit']);
});

test('a run that ends at the limit has its result', () => {
  expect(traced(branch, '--invoke', 'f', '1', '--limit', '7').end).toMatchObject({
    outcome: 'returned',
    steps: 7,
  });
});

test('fuel that runs out is not taken for the limit', () => {
  const { status, end } = traced(spin, '--invoke', 'spin', '--fuel', '5', '--limit', '9');
  expect([status, end.outcome]).toEqual([1, 'out-of-fuel']);
});

test('an invalid module is traced only with --unchecked, up to the configuration that is stuck', () => {
  const invalid = '(func $f (export "f") (drop (i32.eqz (i64.const 1))))';
  expect(trace(invalid, '--invoke', 'f')).toMatchObject({ status: 1, stdout: '' });
  const { status, steps, end } = traced(invalid, '--invoke', 'f', '--unchecked', '--configuration');
  expect([status, end.outcome]).toEqual([1, 'stuck']);
  expect(steps.at(-1).configuration).toBe('s; {}; (frame_0{$f} (label_0{ε} (i64.const 1) i32.eqz drop))');
});

test('a name cannot write to the terminal', () => {
  const { stdout } = trace('(func $"\\1b[2J\\u{202e}" (export "f") (drop (ref.func 0)))', '--invoke', 'f');
  expect(stdout).toContain('[2J');
  expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('an endless trace streams, and ends when its reader goes', async () => {
  const child = spawn(process.execPath, [builtCommand(), 'trace', '-', '--invoke', 'spin']);
  child.stdin.end(spin);
  const [first] = await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(String(first)).toContain('Step_read/call_ref-func');
  expect((await once(child, 'exit'))[0]).toBe(141);
});

test('a trap shows its premise, and --values shows every rule with its values', () => {
  const module = '(memory 0) (func (export "f") (drop (i32.load (i32.extend8_s (i32.const 1)))))';
  const [plain, full] = [[], ['--values']].map((more) => trace(module, '--invoke', 'f', ...more).stdout);
  expect(plain).toContain('1 + 0 + 4 = 5 > 0: 5 bytes past the end');
  expect([plain, full].map((text) => text.includes('(i32.const 1) i32.extend8_s ↪ (i32.const 1)'))).toEqual([
    false,
    true,
  ]);
});

const script = `(module (global $n (mut i32) (i32.const 0))
  (func (export "next") (result i32) (global.set $n (i32.add (global.get $n) (i32.const 1))) (global.get $n)))
(assert_return (invoke "next") (i32.const 1))
(assert_return (invoke "next") (i32.const 2))
(assert_return (invoke "next") (i32.const 9))`;

test('a command of a script is traced in the state that those before it leave', () => {
  const { status, steps, end } = traced(script, '--line', '4', '--rule', 'binop');
  expect([status, end]).toEqual([0, { outcome: 'passed', passed: 1, failed: 0 }]);
  expect(steps).toMatchObject([
    { step: 3, line: 2, column: 54, reduction: '(i32.const 1) (i32.const 1) i32.add ↪ (i32.const 2)' },
    { command: 'assert_return', line: 4, passed: true },
  ]);
});

test('an assertion that fails is reported, and a line without a command is refused', () => {
  const { status, stdout } = trace(script, '--rule', 'nop');
  expect([status, stdout.trimEnd().split('\n').at(-1).trim()]).toEqual([
    1,
    'failed: (i32.const 3); expected (i32.const 9)',
  ]);
  expect(trace(script, '--line', '9')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no command on line 9'),
  });
});
