import { describe, expect, test } from 'vitest';
import { encode } from '../../src/binary/encode.js';
import { parse } from '../../src/text/parse.js';
import { DerivationRecorder, derivationLines } from '../../src/tools/companion/derivation.js';
import { validate } from '../../src/validation/validate.js';
import { vdash } from '../support/cli.js';

const run = (input: string | Uint8Array, ...args: string[]) => vdash(['validate', '-', ...args], { input });
const json = (input: string | Uint8Array, ...args: string[]) =>
  JSON.parse(run(input, '--json', ...args).stdout).files[0];

const two = `(import "host" "f" (func))
(func $good (result i32) i32.const 1)
(func $bad (result i32)
  i32.const 1
  f32.const 2
  i32.add
  nop)`;

describe('--derivation', () => {
  test('leads from the module to the premise that fails, and no further', () => {
    const { valid, derivation } = json(two, '--derivation');
    const failing = derivation.filter(({ holds }) => !holds);
    expect(valid).toBe(false);
    expect(failing.slice(0, 5).map(({ depth, rule }) => [depth, rule])).toEqual(
      ['Module_ok', 'Func_ok', 'Expr_ok', 'Instrs_ok/seq', 'Instr_ok/binop'].map((rule, depth) => [
        depth,
        rule,
      ]),
    );
    expect(failing[4]).toMatchObject({ line: 6, column: 3, function: { index: 2, name: 'bad' } });
    expect(failing.at(-1).conclusion).toBe('C ⊢ f32 <: i32');
    expect(derivation.map(({ rule }) => rule)).not.toContain('Instr_ok/nop');
  });

  test('is a tree in text, and the error and the status are as without it', () => {
    const { status, stdout, stderr } = run(two, '--derivation');
    expect(stdout).toMatch(/^├ Func_ok .*\(function \$good\)\n(?:│.*\n)+└ ✗ Func_ok .*\(function \$bad\)\n/m);
    expect({ status, stderr }).toEqual({ status: 1, stderr: run(two).stderr });
  });

  test('--func leaves out the other functions, unless one fails', () => {
    const funcs = (name) =>
      json(two, '--derivation', '--func', name).derivation.flatMap((row) =>
        row.rule === 'Func_ok' ? row.function.name : [],
      );
    expect([funcs('$bad'), funcs('good')]).toEqual([['bad'], ['good', 'bad']]);
  });

  function rowsOf(text: string, selection = {}) {
    const module = parse(text);
    const recorder = new DerivationRecorder(module, selection);
    return { recorder, run: () => validate(module, undefined, recorder) };
  }

  test('past the most rows, still shows the way to a failure, and counts what it leaves out', () => {
    const { recorder, run } = rowsOf(`(func ${'nop '.repeat(100)} drop)`, { mostRows: 30 });
    expect(run).toThrow('type mismatch');
    const { omitted } = recorder.rows.find(({ rule }) => rule === 'Instrs_ok/seq');
    expect(omitted).toBeGreaterThan(70);
    expect(omitted + recorder.rows.filter(({ rule }) => rule === 'Instr_ok/nop').length).toBe(100);
    expect(recorder.rows).toContainEqual(expect.objectContaining({ rule: 'Instr_ok/drop', holds: false }));
  });

  test('has short lines however deep the blocks are', () => {
    const { recorder, run } = rowsOf(`(func ${'block '.repeat(5000)}${'end '.repeat(5000)})`);
    run();
    const lines = [...derivationLines(recorder.rows)];
    expect(lines.filter((line) => line.includes('Instr_ok/block'))).toHaveLength(5000);
    expect(lines.filter(({ length }) => length > 150)).toEqual([]);
  });
});

describe('--types', () => {
  const stacks = (input, ...args) =>
    json(input, '--types', ...args).types.map(
      ({ instruction, before, after }) => `${before} ${instruction} ${after}`,
    );

  test('gives the stack of the innermost block around each instruction, in text and in binary', () => {
    const text = `(func (result i64) f32.const 0 i64.const 1 i32.const 2
      if (param i64) (result i64) br 0 i64.eqz drop else nop end return)`;
    const expected = [
      '[] f32.const [f32]',
      '[f32] i64.const [f32 i64]',
      '[f32 i64] i32.const [f32 i64 i32]',
      '[f32 i64 i32] if [i64]',
      '[i64] br [t*]',
      '[t*] i64.eqz [t* i32]',
      '[t* i32] drop [t*]',
      '[t*] else [i64]',
      '[i64] nop [i64]',
      '[i64] end [f32 i64]',
      '[f32 i64] return [t*]',
    ];
    expect(stacks(text)).toEqual(expected);
    expect(stacks(encode(parse(text)))).toEqual(expected);
  });

  test('stops at the instruction that does not fit', () => {
    expect(run(two, '--types', '--func', 'bad')).toMatchObject({
      status: 1,
      stdout: `(func $bad (result i32)
  i32.const 1  ;; [i32]
  f32.const 2  ;; [i32 f32]
  i32.add      ;; ✗ i32.add on [i32 f32]
  nop)
`,
    });
  });

  test('marks the end of a function that leaves the wrong results', () => {
    expect(stacks('(func (result i32) i64.const 1)')).toEqual(['[] i64.const [i64]', '[i64] end null']);
  });

  test('prints a text that is the same module', () => {
    const text = '(module\r\n\t(func (result i32) ;; one\r\n\t\t(i32.const 1) (; a\r\nb ;) nop))';
    expect(parse(run(text, '--types').stdout)).toEqual(parse(text));
  });
});

test.each([[['--types', '--derivation']], [['--func', 'good']], [['--types', '--func', '0']]])(
  '%j is wrong usage',
  (args) => {
    expect(run(two, ...args)).toMatchObject({ status: 2, stdout: '' });
  },
);
