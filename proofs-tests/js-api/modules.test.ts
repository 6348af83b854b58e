import { describe, expect, test } from 'vitest';
import { createWebAssembly } from 'vdash/js-api';
import { onBothEngines, wasm } from './support.js';

const answer = wasm('(func (export "f") (result i32) (i32.const 42))');
const invalid = wasm('(func (result i32))');
const response = (bytes, type = 'application/wasm', status = 200) =>
  new Response(bytes, { status, headers: { 'Content-Type': type } });

onBothEngines((W, run) => {
  describe('the namespace', () => {
    test('has the attributes that Web IDL gives it', () => {
      expect(String(W)).toBe('[object WebAssembly]');
      expect(Object.getOwnPropertyDescriptor(W, 'Module')).toMatchObject({
        enumerable: false,
        writable: true,
      });
      expect(Object.getOwnPropertyDescriptor(W, 'validate')).toMatchObject({
        enumerable: true,
        writable: true,
      });
      expect([W.validate, W.compile, W.instantiate, W.Module, W.Instance].map((f) => f.length)).toEqual([
        1, 1, 1, 1, 1,
      ]);
      expect(String(new W.Memory({ initial: 0 }))).toBe('[object WebAssembly.Memory]');
      expect(() => W.Module(answer)).toThrow(TypeError);
    });

    test('validate takes any buffer source and nothing else', () => {
      const padded = Uint8Array.of(9, ...answer, 9);
      const sources = [
        answer,
        answer.slice().buffer,
        new DataView(padded.buffer, 1, answer.length),
        padded,
        invalid,
      ];
      expect(sources.map((each) => W.validate(each))).toEqual([true, true, true, false, false]);
      expect(() => W.validate([...answer])).toThrow(TypeError);
    });

    test('compile copies the bytes at once, and rejects in place of throwing', async () => {
      const bytes = answer.slice();
      const promise = W.compile(bytes);
      bytes.fill(0);
      expect(await promise).toBeInstanceOf(W.Module);
      await expect(W.compile(invalid)).rejects.toThrow(W.CompileError);
      await expect(W.compile('text')).rejects.toThrow(TypeError);
    });

    test('instantiate gives a pair for bytes and an instance for a module', async () => {
      const { module, instance } = await W.instantiate(answer);
      expect(instance.exports.f()).toBe(42);
      expect(await W.instantiate(module)).toBeInstanceOf(W.Instance);
      await expect(W.instantiate(module, 5)).rejects.toThrow(TypeError);
    });

    test('instantiate reads the imports of a module at once, and starts it later', async () => {
      const events = [];
      const imports = {
        get m() {
          events.push('read');
          return { f: () => events.push('start') };
        },
      };
      const promise = W.instantiate(new W.Module(wasm('(import "m" "f" (func)) (start 0)')), imports);
      events.push('returned');
      await promise;
      expect(events).toEqual(['read', 'returned', 'start']);
    });

    test('the streaming forms take a response that is a success and says that it is a module', async () => {
      expect(await W.compileStreaming(Promise.resolve(response(answer)))).toBeInstanceOf(W.Module);
      expect((await W.instantiateStreaming(response(answer))).instance.exports.f()).toBe(42);
      for (const source of [response(answer, 'text/html'), response(answer, undefined, 404), answer])
        await expect(W.compileStreaming(source)).rejects.toThrow(TypeError);
    });

    test.each(['CompileError', 'LinkError', 'RuntimeError'])('%s is a native error', (name) => {
      for (const error of [new W[name]('why', { cause: 1 }), W[name]('why', { cause: 1 })]) {
        expect(error).toBeInstanceOf(W[name]);
        expect(error).toBeInstanceOf(Error);
        expect([String(error), error.cause]).toEqual([`${name}: why`, 1]);
      }
    });
  });

  test('a Module describes its imports, exports and custom sections', () => {
    const module = new W.Module(
      wasm(`(@custom "a" "x") (@custom "b" "y") (@custom "a" "zz")
        (import "m" "t" (tag)) (import "m" "f" (func)) (memory (export "mem") 1) (table (export "tab") 1 funcref)
        (global (export "g") i32 (i32.const 0))`),
    );
    expect(W.Module.imports(module)).toEqual([
      { module: 'm', name: 't', kind: 'tag' },
      { module: 'm', name: 'f', kind: 'function' },
    ]);
    expect(W.Module.exports(module).map(({ name, kind }) => `${name} ${kind}`)).toEqual([
      'mem memory',
      'tab table',
      'g global',
    ]);
    expect(W.Module.customSections(module, 'a').map((each) => Buffer.from(each).toString())).toEqual([
      'x',
      'zz',
    ]);
    expect(() => W.Module.customSections(module)).toThrow(TypeError);
    expect(() => W.Module.exports({})).toThrow(TypeError);
  });

  describe('an Instance', () => {
    test('has frozen exports without a prototype', () => {
      const exports = run('(func (export "__proto__"))');
      expect([Object.isFrozen(exports), Object.getPrototypeOf(exports), Object.keys(exports)]).toEqual([
        true,
        null,
        ['__proto__'],
      ]);
    });

    test.each([
      ['(func)', 1],
      ['(global i32)', 1n],
      ['(global i64)', 1],
      ['(global (mut i32))', 1],
      ['(global v128)', 1],
      ['(global (ref extern))', null],
      ['(memory 2)', new W.Memory({ initial: 1 })],
      ['(table 1 funcref)', new W.Table({ initial: 1, element: 'externref' })],
      ['(tag)', new W.Tag({ parameters: ['i32'] })],
      ['(func (param i32))', run('(func (export "f"))').f],
    ])('does not link %s to what does not match it', (type, value) => {
      expect(() => run(`(import "m" "x" ${type})`, { m: { x: value } })).toThrow(W.LinkError);
    });

    test('needs objects to import from', () => {
      for (const imports of [undefined, {}, { m: 1 }])
        expect(() => run('(import "m" "x" (func))', imports)).toThrow(TypeError);
    });

    test('takes plain values for immutable globals', () => {
      const text =
        '(global (export "a") (import "m" "a") i64) (global (export "b") (import "m" "b") externref)';
      const { a, b } = run(text, { m: { a: -1n, b: 'text' } });
      expect([a.value, b.value]).toEqual([-1n, 'text']);
    });

    test('throws a RuntimeError where a segment or the start function traps', () => {
      for (const text of ['(memory 0) (data (i32.const 1) "")', '(func unreachable) (start 0)'])
        expect(() => run(text)).toThrow(W.RuntimeError);
    });

    test('exports the very objects that it imports', () => {
      const m = run(`(func (export "f")) (memory (export "m") 1) (table (export "t") 1 funcref)
        (global (export "g") i32 (i32.const 0)) (tag (export "e"))`);
      const again = run(
        `(func (export "f") (import "m" "f")) (memory (export "m") (import "m" "m") 1) (tag (export "e") (import "m" "e"))
        (table (export "t") (import "m" "t") 1 funcref) (global (export "g") (import "m" "g") i32)`,
        { m },
      );
      for (const name of Object.keys(m)) expect(again[name]).toBe(m[name]);
    });
  });

  test.each([
    ['parameters', 1000, (n) => `(type (func (param ${'i32 '.repeat(n)})))`],
    ['results', 1000, (n) => `(type (func (result ${'i32 '.repeat(n)})))`],
    ['fields', 10_000, (n) => `(type (struct (field ${'i32 '.repeat(n)})))`],
    ['memories', 100, (n) => '(memory 0)'.repeat(n)],
    ['locals, parameters among them', 50_000, (n) => `(func (param i32) (local ${'i32 '.repeat(n - 1)}))`],
    [
      'supertypes',
      63,
      (n) =>
        `(type (sub (struct))) ${Array.from({ length: n }, (_, i) => `(type (sub ${i} (struct)))`).join('')}`,
    ],
    [
      'operands of array.new_fixed',
      10_000,
      (n) => `(type (array i8)) (func unreachable array.new_fixed 0 ${n} drop)`,
    ],
    ['data segments', 100_000, (n) => '(data "")'.repeat(n)],
  ])('a module may have just so many %s', (_, limit, text) => {
    expect([limit, limit + 1].map((n) => W.validate(wasm(text(n))))).toEqual([true, false]);
  });
});

describe('createWebAssembly', () => {
  test('goes by an amendment, and leaves other namespaces alone', () => {
    const bytes = wasm('(tag (result i32))');
    const lax = createWebAssembly({ amendment: () => ({ Tagtype_ok() {} }) });
    expect([lax.validate(bytes), createWebAssembly().validate(bytes)]).toEqual([true, false]);
  });

  test('tells an observer of each step', () => {
    const rules = [];
    const W = createWebAssembly({ observer: { step: (rule) => rules.push(rule) } });
    new W.Instance(new W.Module(answer)).exports.f();
    expect(rules).toEqual(['Step_read/call_ref-func', 'Step_pure/label-vals', 'Step_pure/frame-vals']);
  });

  test.each([
    [{ engine: 'compiled', observer: {} }, 'only the reference engine can be observed'],
    [
      { engine: 'compiled', amendment: () => ({ Tagtype_ok() {} }) },
      'only the reference engine takes an amendment',
    ],
    [{ engine: 'fast' }, 'engine must be'],
  ])('refuses %j', (options, message) => expect(() => createWebAssembly(options)).toThrow(message));
});
