import { describe, expect, test, vi } from 'vitest';
import * as v from 'vdash';
import { WebAssembly, createWebAssembly } from 'vdash/js-api';
import { createNamespace } from '../../src/js-api/namespace.js';
import { externTypeMatches } from '../../src/tools/compiler/standalone/runtime/matching.js';
import * as standalone from '../../src/tools/compiler/standalone/runtime/index.js';
import { onBothEngines, onEveryBoundary, runStandalone, thrown, wasm } from './support.js';

const { pageSize: page } = v;

onEveryBoundary((W, run) => {
  test.each([
    ['v128', '(v128.const i64x2 0 0)'],
    ['exnref', '(ref.null exn)'],
  ])('a call with a %s in its type is refused before anything happens', (type, value) => {
    const heard = vi.fn(() => 0);
    const { gives, takes, calls, global, table } = run(
      `(import "m" "f" (func $f)) (import "m" "f" (func $g (result ${type})))
      (func (export "gives") (result ${type}) (call $f) ${value})
      (func (export "takes") (param i32 ${type})) (func (export "calls") (drop (call $g)))
      (global (export "global") ${type} ${value}) (table (export "table") 1 exnref)`,
      { m: { f: heard } },
    );
    for (const action of [
      gives,
      () => takes({ valueOf: heard }, null),
      calls,
      () => global.value,
      () => table.get(0),
    ])
      expect(action).toThrow(TypeError);
    expect(heard).not.toHaveBeenCalled();
  });

  test("a Global's setter takes no argument for undefined", () => {
    const { set } = Object.getOwnPropertyDescriptor(W.Global.prototype, 'value');
    const globals = ['i32', 'f64', 'externref'].map((value) => new W.Global({ value, mutable: true }, 1));
    expect(globals.map((global) => (set.call(global), global.value))).toEqual([0, NaN, undefined]);
  });

  test('a global is imported by its type, and not by the value that it holds', () => {
    const g = new W.Global({ value: 'externref' }, 'not null');
    expect(() => run('(import "m" "g" (global (ref extern)))', { m: { g } })).toThrow(W.LinkError);
  });

  test('a Table reads its element first, and checks its limits before its value', () => {
    const read = [];
    const descriptor = new Proxy(
      { element: 'anyfunc', initial: 2, maximum: 1 },
      { get: (own, key) => (read.push(key), own[key]) },
    );
    expect(() => new W.Table(descriptor, 'no function')).toThrow(RangeError);
    expect(read).toEqual(['element', 'address', 'initial', 'maximum']);
  });

  test('a Table that grows gives the size that it had before the argument was converted', () => {
    const table = new W.Table({ element: 'anyfunc', initial: 1 });
    expect([table.grow({ valueOf: () => table.grow(2) }), table.length]).toEqual([1, 4]);
  });

  test('a table of exceptions grows only by its default, and no table past ten million elements', () => {
    const { table } = run('(table (export "table") 1 exnref)');
    expect(() => table.grow(1, null)).toThrow(TypeError);
    expect(() => table.grow(10_000_000)).toThrow(RangeError);
    expect(table.grow(1)).toBe(1);
    expect(() => run('(import "m" "g" (global exnref))', { m: { g: null } })).toThrow(W.LinkError);
  });

  test('a trap has its code, and an error that JavaScript made is no trap', () => {
    const { trap, catches } = run(
      `(import "m" "f" (func $f)) (func (export "trap") unreachable)
      (func (export "catches") (block (try_table (catch_all 0) (call $f))))`,
      {
        m: {
          f: () => {
            throw new W.RuntimeError('made');
          },
        },
      },
    );
    expect([thrown(trap).code, catches()]).toEqual(['unreachable', undefined]);
  });

  test('a large memory keeps its bytes, and detaches each buffer, through every kind of growth', () => {
    const { memory, grow, load } = run(`(memory (export "memory") 20 30)
      (func (export "grow") (result i32) (memory.grow (i32.const 1)))
      (func (export "load") (param i32) (result i32) (i32.load8_u (local.get 0)))`);
    const changes = [
      grow,
      () => memory.grow(0),
      () => (grow(), grow()),
      () => memory.toResizableBuffer(),
      () => memory.toFixedLengthBuffer(),
      grow,
      grow,
    ];
    const sizes = changes.map((change, i) => {
      const before = memory.buffer;
      new Uint8Array(before)[i] = i + 1;
      change();
      return [before.byteLength, memory.buffer.byteLength / page];
    });
    expect(sizes).toEqual([21, 21, 23, 23, 23, 24, 25].map((pages) => [0, pages]));
    expect(() => memory.grow(6)).toThrow(RangeError);
    expect([...changes.keys(), 25 * page - 1].map((at) => load(at))).toEqual([1, 2, 3, 4, 5, 6, 7, 0]);
    expect(() => load(25 * page)).toThrow(W.RuntimeError);
  });
});

describe('a memory whose buffer is read after each growth', () => {
  function grown(allocatePages) {
    const memory = new (createNamespace(v.storeInit(), allocatePages).Memory)({ initial: 1 });
    new Uint8Array(memory.buffer)[0] = 7;
    const copies = vi.spyOn(Uint8Array.prototype, 'set');
    const buffers = Array.from({ length: 39 }, () => (memory.grow(1), memory.buffer));
    const copied = copies.mock.calls.length;
    copies.mockRestore();
    expect([buffers.map(({ byteLength }) => byteLength / page), new Uint8Array(memory.buffer)[0]]).toEqual([
      [...Array(38).fill(0), 40],
      7,
    ]);
    return copied;
  }

  test("is copied no more once it has 16 pages, if the host's pages grow in place", () => {
    expect(grown((initial) => new globalThis.WebAssembly.Memory({ initial }))).toBe(15);
  });

  test('is copied each time if the host has no such pages, or no room for more', () => {
    expect(grown(undefined)).toBe(39);
    expect(grown((initial) => new globalThis.WebAssembly.Memory({ initial, maximum: 20 }))).toBe(35);
  });
});

describe('an asynchronous operation', () => {
  const bytes = wasm('(import "m" "f" (func)) (start 0)');
  const response = () => new Response(bytes, { headers: { 'Content-Type': 'application/wasm' } });

  test.each(
    Object.entries({
      compile: () => WebAssembly.compile(bytes),
      'compile of what is no module': () => WebAssembly.compile(new Uint8Array(1)),
      'instantiate of bytes': (imports) => WebAssembly.instantiate(bytes, imports),
      'instantiate of a module': (imports) => WebAssembly.instantiate(new WebAssembly.Module(bytes), imports),
      compileStreaming: () => WebAssembly.compileStreaming(response()),
      instantiateStreaming: (imports) => WebAssembly.instantiateStreaming(response(), imports),
    }),
  )('%s runs nothing and does not settle until the microtasks are done', async (_, start) => {
    const heard = vi.fn();
    const settled = start({ m: { f: heard } }).then(heard, heard);
    for (let i = 0; i < 1000; i++) await undefined;
    expect(heard).not.toHaveBeenCalled();
    await settled;
    expect(heard).toHaveBeenCalled();
  });

  test('is a plain function', () => {
    expect(Object.getPrototypeOf(createWebAssembly().compile)).toBe(Function.prototype);
  });
});

onBothEngines((W, run) => {
  test('a builtin that is imported twice is one function, and a string constant has the type of its import', () => {
    const { a, b, g } = run(
      `(func (export "a") (import "wasm:js-string" "test") (param externref) (result i32))
      (func (export "b") (import "wasm:js-string" "test") (param externref) (result i32))
      (global (export "g") (import "'" "text") externref)`,
      {},
      { builtins: ['js-string'], importedStringConstants: "'" },
    );
    expect(a).toBe(b);
    expect(() => run('(import "m" "g" (global (ref extern)))', { m: { g } })).toThrow(W.LinkError);
  });
});

describe('a standalone file', () => {
  test('takes a number for a 64-bit size, where the JavaScript API does not', () => {
    const descriptor = { address: 'i64', initial: 1 };
    const memory = new standalone.Memory(descriptor);
    expect([memory.grow(1), memory.grow(1n)]).toEqual([1, 2n]);
    expect(() => new WebAssembly.Memory(descriptor)).toThrow(TypeError);
  });

  test('refuses a missing module of imports as unlinkable', () => {
    expect(() => runStandalone('(import "m" "f" (func))')).toThrow(standalone.LinkError);
  });

  test('matches the types of imports as the rule book does', () => {
    const heaps = 'any eq i31 struct array none func nofunc exn noexn extern noextern $s $t $a $f $g'.split(
      ' ',
    );
    const values = ['i32', 'i64', ...heaps.flatMap((heap) => [`(ref ${heap})`, `(ref null ${heap})`])];
    const externs = [
      ...values.flatMap((t) => [`global ${t}`, `global (mut ${t})`]),
      ...['1', '2', '1 2', '1 3', 'i64 1'].flatMap((size) => [
        `memory ${size}`,
        `table ${size} funcref`,
        `table ${size} (ref null $f)`,
      ]),
      ...['$f', '$g'].flatMap((t) => [`func (type ${t})`, `tag (type ${t})`]),
    ];
    const types = v
      .moduleImports(
        v.moduleParse(`(type $s (sub (struct))) (type $t (sub $s (struct))) (type $a (array i8))
      (type $f (sub (func))) (type $g (sub $f (func))) ${externs.map((each) => `(import "" "" (${each}))`).join('')}`),
      )
      .map(({ type }) => type);
    const differing = types.flatMap((a, i) =>
      types.flatMap((b, j) =>
        externTypeMatches(a, b) === v.matchExterntype(a, b) ? [] : `${externs[i]}, ${externs[j]}`,
      ),
    );
    expect(differing).toEqual([]);
  });
});
