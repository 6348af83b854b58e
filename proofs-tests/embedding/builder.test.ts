import { expect, test } from 'vitest';
import * as v from 'vdash';
import { instructionTable } from '../../src/syntax/instruction-table.js';

const { instr } = v;

test('a module built from nothing is the one that its text describes', () => {
  const b = new v.ModuleBuilder();
  const unit = { params: [], results: [] };
  const log = b.importFunc('env', 'log', unit);
  b.import('env', 'g', { kind: 'global', type: { mutable: false, type: 'i32' } });
  const base = b.type({ kind: 'struct', fields: [] }, { final: false });
  b.type({ kind: 'struct', fields: [] }, { supers: [base] });
  const main = b.func({
    type: unit,
    name: 'main',
    locals: ['f32'],
    body: (self) => [instr.call(log), instr.call(self)],
  });
  const table = b.table({ addr: 'i32', limits: v.limits(1, 2), element: v.refNull('func') });
  b.elem(v.ref('func'), [[instr.refFunc(main)]], { kind: 'active', table, offset: [instr.i32Const(0)] });
  b.data(Uint8Array.of(97));
  b.export('g', 'global', b.global({ mutable: true, type: 'i64' }, [instr.i64Const(1n)]));
  b.export('m', 'mem', b.memory({ addr: 'i64', limits: v.limits(0) }));
  b.export('t', 'tag', b.tag(unit)).start(main);
  expect(v.moduleValidate(b.build())).toEqual(
    v.moduleParse(`
      (type (func)) (type (sub (struct))) (type (sub final 1 (struct)))
      (import "env" "log" (func)) (import "env" "g" (global i32))
      (func $main (local f32) call 0 call 1) (table 1 2 funcref) (elem (i32.const 0) func 1) (data "a")
      (global (export "g") (mut i64) (i64.const 1)) (memory (export "m") i64 0) (tag (export "t")) (start 1)`),
  );
});

test('building onto a module keeps its indices and leaves it as it was', () => {
  const base = v.moduleParse('(import "" "" (func)) (func (param i32))');
  const b = new v.ModuleBuilder(base);
  expect(b.func({ type: { params: ['i32'], results: [] }, body: [] })).toBe(2);
  expect(b.build().types).toEqual(base.types);
  expect(base.funcs).toHaveLength(1);
  expect(() => b.importFunc('', '', 0)).toThrow(/import after function/);
});

const [any, eq] = [v.refNull('any'), v.ref('eq')];
const far = { mem: 1, offset: 2, align: 0 };

// prettier-ignore
const spellings = {
  nop: [[], 'nop'], unreachable: [[], 'unreachable'], drop: [[], 'drop'], select: [['i32'], 'select (result i32)'],
  block: [[null, []], 'block end'], loop: [['i32', []], 'loop (result i32) end'], if: [[null, [], [instr.nop()]], 'if else nop end'],
  tryTable: [[null, [{ kind: 'catch', tag: 1, label: 2 }], []], 'try_table (catch 1 2) end'],
  br: [[1], 'br 1'], brIf: [[1], 'br_if 1'], brTable: [[[1], 2], 'br_table 1 2'], brOnNull: [[1], 'br_on_null 1'],
  brOnNonNull: [[1], 'br_on_non_null 1'], brOnCast: [[1, any, eq], 'br_on_cast 1 anyref (ref eq)'],
  brOnCastFail: [[1, any, eq], 'br_on_cast_fail 1 anyref (ref eq)'], call: [[1], 'call 1'], callRef: [[1], 'call_ref 1'],
  callIndirect: [[0, 2], 'call_indirect 2 (type 0)'], return: [[], 'return'], returnCall: [[1], 'return_call 1'],
  returnCallRef: [[1], 'return_call_ref 1'], returnCallIndirect: [[0, 2], 'return_call_indirect 2 (type 0)'],
  throw: [[1], 'throw 1'], throwRef: [[], 'throw_ref'], localGet: [[1], 'local.get 1'], localSet: [[1], 'local.set 1'],
  localTee: [[1], 'local.tee 1'], globalGet: [[1], 'global.get 1'], globalSet: [[1], 'global.set 1'],
  tableGet: [[1], 'table.get 1'], tableSet: [[1], 'table.set 1'], tableSize: [[], 'table.size'], tableGrow: [[1], 'table.grow 1'],
  tableFill: [[1], 'table.fill 1'], tableCopy: [[1, 2], 'table.copy 1 2'], tableInit: [[1, 2], 'table.init 2 1'], elemDrop: [[1], 'elem.drop 1'],
  load: [['f64'], 'f64.load'], loadPacked: [['i64', 16, 's'], 'i64.load16_s'], store: [['i32', far], 'i32.store 1 offset=2 align=1'],
  storePacked: [['i32', 8], 'i32.store8'], vload: [[], 'v128.load'], vloadPacked: [[16, 'u'], 'v128.load16x4_u'],
  vloadSplat: [[32], 'v128.load32_splat'], vloadZero: [[64], 'v128.load64_zero'], vloadLane: [[16, 3], 'v128.load16_lane 3'],
  vstore: [[], 'v128.store'], vstoreLane: [[8, 3], 'v128.store8_lane 3'], memorySize: [[1], 'memory.size 1'],
  memoryGrow: [[], 'memory.grow'], memoryFill: [[1], 'memory.fill 1'], memoryCopy: [[1, 2], 'memory.copy 1 2'],
  memoryInit: [[1, 2], 'memory.init 2 1'], dataDrop: [[1], 'data.drop 1'], refNull: [['exn'], 'ref.null exn'], refFunc: [[1], 'ref.func 1'],
  refIsNull: [[], 'ref.is_null'], refAsNonNull: [[], 'ref.as_non_null'], refEq: [[], 'ref.eq'], refTest: [[any], 'ref.test anyref'],
  refCast: [[eq], 'ref.cast (ref eq)'], refI31: [[], 'ref.i31'], i31Get: [['s'], 'i31.get_s'], externConvertAny: [[], 'extern.convert_any'],
  anyConvertExtern: [[], 'any.convert_extern'], structNew: [[1], 'struct.new 1'], structNewDefault: [[1], 'struct.new_default 1'],
  structGet: [[1, 2, 'u'], 'struct.get_u 1 2'], structSet: [[1, 2], 'struct.set 1 2'], arrayNew: [[1], 'array.new 1'],
  arrayNewDefault: [[1], 'array.new_default 1'], arrayNewFixed: [[1, 2], 'array.new_fixed 1 2'], arrayNewData: [[1, 2], 'array.new_data 1 2'],
  arrayNewElem: [[1, 2], 'array.new_elem 1 2'], arrayGet: [[1], 'array.get 1'], arraySet: [[1], 'array.set 1'], arrayLen: [[], 'array.len'],
  arrayFill: [[1], 'array.fill 1'], arrayCopy: [[1, 2], 'array.copy 1 2'], arrayInitData: [[1, 2], 'array.init_data 1 2'],
  arrayInitElem: [[1, 2], 'array.init_elem 1 2'], i32Const: [[0xffffffff], 'i32.const -1'], i64Const: [[2n], 'i64.const 2'],
  f32Const: [[0.1], 'f32.const 0.1'], f64Const: [[v.nan(64, true, 1)], 'f64.const -nan:0x1'], unop: [['f32', 'neg'], 'f32.neg'],
  binop: [['i64', 'div_u'], 'i64.div_u'], testop: [['i32', 'eqz'], 'i32.eqz'], relop: [['f64', 'le'], 'f64.le'],
  cvtop: [['i64', 'extend_s', 'i32'], 'i64.extend_i32_s'], vconst: [[[1, 2, 3, 4]], 'v128.const i32x4 1 2 3 4'], vvunop: [['not'], 'v128.not'],
  vvbinop: [['xor'], 'v128.xor'], vvternop: [['bitselect'], 'v128.bitselect'], vvtestop: [['any_true'], 'v128.any_true'],
  vunop: [['i8x16', 'abs'], 'i8x16.abs'], vbinop: [['f32x4', 'mul'], 'f32x4.mul'], vternop: [['f32x4', 'relaxed_madd'], 'f32x4.relaxed_madd'],
  vtestop: [['i16x8', 'all_true'], 'i16x8.all_true'], vrelop: [['i32x4', 'eq'], 'i32x4.eq'], vshiftop: [['i64x2', 'shl'], 'i64x2.shl'],
  vbitmask: [['i8x16'], 'i8x16.bitmask'], vswizzlop: [['swizzle'], 'i8x16.swizzle'], vshuffle: [[Array(16).fill(1)], `i8x16.shuffle${' 1'.repeat(16)}`],
  vextunop: [['i16x8', 'extadd_pairwise_s', 'i8x16'], 'i16x8.extadd_pairwise_i8x16_s'], vextbinop: [['i32x4', 'dot_s', 'i16x8'], 'i32x4.dot_i16x8_s'],
  vextternop: [['i32x4', 'relaxed_dot_add_s', 'i8x16'], 'i32x4.relaxed_dot_i8x16_i7x16_add_s'], vnarrow: [['i8x16', 'i16x8', 's'], 'i8x16.narrow_i16x8_s'],
  vcvtop: [['f32x4', 'convert_u', 'i32x4'], 'f32x4.convert_i32x4_u'], vsplat: [['f64x2'], 'f64x2.splat'],
  vextractLane: [['i8x16', 2, 's'], 'i8x16.extract_lane_s 2'], vreplaceLane: [['i32x4', 2], 'i32x4.replace_lane 2'],
};

test('each constructor makes the instruction that the text format spells, and every kind has one', () => {
  const made = Object.entries(instr).map(([name, make]) => {
    const [args, text] = spellings[name];
    expect([make(...args)], name).toStrictEqual(v.moduleParse(`(func ${text})`).funcs[0].body);
    return make(...args);
  });
  expect(new Set(made.map(({ op }) => op))).toEqual(new Set(instructionTable.map(({ fixed }) => fixed.op)));
  const b = new v.ModuleBuilder();
  b.func({ type: 0, body: made });
  expect(b.build().funcs[0].body).toStrictEqual(made);
});
