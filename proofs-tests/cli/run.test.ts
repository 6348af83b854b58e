import { describe, expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';

const identity = (types) =>
  `(func (export "id") (param ${types.join(' ')}) (result ${types.join(' ')}) ${types.map((_, i) => `(local.get ${i})`).join(' ')})`;

const run = (input, ...args) => vdash(['run', '-', ...args], { input });

describe('arguments and results', () => {
  test('are read by the types of the parameters, and printed as VALUE : TYPE', () => {
    const rows = [
      ['i32', '-1', '-1'],
      ['i32', '0xffffffff', '-1'],
      ['i64', '-0x10', '-16'],
      ['i64', '9_007_199_254_740_993', '9007199254740993'],
      ['f32', 'nan:0x1', 'nan:0x1'],
      ['f32', '-inf', '-inf'],
      ['f32', '0.1', '0.1'],
      ['f64', '1e3', '1000'],
      ['f64', '-nan', '-nan'],
      ['v128', 'i64x2 1 -1', 'i32x4 0x00000001 0x00000000 0xffffffff 0xffffffff'],
      ['v128', '0x200000001', 'i32x4 0x00000001 0x00000002 0x00000000 0x00000000'],
      ['funcref', 'null', 'null'],
      ['externref', '5', '(extern (host 5))'],
      ['i31ref', '-2', '(i31 -2)'],
    ];
    const ran = run(
      identity(rows.map(([type]) => type)),
      '--invoke',
      'id',
      ...rows.map(([, text]) => text),
      '--fuel',
      '99',
    );
    expect(ran).toMatchObject({
      status: 0,
      stderr: '',
      stdout: rows.map(([type, , shown]) => `${shown} : ${type}\n`).join(''),
    });
  });

  test('a cyclic struct is shown to a bounded depth', () => {
    const text = `(type $s (struct (field i32) (field (mut (ref null $s)))))
      (func (export "f") (result (ref $s)) (local $x (ref $s))
        (struct.set $s 1 (local.tee $x (struct.new_default $s)) (local.get $x)) (local.get $x))`;
    expect(run(text, '--invoke', 'f').stdout).toBe(
      '(struct 0 (struct 0 (struct 0 (struct …)))) : (ref $s)\n',
    );
  });

  test.each([
    [['1.5'], 'argument 1 of "id", "1.5", is not of type i32'],
    [['4294967296'], 'is out of range for i32'],
    [[], '"id" takes 1 argument, [i32], but was given 0'],
    [['-1', '--feul'], "unknown option '--feul'"],
  ])('%j is wrong usage', (args, message) => {
    expect(run(identity(['i32']), '--invoke', 'id', ...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('a wrong name lists the exports, before any code runs', () => {
    const ran = run(
      '(func $s (export "first") (loop (br 0))) (memory (export "m") 0) (start $s)',
      '--invoke',
      'frist',
    );
    expect(ran.status).toBe(2);
    expect(ran.stderr).toMatch(
      /unknown export "frist"; did you mean "first"\?.*"first" \(func\).*"m" \(memory\)/s,
    );
  });
});

describe('a run that does not return', () => {
  test('shows the trap and the call stack, across the files that are linked', () => {
    const cwd = scratch({
      'lib.wat': '(func $boom (export "boom")\n  unreachable)',
      'app.wat': '(import "lib" "boom" (func $boom))\n(func $main (export "main") call $boom)',
    });
    const ran = vdash(['run', 'app.wat', '--link', 'lib=lib.wat', '--invoke', 'main'], { cwd });
    expect(ran).toMatchObject({ status: 1, stdout: '' });
    expect(ran.stderr).toMatch(
      /^error: unreachable.*\$boom \(lib.wat:2:3\).*\$main \(app.wat:2:29\).*Step_pure\/unreachable/s,
    );
  });

  test('gives its outcome in JSON, with the offset in a binary', () => {
    const hex = '0061736d01000000 010401600000 03020100 080100 0a0501 0300 00 0b';
    const ran = run(Buffer.from(hex.replaceAll(' ', ''), 'hex'), '--json');
    expect(ran.status).toBe(1);
    const described = JSON.parse(ran.stdout);
    expect(described).toMatchObject({ outcome: 'trapped', code: 'unreachable', results: [] });
    expect(described.stack[0]).toMatchObject({ offset: 26, function: { index: 0 } });
  });

  test('shows what an uncaught exception carries', () => {
    const ran = run('(tag $e (param i32)) (func (export "f") (throw $e (i32.const 7)))', '--invoke', 'f');
    expect(ran).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('uncaught exception with [7 : i32]'),
    });
  });

  test('ends when the fuel does, also in a start function', () => {
    const ran = run('(func $s (loop (br 0))) (start $s)', '--fuel', '1000');
    expect(ran).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: out of fuel after 1000 steps.*function \$s/s),
    });
  });

  test('of an invalid module is refused, or with --unchecked gets stuck where the fault is', () => {
    const args = ['run', 'docs/examples/invalid-add.wat', '--invoke', 'add', '1', '2'];
    expect(vdash(args)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: type mismatch/) });
    expect(vdash([...args, '--unchecked'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: stuck.*invalid-add.wat:5:6/s),
    });
  });
});

describe('imports', () => {
  const text = `(import "env" "log" (func $log (param i32 f64) (result i64)))
    (import "env" "memory" (memory 2)) (import "env" "g" (global $g f32)) (import "env" "t" (table 3 funcref)) (import "env" "e" (tag))
    (func (export "f") (result i64 i32 f32 i32) (call $log (i32.const 1) (f64.const 2.5)) (memory.size) (global.get $g) (table.size))`;

  test('that are missing are all reported at once', () => {
    const ran = run(text, '--invoke', 'f');
    expect(ran.status).toBe(1);
    expect(ran.stderr.match(/unknown import "env"/g)).toHaveLength(5);
  });

  test('are given defaults by --stub-imports, which logs the calls', () => {
    expect(run(text, '--stub-imports', '--invoke', 'f')).toMatchObject({
      status: 0,
      stdout: '0 : i64\n2 : i32\n0 : f32\n3 : i32\n',
      stderr: 'stub: env.log(1 : i32, 2.5 : f64)\n',
    });
  });

  test('that a linked module has at the wrong type are not stubbed', () => {
    const ran = run(
      '(import "l" "square" (func))',
      '--stub-imports',
      '--link',
      'l=docs/examples/library.wat',
    );
    expect(ran).toMatchObject({ status: 1, stderr: expect.stringContaining('incompatible import type') });
  });
});
