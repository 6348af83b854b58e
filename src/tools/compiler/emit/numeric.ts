/**
 * Translation of the numeric instructions.
 *
 * The syntax has one set of operators for all number types. Validation has matched each with its type,
 * which is what the casts in this file say.
 *
 * @module
 */
import type { NumericInstr } from '../../../syntax/instructions.js';
import type {
  FloatBinop,
  FloatRelop,
  FloatUnop,
  IntBinop,
  IntRelop,
  IntUnop,
} from '../../../syntax/operators.js';
import { size } from '../../../syntax/types.js';
import { highWord, lowWord } from '../support/convention.js';
import { convert, floatBinary, floatRelation, floatUnary } from './floats.js';
import { i32Binary, i32Relation, i32Unary } from './i32.js';
import { i64Binary, i64Relation, i64Unary } from './i64.js';
import type { Translators } from './translators.js';
import { literal } from './words.js';

export const translators: Translators<NumericInstr> = {
  const(e, { type, value }) {
    if (typeof value === 'number') e.push(literal(value));
    else if (typeof value === 'bigint') e.push(literal(lowWord(value)), literal(highWord(value)));
    else e.push(e.constant(`rt.nan(${size(type)},${value.negative},${value.payload})`));
  },
  unop(e, { type, operator }) {
    if (type === 'i32') e.push(i32Unary[operator as IntUnop](e, e.pop()));
    else if (type === 'i64') e.push(...i64Unary[operator as IntUnop](e, e.popPair()));
    else e.push(floatUnary[operator as FloatUnop](e, type, e.pop()));
  },
  binop(e, { type, operator }) {
    if (operator !== 'copysign') e.forgetNans();
    const [b, a] = [e.popPair(), e.popPair()];
    if (type === 'i32') e.push(i32Binary[operator as IntBinop](e, a[0], b[0]));
    else if (type === 'i64') e.push(...i64Binary[operator as IntBinop](e, a, b));
    else e.push(floatBinary[operator as FloatBinop](e, type, a[0], b[0]));
  },
  testop(e, { type }) {
    e.pushTest(type === 'i32' ? `!(${e.popTest()})` : `${i32Binary.or(e, ...e.popPair())}===0`);
  },
  relop(e, { type, operator }) {
    e.forgetNans();
    const [b, a] = [e.popPair(), e.popPair()];
    if (type === 'i32') e.pushTest(i32Relation(operator as IntRelop, a[0], b[0]));
    else if (type === 'i64') e.pushTest(i64Relation(e, operator as IntRelop, a, b));
    else e.pushTest(floatRelation(operator as FloatRelop, a[0], b[0]));
  },
  cvtop: (e, instr) => e.push(...convert(e, instr)),
};
