import { describe, expect, test } from 'vitest';
import { Oracle } from '../../src/tools/oracle/index.js';

const wat = `(memory (export "m") 1 2 shared) (global $g (export "g") (mut i32) (i32.const 0))
  (func $open (result i32) (i32.reinterpret_f32 (f32.sqrt (f32.const -1))))
  (func (export "get") (param i32) (result i32) (i32.atomic.load (local.get 0)))
  (func (export "set") (param i32) (i32.store (local.get 0) (i32.const 7)))
  (func (export "fill") (memory.fill (i32.const 100) (i32.const 1) (i32.const 50)))
  (func (export "grow") (drop (memory.grow (i32.const 1))))
  (func (export "set-g") (global.set $g (i32.const 1)))
  (func (export "pure") (result i32) (i32.const 1))
  (func (export "wait") (param i32) (result i32) (memory.atomic.wait32 (local.get 0) (i32.const 0) (i64.const -1)))
  (func (export "notify") (param i32) (result i32) (memory.atomic.notify (local.get 0) (i32.const 1)))
  (func (export "store-open") (i32.atomic.store (i32.const 0) (call $open)))
  (func (export "add-open") (result i32) (i32.atomic.rmw8.add_u (i32.const 1) (call $open)))
  (func (export "expect-open") (result i32) (i32.atomic.rmw.cmpxchg (i32.const 0) (call $open) (i32.const 1)))
  (func (export "clear") (i32.atomic.store (i32.const 0) (i32.const 0)))`;

const callOf = (text: string) => {
  const [name, ...args] = text.split(' ');
  return { export: name, args: args.map((value) => ({ type: 'i32', value })) };
};

function started(enable = ['threads']) {
  const oracle = new Oracle({ enable, growth: 'granted' });
  oracle.request({ op: 'instantiate', wat });
  return {
    invoke: (call) => oracle.request({ op: 'invoke', ...callOf(call) }),
    threads: (...calls) => oracle.request({ op: 'threads', calls: calls.map(callOf) }),
    openBytes: () =>
      (oracle.request({ op: 'memory', export: 'm', length: 200 }).inconclusiveBytes ?? []).map(
        ({ offset, length }) => [offset, length],
      ),
    global: () => oracle.request({ op: 'global', export: 'g' }),
  };
}

describe('an open value', () => {
  test('goes through atomic stores and loads, until it is overwritten', () => {
    const { invoke } = started();
    invoke('store-open');
    expect([invoke('get 0').conclusive, invoke('get 4').conclusive]).toEqual([false, true]);
    invoke('clear');
    expect(invoke('get 0').conclusive).toBe(true);
  });

  test.each([
    ['add-open', [[1, 1]]],
    ['expect-open', [[0, 4]]],
  ])('reaches the bytes that %s may write, but not its result', (call, bytes) => {
    const { invoke, openBytes } = started();
    expect([invoke(call).conclusive, openBytes()]).toEqual([true, bytes]);
    expect(invoke(call).conclusive).toBe(false);
  });

  test('leaves it open whether a wait blocks', () => {
    const { invoke } = started();
    expect(invoke('wait 0')).toMatchObject({ status: 'deadlocked', conclusive: true });
    invoke('store-open');
    expect(invoke('wait 0').inconclusive).toMatchObject({ choice: 'nan' });
  });
});

describe('of calls that run at once', () => {
  const causes = ({ threads }) => threads.map(({ inconclusive }) => inconclusive?.choice);

  test('those that keep apart are conclusive', () => {
    const { threads, openBytes } = started();
    expect(threads('set 0', 'get 4', 'get 4', 'wait 8')).toMatchObject({
      conclusive: true,
      threads: [{}, { results: [{ value: '0' }] }, {}, { status: 'deadlocked' }],
    });
    expect(openBytes()).toEqual([]);
  });

  test('only what two of them write is open', () => {
    const { threads, openBytes, global } = started();
    expect(threads('set 0', 'set 2', 'set-g', 'set-g').conclusive).toBe(true);
    expect([openBytes(), global().value.inconclusive.choice]).toEqual([[[2, 2]], 'race']);
  });

  test.each([
    ['get 0', 'set 2'],
    ['set 2', 'get 0'],
    ['get 120', 'fill'],
    ['get 65536', 'grow'],
    ['wait 0', 'notify 0'],
  ])('%s and %s race, and so does any other that reads', (first, second) => {
    const { threads, invoke } = started();
    expect(causes(threads(first, second, 'get 40', 'pure'))).toEqual(['race', 'race', 'race', undefined]);
    expect(invoke('get 40').conclusive).toBe(false);
  });

  test('none runs if one is refused, or without the proposal', () => {
    const { threads, invoke } = started();
    expect([threads('set 0', 'get').code, invoke('get 0').results[0].value]).toEqual(['bad-arguments', '0']);
    expect(started([]).threads().message).toContain('--enable threads');
  });
});
