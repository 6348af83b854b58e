/** What takes much of a heap of 1 GB, or of memory. */
import { expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';

const node = ['--max-old-space-size=1024'];
const run = (input) => vdash(['run', '-', '--invoke', 'f'], { input, node });

const allocating = (loop) => `(type $bytes (array i8)) (type $cell (struct (field anyref) (field anyref)))
  (func (export "f") (result i32) (local $list anyref) (local $n i32) (loop ${loop}) (local.get $n))`;

test.each([
  ['small structs', '(ref.null any)'],
  ['large arrays', '(array.new_default $bytes (i32.const 10_000_000))'],
])('a program that keeps %s for ever ends in exhaustion', (_what, item) => {
  const ran = run(allocating(`(local.set $list (struct.new $cell ${item} (local.get $list))) (br 0)`));
  expect(ran).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: heap exhausted/) });
});

test('garbage does not exhaust the heap', () => {
  const loop = `(local.set $list (array.new_default $bytes (i32.const 5_000_000)))
    (br_if 0 (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const 50)))`;
  expect(run(allocating(loop))).toMatchObject({ status: 0, stdout: '50 : i32\n' });
});

test('the last byte of a memory of 4 GiB can be written and read', () => {
  const text = `(memory 65536) (func (export "f") (result i32)
    (i32.store8 (i32.const -1) (i32.const 7)) (i32.load8_u (i32.const -1)))`;
  expect(run(text).stdout).toBe('7 : i32\n');
});

test('blocks nested 100,000 deep run in both formats, and convert both ways', () => {
  const depth = 100_000;
  const cwd = scratch({
    'a.wat': `(func (export "f") (result i32) ${'(block (result i32) '.repeat(depth)}(i32.const 7)${')'.repeat(depth)})`,
  });
  expect(vdash(['convert', 'a.wat', '-o', 'b.wasm'], { cwd, node }).status).toBe(0);
  expect(vdash(['convert', 'b.wasm', '-o', 'c.wat'], { cwd, node }).status).toBe(0);
  for (const file of ['a.wat', 'b.wasm', 'c.wat'])
    expect(vdash(['run', file, '--invoke', 'f'], { cwd, node }).stdout).toBe('7 : i32\n');
});

const leb = (n) => (n < 128 ? [n] : [128 + (n % 128), ...leb(Math.floor(n / 128))]);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const sized = (content) => joined(leb(content.length), content);
const times = (n, bytes) => Buffer.alloc(n * bytes.length, Buffer.from(bytes));

/** `n` functions with this code, of which the first is exported as `f`. */
const binaryOf = (n, code) =>
  joined(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 4, 1, 0x60, 0, 0, 3],
    sized(joined(leb(n), times(n, [0]))),
    [7, 5, 1, 1, 0x66, 0, 0, 10],
    sized(joined(leb(n), times(n, sized(code)))),
  );

test.each([
  ['deep blocks', () => binaryOf(1, joined([0], times(2e6, [0x02, 0x40]), times(2e6 + 1, [0x0b])))],
  ['many locals', () => binaryOf(490, joined([1, ...leb(50_000), 0x7f, 0x0b]))],
  ['a long text', () => `(func (export "f") ${'(drop (i32.const 1))'.repeat(1e6)})`],
])('a module that is too large for the heap is refused: %s', (_what, make) => {
  const ran = vdash(['run', '-', '--invoke', 'f'], { input: make(), node: ['--max-old-space-size=64'] });
  expect(ran).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: the module is too large for Node's heap/),
  });
});

test('functions that are never called take next to no heap', () => {
  const input = binaryOf(200, joined([0], times(30_000, [0x02, 0x40, 0x0b]), [0x0b]));
  expect(vdash(['run', '-', '--invoke', 'f'], { input, node: ['--max-old-space-size=64'] }).status).toBe(0);
});
