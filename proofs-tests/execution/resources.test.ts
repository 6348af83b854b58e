import { expect, test } from 'vitest';
import * as v from 'vdash';
import { brief, funcOf, instanceOf } from '../support/instances.js';

const countdown = (call) => `(func $f (export "f") (param i32) (result i32)
  (if (result i32) (local.get 0) (then (${call} $f (i32.sub (local.get 0) (i32.const 1)))) (else (i32.const 7))))`;

test('a call may be as deep as the cap and no deeper, and the store goes on afterwards', () => {
  const store = v.storeInit({ caps: { callDepth: 10 } });
  const f = funcOf(store, countdown('call'));
  expect(v.funcInvoke(store, f, [v.i32(10)])).toMatchObject({ kind: 'exhausted', resource: 'callDepth' });
  expect(brief(v.funcInvoke(store, f, [v.i32(9)]))).toBe('(i32.const 7)');
});

test('tail calls take no stack', () => {
  const store = v.storeInit({ caps: { callDepth: 1 } });
  expect(brief(v.funcInvoke(store, funcOf(store, countdown('return_call')), [v.i32(1000)]))).toBe(
    '(i32.const 7)',
  );
});

test('endless recursion with large frames is exhausted by their size', () => {
  const store = v.storeInit();
  const f = funcOf(store, `(func $f (export "f") (local ${'i64 '.repeat(20_000)}) (call $f))`);
  expect(v.funcInvoke(store, f)).toMatchObject({ kind: 'exhausted', resource: 'stackSize' });
});

test('blocks nested 100,000 deep run, and a branch leaves them all', () => {
  const n = 100_000;
  const store = v.storeInit();
  const f = funcOf(
    store,
    `(func (export "f") (result i32) ${'block '.repeat(n)} i32.const 3 br ${n} ${'end '.repeat(n)} unreachable)`,
  );
  expect(brief(v.funcInvoke(store, f))).toBe('(i32.const 3)');
});

test.each([
  ['(memory i64 0x1000000000000)', 'memoryPages'],
  ['(table 0xffffffff funcref)', 'tableSize'],
  ['(type (array i8)) (global (ref 0) (array.new_default 0 (i32.const -1)))', 'arrayLength'],
])('%s is valid, and allocating it is exhaustion', (text, resource) => {
  expect(v.moduleInstantiate(v.storeInit(), v.moduleParse(text))).toMatchObject({
    kind: 'exhausted',
    resource,
  });
});

test('growth fails at the cap, and an observer hears that it was a choice', () => {
  const granted = [];
  const store = v.storeInit({
    caps: { memoryPages: 2 },
    observer: { choice: (choice) => granted.push(choice.granted) },
  });
  const f = funcOf(store, '(memory 1) (func (export "f") (result i32) (memory.grow (i32.const 1)))');
  expect([brief(v.funcInvoke(store, f)), brief(v.funcInvoke(store, f))]).toEqual([
    '(i32.const 1)',
    '(i32.const -1)',
  ]);
  expect(granted).toEqual([true, false]);
});

test('a program that keeps allocating is exhausted when the embedder says that the heap is full', () => {
  const store = v.storeInit({ heapIsFull: () => true });
  const f = funcOf(store, '(type (struct)) (func (export "f") (loop (drop (struct.new 0)) (br 0)))');
  expect(v.funcInvoke(store, f)).toMatchObject({ kind: 'exhausted', resource: 'heap' });
});

test('what segments wrote before one of them trapped stays written', () => {
  const store = v.storeInit();
  const mem = v.memAlloc(store, { addr: 'i32', limits: v.limits(1) });
  const text = '(import "" "" (memory 1)) (data (i32.const 0) "a") (data (i32.const 65535) "bc")';
  expect(() => instanceOf(store, text, [mem])).toThrow('out of bounds memory access');
  expect([v.memRead(store, mem, 0), v.memRead(store, mem, 65535)]).toEqual([97, 0]);
});
