import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineTypes, sameDefType } from '../../src/syntax/defined-types.js';
import { f32FromBits, f64FromBits, nan } from '../../src/syntax/values.js';
import { parse } from '../../src/text/parse.js';
import { expr, instr } from '../../src/tools/bridge/instructions.js';
import { module } from '../../src/tools/bridge/modules.js';
import { Untranslatable } from '../../src/tools/bridge/translation.js';
import { deftype } from '../../src/tools/bridge/types.js';
import { bytes, f32, f64, i32, i64, name, v128 } from '../../src/tools/bridge/values.js';
import { isList, slice, toArray } from '../../src/tools/spectec/lists.js';
import { Case, Struct, showTerm, term } from '../../src/tools/spectec/terms.js';
import { check } from '../support/property.js';

/** An equal term of which nothing is remembered. */
function copy(t) {
  if (t instanceof Case) return new Case(t.tag, t.args.map(copy));
  if (t instanceof Struct) return new Struct({ ...t.fields });
  return isList(t) ? toArray(t).map(copy) : t;
}

test.each([
  ['select (result i32)', 'SELECT [[I32]]'],
  ['if (result i64) nop end', 'IF (_RESULT [I64]) [NOP] []'],
  [
    'try_table (catch_ref 1 2) (catch_all 0) end',
    'TRY_TABLE (_RESULT []) [(CATCH_REF 1 2) (CATCH_ALL 0)] []',
  ],
  ['br_table 1 2 3', 'BR_TABLE [1 2] 3'],
  ['br_on_cast 0 anyref (ref 0)', 'BR_ON_CAST 0 (REF [NULL] ANY) (REF [] (_IDX 0))'],
  ['call_indirect 2 (type 0)', 'CALL_INDIRECT 2 (_IDX 0)'],
  ['i64.load16_s 1 offset=3', 'LOAD I64 [_ 16 S] 1 {ALIGN 1, OFFSET 3}'],
  ['i32.store8', 'STORE I32 [8] 0 {ALIGN 0, OFFSET 0}'],
  ['v128.load16x4_u', 'VLOAD V128 [SHAPE 16 4 U] 0 {ALIGN 3, OFFSET 0}'],
  ['v128.load32_zero', 'VLOAD V128 [ZERO 32] 0 {ALIGN 2, OFFSET 0}'],
  ['i32.const -1', 'CONST I32 4294967295'],
  ['f32.const -1.5', 'CONST F32 (NEG (NORM 4194304 0))'],
  ['f64.const 0x1p-1074', 'CONST F64 (POS (SUBNORM 1))'],
  ['f32.const 0x1p-126', 'CONST F32 (POS (NORM 0 -126))'],
  ['v128.const i64x2 1 1', `VCONST V128 ${2n ** 64n + 1n}`],
  ['i64.extend32_s', 'UNOP I64 (EXTEND 32)'],
  ['i32.trunc_sat_f64_u', 'CVTOP I32 F64 (TRUNC_SAT U)'],
  ['i8x16.avgr_u', 'VBINOP (X I8 16) AVGR'],
  ['i16x8.q15mulr_sat_s', 'VBINOP (X I16 8) Q15MULR_SAT'],
  ['i16x8.extmul_high_i8x16_s', 'VEXTBINOP (X I16 8) (X I8 16) (EXTMUL HIGH S)'],
  ['f32x4.convert_i32x4_u', 'VCVTOP (X F32 4) (X I32 4) (CONVERT [] U)'],
  ['i32x4.trunc_sat_f64x2_s_zero', 'VCVTOP (X I32 4) (X F64 2) (TRUNC_SAT S [ZERO])'],
  ['f32x4.demote_f64x2_zero', 'VCVTOP (X F32 4) (X F64 2) (DEMOTE ZERO)'],
])('%s is the term %s, and comes back', (text, expected) => {
  const [given] = parse(`(module (type (func)) (func ${text}))`).funcs[0].body;
  expect(showTerm(instr.to(given))).toBe(expected);
  expect(instr.from(copy(instr.to(given)))).toEqual(given);
});

test('a module with every kind of definition comes back', () => {
  const given = parse(`(module
    (rec (type (sub (struct (field (mut i8)) (field (ref null 1))))) (type (array f32))) (type (func (param v128)))
    (import "é" "😀" (func (type 2))) (import "" "t" (table i64 1 2 funcref)) (tag (type 2)) (memory 1)
    (global (mut i32) (i32.const 1)) (table 0 externref) (func (type 2) (local i64) nop) (start 1)
    (data (i32.const 0) "abc") (data "") (elem declare func 0) (elem (i64.const 0) 1) (export "m" (memory 0)))`);
  expect(module.from(copy(module.to(given)))).toEqual(given);
});

test('every number comes back with the same bits', () => {
  const word = fc.integer();
  const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
  check(
    fc.property(word, long, fc.tuple(word, word, word, word), (a, b, c) => {
      expect([i32.from(i32.to(a)), i64.from(i64.to(b)), v128.from(v128.to(c))]).toEqual([a, b, c]);
      expect(f32.from(f32.to(f32FromBits(a)))).toEqual(f32FromBits(a));
      expect(f64.from(f64.to(f64FromBits(b)))).toEqual(f64FromBits(b));
    }),
  );
  expect(showTerm(f32.to(nan(32, true, 5)))).toBe('NEG (NAN 5)');
  expect(showTerm(f64.to(-0))).toBe('NEG (SUBNORM 0)');
});

test('a stretch of a data segment is the same memory', () => {
  const array = Uint8Array.of(1, 2, 3, 4);
  const stretch = bytes.from(slice(bytes.to(array), 1, 2));
  expect([...stretch]).toEqual([2, 3]);
  expect(stretch.buffer).toBe(array.buffer);
});

test('a body is translated once, however deep it nests', () => {
  let [body, made] = [[], []];
  for (let i = 0; i < 20_000; i++) {
    body = [{ op: 'block', blockType: null, body }];
    made = [term('LOOP', term('_RESULT', []), made)];
  }
  expect(expr.from(expr.to(body))).toBe(body);
  expect(expr.to(expr.from(made))).toBe(made);
});

test('a defined type is translated once, however long its chain', () => {
  const field = (heap) => ({ mutable: false, type: { nullable: true, heap } });
  const array = (i) => [
    { final: true, supers: [], comp: { kind: 'array', element: field(Math.max(i - 1, 0)) } },
  ];
  const types = defineTypes(Array.from({ length: 10_000 }, (_, i) => array(i)));
  expect(deftype.from(deftype.to(types.at(-1)))).toBe(types.at(-1));
  expect(showTerm(deftype.to(types[0]))).toBe(
    '_DEF (REC [SUB [FINAL] [] (ARRAY ([], (REF [NULL] (REC 0))))]) 0',
  );
  expect(sameDefType(deftype.from(copy(deftype.to(types[5]))), types[5])).toBe(true);
});

test.each([
  [instr, term('I64.ADD128'), 'vdash has no instr for I64.ADD128'],
  [instr, term('BR', 2 ** 32), 'vdash has no u32 for 4294967296'],
  [instr, term('BINOP', term('I32'), term('POW')), 'vdash has no binop for POW'],
  [f32, term('POS', term('NAN', 0)), 'vdash has no f32 for POS (NAN 0)'],
  [f32, term('POS', term('NORM', 0, 128)), 'vdash has no f32 for NORM 0 128'],
  [name, [0xd800], 'vdash has no char for 55296'],
])('a term without a counterpart is refused by name (%#)', (translation, t, message) => {
  expect(() => translation.from(t)).toThrow(Untranslatable);
  expect(() => translation.from(t)).toThrow(message);
});
