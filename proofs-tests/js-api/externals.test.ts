import { describe, expect, test } from 'vitest';
import { onEveryBoundary } from './support.js';

const page = 65_536;

onEveryBoundary((W, run) => {
  describe('a Memory', () => {
    test.each([
      [{}, TypeError],
      [{ initial: -1 }, TypeError],
      [{ initial: NaN }, TypeError],
      [{ initial: 2, maximum: 1 }, RangeError],
      [{ initial: 65_537 }, RangeError],
      [{ initial: 0.5, address: 'i64' }, TypeError],
      [{ initial: 1, address: 'i16' }, TypeError],
    ])('refuses %j', (descriptor, error) => expect(() => new W.Memory(descriptor)).toThrow(error));

    test('keeps one buffer until it grows, even by nothing, and then detaches it', () => {
      const memory = new W.Memory({ initial: 1, maximum: 2 });
      const first = memory.buffer;
      new Uint8Array(first)[7] = 9;
      expect(memory.buffer === first).toBe(true);
      expect(memory.grow(0)).toBe(1);
      const second = memory.buffer;
      expect(memory.grow(1)).toBe(1);
      expect([first.byteLength, second.byteLength, memory.buffer.byteLength]).toEqual([0, 0, 2 * page]);
      expect(() => memory.grow(1)).toThrow(RangeError);
      expect(new Uint8Array(memory.buffer)[7]).toBe(9);
    });

    test('is refreshed when code grows it, also in the middle of a call', () => {
      const memory = new W.Memory({ initial: 1 });
      const { f } = run(
        `(import "m" "memory" (memory 1)) (import "m" "poke" (func $poke))
        (func (export "f") (result i32)
          (drop (i32.load (i32.const 0))) (drop (memory.grow (i32.const 1))) (call $poke) (i32.load8_u (i32.const 0x20000)))`,
        {
          m: {
            memory,
            poke: () =>
              (new Uint8Array(memory.buffer.byteLength && (memory.grow(1), memory.buffer))[2 * page] = 5),
          },
        },
      );
      const before = memory.buffer;
      expect([f(), before.byteLength]).toEqual([5, 0]);
    });

    test('counts in bigints if its addresses are i64', () => {
      expect(new W.Memory({ address: 'i64', initial: 1n }).grow(1n)).toBe(1n);
    });

    test('can change to a resizable buffer and back', () => {
      const memory = new W.Memory({ initial: 1, maximum: 4 });
      const fixed = memory.toFixedLengthBuffer();
      const resizable = memory.toResizableBuffer();
      expect([fixed.byteLength, resizable.maxByteLength, memory.buffer === resizable]).toEqual([
        0,
        4 * page,
        true,
      ]);
      memory.grow(1);
      expect(resizable.byteLength).toBe(2 * page);
      resizable.resize(3 * page);
      expect(memory.grow(0)).toBe(3);
      expect(() => resizable.resize(3 * page + 1)).toThrow(RangeError);
      expect([memory.toFixedLengthBuffer().resizable, resizable.byteLength]).toEqual([false, 0]);
      expect(() => new W.Memory({ initial: 1 }).toResizableBuffer()).toThrow(TypeError);
    });
  });

  describe('a Table', () => {
    test('is filled with its default or a given value, and is read, written and grown', () => {
      const table = new W.Table({ element: 'externref', initial: 1, maximum: 3 });
      expect([table.get(0), table.grow(2, 'x'), table.length, table.get(2)]).toEqual([undefined, 1, 3, 'x']);
      table.set(2);
      expect(table.get(2)).toBeUndefined();
      for (const action of [() => table.get(3), () => table.set(3, 1), () => table.grow(1)])
        expect(action).toThrow(RangeError);
    });

    test('of functions holds only null and exported functions', () => {
      const { f } = run('(func (export "f"))');
      const table = new W.Table({ element: 'anyfunc', initial: 2 });
      table.set(1, f);
      expect([table.get(0), table.get(1) === f]).toEqual([null, true]);
      expect(() => table.set(0, () => {})).toThrow(TypeError);
    });

    test('counts in bigints if its addresses are i64', () => {
      const table = new W.Table({ address: 'i64', element: 'anyfunc', initial: 1n });
      expect([table.grow(1n), table.length, table.get(1n)]).toEqual([1n, 2n, null]);
    });

    test('has at most ten million elements, and hides exceptions', () => {
      expect(() => new W.Table({ element: 'anyfunc', initial: 10_000_001 })).toThrow(RangeError);
      expect(() => new W.Table({ element: 'i32', initial: 1 })).toThrow(TypeError);
      expect(() => run('(table (export "t") 1 exnref)').t.get(0)).toThrow(TypeError);
    });
  });

  describe('a Global', () => {
    test.each([
      ['i32', 0],
      ['i64', 0n],
      ['f32', 0],
      ['f64', 0],
      ['externref', undefined],
      ['anyfunc', null],
    ])('of type %s starts as %s', (value, initial) =>
      expect(new W.Global({ value }).valueOf()).toBe(initial),
    );

    test('is shared with code, and can be set only if it is mutable', () => {
      const g = new W.Global({ value: 'i32', mutable: true }, '7');
      const { get } = run(
        '(import "m" "g" (global (mut i32))) (func (export "get") (result i32) (global.get 0))',
        { m: { g } },
      );
      g.value += 1;
      expect(get()).toBe(8);
      expect(() => (new W.Global({ value: 'i32' }).value = 1)).toThrow(TypeError);
    });

    test('cannot show a vector', () => {
      expect(() => new W.Global({ value: 'v128' })).toThrow(TypeError);
      expect(() => run('(global (export "g") v128 (v128.const i64x2 0 0))').g.value).toThrow(TypeError);
    });
  });
});
