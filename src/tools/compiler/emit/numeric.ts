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
import type { Emitter } from './emitter.js';
import { convert, floatBinary, floatRelation, floatUnary } from './floats.js';
import { i32Binary, i32Relation, i32Unary } from './i32.js';
import { i64Binary, i64Relation, i64Unary } from './i64.js';
import type { Translators } from './translators.js';
import { literal } from './words.js';

const divisions: ReadonlySet<IntBinop> = new Set(['div_s', 'div_u', 'rem_s', 'rem_u']);

/** Each of these operators evaluates both its operands once, or at once, so they may go on loading. */
function i32Binop(e: Emitter, operator: IntBinop): void {
  const loads = e.loads(2);
  const b = e.popLoading()[0];
  const a = e.popLoading()[0];
  // A load has to come before another trap, and is not left out for a mask of zero.
  const now = loads && (divisions.has(operator) || a === '0' || b === '0');
  e.pushWords(
    [now ? i32Binary[operator](e, e.atom(a), e.atom(b)) : i32Binary[operator](e, a, b)],
    loads && !now,
  );
}

function i32Relop(e: Emitter, operator: IntRelop): void {
  const loads = e.loads(2);
  const b = e.popLoading()[0];
  e.pushTest(i32Relation(operator, e.popLoading()[0], b), loads);
}

export const translators: Translators<NumericInstr> = {
  const(e, { type, value }) {
    if (typeof value === 'number') e.pushWords([literal(value)], false);
    else if (typeof value === 'bigint')
      e.pushWords([literal(lowWord(value)), literal(highWord(value))], false);
    else e.push(e.constant(`rt.nan(${size(type)},${value.negative},${value.payload})`));
  },
  unop(e, { type, operator }) {
    if (type === 'i32') e.push(i32Unary[operator as IntUnop](e, e.pop()));
    else if (type === 'i64') e.push(...i64Unary[operator as IntUnop](e, e.popPair()));
    else e.push(floatUnary[operator as FloatUnop](e, type, e.pop()));
  },
  binop(e, { type, operator }) {
    if (type === 'i32') return i32Binop(e, operator as IntBinop);
    if (type !== 'i64' && operator !== 'copysign') e.forgetNans();
    const b = e.popPair();
    const a = e.popPair();
    if (type === 'i64') e.pushWords(i64Binary[operator as IntBinop](e, a, b), false);
    else e.push(floatBinary[operator as FloatBinop](e, type, a[0], b[0]));
  },
  testop(e, { type }) {
    const loads = e.loads(1);
    e.pushTest(type === 'i32' ? `!(${e.popTest()})` : `!(${e.popLoading().join('|')})`, loads);
  },
  relop(e, { type, operator }) {
    if (type === 'i32') return i32Relop(e, operator as IntRelop);
    e.forgetNans();
    const b = e.popPair();
    const a = e.popPair();
    if (type === 'i64') e.pushTest(i64Relation(e, operator as IntRelop, a, b));
    else e.pushTest(floatRelation(operator as FloatRelop, a[0], b[0]));
  },
  cvtop: (e, instr) => void e.pushWords(convert(e, instr), false),
};
