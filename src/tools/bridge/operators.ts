/**
 * Shapes and operators as terms. vdash spells an operator as its mnemonic does, `extmul_low_s`, and the text
 * as a case with arguments, `EXTMUL LOW S`.
 *
 * @module
 */
import { instructionTable } from '../../syntax/instruction-table.js';
import type { Op } from '../../syntax/instructions.js';
import { dim, laneType } from '../../syntax/operators.js';
import type { Shape, Sx, Sz } from '../../syntax/operators.js';
import { term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { atoms, table } from './translation.js';
import type { Translation } from './translation.js';
import { lanetype } from './types.js';

export const sx: Translation<Sx> = atoms('sx', ['u', 's']);
export const sz = table<Sz>(
  'sz',
  ([8, 16, 32, 64] as const).map((n) => [n, n]),
);
export const shape = table<Shape>(
  'shape',
  (['i8x16', 'i16x8', 'i32x4', 'i64x2', 'f32x4', 'f64x2'] as const).map((sh) => [
    sh,
    term('X', lanetype.to(laneType(sh)), dim(sh)),
  ]),
);

/** In these the words after the first are atoms of the notation, and not arguments. */
const withoutArguments = /^(avgr|q15mulr_sat|relaxed_q15mulr|dot|relaxed_dot|relaxed_dot_add|promote)$/;

function operatorTerm(op: Op, operator: string): Term {
  const [, stem = '', width, ...words] = /^(.*?)(8|16|32)?(?:_(low|high))?(?:_([su]))?(?:_(zero))?$/.exec(
    operator,
  )!;
  const [half = [], sign = [], zero = []] = words.map((word?: string) =>
    word ? [term(word.toUpperCase())] : [],
  );
  const tag = stem.toUpperCase();
  if (width !== undefined) return term(tag, Number(width));
  if (withoutArguments.test(stem)) return term(tag);
  if (op === 'vcvtop' && stem === 'convert') return term(tag, half, ...sign);
  if (op === 'vcvtop' && stem.includes('trunc')) return term(tag, ...sign, zero);
  return term(tag, ...half, ...sign, ...zero);
}

const families = new Map<Op, Translation<string>>();

/** The operators of one kind of instruction, at any of its types. */
export function operatorOf(op: Op): Translation<string> {
  let family = families.get(op);
  if (family === undefined) {
    const operators = instructionTable.flatMap(({ fixed }) =>
      fixed.op === op ? (fixed.operator ?? []) : [],
    );
    family = table(
      op,
      operators.map((operator) => [operator, operatorTerm(op, operator)]),
    );
    families.set(op, family);
  }
  return family;
}
