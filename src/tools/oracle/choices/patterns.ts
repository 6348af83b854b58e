/**
 * What a value may be, as a pattern of the script format.
 *
 * @module
 */
import type { Allowed, Pattern as LanePattern } from '../../../execution/choices/numeric.js';
import type { Val } from '../../../execution/runtime.js';
import { unpack } from '../../../syntax/types.js';
import type { LaneType } from '../../../syntax/types.js';
import type { Num } from '../../../syntax/values.js';
import { patternOf } from '../../script/patterns.js';
import type { NanPattern, Pattern, SimplePattern } from '../../script/syntax.js';
import type { Taint, ValueSet } from './taint.js';

/** vdash's value, and the taint of it if there is one. */
export interface Answer {
  readonly val: Val;
  readonly taint: Taint | undefined;
}

type Lane = Num | NanPattern;

function lanePattern(type: LaneType, lane: LanePattern): Lane | undefined {
  // A lane has the representation of its type, which is not static.
  if (lane.kind === 'exactly') return { type: unpack(type), value: lane.value } as Num;
  if (lane.kind === 'anything') return undefined;
  const nan = lane.kind === 'nan:canonical' ? 'canonical' : 'arithmetic';
  return { type: 'nan', float: type === 'f32' ? 'f32' : 'f64', nan };
}

/** Every way to pick one alternative in each lane. Only the signs of a few NaNs ever have to be picked. */
function rowsOf(type: LaneType, lanes: readonly Allowed[]): Lane[][] | undefined {
  let rows: Lane[][] = [[]];
  for (const allowed of lanes) {
    const picks = (allowed.kind === 'either' ? allowed.alternatives : [allowed]).map((lane) =>
      lanePattern(type, lane),
    );
    if (!picks.every((pick) => pick !== undefined)) return undefined;
    rows = rows.flatMap((row) => picks.map((pick) => [...row, pick]));
  }
  return rows;
}

function patternOfSet({ type, shape, variants }: ValueSet): Pattern | undefined {
  const rows = variants.map((variant) => rowsOf(type, variant));
  if (!rows.every((each) => each !== undefined)) return undefined;
  const alternatives = rows
    .flat()
    .flatMap((lanes): SimplePattern[] => (shape === undefined ? lanes : [{ type: 'lanes', shape, lanes }]));
  return alternatives.length === 1 ? alternatives[0] : { type: 'either', alternatives };
}

/** All that an engine may give for this answer. Nothing, if no pattern can say: the answer is inconclusive. */
export function allowedPattern({ val, taint }: Answer): Pattern | undefined {
  return taint === undefined ? patternOf(val) : taint.allowed && patternOfSet(taint.allowed);
}
