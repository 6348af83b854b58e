/**
 * The rows of the instruction table for everything but vectors, in opcode order.
 *
 * @module
 */
import type { InstrOf, Op } from '../instructions.js';
import type { CvtOperator, Sz } from '../operators.js';
import type { NumType } from '../types.js';
import { at, conversionMnemonic, entry, operatorArity, plain, signs, variant } from './row.js';
import type { Arity, Entry, Field, Row } from './row.js';

const op = (first: number, ...entries: (Entry | Entry[])[]): Row[] => at(undefined, first, ...entries);

function numeric<K extends 'unop' | 'binop' | 'testop' | 'relop'>(
  kind: K,
  type: NumType,
  operators: readonly InstrOf<K>['operator'][],
): Entry[] {
  return operators.map((operator) =>
    entry(`${type}.${operator}`, { op: kind, type, operator }, operatorArity(kind)),
  );
}

const cvtop = (type: NumType, from: NumType, ...operators: CvtOperator[]): Entry[] =>
  operators.map((operator) =>
    entry(
      conversionMnemonic(type, operator, from),
      { op: 'cvtop', type, from, operator },
      operatorArity('cvtop'),
    ),
  );

const numTypes = ['i32', 'i64', 'f32', 'f64'] as const;
const access = (kind: 'load' | 'store'): Entry[] =>
  numTypes.map((type) =>
    entry(`${type}.${kind}`, { op: kind, type }, kind === 'load' ? [1, 1] : [2, 0], 'memarg'),
  );
const loadPacked = (type: NumType, ...sizes: Sz[]): Entry[] =>
  sizes.flatMap((size) =>
    signs((sx) => entry(`${type}.load${size}_${sx}`, { op: 'load', type, size, sx }, [1, 1], 'memarg')),
  );
const storePacked = (type: NumType, ...sizes: Sz[]): Entry[] =>
  sizes.map((size) => entry(`${type}.store${size}`, { op: 'store', type, size }, [2, 0], 'memarg'));
const constants = numTypes.map((type) =>
  entry(`${type}.const`, { op: 'const', type }, [0, 1], { field: 'value', kind: type }),
);
const extending = (kind: Op, arity: Arity, ...fields: Field[]): Entry[] =>
  signs((sx) => entry(`${kind}_${sx}`, { op: kind, sx }, arity, ...fields));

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
  op(0x00, plain('unreachable', [0, 0]), plain('nop', [0, 0])),
  op(0x02, plain('block', [0, 0], 'blockType'), plain('loop', [0, 0], 'blockType'), plain('if', [1, 0], 'blockType')),
  op(0x08, plain('throw', [0, 0], 'tag')),
  op(0x0a, plain('throw_ref', [1, 0])),
  op(0x0c, plain('br', [0, 0], 'label'), plain('br_if', [1, 0], 'label'), plain('br_table', [1, 0], 'labels', 'label'), plain('return', [0, 0])),
  op(0x10, plain('call', [0, 0], 'func'), plain('call_indirect', [1, 0], typeUse, 'table')),
  op(0x12, plain('return_call', [0, 0], 'func'), plain('return_call_indirect', [1, 0], typeUse, 'table')),
  op(0x14, plain('call_ref', [1, 0], 'typeIdx'), plain('return_call_ref', [1, 0], 'typeIdx')),
  op(0x1a, plain('drop', [1, 0]), plain('select', [3, 1]), variant(plain('select', [3, 1], 'types'))),
  op(0x1f, plain('try_table', [0, 0], 'blockType', 'catches')),
  op(0x20, plain('local.get', [0, 1], 'local'), plain('local.set', [1, 0], 'local'), plain('local.tee', [1, 1], 'local')),
  op(0x23, plain('global.get', [0, 1], 'global'), plain('global.set', [1, 0], 'global')),
  op(0x25, plain('table.get', [1, 1], 'table'), plain('table.set', [2, 0], 'table')),
  op(0x28, access('load'), loadPacked('i32', 8, 16), loadPacked('i64', 8, 16, 32)),
  op(0x36, access('store'), storePacked('i32', 8, 16), storePacked('i64', 8, 16, 32)),
  op(0x3f, plain('memory.size', [0, 1], 'mem'), plain('memory.grow', [1, 1], 'mem')),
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
  op(0xd0, plain('ref.null', [0, 1], 'heap'), plain('ref.is_null', [1, 1]), plain('ref.func', [0, 1], 'func'), plain('ref.eq', [2, 1])),
  op(0xd4, plain('ref.as_non_null', [1, 1]), plain('br_on_null', [1, 1], 'label'), plain('br_on_non_null', [1, 0], 'label')),

  at(0xfb, 0, plain('struct.new', [0, 1], 'typeIdx'), plain('struct.new_default', [0, 1], 'typeIdx')),
  at(0xfb, 2, plain('struct.get', [1, 1], 'typeIdx', 'field'), extending('struct.get', [1, 1], 'typeIdx', 'field')),
  at(0xfb, 5, plain('struct.set', [2, 0], 'typeIdx', 'field')),
  at(0xfb, 6, plain('array.new', [2, 1], 'typeIdx'), plain('array.new_default', [1, 1], 'typeIdx')),
  at(0xfb, 8, plain('array.new_fixed', [0, 1], 'typeIdx', 'count')),
  at(0xfb, 9, plain('array.new_data', [2, 1], 'typeIdx', 'data'), plain('array.new_elem', [2, 1], 'typeIdx', 'elem')),
  at(0xfb, 11, plain('array.get', [2, 1], 'typeIdx'), extending('array.get', [2, 1], 'typeIdx'), plain('array.set', [3, 0], 'typeIdx')),
  at(0xfb, 15, plain('array.len', [1, 1]), plain('array.fill', [4, 0], 'typeIdx'), plain('array.copy', [5, 0], 'typeIdx', 'sourceTypeIdx')),
  at(0xfb, 18, plain('array.init_data', [4, 0], 'typeIdx', 'data'), plain('array.init_elem', [4, 0], 'typeIdx', 'elem')),
  at(0xfb, 20, plain('ref.test', [1, 1], 'target'), variant(plain('ref.test', [1, 1], 'target'))),
  at(0xfb, 22, plain('ref.cast', [1, 1], 'target'), variant(plain('ref.cast', [1, 1], 'target'))),
  at(0xfb, 24, plain('br_on_cast', [1, 1], 'cast'), plain('br_on_cast_fail', [1, 1], 'cast')),
  at(0xfb, 26, plain('any.convert_extern', [1, 1]), plain('extern.convert_any', [1, 1]), plain('ref.i31', [1, 1]), extending('i31.get', [1, 1])),

  at(0xfc, 0, cvtop('i32', 'f32', 'trunc_sat_s', 'trunc_sat_u'), cvtop('i32', 'f64', 'trunc_sat_s', 'trunc_sat_u')),
  at(0xfc, 4, cvtop('i64', 'f32', 'trunc_sat_s', 'trunc_sat_u'), cvtop('i64', 'f64', 'trunc_sat_s', 'trunc_sat_u')),
  at(0xfc, 8, plain('memory.init', [3, 0], 'data', 'mem'), plain('data.drop', [0, 0], 'data')),
  at(0xfc, 10, plain('memory.copy', [3, 0], 'mem', 'sourceMem'), plain('memory.fill', [3, 0], 'mem')),
  at(0xfc, 12, plain('table.init', [3, 0], 'elem', 'table'), plain('elem.drop', [0, 0], 'elem')),
  at(0xfc, 14, plain('table.copy', [3, 0], 'table', 'sourceTable'), plain('table.grow', [2, 1], 'table')),
  at(0xfc, 16, plain('table.size', [0, 1], 'table'), plain('table.fill', [3, 0], 'table')),
].flat();
