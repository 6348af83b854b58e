/** What a harness needs to link and call any module: its types, scripted stubs, and references as arguments. */
import { describe, expect, test } from 'vitest';
import { f32, i32, i64, loaded, open } from './harness.js';

describe('types as data', () => {
  const wat = `(module (rec (type $base (sub (struct))) (type $n (sub final $base (struct (field (mut i8)) (field (ref null $n))))))
    (type $a (array (mut (ref $n))))
    (import "a" "f" (func (param i32 v128) (result externref))) (import "a" "t" (table i64 1 0xffffffffffffffff funcref))
    (memory (export "m") 1) (global (export "g") (mut (ref null $a)) (ref.null none)) (tag (export "e") (param f64)))`;

  test.each([{ op: 'validate' }, { op: 'instantiate', stubs: true }])('come with %j', (request) => {
    const { imports, exports, types } = open().ask({ ...request, wat });
    const nullable = (heap) => ({ nullable: true, heap });
    expect(imports).toEqual([
      { module: 'a', name: 'f', kind: 'func', params: ['i32', 'v128'], results: [nullable('extern')] },
      {
        module: 'a',
        name: 't',
        kind: 'table',
        address: 'i64',
        min: '1',
        max: '18446744073709551615',
        content: nullable('func'),
      },
    ]);
    expect(exports).toMatchObject([
      { name: 'm', kind: 'memory', address: 'i32', min: '1' },
      { name: 'g', kind: 'global', mutable: true, content: nullable(0) },
      { name: 'e', kind: 'tag', params: ['f64'], results: [] },
    ]);
    const fields = [
      { mutable: true, type: 'i8' },
      { mutable: false, type: nullable(1) },
    ];
    expect(types).toEqual([
      {
        kind: 'array',
        index: 2,
        final: true,
        element: { mutable: true, type: { nullable: false, heap: 1 } },
      },
      { kind: 'struct', index: 1, final: true, supertype: 2, fields },
      { kind: 'struct', index: 0, final: false, fields: [] },
    ]);
  });
});

describe('scripted stubs', () => {
  const module = `(import "env" "next" (func $next (result i32 f32))) (import "env" "plain" (func $plain (result i64)))
    (import "env" "g" (global $g i64)) (import "env" "t" (table 2 anyref)) (import "env" "m" (memory 0))
    (func (export "f") (result i32 f32) (call $next))
    (func (export "rest") (result i64 i64 anyref) (call $plain) (global.get $g) (table.get (i32.const 1)))`;
  const script = (name, more) => ({ module: 'env', name, ...more });
  const i31 = { type: 'i31ref', value: '3' };

  test('a function gives each entry in turn, and the last from then on', () => {
    const { load, call } = open();
    load(module, {
      stubs: [script('next', { results: [[i32(1), f32(2)], 'trap', [i32(3), f32(0x7fa00001)]] })],
    });
    const last = { results: [i32(3), f32(0x7fa00001)] };
    expect([0, 1, 2, 3].map(() => call('f'))).toMatchObject([
      { results: [i32(1), f32(2)], calls: [{ name: 'next' }] },
      { status: 'trapped', code: 'host', conclusive: true },
      last,
      last,
    ]);
  });

  test('a global and a table have the value given, and other imports are plain stubs', () => {
    const { load, call } = open();
    load(module, { stubs: [script('g', { value: i64(-9) }), script('t', { value: i31 })] });
    expect(call('rest').results).toEqual([i64(0), i64(-9), i31]);
  });

  test.each([
    [[script('nxet', { results: [[]] })], 'bad-request', /"env" "nxet": the module has no such import/],
    [
      [script('next', { results: [[i32(1), f32(0)], [i32(1)]] })],
      'bad-arguments',
      /results.1 does not fit \[i32 f32\]/,
    ],
    [[script('next', { results: [] })], 'bad-request', /^stubs.0.results/],
    [
      [script('next', { results: [[{ type: 'i32', value: 1 }]] })],
      'bad-request',
      /^stubs.0.results.0.0.value/,
    ],
    [[script('next', { value: i32(1) })], 'bad-request', /takes "results"/],
    [[script('g', {})], 'bad-request', /either/],
    [[script('g', { value: i32(1) })], 'bad-arguments', /value does not fit \[i64\]/],
    [[script('g', { value: i64(1) }), script('g', { value: i64(1) })], 'bad-request', /twice/],
    [[script('m', { value: i32(1) })], 'bad-request', /only a function/],
    [
      [script('t', { value: { type: 'funcref', value: { index: 0 } } })],
      'bad-arguments',
      /needs an "instance"/,
    ],
  ])('a script that is wrong is refused, and changes nothing: %#', (stubs, code, message) => {
    const { load, call } = loaded('(func (export "earlier"))');
    expect(load(module, { stubs })).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(call('earlier').status).toBe('returned');
  });
});

describe('references as arguments', () => {
  const module = `(type $s (struct (field (mut i32)))) (type $f (func (result i32))) (tag $e (param i32))
    (func $seven (type $f) (i32.const 7)) (global (export "seven") funcref (ref.func $seven))
    (func (export "new") (param i32) (result (ref $s)) (struct.new $s (local.get 0)))
    (func (export "get") (param (ref null $s)) (result i32) (struct.get $s 0 (local.get 0)))
    (func (export "same") (param anyref) (result anyref) (local.get 0))
    (func (export "wrap") (param anyref) (result externref) (extern.convert_any (local.get 0)))
    (func (export "unwrap") (param externref) (result anyref) (any.convert_extern (local.get 0)))
    (func (export "call") (param (ref $f)) (result i32) (call_ref $f (local.get 0)))
    (func (export "throw") (throw $e (i32.const 9))) (func (export "rethrow") (param exnref) (throw_ref (local.get 0)))
    (func (export "spin") (param anyref) (loop (br 0)))`;

  function start() {
    const oracle = open({ fuel: 1000 });
    oracle.load(module, { name: 'lib' });
    const kept = (name, ...args) =>
      oracle.ask({ op: 'invoke', instance: 'lib', export: name, args, keep: true });
    return { ...oracle, kept, box: (n) => kept('new', i32(n)).results[0] };
  }

  test('each object comes back as itself, also from inside an externref', () => {
    const { call, kept, box } = start();
    const [first, second] = [box(1), box(2)];
    expect([first, second].map((each) => call('get', each).results[0])).toEqual([i32(1), i32(2)]);
    expect(kept('same', second).results).toEqual([second]);
    expect(kept('unwrap', kept('wrap', first).results[0]).results).toEqual([first]);
  });

  test('an exception can be thrown again', () => {
    const { call, kept } = start();
    expect(call('rethrow', kept('throw').exception).heap[0].fields).toEqual([i32(9)]);
  });

  test('a function is found by its index, in the instance that is named or else called, or by its handle', () => {
    const { ask, load, call } = start();
    const [plain, { handle }] = [false, true].map(
      (keep) => ask({ op: 'global', export: 'seven', keep }).value,
    );
    load(module.replace('(i32.const 7)', '(i32.const 8)'));
    const given = [plain, { type: 'funcref', value: { index: 0 } }, { type: 'funcref', handle }];
    expect(given.map((each) => call('call', each).results[0])).toEqual([i32(7), i32(8), i32(7)]);
  });

  test('a stub can give one', () => {
    const { load, call, box } = start();
    const importer = `(type $s (struct (field (mut i32)))) (import "env" "f" (func $f (result (ref $s))))
      (func (export "f") (result i32) (struct.get $s 0 (call $f)))`;
    load(importer, { stubs: [{ module: 'env', name: 'f', results: [[box(5)]] }] });
    expect(call('f').results).toEqual([i32(5)]);
  });

  test('an object is inconclusive after a run that an engine may have taken elsewhere, in whichever instance', () => {
    const { load, call, kept, box } = start();
    const object = box(1);
    load(module);
    call('spin', object);
    expect(kept('get', object).conclusive).toBe(false);
  });

  test('what names no reference, or one of another type, is refused', () => {
    const { ask, load, call, box } = start();
    const refusal = (reply) => `${reply.code}: ${reply.message}`;
    expect(refusal(call('get', call('new', i32(1)).results[0]))).toMatch(/^bad-arguments: .*"keep": true/);
    const object = box(1);
    expect(refusal(call('same', { ...object, type: 'arrayref' }))).toMatch(/^bad-arguments: handle 0 is/);
    expect(call('call', object).code).toBe('bad-arguments');
    expect(call('call', { type: 'funcref', value: { index: 99 } }).code).toBe('out-of-range');
    ask({ op: 'reset' });
    load(module);
    expect(refusal(call('get', object))).toMatch(/^bad-arguments: no reply since the last reset/);
  });

  test.each([
    { type: '(ref null $s)', value: 'null' },
    { type: '(ref null 0)', value: null },
    { type: { nullable: true, heap: 0 }, value: 'null' },
    { type: 'structref', value: null },
    { type: 'structref', value: 'null', handle: null },
  ])('%j is a null', (given) => {
    expect(start().call('get', given).status).toBe('trapped');
  });

  test.each(['(ref 0)', { nullable: false, heap: 0 }, 'i32'])('%j has no null', (type) => {
    expect(start().call('get', { type, value: 'null' }).code).toBe('bad-request');
  });
});

test('null stands for an optional field that is left out', () => {
  const { ask } = open();
  const nulls = (fields) => Object.fromEntries(`version ${fields}`.split(' ').map((field) => [field, null]));
  expect(ask({ op: 'reset', ...nulls('fuel growth profile'), caps: { callDepth: null } })).toEqual(
    ask({ op: 'reset' }),
  );
  const wat = '(module (func (export "f")) (memory 1) (table 1 funcref))';
  expect(
    [
      { op: 'instantiate', wat, ...nulls('wasm name stubs fuel') },
      { op: 'invoke', export: 'f', ...nulls('instance index args fuel keep') },
      { op: 'table', index: 0, ...nulls('export offset length') },
      { op: 'memory', index: 0, ...nulls('export offset length as') },
    ].map((request) => ask(request).status),
  ).toEqual(['instantiated', 'returned', 'table', 'memory']);
});
