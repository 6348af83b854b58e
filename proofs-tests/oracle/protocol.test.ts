import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { Oracle, allows } from '../../src/tools/oracle/index.js';
import { f32, f64, i32, i64, loaded, open, v128 } from './harness.js';
import { isRequest } from './schema.js';

const emptyBinary = Buffer.from('\0asm\x01\0\0\0', 'latin1').toString('base64');

describe('validate', () => {
  test.each([
    [{ wasm: emptyBinary }, { status: 'valid' }],
    [{ wasm: 'AGFzbQ==' }, { status: 'malformed' }],
    [{ wat: '(module (func' }, { status: 'malformed' }],
    [
      { wat: '(module (func (i32.add (i32.const 1) (i64.const 2)) drop))' },
      { status: 'invalid', rule: 'Instr_ok/binop' },
    ],
    [{ wat: `(module (func (local ${'i32 '.repeat(50_001)})))` }, { status: 'limit' }],
  ])('tells valid, malformed, invalid and past a limit apart: %#', (module, reply) => {
    expect(open().ask({ op: 'validate', id: 'a', ...module })).toMatchObject({
      version: 1,
      id: 'a',
      ...reply,
    });
  });
});

describe('instantiate', () => {
  test('imports come from the instance of that name, and share its state', () => {
    const { ask, load, call } = open();
    load('(global (export "g") (mut i32) (i32.const 1))', { name: 'lib' });
    load('(import "lib" "g" (global (mut i32))) (func (export "set") (global.set 0 (i32.const 7)))');
    call('set');
    expect(ask({ op: 'global', instance: 'lib', export: 'g' }).value).toEqual(i32(7));
  });

  test('a missing or mismatched import is unlinkable, and stubs mend only what is missing', () => {
    const { load } = open();
    load('(func (export "f"))', { name: 'lib' });
    expect(load('(import "lib" "g" (func))')).toMatchObject({
      status: 'unlinkable',
      message: /^unknown import/,
    });
    expect(load('(import "lib" "g" (func))', { stubs: true }).status).toBe('instantiated');
    expect(load('(import "lib" "f" (func (param i32)))', { stubs: true }).status).toBe('unlinkable');
  });

  test('stubs log their calls in order and return zeros and nulls', () => {
    const { call } = loaded(`(import "env" "log" (func $log (param i32 f64) (result i64 externref)))
      (import "env" "m" (memory 2)) (import "env" "t" (table 1 funcref)) (import "env" "e" (tag)) (import "env" "g" (global f32))
      (func (export "f") (result i64 externref)
        (call $log (memory.size) (f64.const 1)) drop drop (call $log (i32.const -1) (f64.const 0)))`);
    expect(call('f')).toMatchObject({
      results: [i64(0), { type: 'externref', value: 'null' }],
      calls: [
        { module: 'env', name: 'log', args: [i32(2), f64(0x3ffn << 52n)] },
        { module: 'env', name: 'log', args: [i32(-1), f64(0)] },
      ],
    });
  });

  test('what a failed instantiation wrote to an imported memory stays readable', () => {
    const { ask, load } = open();
    load('(memory (export "m") 1)', { name: 'lib' });
    const reply = load(
      '(import "lib" "m" (memory 1)) (data (i32.const 0) "hi") (data (i32.const 65535) "no")',
    );
    expect(reply).toMatchObject({ status: 'trapped', code: 'memory-out-of-bounds' });
    expect(ask({ op: 'memory', instance: 'lib', export: 'm', length: 2 }).bytes).toBe(btoa('hi'));
  });

  test('after a failure, a request does not reach the instance before it', () => {
    const { ask, load, call } = open();
    load('(func (export "f"))', { name: 'a' });
    load('(func (result i32))', { name: 'a' });
    expect(call('f').code).toBe('unknown-instance');
    expect(ask({ op: 'invoke', instance: 'a', export: 'f' }).code).toBe('unknown-instance');
  });
});

describe('values', () => {
  const echo = (type, value) =>
    loaded(`(func (export "f") (param ${type}) (result ${type}) (local.get 0))`).call('f', value);

  test.each([
    ['i32', i32(4294967295), i32(-1)],
    ['i32', i32(-2147483648), i32(-2147483648)],
    ['i64', i64(2n ** 63n), i64(-(2n ** 63n))],
    ['f32', f32(0xffa00001), f32(0xffa00001)],
    ['f64', f64(0xfff0000000000001n), f64(0xfff0000000000001n)],
    ['v128', v128('i16', 65535, -1, 1, 0, 0, 1, 0, 32768), v128('i32', -1, 1, 65536, -2147483648)],
    ['v128', v128('f64', 1, 2n ** 63n), v128('i32', 1, 0, 0, -2147483648)],
    ['externref', { type: 'externref', value: '7' }, { type: 'externref', value: '7' }],
    ['anyref', { type: 'anyref', value: '7' }, { type: 'anyref', value: '7' }],
    ['eqref', { type: 'i31ref', value: '-5' }, { type: 'i31ref', value: '-5' }],
    ['nullfuncref', { type: 'nullfuncref' }, { type: 'funcref', value: 'null' }],
    ...['eqref', 'structref', 'arrayref', 'i31ref', 'nullref'].map((type) => [
      type,
      { type, value: 'null' },
      { type: 'anyref', value: 'null' },
    ]),
    ['structref', { type: 'refnull' }, { type: 'anyref', value: 'null' }],
    ['exnref', { type: 'exnref', value: 'null' }, { type: 'exnref', value: 'null' }],
  ])('a %s is read in either spelling and written as json-from-wast writes it: %#', (type, given, back) => {
    expect(echo(type, given).results).toEqual([back]);
  });

  test.each([
    ['i32', i32(4294967296)],
    ['i32', i32(-2147483649)],
    ['i32', i64(1)],
    ['v128', v128('i32', 1, 2, 3)],
    ['(ref extern)', { type: 'externref', value: 'null' }],
  ])('what does not fit %s is refused: %#', (type, given) => {
    expect(echo(type, given)).toMatchObject({ status: 'error', code: 'bad-arguments' });
  });

  test('objects are described with their sharing and cycles', () => {
    const { call } =
      loaded(`(rec (type $n (struct (field (mut (ref null $n))) (field i8) (field anyref) (field funcref))))
      (type $a (array (ref $n)))
      (func $f (export "f") (result (ref $a) externref) (local $n (ref $n))
        (local.set $n (struct.new $n (ref.null none) (i32.const 255) (ref.i31 (i32.const 3)) (ref.func $f)))
        (struct.set $n 0 (local.get $n) (local.get $n))
        (array.new_fixed $a 2 (local.get $n) (local.get $n)) (extern.convert_any (local.get $n)))`);
    const node = { type: 'structref', object: 1 };
    const { results, heap } = call('f');
    expect(results).toEqual([
      { type: 'arrayref', object: 0 },
      { type: 'externref', inner: node },
    ]);
    expect(heap).toEqual([
      { kind: 'array', type: 1, length: 2, fields: [node, node] },
      {
        kind: 'struct',
        type: 0,
        length: 4,
        fields: [
          node,
          { type: 'i8', value: '-1' },
          { type: 'i31ref', value: '3' },
          { type: 'funcref', value: { index: 0 } },
        ],
      },
    ]);
  });

  test('a list longer than any call stack is described without nesting', () => {
    const oracle = new Oracle();
    const wat = `(module (type $n (struct (field (ref null $n)))) (func (export "f") (param i32) (result anyref) (local (ref null $n))
      (loop (local.set 1 (struct.new $n (local.get 1))) (br_if 0 (local.tee 0 (i32.sub (local.get 0) (i32.const 1))))) (local.get 1)))`;
    oracle.request({ op: 'instantiate', wat });
    const { heap } = oracle.request({ op: 'invoke', export: 'f', args: [i32(30_000)] });
    expect([heap.length, heap.at(-1).fields]).toEqual([30_000, [{ type: 'anyref', value: 'null' }]]);
  });

  test.each([
    [f32('nan:canonical'), f32(0xffc00000), true],
    [f32('nan:canonical'), f32(0x7fc00001), false],
    [f32('nan:arithmetic'), f32(0x7fc00001), true],
    [f32('nan:arithmetic'), f32(0x7fa00000), false],
    [i32(-1), i32(4294967295), true],
    [{ type: 'either', values: [i32(1), i32(-1)] }, i32(2), false],
    [v128('f64', 'nan:canonical', 0), v128('i32', 0, 0xfff80000, 0, 0), true],
    [{ type: 'externref', value: '1' }, { type: 'externref', value: '2' }, false],
    [{ type: 'funcref', value: 'null' }, { type: 'refnull' }, true],
    [{ ...i32(1), inconclusive: { choice: 'nan' } }, i32(2), true],
  ])('allows compares by what a value stands for: %#', (expected, actual, answer) => {
    expect(allows(expected, actual)).toBe(answer);
  });
});

describe('the ends of a run', () => {
  const module = `(type $a (array i8)) (tag $e (param i32)) (global (export "g") (mut i32) (i32.const 0))
    (func (export "trap") (global.set 0 (i32.const 5)) (drop (i32.div_u (i32.const 1) (i32.const 0))))
    (func (export "throw") (throw $e (i32.const 9)))
    (func $r (export "recurse") (call $r))
    (func (export "spin") (loop (br 0)))
    (func (export "big") (drop (array.new_default $a (i32.const 101))))
    (func (export "churn") (loop (drop (array.new_default $a (i32.const 100))) (br 0)))`;
  const options = { fuel: 5000, caps: { arrayLength: 100, tableSize: 100, callDepth: 50 } };

  test.each([
    [
      'trap',
      { status: 'trapped', code: 'integer-divide-by-zero', rule: 'Step_pure/binop-trap', conclusive: true },
    ],
    ['throw', { status: 'threw', heap: [{ kind: 'exception', tag: 0, fields: [i32(9)] }], conclusive: true }],
    ['recurse', { status: 'exhausted', resource: 'callDepth', conclusive: false }],
    ['churn', { status: 'exhausted', resource: 'heap', conclusive: false }],
    ['spin', { status: 'out-of-fuel', fuelUsed: 5000, conclusive: false }],
    ['big', { status: 'capped', resource: 'arrayLength', conclusive: false }],
  ])('%s has its own answer', (name, reply) => {
    expect(loaded(module, options).call(name)).toMatchObject(reply);
  });

  test('state is readable and conclusive after a trap', () => {
    const { ask, call } = loaded(module);
    call('trap');
    expect(ask({ op: 'global', export: 'g' })).toMatchObject({ value: i32(5), conclusive: true });
  });

  test('a start function has fuel too, and a memory past the cap is capped, stub or not', () => {
    const { load } = open({ fuel: 100 });
    expect(load('(func (loop (br 0))) (start 0)').status).toBe('out-of-fuel');
    expect(load('(memory i64 0x1000000000000)').status).toBe('capped');
    expect(load('(import "a" "b" (memory 65536))', { stubs: true }).status).toBe('capped');
  });
});

describe('reading', () => {
  const { ask } = loaded(
    '(memory 1) (data (i32.const 2) "abc") (table 3 funcref) (elem (i32.const 1) 0) (func)',
  );

  test('a memory comes as bytes or as their SHA-256', () => {
    expect(ask({ op: 'memory', index: 0, offset: 1, length: 3 })).toMatchObject({
      size: 1,
      bytes: btoa('\0ab'),
    });
    const page = Buffer.alloc(65536);
    page.write('abc', 2);
    expect(ask({ op: 'memory', index: 0 }).bytes).toBe(page.toString('base64'));
    expect(ask({ op: 'memory', index: 0, as: 'sha256' }).sha256).toBe(
      createHash('sha256').update(page).digest('hex'),
    );
  });

  test('a table comes with its size and the elements asked for', () => {
    expect(ask({ op: 'table', index: 0, offset: 1 })).toMatchObject({
      size: 3,
      elements: [{ value: { index: 0 } }, { value: 'null' }],
    });
  });

  test.each([
    { op: 'memory', index: 0, offset: 65536, length: 1 },
    { op: 'table', index: 0, offset: 4 },
    { op: 'global', index: 0 },
  ])('what is not there is out of range: %j', (request) => expect(ask(request).code).toBe('out-of-range'));
});

describe('bad requests', () => {
  test.each([
    [null, 'bad-request'],
    [[], 'bad-request'],
    [{ op: 'run' }, 'bad-request'],
    [{ op: 'hello', version: 2 }, 'unsupported-version'],
    [{ op: 'invoke', export: 'f', fuell: 1 }, 'bad-request'],
    [{ op: 'invoke', export: 'f', fuel: -1 }, 'bad-request'],
    [{ op: 'invoke', export: 'f', args: [{ type: 'i32', value: 1 }] }, 'bad-request'],
    [{ op: 'reset', caps: { memoryPages: 65537 } }, 'bad-request'],
  ])('%j is refused, by the schema too, and changes nothing', (request, code) => {
    const { ask, call } = loaded('(func (export "f"))');
    expect(ask(request)).toMatchObject({ status: 'error', code });
    expect(isRequest(request)).toBe(false);
    expect(call('f').status).toBe('returned');
  });

  test.each([
    [{ op: 'validate' }, 'bad-request'],
    [{ op: 'validate', wasm: '!' }, 'bad-request'],
    [{ op: 'instantiate', wasm: '!' }, 'bad-request'],
    [{ op: 'invoke', export: 'g' }, 'unknown-export'],
    [{ op: 'global', export: 'f' }, 'unknown-export'],
    [{ op: 'invoke', instance: '__proto__', export: 'f' }, 'unknown-instance'],
    [{ op: 'invoke', export: 'f', args: [i32(1)] }, 'bad-arguments'],
  ])('%j names what is wrong, and changes nothing', (request, code) => {
    const { ask, call } = loaded('(func (export "f"))');
    expect(ask({ ...request, id: 3 })).toMatchObject({ status: 'error', code, id: 3 });
    expect(call('f').status).toBe('returned');
  });
});

test('a reset forgets every instance, and goes back to the options for what it does not set', () => {
  const { ask, call } = loaded('(func (export "f"))', { fuel: 77 });
  expect(ask({ op: 'reset', caps: { callDepth: 5 } })).toMatchObject({
    status: 'ready',
    fuel: 77,
    caps: { callDepth: 5 },
  });
  expect(call('f').code).toBe('unknown-instance');
  expect(ask({ op: 'reset' }).caps.callDepth).toBe(10_000);
});
