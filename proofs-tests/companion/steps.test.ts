import { describe, expect, test } from 'vitest';
import { rulesWith } from '../../src/embedding/enabling.js';
import '../../src/proposals/all.js';
import { ReductionRecorder } from '../../src/tools/companion/reduction.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';

/** The first step by a rule in the call of a function with this body, as lines. */
function stepOf(rule: string, body: string, fields = '') {
  const recorder = new ReductionRecorder();
  let found;
  const observer = {
    beforeStep: (m) => recorder.beforeStep(m),
    step(name, m, code) {
      recorder.step(name, m, code);
      if (name.endsWith(`/${rule}`) && m.purpose === 'invocation') found ??= recorder.latest;
    },
  };
  const script = parseScript(`(module ${fields} (func $f (export "f") ${body} unreachable)) (invoke "f")`);
  const [module] = [...runScript(script, { settings: { observer, rules: rulesWith('all') } })];
  expect(module.result).toMatchObject({ kind: 'instantiated' });
  return [
    `${found.left} ↪ ${found.right}`,
    ...found.premises.map(({ formula, values }) => `${formula}: ${values}`),
  ];
}

// prettier-ignore
describe('a step shows its rule with the values put in', () => {
  test.each([
    ['binop-val', '(i32.const 9) (i32.sub (i32.const 7) (i32.const 0))', '', '(i32.const 7) (i32.const 0) i32.sub ↪ (i32.const 7)'],
    ['br_if-true', '(block (br_if 0 (i32.const 2)))', '', '(i32.const 2) (br_if 0) ↪ (br 0)'],
    ['block', '(i32.const 1) (i32.const 2) (block (param i32) drop)', '', '(i32.const 2) (block (type 1) …) ↪ (label_0{ε} (i32.const 2) drop)'],
    ['br-label-zero', '(block (result i32) (i32.const 1) (i32.const 2) (br 0))', '', '(label_1{ε} (i32.const 1) (i32.const 2) (br 0)) ↪ (i32.const 2)'],
    ['struct.new', '(i32.const 0) (struct.new 0 (i32.const 1) (i64.const 2))', '(type (struct (field i32 i64)))',
      '(i32.const 1) (i64.const 2) (struct.new 0) ↪ (ref.struct @0)'],
    ['trap-instrs', '(i32.const 1) unreachable', '', '(i32.const 1) trap unreachable ↪ trap'],
    ['extwideop', '(i64.mul_wide_u (i64.const -1) (i64.const 2))', '', '(i64.const -1) (i64.const 2) i64.mul_wide_u ↪ (i64.const -2) (i64.const 1)'],
    ['throw_ref-try-catch', 'try (throw 0 (i32.const 5)) catch 0 drop end', '(tag (param i32))',
      '(handler_0{(catch 0 …)} (ref.exn @0) throw_ref) ↪ (caught_0{(ref.exn @0)} (i32.const 5) drop)'],
  ])('%s', (rule, body, fields, reduction) => expect(stepOf(rule, body, fields)[0]).toBe(reduction));

  test.each([
    ['vbinop-val', '(i16x8.add (v128.const i16x8 1 2 3 4 5 6 7 -8) (v128.const i64x2 1 0))', 'i16x8 1 2 3 4 5 6 7 -8', 'i16x8 2 2 3 4 5 6 7 -8'],
    ['vcvtop', '(f64x2.convert_low_i32x4_u (v128.const i32x4 -1 2 3 4))', 'i32x4 4294967295 2 3 4', 'f64x2 4294967295 2'],
    ['vrelop', '(f32x4.lt (v128.const f32x4 0.5 nan 3 -inf) (v128.const f32x4 1 1 1 1))', 'f32x4 0.5 nan 3 -inf', 'i32x4 -1 0 0 -1'],
    ['vnarrow', '(i16x8.narrow_i32x4_u (v128.const i32x4 -1 70000 1 2) (v128.const i64x2 0 0))', 'i32x4 -1 70000 1 2', 'i16x8 0 65535 1 2 0 0 0 0'],
    ['vvunop', '(v128.not (i64x2.splat (i64.const 1)))', 'i64x2 1 1', 'i64x2 -2 -2'],
  ])('%s has its lanes in the shapes of the instruction', (rule, body, operand, result) => {
    const [left, right] = stepOf(rule, body)[0].split(' ↪ ');
    expect([/^\(v128.const (.*?)\)/.exec(left)[1], right]).toEqual([operand, `(v128.const ${result})`]);
  });

  const [memory, table, array] = ['(memory 1 2) (data "abc")', '(table 3 funcref)', '(type (array (mut i16))) (data "abc")'];
  test.each([
    ['load-num-oob', '(i64.load offset=4 (i32.const 65530))', memory, '65530 + 4 + 8 = 65542 > 65536: 6 bytes past the end'],
    ['store-pack-oob', '(i32.store16 (i64.const -1) (i32.const 0))', '(memory i64 0)', '18446744073709551615 + 0 + 2 = 18446744073709551617 > 0'],
    ['vload-pack-oob', '(v128.load8x8_s (i32.const 65529))', memory, '65537 > 65536: 1 byte past the end'],
    ['atomic.load-unaligned', '(i64.atomic.load32_u offset=1 (i32.const 5))', memory, 'ea mod N/8 ≠ 0: (5 + 1) mod 4 = 2'],
    ['memory.init-oob', '(memory.init 0 (i32.const 0) (i32.const 2) (i32.const 2))', memory, 'j + n > |data(y).bytes|: 2 + 2 = 4 > 3'],
    ['memory.copy-oob', '(memory.copy (i32.const 0) (i32.const 65536) (i32.const 1))', memory, 'i2 + n > |mem(x2).bytes|'],
    ['memory.grow-fail', '(memory.grow (i32.const 4))', memory, '1 + 4 = 5 pages: 3 above the maximum, 2'],
    ['table.get-oob', '(call_indirect (i32.const 4))', table, '4 ≥ 3: 2 past the last element'],
    ['call_ref-null', '(call_indirect (i32.const 1))', table, "the table's element is null"],
    ['array.new_data-oob', '(array.new_data 0 0 (i32.const 0) (i32.const 2))', array, '0 + 4 = 4 > 3'],
    ['array.fill-oob', '(array.fill 0 (array.new_default 0 (i32.const 2)) (i32.const 1) (i32.const 7) (i32.const 3))', array, '1 + 3 = 4 > 2: 2 elements past'],
    ['binop-trap', '(i64.rem_u (i64.const 1) (i64.const 0))', '', 'i64.rem_u(1, 0) has no result: the divisor is 0'],
    ['binop-trap', '(i32.div_s (i32.const 0x80000000) (i32.const -1))', '', 'the quotient 2147483648 is 1 above the greatest result'],
    ['cvtop-trap', '(i32.trunc_f64_u (f64.const -2.5))', '', 'its integer part -2 is 2 below the least result, 0'],
    ['cvtop-trap', '(i32.trunc_f32_s (f32.const nan))', '', 'nan has no integer part'],
    ['ref.cast-fail', '(ref.cast (ref $b) (struct.new $a))', '(type $a (struct)) (type $b (sub (struct)))', '$a is final and $b is not'],
  ])('%s says by how much', (rule, body, fields, premise) => expect(stepOf(rule, body, fields).join('\n')).toContain(premise));
});
