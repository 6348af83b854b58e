import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LimitError } from '../../src/syntax/errors.js';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import { parse } from '../../src/text/parse.js';
import { print, printInstr, printWithSource } from '../../src/text/print.js';
import { anyModule, instrOfRow } from '../binary/arbitrary.js';
import { spellable } from '../properties/inputs/readers.js';
import { check, seed } from '../support/property.js';
import { bodyOf } from './reading.js';

const styles = [{}, { folded: true }, { compact: true }];
const lines = (...each: string[]) => `${each.join('\n')}\n`;

describe.each(styles)('in the style %o', (style) => {
  test('any module, valid or not, reads back', () => {
    check(
      fc.property(anyModule, (module) => {
        expect(spellable(parse(print(module, style)))).toEqual(spellable(module));
      }),
      { numRuns: 30 },
    );
  });

  test.each([
    [
      'that are empty, repeated or odd',
      '(module (@name "") (func (@name "") call 2) (func $f) (func (@name "f")) (tag $"a \\"\\n"))',
    ],
    [
      'of parameters, locals and fields',
      '(type (struct (field i8) (field $x i8) (field (@name "x") i8))) (func (param i32) (param $x i32) (local (@name "x") i32) local.get 2 struct.set 0 2)',
    ],
    ['of labels that hide each other', '(func (block $l (block (@name "") (loop $l (br 2) (br 0))) (br 0)))'],
    ['in a long signature', `(import "" "" (func (param ${'i32 '.repeat(40)}) (param $last i32)))`],
  ])('names %s read back', (_, text) => {
    expect(parse(print(parse(text), style))).toEqual(parse(text));
  });

  test.each([
    ['types', '(type (func (param i32))) (type (func (param i64))) (func (type 1)) (func (type 0))'],
    ['equal types', '(type (func)) (type (func)) (func (type 1)) (func (type 0))'],
    ['exports', '(func) (memory 1) (export "a" (func 0)) (export "b" (memory 0)) (export "c" (func 0))'],
  ])('%s keep their order', (_, text) => {
    expect(parse(print(parse(text), style))).toEqual(parse(text));
  });
});

describe('a module', () => {
  const module = parse(`(func $f (export "f") (param $x i32) (local i64)
    local.get $x if $l i32.const 1 local.get 0 i32.add call $f else br $l end)`);

  test('has an instruction on each line', () => {
    expect(print(module)).toBe(
      lines(
        '(module',
        '  (type (;0;) (func (param i32)))',
        '  (func $f (export "f") (type 0) (param $x i32)',
        '    (local i64)',
        '    local.get $x',
        '    if $l',
        '      i32.const 1',
        '      local.get $x',
        '      i32.add',
        '      call $f',
        '    else',
        '      br $l',
        '    end))',
      ),
    );
  });

  test('is compact with its operands folded and without the types that it implies', () => {
    expect(print(module, { compact: true })).toBe(
      lines(
        '(module',
        '  (func $f (export "f") (param $x i32) (local i64)',
        '    (if $l (local.get $x) (then (call $f (i32.add (i32.const 1) (local.get $x)))) (else (br $l)))))',
      ),
    );
  });

  test.each(styles)('in the style %o comes with the place of each instruction', (style) => {
    const { text, locate } = printWithSource(module, style);
    const spans = [0, 1, 2, 4, 5, 7].map((position) => locate({ field: 'funcs', index: 0, position }));
    expect(spans.map(({ start, end }) => text.slice(start, end)).join(' ')).toBe(
      'local.get if i32.const i32.add call br',
    );
  });

  test('whose text no string could hold is past a limit', () => {
    const calls = parse(`(func $${'f'.repeat(1_000_000)} ${'call 0 '.repeat(1000)})`);
    expect(() => print(calls)).toThrow(LimitError);
  });
});

describe('one instruction', () => {
  test('of each row of the table reads back', () => {
    for (const row of instructionTable)
      for (const instr of fc.sample(instrOfRow(row), { seed, numRuns: 4 }))
        expect(bodyOf(`${printInstr(instr)} ${'body' in instr ? 'end' : ''}`)).toEqual([instr]);
  });

  test('uses names, leaves out what is the default, and of a block shows the head', () => {
    const instrs = [
      'call $f',
      'local.get $x',
      'i32.load',
      'i64.store $m offset=8 align=1',
      'loop (result i32)',
    ];
    const { funcs, names } = parse(
      `(memory 1) (memory $m 1) (func $f (param $x i32) ${instrs.join(' ')} nop end)`,
    );
    expect(funcs[0].body.map((instr) => printInstr(instr, names, 0))).toEqual(instrs);
  });
});
