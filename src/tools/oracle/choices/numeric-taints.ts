/**
 * What becomes of a taint in a numeric or vector instruction.
 *
 * Most instructions cannot tell one NaN from another, so a NaN whose bits are open stays describable
 * through them. Whatever can see the bits, or is given any other taint, makes a result of which nothing is known.
 *
 * @module
 */
import { openResult } from '../../../execution/choices/numeric.js';
import type { Allowed } from '../../../execution/choices/numeric.js';
import { exactly, lanesOf } from '../../../execution/choices/numeric-allowed.js';
import type { StaticState } from '../../../execution/machine/code.js';
import { invLanes } from '../../../execution/numerics/lanes.js';
import { laneType } from '../../../syntax/operators.js';
import type { Shape } from '../../../syntax/operators.js';
import type { LaneType } from '../../../syntax/types.js';
import { canonicalPayload, nan } from '../../../syntax/values.js';
import type { Num, Vec } from '../../../syntax/values.js';
import { asSingles, isMasked } from './masking.js';
import { leaked } from './taint.js';
import type { Computation, Operand, Taint, ValueSet } from './taint.js';

/** Whether an engine's value differs from vdash's at most in the bits of NaNs of this type. */
function onlyNans({ allowed }: Taint, type: LaneType): boolean {
  if (allowed?.type !== type || allowed.variants.length !== 1) return false;
  return allowed.lanes.every(({ kind }) => kind === 'exactly' || kind.startsWith('nan:'));
}

/** The type as which an instruction reads the numbers or lanes of its operands, if they may be floats. */
function typeRead(instr: Computation): LaneType | undefined {
  if (instr.op === 'cvtop') return instr.from;
  if ('from' in instr) return laneType(instr.from);
  return 'type' in instr ? instr.type : 'shape' in instr ? laneType(instr.shape) : undefined;
}

/** vdash's NaNs are canonical. This has another in each lane where an engine's need not be. */
function worstCase({ value, taint }: Operand): Num | Vec {
  if (taint?.allowed === undefined) return value;
  const { type, shape, lanes } = taint.allowed;
  const N = type === 'f32' ? 32 : 64;
  const z = nan(N, false, canonicalPayload(N) + 1);
  if (!lanes.some(({ kind }) => kind === 'nan:arithmetic')) return value;
  if (shape === undefined) return { type: N === 32 ? 'f32' : 'f64', value: z };
  const cs = lanesOf(shape, value).map((c, k) => (lanes[k]?.kind === 'nan:arithmetic' ? z : c));
  return { type: 'v128', value: invLanes(shape, cs) };
}

/** The result, where its lane `k` is a copy of something that is `source(k)`, give or take a NaN's sign. */
function copied(
  result: Num | Vec,
  type: LaneType,
  shape: Shape | undefined,
  source: (k: number) => Allowed | undefined,
): ValueSet | undefined {
  const lanes = lanesOf(shape, result).map((c, k) => {
    const allowed = source(k);
    return allowed === undefined || allowed.kind === 'exactly' ? exactly(c) : allowed;
  });
  if (lanes.every(({ kind }) => kind === 'exactly')) return undefined;
  return { type, ...(shape && { shape }), lanes, variants: [lanes] };
}

/** What the result may be when only the bits of NaNs are open in the operands. Nothing, if it is certain. */
function amongNans(
  instr: Computation,
  type: LaneType,
  operands: readonly Operand[],
  result: Num | Vec,
): ValueSet | 'unknown' | undefined {
  const [first, second] = operands.map(({ taint }) => taint?.allowed?.lanes);
  const shape = 'shape' in instr ? instr.shape : undefined;
  if (instr.op === 'vsplat') return copied(result, type, shape, () => first?.[0]);
  if (instr.op === 'vextract_lane') return copied(result, type, undefined, () => first?.[instr.lane]);
  if (instr.op === 'vreplace_lane')
    return copied(result, type, shape, (k) => (k === instr.lane ? second?.[0] : first?.[k]));
  const operator = 'operator' in instr ? instr.operator : undefined;
  if (operator === undefined || operator === 'reinterpret' || operator.startsWith('relaxed_'))
    return 'unknown';
  if (operator === 'copysign' && second !== undefined) return 'unknown';
  // Where either lane is a NaN, pmin and pmax give the first.
  if (['abs', 'neg', 'copysign', 'pmin', 'pmax'].includes(operator))
    return copied(result, type, shape, (k) => first?.[k]);
  return openResult(instr, operands.map(worstCase), result);
}

const isUnknown = (lane: Allowed | undefined): boolean => lane?.kind === 'anything';

/**
 * Where a vector of `f32` has lanes of which nothing is known, taking a lane and comparing leave the others as they
 * are. That is all that a test for NaNs needs.
 */
function lanewiseTaint(
  instr: Computation,
  site: StaticState,
  operands: readonly Operand[],
  result: Num | Vec,
): Taint | undefined | 'none' {
  if ((instr.op !== 'vextract_lane' && instr.op !== 'vrelop') || instr.shape !== 'f32x4') return 'none';
  const taints = operands.flatMap(({ taint }) => taint ?? []);
  const cause = taints.find(({ allowed }) => allowed?.lanes.some(isUnknown));
  const isSingles = ({ allowed }: Taint): boolean =>
    allowed?.type === 'f32' && allowed.lanes.every(({ kind }) => kind !== 'either');
  if (cause === undefined || !taints.every(isSingles)) return 'none';
  const unknownAt = (k: number): boolean => taints.some(({ allowed }) => isUnknown(allowed?.lanes[k]));
  if (instr.op === 'vextract_lane') {
    if (unknownAt(instr.lane)) return leaked(cause, site);
    const allowed = copied(result, 'f32', undefined, () => cause.allowed?.lanes[instr.lane]);
    return allowed && { ...cause, allowed };
  }
  const lanes = lanesOf('i32x4', result).map((c, k): Allowed =>
    unknownAt(k) ? { kind: 'anything' } : exactly(c),
  );
  return { ...leaked(cause, site), allowed: { type: 'i32', shape: 'i32x4', lanes, variants: [lanes] } };
}

/** The taint of the `result` that vdash computed from operands of which some are tainted. */
export function resultTaint(
  instr: Computation,
  site: StaticState,
  given: readonly Operand[],
  result: Num | Vec,
): Taint | undefined {
  if (isMasked(instr, given)) return undefined;
  const type = typeRead(instr);
  const operands = type === 'f32' ? given.map(asSingles) : given;
  const partial = lanewiseTaint(instr, site, operands, result);
  if (partial !== 'none') return partial;
  const taints = operands.flatMap(({ taint }) => taint ?? []);
  const telling = taints.find((taint) => type === undefined || !onlyNans(taint, type));
  const [cause] = taints;
  if (telling !== undefined) return leaked(telling, site);
  if (cause === undefined || type === undefined) return undefined;
  const allowed = amongNans(instr, type, operands, result);
  return allowed === 'unknown' ? leaked(cause, site) : allowed && { ...cause, allowed };
}

/** The taint on which it depends whether the instruction traps, if there is one. */
export function trapTaint(instr: Computation, [first, second]: readonly Operand[]): Taint | undefined {
  if (instr.op === 'cvtop' && (instr.operator === 'trunc_s' || instr.operator === 'trunc_u'))
    return first?.taint && !onlyNans(first.taint, instr.from) ? first.taint : undefined;
  if (instr.op !== 'binop' || !/^(div|rem)_/.test(instr.operator)) return undefined;
  const mayOverflow = instr.operator === 'div_s' && Number(second?.value.value) === -1;
  return second?.taint ?? (mayOverflow ? first?.taint : undefined);
}
