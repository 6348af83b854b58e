import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { createWebAssembly } from 'vdash/js-api';
import { scratch, vdash } from '../support/cli.js';

const text = (memory = '1 3 shared') => `(module (memory (import "env" "memory") ${memory})
  (func (export "add") (param i32) (result i32) (i32.atomic.rmw.add (local.get 0) (i32.const 1)))
  (func (export "grow") (param i32) (result i32) (memory.grow (local.get 0)))
  (func (export "wait") (param i32 i64) (result i32) (memory.atomic.wait32 (local.get 0) (i32.const 0) (local.get 1)))
  (func (export "notify") (param i32) (result i32) (memory.atomic.notify (local.get 0) (i32.const 1))))`;
const bytesOf = (wat: string) => v.moduleEncode(v.moduleParse(wat, { enable: 'all' }));
const descriptor = { shared: true, initial: 1, maximum: 3 };

test('without the proposal `shared` is not read, and a shared memory does not compile', () => {
  const W = createWebAssembly();
  expect(new W.Memory(descriptor).buffer).toBeInstanceOf(ArrayBuffer);
  expect(() => new W.Module(bytesOf(text()))).toThrow(/threads/);
});

describe.each(['reference', 'compiled'] as const)('on the %s engine', (engine) => {
  const W = createWebAssembly({ enable: 'all', engine });
  const exportsOver = (memory) => new W.Instance(new W.Module(bytesOf(text())), { env: { memory } }).exports;

  test('a shared memory needs a maximum, and an unshared one does not link in its place', () => {
    expect(() => new W.Memory({ shared: true, initial: 1 })).toThrow(TypeError);
    expect(() => exportsOver(new W.Memory({ initial: 1, maximum: 3 }))).toThrow(W.LinkError);
  });

  test('growth gives a new frozen buffer, and the old one keeps its length and the same bytes', () => {
    const memory = new W.Memory(descriptor);
    const { add, grow } = exportsOver(memory);
    add(0);
    const old = memory.buffer;
    expect([
      old instanceof SharedArrayBuffer,
      Object.isFrozen(old),
      old === memory.toFixedLengthBuffer(),
    ]).toEqual([true, true, true]);
    expect([grow(1), memory.grow(1), grow(1)]).toEqual([1, 2, -1]);
    add(0);
    add(3 * 65536 - 4);
    const now = new Int32Array(memory.buffer);
    expect([old.byteLength, new Int32Array(old)[0], now.length, now[0], now.at(-1)]).toEqual([
      65536, 2, 49152, 2, 1,
    ]);
    expect(Object.isFrozen(memory.buffer)).toBe(true);
    expect(() => memory.toResizableBuffer()).toThrow(TypeError);
  });

  test('a growable buffer grows the memory, and pages of one byte have one', () => {
    const memory = new W.Memory(descriptor);
    const buffer = memory.toResizableBuffer();
    buffer.grow(2 * 65536);
    expect([exportsOver(memory).grow(1), buffer.byteLength]).toEqual([2, 3 * 65536]);
    expect(() => buffer.grow(4 * 65536)).toThrow(RangeError);
    const { m } = new W.Instance(
      new W.Module(bytesOf('(module (memory (export "m") 5 9 shared (pagesize 1)))')),
    ).exports;
    expect([
      m.buffer.byteLength,
      m.grow(2),
      m.buffer.byteLength,
      m.buffer instanceof SharedArrayBuffer,
    ]).toEqual([5, 5, 7, true]);
  });

  test('a wait that no one could notify throws, and one with a timeout takes its time', () => {
    const { wait } = exportsOver(new W.Memory(descriptor));
    expect(() => wait(0, -1n)).toThrow(/^deadlock/);
    const start = performance.now();
    expect(wait(0, 5_000_000n)).toBe(2);
    expect(performance.now() - start).toBeGreaterThan(4);
  });

  test('a worker that holds the buffer loses no update, wakes a wait and is woken', async () => {
    const memory = new W.Memory(descriptor);
    const { add, wait, notify } = exportsOver(memory);
    const code = `const cells = new Int32Array(require('node:worker_threads').workerData);
      while (Atomics.notify(cells, 1) === 0) Atomics.wait(cells, 3, 0, 1);
      for (let n = 0; n < 5000; n++) Atomics.add(cells, 0, 1);
      Atomics.wait(cells, 2, 0);`;
    const worker = new Worker(code, { eval: true, workerData: memory.buffer });
    await once(worker, 'online');
    expect(wait(4, 60_000_000_000n)).toBe(0);
    for (let n = 0; n < 5000; n++) add(0);
    while (notify(8) === 0) wait(12, 1_000_000n);
    await once(worker, 'exit');
    expect(new Int32Array(memory.buffer)[0]).toBe(10_000);
  });
});

test('a standalone file has shared memories and atomics', async () => {
  const folder = scratch({
    'm.wat': text().replace(/\)$/, '(memory (export "small") 5 9 shared (pagesize 1)))'),
  });
  expect(vdash(['compile', '--enable', 'all', 'm.wat', '-o', 'm.mjs'], { cwd: folder }).status).toBe(0);
  const { instantiate, Memory, LinkError } = await import(pathToFileURL(join(folder, 'm.mjs')).href);
  const memory = new Memory(descriptor);
  const { add, wait, small } = instantiate({ env: { memory } }).exports;
  const cells = new Int32Array(memory.buffer);
  expect([add(4), memory.grow(1), add(4), cells[1], wait(4, -1n), wait(0, 1n)]).toEqual([0, 1, 1, 2, 1, 2]);
  expect(memory.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect([small.grow(1), small.buffer.byteLength]).toEqual([5, 6]);
  expect(() => add(1)).toThrow('unaligned atomic');
  expect(() => instantiate({ env: { memory: new Memory({ initial: 1, maximum: 3 }) } })).toThrow(LinkError);
});
