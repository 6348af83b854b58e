import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, scratch, vdash } from '../support/cli.js';

const hostile = '"}); process.exit(9); /* `${process.exit(9)}` \\u{2028} */ </script>';
const quoted = hostile.replaceAll('"', '\\"');
const counter = `
  (import "env" "log" (func $log (param i64)))
  (memory (export "memory") 1) (data (i32.const 0) "\\2a")
  (type $box (struct (field f32)))
  (global (export "count") (mut i32) (i32.add (i32.const 1) (i32.const 2)))
  (func (export "pair") (param i64) (result i64 i32)
    (call $log (local.get 0)) (i64.mul (local.get 0) (local.get 0)) (i32.load (i32.const 0)))
  (func (export "lanes") (result i32) (i8x16.extract_lane_s 3 (i8x16.add_sat_s (i8x16.splat (i32.const 100)) (i8x16.splat (i32.const 100)))))
  (func (export "boxed") (result f32) (struct.get $box 0 (struct.new $box (f32.const 1.5))))
  (func (@name "${quoted}") (export "${quoted}") (result i32) (i32.div_s (i32.const 1) (i32.const 0)))`;

function compiled() {
  const cwd = scratch({ 'counter.wat': counter });
  expect(vdash(['compile', 'counter.wat', '-o', 'counter.mjs'], { cwd })).toMatchObject({
    status: 0,
    stderr: '',
  });
  return cwd;
}

describe('vdash compile', () => {
  test("writes a module that needs neither vdash nor the host's WebAssembly, and in which no name is code", () => {
    const input = `
      import { instantiate, RuntimeError, LinkError } from './counter.mjs';
      const { exports: e } = instantiate({ env: { log: console.log } });
      console.log(typeof WebAssembly, e.pair(2n ** 32n + 1n), e.count.value, e.memory.buffer.byteLength, e.lanes(), e.boxed());
      try { e["${quoted}"](); } catch (error) { console.log(error instanceof RuntimeError, error.message); }
      try { instantiate({}); } catch (error) { console.log(error instanceof LinkError); }`;
    const flags = ['--jitless', '--disallow-code-generation-from-strings', '--input-type=module'];
    expect(spawnSync(process.execPath, flags, { cwd: compiled(), input, encoding: 'utf8' }).stdout).toBe(
      '4294967297n\nundefined [ 8589934593n, 42 ] 3 65536 127 1.5\ntrue integer divide by zero\ntrue\n',
    );
  });

  test('writes declarations by which TypeScript checks imports and calls', () => {
    const cwd = compiled();
    writeFileSync(
      join(cwd, 'use.mts'),
      `import { instantiate } from './counter.mjs';
      const { exports } = instantiate({ env: { log: (n: bigint) => void n } });
      export const results: [bigint, number] = exports.pair(1n);
      exports.pair(1);`,
    );
    const tsc = [
      join(root, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--noEmit',
      '--module',
      'nodenext',
      '--lib',
      'es2022',
      'use.mts',
    ];
    const errors = spawnSync(process.execPath, tsc, { cwd, encoding: 'utf8' }).stdout.trim().split('\n');
    expect(errors).toEqual([
      expect.stringMatching(/^use.mts\(4,\d+\).*'number' is not assignable to parameter of type 'bigint'/),
    ]);
  });

  test('writes nothing for an invalid module', () => {
    const cwd = scratch();
    expect(vdash(['compile', '-', '-o', 'a.mjs'], { cwd, input: '(func (result i32))' }).status).toBe(1);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe('--engine compiled', () => {
  const fac = ['docs/examples/factorial.wat', '--invoke', 'fac', '5', '--engine', 'compiled'];

  test('saves the code of each function that is called, with no name in it', () => {
    const cwd = scratch({ 'counter.wat': counter });
    expect(
      vdash(['run', 'counter.wat', '--stub-imports', '--emit-js', 'js', '--invoke', 'boxed'], { cwd }).stdout,
    ).toBe('1.5 : f32\n');
    expect(readdirSync(join(cwd, 'js'))).toEqual(['0-f3.js']);
    expect(readFileSync(join(cwd, 'js/0-f3.js'), 'utf8')).not.toContain('boxed');
  });

  test.each([
    [['run', ...fac, '--fuel', '9'], '--fuel needs the reference engine'],
    [['run', ...fac, '--check'], '--check needs the reference engine'],
    [['run', ...fac, '--unchecked'], '--unchecked needs the reference engine'],
    [['run', ...fac, '--amend', 'spec/amendments/table-supertype.ts'], '--amend needs the reference engine'],
    [['trace', ...fac], 'only the reference engine can be observed'],
  ])('refuses %j', (args, message) => {
    expect(vdash(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
