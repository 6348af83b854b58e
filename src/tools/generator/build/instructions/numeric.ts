/**
 * Numeric and vector instructions, all made from their rows. Unless the program is an open one, the
 * bits of a computed NaN never reach an instruction that could tell them apart.
 *
 * @module
 */
import type { Row } from '../../../../syntax/instruction-table.js';
import type { Shape } from '../../../../syntax/operators.js';
import { f32, f64, nanParts } from '../../../../syntax/values.js';
import { constantInstr } from '../../program.js';
import type { Body } from '../body.js';
import { signatures } from '../instruction-set.js';
import type { Plain } from '../instruction-set.js';
import { someNumber, someVector } from '../numbers.js';
import { settleNan } from '../uses.js';
import { fromRow } from './maker.js';
import { emitLanewise } from './vector.js';

/** A value whose every bit is determined. */
export function exactValue(b: Body, t: Plain): void {
  if (b.config.open || (t !== 'f32' && t !== 'f64')) return b.value(t);
  if (b.random.chance(0.5)) return b.emit(constantInstr(someNumber(b.random, t)));
  b.value(t);
  settleNan(b, t);
}

function division(b: Body, type: 'i32' | 'i64', trap: boolean): void {
  if (trap && b.random.chance(0.5)) {
    b.integer(type, type === 'i32' ? -(2 ** 31) : -(2n ** 63n));
    return b.integer(type, -1);
  }
  b.value(type);
  if (trap) return b.integer(type, 0);
  b.value(type);
  b.integer(type, b.random.pick([1, 2, 4]), false);
  b.emit({ op: 'binop', type, operator: 'or' });
}

/** An operand of `trunc` that is close to the end of the range, on the wanted side of it. */
function truncation(b: Body, { fixed }: Row, trap: boolean): void {
  const from = fixed.from === 'f32' ? 'f32' : 'f64';
  const bits = fixed.type === 'i32' ? 32 : 64;
  const [low, high] = fixed.operator === 'trunc_s' ? [-(2 ** (bits - 1)), 2 ** (bits - 1)] : [0, 2 ** bits];
  for (let tries = 0; tries < 8; tries++) {
    const c = someNumber(b.random, from);
    if (c.type !== from) continue;
    const z = nanParts(from === 'f32' ? 32 : 64, c.value) ? NaN : Math.trunc(+c.value);
    if ((z >= low && z < high) !== trap) return b.emit(constantInstr(c));
  }
  b.emit(constantInstr((from === 'f32' ? f32 : f64)(trap ? high : low)));
}

function operands(b: Body, row: Row, params: readonly Plain[], trap: boolean): void {
  const { op, type, operator, shape, from } = row.fixed;
  if ((type === 'i32' || type === 'i64') && /^(div|rem)/.test(operator ?? '')) return division(b, type, trap);
  if (op === 'cvtop' && (operator === 'trunc_s' || operator === 'trunc_u')) return truncation(b, row, trap);
  const readsBits = operator === 'reinterpret' || operator === 'copysign' || shape !== undefined;
  for (const t of params) {
    if (t === 'v128' && shape !== undefined && b.config.mutation === undefined && b.random.chance(0.5))
      b.emit(constantInstr(someVector(b.random, (from ?? shape) as Shape))); // A vector's `from` is a shape.
    else if (readsBits) exactValue(b, t);
    else b.value(t);
  }
}

/** Emits the row's instruction with its operands, and answers with the type of its result. */
export function compute(b: Body, row: Row, trap: boolean): Plain {
  const { params, result } = signatures.get(row)!;
  if (params.length === 0) b.emit(constantInstr(someNumber(b.random, result)));
  else if (row.fixed.shape !== undefined)
    emitLanewise(b, row, row.fixed.shape, () => operands(b, row, params, trap));
  else {
    operands(b, row, params, trap);
    b.emit(fromRow(row));
  }
  return result;
}
