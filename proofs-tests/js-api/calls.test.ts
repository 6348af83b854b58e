import { describe, expect, test } from 'vitest';
import { onBothEngines, onEveryBoundary, thrown } from './support.js';

onEveryBoundary((W, run) => {
  const identity = (type) => run(`(func (export "f") (param ${type}) (result ${type}) (local.get 0))`).f;

  describe('values', () => {
    const object = {};
    test.each([
      ['i32', 2 ** 32 - 1, -1],
      ['i32', '3.9', 3],
      ['i32', undefined, 0],
      ['i64', 2n ** 64n - 1n, -1n],
      ['i64', '5', 5n],
      ['f32', 0.1, Math.fround(0.1)],
      ['f64', -0, -0],
      ['f64', undefined, NaN],
      ['externref', object, object],
      ['externref', undefined, undefined],
      ['externref', -0, -0],
      ['anyref', 2 ** 30, 2 ** 30],
      ['i31ref', -(2 ** 30), -(2 ** 30)],
      ['funcref', null, null],
    ])('as %s, %s comes back as %s', (type, given, back) => expect(identity(type)(given)).toBe(back));

    test.each([
      ['i32', 1n],
      ['i64', 1],
      ['v128', 0],
      ['exnref', null],
      ['funcref', () => {}],
      ['(ref extern)', null],
      ['i31ref', 2 ** 30],
      ['eqref', 'text'],
      ['nullexternref', 1],
    ])('%s does not take %s', (type, given) => expect(() => identity(type)(given)).toThrow(TypeError));

    test('a struct is one opaque object, which keeps its type', () => {
      const { make, read, g } =
        run(`(type $s (struct (field i32))) (global (export "g") (mut anyref) (ref.null any))
        (func (export "make") (result anyref) (global.set 0 (struct.new $s (i32.const 3))) (global.get 0))
        (func (export "read") (param (ref $s)) (result i32) (struct.get $s 0 (local.get 0)))`);
      const struct = make();
      expect([struct === g.value, read(identity('externref')(struct)), struct.x, 'x' in struct]).toEqual([
        true,
        3,
        undefined,
        false,
      ]);
      expect([Object.getPrototypeOf(struct), Object.isExtensible(struct), Reflect.ownKeys(struct)]).toEqual([
        null,
        false,
        [],
      ]);
      for (const action of [() => (struct.x = 1), () => delete struct.x, () => identity('arrayref')(struct)])
        expect(action).toThrow(TypeError);
    });
  });

  describe('functions', () => {
    test('an exported one is named by its index, and is no constructor', () => {
      const { f } = run(
        '(func) (func (export "f") (param i32 f32) (result f32 i32) (local.get 1) (local.get 0))',
      );
      expect([f.name, f.length, f(1, 2)]).toEqual(['1', 2, [2, 1]]);
      expect(() => new f()).toThrow(TypeError);
    });

    test('an imported one is called without a receiver, and may give its results as any iterable', () => {
      const via = (f) =>
        run('(import "m" "f" (func (result i32 i64))) (func (export "f") (result i32 i64) (call 0))', {
          m: { f },
        }).f;
      expect(
        via(function () {
          return new Set([Number(this === undefined), 2n]);
        })(),
      ).toEqual([1, 2n]);
      for (const result of [[1], 1]) expect(via(() => result)).toThrow(TypeError);
    });

    test('a trap is a RuntimeError, and a full stack a RangeError', () => {
      const { trap, down } = run(
        '(func (export "trap") (drop (i32.div_u (i32.const 1) (i32.const 0)))) (func (export "down") (call 1))',
      );
      expect(trap).toThrow(W.RuntimeError);
      expect(down).toThrow(RangeError);
    });
  });

  describe('exceptions', () => {
    const tag = new W.Tag({ parameters: ['i32', 'i64'] });
    const calling = (f, clause, results) =>
      run(
        `(import "m" "f" (func $f)) (import "m" "tag" (tag $tag (param i32 i64))) (import "m" "js" (tag $js (param externref)))
        (func (export "f") (result ${results}) (try_table (${clause} 0) (call $f)) (unreachable))`,
        { m: { f, tag, js: W.JSTag } },
      ).f;
    const throwing = (value) => () => {
      throw value;
    };

    test('an Exception has its tag and its payload', () => {
      const e = new W.Exception(tag, ['1', 2n]);
      expect([e.is(tag), e.is(W.JSTag), e.getArg(tag, 0), e.getArg(tag, 1), e.stack]).toEqual([
        true,
        false,
        1,
        2n,
        undefined,
      ]);
      expect(typeof new W.Exception(tag, [1, 2n], { traceStack: true }).stack).toBe('string');
      expect(() => e.getArg(tag, 2)).toThrow(RangeError);
      for (const action of [
        () => e.getArg(W.JSTag, 0),
        () => new W.Exception(tag, [1]),
        () => new W.Exception(W.JSTag, [1]),
        () => new W.Tag({}),
      ])
        expect(action).toThrow(TypeError);
    });

    test('one that code throws reaches JavaScript', () => {
      const { f, e } = run('(tag (export "e") (param f64)) (func (export "f") (throw 0 (f64.const 1.5)))');
      expect(thrown(f).getArg(e, 0)).toBe(1.5);
    });

    test('one that JavaScript throws is caught by its tag, or else comes out as the same object', () => {
      const e = new W.Exception(tag, [1, 2n]);
      expect(calling(throwing(e), 'catch $tag', 'i32 i64')()).toEqual([1, 2n]);
      expect(thrown(calling(throwing(e), 'catch $js', 'externref'))).toBe(e);
    });

    test.each([new Error('oh'), 'text', undefined])(
      'any other value, such as %s, travels under JSTag',
      (value) => {
        expect(calling(throwing(value), 'catch $js', 'externref')()).toBe(value);
        expect(thrown(calling(throwing(value), 'catch $tag', 'i32 i64'))).toBe(value);
      },
    );

    test('a trap is not caught, even after it has passed through JavaScript', () => {
      const { trap } = run('(func (export "trap") (unreachable))');
      expect(calling(() => trap(), 'catch_all', '')).toThrow(W.RuntimeError);
    });
  });
});

onBothEngines((W, run) => {
  describe('strings', () => {
    const options = { builtins: ['js-string'], importedStringConstants: "'" };
    const [s, string] = ['externref', '(ref extern)'];
    const builtin = (name, params, result) =>
      run(
        `(func (export "f") (import "wasm:js-string" "${name}") (param ${params}) (result ${result}))`,
        {},
        options,
      ).f;

    // prettier-ignore
    test.each([
      ['cast', s, string, ['a'], 'a', [1]],
      ['test', s, 'i32', [1], 0],
      ['fromCharCode', 'i32', string, [0x10041], 'A'],
      ['fromCodePoint', 'i32', string, [0x1f600], '😀', [0x110000]],
      ['charCodeAt', `${s} i32`, 'i32', ['😀', 1], 0xde00, ['a', 1]],
      ['codePointAt', `${s} i32`, 'i32', ['😀', 0], 0x1f600, ['a', -1]],
      ['length', s, 'i32', ['😀'], 2, [null]],
      ['concat', `${s} ${s}`, string, ['a', 'b'], 'ab', ['a', 1]],
      ['substring', `${s} i32 i32`, string, ['abc', 1, -1], 'bc', [null, 0, 0]],
      ['substring', `${s} i32 i32`, string, ['abc', 2, 1], ''],
      ['equals', `${s} ${s}`, 'i32', [null, null], 1, ['a', 1]],
      ['compare', `${s} ${s}`, 'i32', ['a', 'b'], -1, ['a', null]],
    ].map(([name, params, result, args, expected, trapping]) => ({ name, params, result, args, expected, trapping })))(
      '$name of $args is $expected',
      ({ name, params, result, args, expected, trapping }) => {
        const f = builtin(name, params, result);
        expect(f(...args)).toBe(expected);
        if (trapping) expect(() => f(...trapping)).toThrow(W.RuntimeError);
      },
    );

    test('a string goes into an array of code units and back', () => {
      const { make, into, from } = run(
        `(type $a (array (mut i16)))
        (func (export "into") (import "wasm:js-string" "intoCharCodeArray") (param externref (ref null $a) i32) (result i32))
        (func (export "from") (import "wasm:js-string" "fromCharCodeArray") (param (ref null $a) i32 i32) (result (ref extern)))
        (func (export "make") (result anyref) (array.new_default $a (i32.const 4)))`,
        {},
        options,
      );
      const array = make();
      expect([into('héj', array, 1), from(array, 2, 4)]).toEqual([3, 'éj']);
      for (const action of [() => into('héj', array, 2), () => from(array, 3, 2), () => from(null, 0, 0)])
        expect(action).toThrow(W.RuntimeError);
    });

    test('a constant is the name of its import, and the types of both are checked when compiling', () => {
      expect(run(`(global (export "g") (import "'" "héj") (ref extern))`, {}, options).g.value).toBe('héj');
      expect(() => run(`(import "'" "a" (global (mut externref)))`, {}, options)).toThrow(W.CompileError);
      expect(() => builtin('length', 'i32', 'i32')).toThrow(W.CompileError);
    });
  });
});
