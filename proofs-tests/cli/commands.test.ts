import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';

const json = (args, options) => JSON.parse(vdash([...args, '--json'], options).stdout);

describe('validate', () => {
  test('shows the fault, its place and its rule', () => {
    expect(vdash(['validate', 'docs/examples/invalid-add.wat'])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: `error: type mismatch: instruction requires [i32 i32] but stack has [i32 i64]
 --> docs/examples/invalid-add.wat:5:6
  |
5 |     (i32.add (local.get $a) (local.get $b))))
  |      ^^^^^^^ in function $add
  = rule Instr_ok/binop; see \`vdash explain Instr_ok/binop\`
`,
    });
  });

  test('goes on after a file that fails, and ends with the gravest status', () => {
    const cwd = scratch({ bad: '(func (frob))', good: '(module)' });
    expect(vdash(['validate', 'none', 'bad', 'good'], { cwd })).toMatchObject({
      status: 2,
      stdout: 'good: valid\n',
      stderr: expect.stringMatching(/cannot read none.*unknown operator frob/s),
    });
  });
});

describe('wast', () => {
  const files = {
    'a.wast': `(module (func (export "f") (result i32) (i32.const 1)))
(assert_return (invoke "f") (i32.const 2))
(assert_return (invoke "f") (i32.const 1))
(module (func
  i32.add))`,
    'deep/B.WAST': '(assert_invalid (module (func (result i32))) "another wording")',
    'deep/notes.txt': 'not a script',
  };

  test('shows expected and actual with the line, goes on, and counts', () => {
    const ran = vdash(['wast', '.'], { cwd: scratch(files) });
    expect(ran.status).toBe(1);
    expect(ran.stdout).toContain(
      'a.wast:2:1: assert_return failed\n  expected: (i32.const 2)\n  actual:   (i32.const 1)\n',
    );
    expect(ran.stdout).toMatch(/a.wast:4:1: module failed\n.*type mismatch.*\n.*a.wast:5:3\n/);
    expect(ran.stdout).toMatch(/\n1 passed, 3 failed\n$/);
  });

  test('waives the wording with --any-message', () => {
    expect(vdash(['wast', '--any-message', 'deep'], { cwd: scratch(files) })).toMatchObject({
      status: 0,
      stdout: '1 passed, 0 failed\n',
    });
  });

  test('keeps what a script prints out of the JSON, and finds an input beside its script', () => {
    const cwd = scratch({
      'x/a.wast': '(input "m.wat") (invoke "f") (get "f")',
      'x/m.wat': '(func (export "f") (result i32) (i32.const 1))',
    });
    const ran = vdash(['wast', '--json', 'x/a.wast'], { cwd });
    expect(ran.stderr).toBe('1 : i32\n');
    expect(JSON.parse(ran.stdout)).toMatchObject({
      passed: 0,
      failed: 1,
      failures: [{ line: 1, column: 30, command: 'get' }],
    });
  });

  test('takes a folder without scripts for a slip, not a success', () => {
    expect(vdash(['wast', scratch()])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no .wast file'),
    });
  });
});

describe('convert', () => {
  test('writes the binary format, and text that converts back to the same bytes', () => {
    const cwd = scratch({ 'in.wat': '(module (memory 1) (@custom "c" "x"))' });
    expect(vdash(['convert', 'in.wat', '-o', 'out.wasm'], { cwd })).toMatchObject({ status: 0, stdout: '' });
    const bytes = readFileSync(join(cwd, 'out.wasm'));
    expect(bytes.toString('hex')).toBe('0061736d01000000' + '0503010001' + '0003016378');
    const text = vdash(['convert', '-'], { input: bytes }).stdout;
    expect(vdash(['convert', '-', '-o', '-'], { input: text }).bytes).toEqual(bytes);
  });

  test('leaves the output as it was when the input is malformed', () => {
    const cwd = scratch({ 'in.wat': '(module (func', 'out.wasm': 'before' });
    expect(vdash(['convert', 'in.wat', '-o', 'out.wasm'], { cwd }).status).toBe(1);
    expect(readFileSync(join(cwd, 'out.wasm'), 'utf8')).toBe('before');
    expect(readdirSync(cwd).sort()).toEqual(['in.wat', 'out.wasm']);
  });
});

describe('inspect', () => {
  test('marks re-exports, however the kinds of import are interleaved, and gives whole types', () => {
    const params = Array(40).fill('i32').join(' ');
    const input = `(import "a" "g" (global i32)) (import "a" "e" (tag)) (import "b" "f" (func))
      (func (param ${params})) (export "f" (func 0)) (export "own" (func 1)) (export "e" (tag 0))`;
    const { sections, imports, exports } = json(['inspect', '-'], { input });
    expect(sections.map(({ name, count }) => [name, count])).toEqual([
      ['type', 2],
      ['import', 3],
      ['func', 1],
      ['export', 3],
      ['code', 1],
    ]);
    expect(imports[0]).toEqual({ module: 'a', name: 'g', kind: 'global', type: '(global i32)' });
    expect(exports).toMatchObject([
      { name: 'f', type: '(func)', import: { module: 'b', name: 'f' } },
      { name: 'own', type: `(func (param ${params}))`, import: null },
      { name: 'e', type: '(tag)', import: { module: 'a', name: 'e' } },
    ]);
  });

  test('keeps a name from driving the terminal', () => {
    expect(vdash(['inspect', '-'], { input: '(func (export "\\1b[2J"))' }).stdout).toContain('"\\1b[2J"');
  });
});

describe('link', () => {
  const files = {
    'a.wat': '(memory (export "m") 1 5) (memory (export "free") 1) (func $s (loop (br 0))) (start $s)',
    'b.wat': '(memory (export "again") (import "a" "m") 1)',
    'good.wat': '(import "b" "again" (memory 1 5))',
    'bad.wat': '(import "a" "free" (memory 1 10)) (import "a" "fre" (func)) (import "a" "m" (memory 0))',
  };

  test('gives a re-export the type of what was imported, and runs no code', () => {
    expect(vdash(['link', 'a=a.wat', 'b=b.wat', 'good.wat'], { cwd: scratch(files) })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Limits_sub\/max\nthe modules link: 2 imports satisfied\n$/),
    });
  });

  test('says of every import why it is or is not satisfied', () => {
    const ran = vdash(['link', '--json', 'a=a.wat', 'bad.wat'], { cwd: scratch(files) });
    expect(ran.status).toBe(1);
    expect(JSON.parse(ran.stdout)).toMatchObject({
      links: false,
      imports: [
        {
          status: 'mismatched',
          reason: 'Limits_sub/max: the import allows at most 10 pages, the export has no maximum',
        },
        { status: 'missing', found: null, reason: expect.stringContaining('did you mean "free"?') },
        { status: 'ok', expected: '(memory 0)', found: '(memory 1 5)' },
      ],
    });
  });

  test('wants a name for every module but the last', () => {
    expect(vdash(['link', 'a.wat', 'b.wat'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('NAME=FILE'),
    });
  });
});
