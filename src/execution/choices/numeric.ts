/**
 * The numeric choices that the standard leaves open: the bits of a NaN that arithmetic produces, and the
 * results of relaxed operators. vdash chooses as the deterministic profile does. This module says what
 * else a conforming engine may have chosen.
 *
 * @module
 */
import type { Instr } from '../../syntax/instructions.js';
import { laneType } from '../../syntax/operators.js';
import type { Shape } from '../../syntax/operators.js';
import type { LaneType } from '../../syntax/types.js';
import type { Num, Vec } from '../../syntax/values.js';
import { laneAt } from '../numerics/operators/lanewise.js';
import { exactly, isNan, lanesOf, nans } from './numeric-allowed.js';
import type { OpenResult } from './numeric-allowed.js';
import { openRelaxedResult } from './numeric-relaxed.js';

export { allows, allowsLane } from './numeric-allowed.js';
export type { Allowed, OpenResult, Pattern } from './numeric-allowed.js';
export { deterministicParameters } from './numeric-parameters.js';
export type { Relaxed2, Relaxed4, RelaxedParameters } from './numeric-parameters.js';

/** The operators that may give a NaN and yet fix every bit of it. */
const keepsBits: ReadonlySet<string> = new Set(['abs', 'neg', 'copysign', 'pmin', 'pmax', 'reinterpret']);

/** The NaNs that arithmetic may give, in each lane where it gave one. Operand lane k makes result lane k. */
function openNans(
  operands: readonly (Num | Vec)[],
  result: Num | Vec,
  type: LaneType,
  from: LaneType,
  shape?: Shape,
  fromShape?: Shape,
): OpenResult | undefined {
  const cs = lanesOf(shape, result);
  if (!cs.some(isNan)) return undefined;
  const columns = operands.map((operand) => lanesOf(fromShape, operand));
  const lanes = cs.map((c, k) =>
    isNan(c)
      ? nans(
          from,
          columns.map((zs) => laneAt(zs, k)),
        )
      : exactly(c),
  );
  return { cause: 'nan', type, ...(shape && { shape }), lanes, variants: [lanes] };
}

/**
 * What the standard allows as the result of `instr` on these operands, given the `result` that vdash
 * computed. Nothing if it allows only that one, as it does for every instruction that is not numeric.
 *
 * The operands are taken as they are: whether one of them was itself open is for the caller to track.
 */
export function openResult(
  instr: Instr,
  operands: readonly (Num | Vec)[],
  result: Num | Vec,
): OpenResult | undefined {
  // A switch, because this runs at every observed step.
  switch (instr.op) {
    case 'unop':
    case 'binop':
    case 'cvtop':
      if (result.type === 'v128' || !isNan(result.value) || keepsBits.has(instr.operator)) return undefined;
      return openNans(operands, result, instr.type, instr.op === 'cvtop' ? instr.from : instr.type);
    case 'vunop':
    case 'vbinop':
    case 'vternop':
    case 'vswizzlop':
    case 'vextbinop':
    case 'vextternop':
    case 'vcvtop': {
      if (instr.op !== 'vunop' && instr.operator.startsWith('relaxed_'))
        return openRelaxedResult(
          instr,
          operands.flatMap((c) => (c.type === 'v128' ? [c.value] : [])),
        );
      const { shape } = instr;
      if ((shape !== 'f32x4' && shape !== 'f64x2') || keepsBits.has(instr.operator)) return undefined;
      const from = instr.op === 'vcvtop' ? instr.from : shape;
      return openNans(operands, result, laneType(shape), laneType(from), shape, from);
    }
    default:
      return undefined;
  }
}
