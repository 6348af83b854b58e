/**
 * The rows of the instruction table for everything but vectors, in opcode order.
 *
 * @module
 */
import type { InstrOf, Op } from '../instructions.js';
import type { CvtOperator, Sz } from '../operators.js';
import type { NumType } from '../types.js';
import { at, conversionMnemonic, entry, plain, signs, variant } from './row.js';
import type { Entry, Field, Row } from './row.js';

const op = (first: number, ...entries: (Entry | Entry[])[]): Row[] => at(undefined, first, ...entries);

function numeric<K extends 'unop' | 'binop' | 'testop' | 'relop'>(
  kind: K,
  type: NumType,
  operators: readonly InstrOf<K>['operator'][],
): Entry[] {
  return operators.map((operator) => entry(`${type}.${operator}`, { op: kind, type, operator }));
}

const cvtop = (type: NumType, from: NumType, ...operators: CvtOperator[]): Entry[] =>
  operators.map((operator) =>
    entry(conversionMnemonic(type, operator, from), { op: 'cvtop', type, from, operator }),
  );

const numTypes = ['i32', 'i64', 'f32', 'f64'] as const;
const access = (kind: 'load' | 'store'): Entry[] =>
  numTypes.map((type) => entry(`${type}.${kind}`, { op: kind, type }, 'memarg'));
const loadPacked = (type: NumType, ...sizes: Sz[]): Entry[] =>
  sizes.flatMap((size) =>
    signs((sx) => entry(`${type}.load${size}_${sx}`, { op: 'load', type, size, sx }, 'memarg')),
  );
const storePacked = (type: NumType, ...sizes: Sz[]): Entry[] =>
  sizes.map((size) => entry(`${type}.store${size}`, { op: 'store', type, size }, 'memarg'));
const constants = numTypes.map((type) =>
  entry(`${type}.const`, { op: 'const', type }, { field: 'value', kind: type }),
);
const extending = (kind: Op, ...fields: Field[]): Entry[] =>
  signs((sx) => entry(`${kind}_${sx}`, { op: kind, sx }, ...fields));

const typeUse: Field = { field: 'typeIdx', kind: 'typeuse' };
const intRelops = ['eq', 'ne', 'lt_s', 'lt_u', 'gt_s', 'gt_u', 'le_s', 'le_u', 'ge_s', 'ge_u'] as const;
const floatRelops = ['eq', 'ne', 'lt', 'gt', 'le', 'ge'] as const;
const intUnops = ['clz', 'ctz', 'popcnt'] as const;
const floatUnops = ['abs', 'neg', 'ceil', 'floor', 'trunc', 'nearest', 'sqrt'] as const;
// prettier-ignore
const intBinops = [
  'add', 'sub', 'mul', 'div_s', 'div_u', 'rem_s', 'rem_u', 'and', 'or', 'xor', 'shl', 'shr_s', 'shr_u', 'rotl', 'rotr',
] as const;
const floatBinops = ['add', 'sub', 'mul', 'div', 'min', 'max', 'copysign'] as const;

// prettier-ignore
export const scalarRows: readonly Row[] = [
  op(0x00, plain('unreachable'), plain('nop')),
  op(0x02, plain('block', 'blockType'), plain('loop', 'blockType'), plain('if', 'blockType')),
  op(0x08, plain('throw', 'tag')),
  op(0x0a, plain('throw_ref')),
  op(0x0c, plain('br', 'label'), plain('br_if', 'label'), plain('br_table', 'labels', 'label'), plain('return')),
  op(0x10, plain('call', 'func'), plain('call_indirect', typeUse, 'table')),
  op(0x12, plain('return_call', 'func'), plain('return_call_indirect', typeUse, 'table')),
  op(0x14, plain('call_ref', 'typeIdx'), plain('return_call_ref', 'typeIdx')),
  op(0x1a, plain('drop'), plain('select'), variant(plain('select', 'types'))),
  op(0x1f, plain('try_table', 'blockType', 'catches')),
  op(0x20, plain('local.get', 'local'), plain('local.set', 'local'), plain('local.tee', 'local')),
  op(0x23, plain('global.get', 'global'), plain('global.set', 'global')),
  op(0x25, plain('table.get', 'table'), plain('table.set', 'table')),
  op(0x28, access('load'), loadPacked('i32', 8, 16), loadPacked('i64', 8, 16, 32)),
  op(0x36, access('store'), storePacked('i32', 8, 16), storePacked('i64', 8, 16, 32)),
  op(0x3f, plain('memory.size', 'mem'), plain('memory.grow', 'mem')),
  op(0x41, constants),
  op(0x45, numeric('testop', 'i32', ['eqz']), numeric('relop', 'i32', intRelops)),
  op(0x50, numeric('testop', 'i64', ['eqz']), numeric('relop', 'i64', intRelops)),
  op(0x5b, numeric('relop', 'f32', floatRelops), numeric('relop', 'f64', floatRelops)),
  op(0x67, numeric('unop', 'i32', intUnops), numeric('binop', 'i32', intBinops)),
  op(0x79, numeric('unop', 'i64', intUnops), numeric('binop', 'i64', intBinops)),
  op(0x8b, numeric('unop', 'f32', floatUnops), numeric('binop', 'f32', floatBinops)),
  op(0x99, numeric('unop', 'f64', floatUnops), numeric('binop', 'f64', floatBinops)),
  op(0xa7, cvtop('i32', 'i64', 'wrap')),
  op(0xa8, cvtop('i32', 'f32', 'trunc_s', 'trunc_u'), cvtop('i32', 'f64', 'trunc_s', 'trunc_u')),
  op(0xac, cvtop('i64', 'i32', 'extend_s', 'extend_u')),
  op(0xae, cvtop('i64', 'f32', 'trunc_s', 'trunc_u'), cvtop('i64', 'f64', 'trunc_s', 'trunc_u')),
  op(0xb2, cvtop('f32', 'i32', 'convert_s', 'convert_u'), cvtop('f32', 'i64', 'convert_s', 'convert_u')),
  op(0xb6, cvtop('f32', 'f64', 'demote')),
  op(0xb7, cvtop('f64', 'i32', 'convert_s', 'convert_u'), cvtop('f64', 'i64', 'convert_s', 'convert_u')),
  op(0xbb, cvtop('f64', 'f32', 'promote')),
  op(0xbc, cvtop('i32', 'f32', 'reinterpret'), cvtop('i64', 'f64', 'reinterpret')),
  op(0xbe, cvtop('f32', 'i32', 'reinterpret'), cvtop('f64', 'i64', 'reinterpret')),
  op(0xc0, numeric('unop', 'i32', ['extend8_s', 'extend16_s'])),
  op(0xc2, numeric('unop', 'i64', ['extend8_s', 'extend16_s', 'extend32_s'])),
  op(0xd0, plain('ref.null', 'heap'), plain('ref.is_null'), plain('ref.func', 'func'), plain('ref.eq')),
  op(0xd4, plain('ref.as_non_null'), plain('br_on_null', 'label'), plain('br_on_non_null', 'label')),

  at(0xfb, 0, plain('struct.new', 'typeIdx'), plain('struct.new_default', 'typeIdx')),
  at(0xfb, 2, plain('struct.get', 'typeIdx', 'field'), extending('struct.get', 'typeIdx', 'field')),
  at(0xfb, 5, plain('struct.set', 'typeIdx', 'field')),
  at(0xfb, 6, plain('array.new', 'typeIdx'), plain('array.new_default', 'typeIdx')),
  at(0xfb, 8, plain('array.new_fixed', 'typeIdx', 'count')),
  at(0xfb, 9, plain('array.new_data', 'typeIdx', 'data'), plain('array.new_elem', 'typeIdx', 'elem')),
  at(0xfb, 11, plain('array.get', 'typeIdx'), extending('array.get', 'typeIdx'), plain('array.set', 'typeIdx')),
  at(0xfb, 15, plain('array.len'), plain('array.fill', 'typeIdx'), plain('array.copy', 'typeIdx', 'sourceTypeIdx')),
  at(0xfb, 18, plain('array.init_data', 'typeIdx', 'data'), plain('array.init_elem', 'typeIdx', 'elem')),
  at(0xfb, 20, plain('ref.test', 'target'), variant(plain('ref.test', 'target'))),
  at(0xfb, 22, plain('ref.cast', 'target'), variant(plain('ref.cast', 'target'))),
  at(0xfb, 24, plain('br_on_cast', 'cast'), plain('br_on_cast_fail', 'cast')),
  at(0xfb, 26, plain('any.convert_extern'), plain('extern.convert_any'), plain('ref.i31'), extending('i31.get')),

  at(0xfc, 0, cvtop('i32', 'f32', 'trunc_sat_s', 'trunc_sat_u'), cvtop('i32', 'f64', 'trunc_sat_s', 'trunc_sat_u')),
  at(0xfc, 4, cvtop('i64', 'f32', 'trunc_sat_s', 'trunc_sat_u'), cvtop('i64', 'f64', 'trunc_sat_s', 'trunc_sat_u')),
  at(0xfc, 8, plain('memory.init', 'data', 'mem'), plain('data.drop', 'data')),
  at(0xfc, 10, plain('memory.copy', 'mem', 'sourceMem'), plain('memory.fill', 'mem')),
  at(0xfc, 12, plain('table.init', 'elem', 'table'), plain('elem.drop', 'elem')),
  at(0xfc, 14, plain('table.copy', 'table', 'sourceTable'), plain('table.grow', 'table')),
  at(0xfc, 16, plain('table.size', 'table'), plain('table.fill', 'table')),
].flat();
