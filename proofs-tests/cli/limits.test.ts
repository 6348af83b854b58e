/** Past a limit the refusal is clear, under a heap of 1 GB. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { moduleLimits, storeLimits } from '../../src/syntax/implementation-limits.js';
import { builtCommand, root, scratch, vdash } from '../support/cli.js';

const node = ['--max-old-space-size=1024'];
const binary = (sections) => Buffer.from(`0061736d01000000${sections.replaceAll(' ', '')}`, 'hex');

test('the table of the manual has every limit, and no other', () => {
  const page = readFileSync(join(root, 'docs/limits.md'), 'utf8');
  const rows = [...page.matchAll(/^\| [^|]*`(\w+)`[^|]*\| +([\d,]+) \||^\| ([^|`]+?) +\| +([\d,]+) \|/gm)];
  const table = rows.map((row) => [row[1] ?? row[3], Number((row[2] ?? row[4]).replaceAll(',', ''))]);
  expect(Object.fromEntries(table)).toEqual({ ...moduleLimits, ...storeLimits });
});

test('each limit is at or above that of the JavaScript API', () => {
  // prettier-ignore
  const api = {
    types: 1e6, functions: 1e6, imports: 1e6, exports: 1e6, globals: 1e6, tags: 1e6, 'data segments': 1e5, tables: 1e5,
    memories: 100, 'supertypes in a chain': 63, 'elements in a segment': 1e7, 'parameters of a function type': 1e3,
    'results of a function type': 1e3, 'locals of a function': 5e4, 'fields of a struct': 1e4,
    'operands of array.new_fixed': 1e4, 'bytes of a file': 2 ** 30, tableSize: 1e7, memoryPages: 65_536,
  };
  const own = { ...moduleLimits, ...storeLimits };
  expect(Object.keys(api).filter((name) => !(own[name] >= api[name]))).toEqual([]);
});

test('a few bytes that declare billions of things are refused', () => {
  const billions = 'ffffffff0f';
  const files = {
    locals: binary(`010401600000 03020100 0a0a01 08 01${billions}7f 0b`),
    types: binary(`0105${billions}`),
    group: binary(`0107 014e${billions}`),
    functions: binary(`0305${billions}`),
    elements: binary(`0908 010100${billions}`),
    labels: binary(`010401600000 03020100 0a0a01 08 00 0e${billions} 0b`),
    operands: '(type (array i8)) (func (unreachable) (array.new_fixed 0 4294967295) (drop))',
  };
  const ran = vdash(['validate', '--json', ...Object.keys(files)], { cwd: scratch(files), node });
  expect(ran.status).toBe(1);
  for (const { file, error } of JSON.parse(ran.stdout).files)
    expect(error?.message, file).toMatch(/^(too many|length out of bounds|unexpected end)/);
});

describe('a run is exhausted by', () => {
  const start = (fields, body) => `${fields} (func $f ${body}) (start $f)`;
  test.each([
    ['a huge memory', '(memory i64 0x1_0000_0000_0000)', /memory too large/],
    ['a huge table', '(table 0xffff_ffff funcref)', /table too large/],
    [
      'a huge array',
      start('(type (array i64))', '(drop (array.new_default 0 (i32.const -1)))'),
      /array too large/,
    ],
    ['endless recursion', start('', '(call $f)'), /^error: call stack exhausted.* more frames/s],
    [
      'endless recursion with large frames',
      start('', `(local ${'v128 '.repeat(50_000)}) (call $f)`),
      /call stack exhausted/,
    ],
  ])('%s', (_what, input, message) => {
    expect(vdash(['run', '-'], { input, node })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('a command ends quietly', () => {
  const chatter = '(import "env" "f" (func $f)) (func $s (loop (call $f) (br 0))) (start $s)';

  test('on Ctrl-C, in the middle of an endless loop', async () => {
    const child = spawn(process.execPath, [builtCommand(), 'run', '-', '--stub-imports']);
    child.stdin.end(chatter);
    let stderr = '';
    child.stderr.on('data', (data) => (stderr += data)).once('data', () => child.kill('SIGINT'));
    expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
    expect(stderr.replaceAll('stub: env.f()\n', '')).toBe('');
  });

  test('when the reader of its output has gone', async () => {
    const child = spawn(process.execPath, [builtCommand(), 'wast', '-']);
    child.stdin.end(
      `(module ${chatter.replace('"env" "f" (func $f', '"spectest" "print_i32" (func $f (param i32)').replace('(call $f', '$& (i32.const 1)')})`,
    );
    let stderr = '';
    child.stderr.on('data', (data) => (stderr += data));
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await once(child, 'close')).toEqual([141, null]);
    expect(stderr).toBe('');
  });
});
