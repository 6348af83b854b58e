import { expect, test } from 'vitest';
import {
  memAlloc,
  memGrow,
  memSize,
  moduleDecode,
  moduleEncode,
  moduleParse,
  modulePrint,
  moduleValidate,
  storeInit,
} from '../../src/embedding/index.js';
import { createWebAssembly } from '../../src/tools/js-api.js';
import { expectToPass } from './running.js';

const enable = 'custom-page-sizes';

test('a memory of three bytes has no room for a word until it has grown by one', () =>
  expectToPass(
    enable,
    `(module (memory 3 70000 (pagesize 1))
       (func (export "load") (result i32) (i32.load (i32.const 0)))
       (func (export "grow") (param i32) (result i32) (memory.grow (local.get 0)))
       (func (export "size") (result i32) memory.size))
     (assert_trap (invoke "load") "out of bounds memory access")
     (assert_return (invoke "grow" (i32.const 1)) (i32.const 3))
     (assert_return (invoke "load") (i32.const 0))
     (assert_return (invoke "grow" (i32.const 69997)) (i32.const -1))
     (assert_return (invoke "grow" (i32.const 69996)) (i32.const 4))
     (assert_return (invoke "size") (i32.const 70000))`,
  ));

test('the page size comes back from both formats, and a book without the proposal refuses it', () => {
  const module = moduleParse('(memory i64 (pagesize 1) (data "abcde"))', { enable });
  expect(modulePrint(moduleDecode(moduleEncode(module), { enable }))).toContain('i64 5 5 (pagesize 1))');
  expect(() => moduleValidate(module)).toThrow('no proposal that has `pagesize` is enabled');
});

test('the cap on memories counts bytes, whatever the page size', () => {
  const store = storeInit({ enable, caps: { memoryPages: 1 } });
  const mem = memAlloc(store, { addr: 'i32', limits: { min: 65535n }, pagesize: 1 });
  memGrow(store, mem, 1);
  expect(memSize(store, mem)).toBe(65536);
  expect(() => memGrow(store, mem, 1)).toThrow('cannot grow');
});

test('JavaScript sees a buffer of just so many bytes', () => {
  const { Instance, Module } = createWebAssembly({ enable });
  const { m } = new Instance(
    new Module(moduleEncode(moduleParse('(memory (export "m") 5 (pagesize 1))', { enable }))),
  ).exports;
  expect([m.buffer.byteLength, m.grow(2), m.buffer.byteLength]).toEqual([5, 5, 7]);
});
