/**
 * What vector instructions need beyond numeric.ts: indices of lanes, and a guard against NaNs in lanes.
 *
 * @module
 */
import type { Row } from '../../../../syntax/instruction-table.js';
import { dim } from '../../../../syntax/operators.js';
import type { Shape } from '../../../../syntax/operators.js';
import type { Body } from '../body.js';
import { fromRow } from './maker.js';

const infinities = {
  f32x4: [0x7f800000, 0x7f800000, 0x7f800000, 0x7f800000],
  f64x2: [0, 0x7ff00000, 0, 0x7ff00000],
} as const;

const makesNans = /^(add|sub|mul|div|min|max|sqrt|ceil|floor|trunc|nearest|demote_zero|promote_low)$/;

/** Emits the row's instruction after its `operands`. */
export function emitLanewise(b: Body, row: Row, shape: Shape, operands: () => void): void {
  const { random } = b;
  // `pmin` of infinity and a lane is that lane, or infinity if it is a NaN.
  const settles =
    !b.config.open && (shape === 'f32x4' || shape === 'f64x2') && makesNans.test(row.fixed.operator ?? '');
  if (settles) b.emit({ op: 'vconst', value: infinities[shape] });
  operands();
  const immediate = row.immediates[0]?.kind;
  if (immediate === 'lanes') b.emit(fromRow(row, { lanes: random.list(16, 16, () => random.below(32)) }));
  else b.emit(fromRow(row, immediate === 'laneidx' ? { lane: random.below(dim(shape)) } : undefined));
  if (settles) b.emit({ op: 'vbinop', shape, operator: 'pmin' });
}
