import { describe, expect, test } from 'vitest';
import { decode } from '../../src/binary/decode.js';
import { encode } from '../../src/binary/encode.js';
import { emptyModule } from '../../src/syntax/modules.js';
import { walk } from '../../src/syntax/positions.js';
import { parse } from '../../src/text/parse.js';
import { print } from '../../src/text/print.js';
import { bodyOf as decodedBody } from '../binary/bytes.js';
import { bodyOf, nameless } from './reading.js';

describe('the lexical syntax', () => {
  test('takes comments and unknown annotations for white space', () => {
    const text = '(;a(;b;)c;)\t(module;;)\r(@a (b ")" (;);)) x"y"[]{},;)\r\n);; the end';
    expect(parse(text)).toEqual(emptyModule());
  });

  test('gives a string the bytes of its escapes and the UTF-8 of its characters', () => {
    const [{ bytes }] = parse(String.raw`(data "\t\n\r\"\'\\" "" "\00\fFé\u{1_F600}")`).datas;
    expect(Buffer.from(bytes).toString('hex')).toBe('090a0d22275c' + '00ff' + 'c3a9' + 'f09f9880');
  });

  test('takes an identifier in quotes for the same as one without', () => {
    expect(
      bodyOf(String.raw`call $"\67" call $"a b"`, '(func $"a b") (func $g)').map(({ func }) => func),
    ).toEqual([1, 0]);
  });
});

test.each([
  ['call_indirect 1 (type 0)', '11 00 01'],
  ['table.init 1 2 table.init 2', 'fc 0c 02 01 fc 0c 02 00'],
  ['table.copy 1 2 memory.copy', 'fc 0e 01 02 fc 0a 00 00'],
  ['i64.load i32.load8_u 1 offset=0x10 align=4', '29 03 00 2d 42 01 10'],
  ['v128.load16_lane 1 v128.load16_lane 1 2', 'fd 55 01 00 01 fd 55 41 01 00 02'],
  ['select select (result) select (result i32) (result i64)', '1b 1c 00 1c 02 7f 7e'],
  ['br_table 1 2 3 br_table 0', '0e 02 01 02 03 0e 00 00'],
  ['ref.test (ref any) ref.cast anyref', 'fb 14 6e fb 17 6e'],
  ['br_on_cast 1 eqref (ref 0)', 'fb 18 01 01 6d 00'],
  ['if (result i32) nop else drop end', '04 7f 01 05 1a 0b'],
  ['try_table (catch 1 2) (catch_all_ref 3) end', '1f 40 02 00 01 02 03 03 0b'],
])('%s is the bytes %s', (text, hex) => expect(bodyOf(text)).toEqual(decodedBody(hex)));

describe('an abbreviation stands for what the standard says:', () => {
  const f = '(type (func)) (func (type 0))';
  test.each([
    ['(func)', `(module ${f})`],
    ['(type (func))', '(rec (type (sub final (func))))'],
    ['(type (struct (field i8 nullref) (field)))', '(type (struct (field i8) (field (ref null none))))'],
    [
      '(func (param i32 i64) (local) (local f32 f64))',
      '(func (param i32) (param i64) (local f32) (local f64))',
    ],
    ['(memory 1)', '(memory i32 1)'],
    ['(table 1 externref)', '(table i32 1 externref (ref.null extern))'],
    ['(global (export "a") (import "m" "n") i32)', '(import "m" "n" (global i32)) (export "a" (global 0))'],
    ['(tag (export "a") (export "b"))', '(tag) (export "a" (tag 0)) (export "b" (tag 0))'],
    ['(memory i64 (data "a" "b"))', '(memory i64 1 1) (data (memory 0) (offset i64.const 0) "ab")'],
    [
      '(table funcref (elem 7 8))',
      '(table 2 2 funcref) (elem (table 0) (offset i32.const 0) funcref (item ref.func 7) (item ref.func 8))',
    ],
    ['(elem (i32.const 1) 7)', '(elem (table 0) (offset i32.const 1) (ref func) (item ref.func 7))'],
    ['(elem declare func 7)', '(elem declare (ref func) (ref.func 7))'],
    ['(func (i32.sub (i32.const 1) (i32.const 2)))', '(func i32.const 1 i32.const 2 i32.sub)'],
    ['(func (if (nop) (drop) (then (return))))', '(func nop drop if return else end)'],
    ['(func (block (loop (try_table))))', '(func block loop try_table end end end)'],
  ])('%s is %s', (short, long) => expect(nameless(short)).toEqual(nameless(long)));
});

describe('a signature without a type index', () => {
  test('is the first type that is just that, wherever it is defined', () => {
    const types = '(type (sub (func))) (rec (type (func)) (type (func))) (type (func)) (type (func))';
    expect(parse(`(func) ${types}`).funcs[0].type).toBe(3);
  });

  test('adds a type after all those that are defined, in the order of first use', () => {
    const { funcs, types } = parse(
      '(func (param i64) block (param f32) end) (func (param f32)) (type (func))',
    );
    expect([funcs[0].type, funcs[0].body[0].blockType, funcs[1].type, types.length]).toEqual([1, 2, 2, 3]);
  });

  test('adds a type that an earlier function can use by index', () => {
    const [first] = parse('(func (type 0) (local $x i32) local.get $x) (func (param i64 i64))').funcs;
    expect(first.body).toEqual([{ op: 'local.get', local: 2 }]);
  });
});

describe('an identifier', () => {
  test('has an index in each space, where imports and inline segments count', () => {
    const fields = '(import "" "" (func)) (func $x) (memory $x (data)) (data $x)';
    expect(bodyOf('call $x memory.init $x $x', fields)).toEqual([
      { op: 'call', func: 1 },
      { op: 'memory.init', mem: 0, data: 1 },
    ]);
  });

  test('of a field belongs to its type', () => {
    const types = '(type (struct (field $x i8))) (type (struct (field i8) (field $x i8)))';
    expect(bodyOf('struct.set 0 $x struct.set 1 $x', types).map(({ field }) => field)).toEqual([0, 1]);
  });

  test('of a label hides an outer one in its body, but not in its condition or its catch clauses', () => {
    expect(
      bodyOf('(block $l (loop (if $l (br $l) (then (br $l))) (try_table $l (catch_all $l)) (br $l)))'),
    ).toEqual(bodyOf('(block (loop (if (br 1) (then (br 0))) (try_table (catch_all 1)) (br 1)))'));
  });

  test('is a name, unless an annotation gives another', () => {
    const { names } = parse('(module $m (func $f (@name "λ") (param i32) (local $x i32) (block) (loop $l)))');
    expect(names).toMatchObject({
      module: 'm',
      funcs: new Map([[0, 'λ']]),
      locals: new Map([[0, new Map([[1, 'x']])]]),
      labels: new Map([[0, new Map([[1, 'l']])]]),
    });
  });
});

test('custom sections are ordered by their placement, and then as they are written', () => {
  const { customs } = parse(`(@custom "e") (@custom "c" (before memory)) (@custom "b" (after type)) (memory 1)
    (@custom "d" (before memory)) (type (func)) (@custom "a" (before first) "x" "y")`);
  expect(customs.map(({ name, after }) => `${name} ${after}`)).toEqual([
    'a null',
    'b type',
    'c type',
    'd type',
    'e memory',
  ]);
  expect([...customs[0].bytes]).toEqual([0x78, 0x79]);
});

describe('nesting 100,000 deep', () => {
  const n = 100_000;
  const depthOf = (module) => {
    let [depth, deepest] = [0, 0];
    walk(module.funcs[0].body, {
      instr: (instr) => 'body' in instr && (deepest = Math.max(deepest, ++depth)),
      end: () => depth--,
    });
    return deepest;
  };

  test.each([
    ['flat', 'block '.repeat(n) + 'end '.repeat(n), {}],
    ['folded', '(if (then) (else '.repeat(n) + '))'.repeat(n), { folded: true }],
  ])('of %s blocks is read and written in both formats', (_, body, style) => {
    const text = print(decode(encode(parse(`(func ${body})`))), style);
    expect(depthOf(parse(text))).toBe(n);
    expect(text.length).toBeLessThan(300 * n);
  });

  test('of operands, comments and annotations is read', () => {
    const blank = '(;'.repeat(n) + ';)'.repeat(n) + '(@a'.repeat(n) + ')'.repeat(n);
    expect(bodyOf(blank + '(i32.eqz'.repeat(n) + ')'.repeat(n))).toHaveLength(n);
  });
});
