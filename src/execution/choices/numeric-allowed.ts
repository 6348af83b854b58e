/**
 * Sets of results, as data: what the standard allows where it does not fix the bits.
 *
 * @module
 */
import type { Shape } from '../../syntax/operators.js';
import { laneType } from '../../syntax/operators.js';
import type { LaneType } from '../../syntax/types.js';
import { canonicalPayload, Nan, nanParts } from '../../syntax/values.js';
import type { Num, Vec } from '../../syntax/values.js';
import { lanes } from '../numerics/lanes.js';
import type { Lane } from '../numerics/lanes.js';
import { laneAt } from '../numerics/operators/lanewise.js';
import type { RelaxedParameters } from './numeric-parameters.js';

/** One value; a canonical NaN of either sign; any arithmetic NaN; or any bits at all. */
export type Pattern =
  | { readonly kind: 'exactly'; readonly value: Lane }
  | { readonly kind: 'nan:canonical' | 'nan:arithmetic' | 'anything' };

/** What a number, or one lane of a vector, may be. No alternative is contained in another. */
export type Allowed = Pattern | { readonly kind: 'either'; readonly alternatives: readonly Pattern[] };

/** A result that the standard leaves open. A number counts as a single lane. */
export interface OpenResult {
  /** What is open: only the bits of NaNs, or this relaxed parameter too. */
  readonly cause: 'nan' | keyof RelaxedParameters;
  /** The type of the number, or of each lane. */
  readonly type: LaneType;
  /** Absent for a number. */
  readonly shape?: Shape;
  /** What each lane may be, taken by itself. A lane that is not open is `exactly` its value. */
  readonly lanes: readonly Allowed[];
  /**
   * What the lanes may be together: the whole result matches one of these. A relaxed parameter is the
   * same for all lanes, so this can be narrower than `lanes`. With the cause `nan` it is just `[lanes]`.
   */
  readonly variants: readonly (readonly Allowed[])[];
}

export const exactly = (value: Lane): Pattern => ({ kind: 'exactly', value });

/** Whether a lane is a NaN. */
export const isNan = (c: Lane): boolean => c instanceof Nan || Number.isNaN(c);

/** The payload of a NaN as a multiple of the canonical one, and 0 for any other lane. */
function relativePayload(type: LaneType, c: Lane): number {
  const N = type === 'f32' ? 32 : 64;
  return typeof c === 'bigint' ? 0 : (nanParts(N, c)?.payload ?? 0) / canonicalPayload(N);
}

function sameLane(c1: Lane, c2: Lane): boolean {
  if (c1 instanceof Nan && c2 instanceof Nan) return c1.negative === c2.negative && c1.payload === c2.payload;
  return Object.is(c1, c2);
}

/** Whether `c`, a number or a lane of this type, is among what is allowed. */
export function allowsLane(type: LaneType, allowed: Allowed, c: Lane): boolean {
  switch (allowed.kind) {
    case 'exactly':
      return sameLane(allowed.value, c);
    case 'nan:canonical':
      return relativePayload(type, c) === 1;
    case 'nan:arithmetic':
      return relativePayload(type, c) >= 1;
    case 'either':
      return allowed.alternatives.some((pattern) => allowsLane(type, pattern, c));
    case 'anything':
      return true;
  }
}

/** Whether an engine may give `result` where this was left open. */
export function allows(open: OpenResult, result: Num | Vec): boolean {
  if (result.type !== (open.shape === undefined ? open.type : 'v128')) return false;
  const cs = lanesOf(open.shape, result);
  return open.variants.some((variant) =>
    variant.every((allowed, k) => cs[k] !== undefined && allowsLane(open.type, allowed, cs[k])),
  );
}

/** The lanes of a vector in this shape, or a number as a single lane. */
export const lanesOf = (shape: Shape | undefined, c: Num | Vec): Lane[] =>
  c.type === 'v128' ? lanes(shape ?? 'i32x4', c.value) : [c.value];

function contains(type: LaneType, outer: Allowed, inner: Allowed): boolean {
  if (inner.kind === 'exactly') return allowsLane(type, outer, inner.value);
  if (inner.kind === 'either') return inner.alternatives.every((pattern) => contains(type, outer, pattern));
  if (outer.kind === 'either') return outer.alternatives.some((pattern) => contains(type, pattern, inner));
  return (
    outer.kind === inner.kind ||
    outer.kind === 'anything' ||
    (outer.kind === 'nan:arithmetic' && inner.kind === 'nan:canonical')
  );
}

/** The sets that no other one contains, with the first of any that are equal. */
function maximal<S>(sets: readonly S[], includes: (outer: S, inner: S) => boolean): S[] {
  return sets.filter(
    (set, i) => !sets.some((other, j) => j !== i && includes(other, set) && (j < i || !includes(set, other))),
  );
}

/** Whatever one of these allows. */
export function union(type: LaneType, sets: readonly Allowed[]): Allowed {
  const patterns = sets.flatMap((set) => (set.kind === 'either' ? set.alternatives : [set]));
  const alternatives = maximal(patterns, (outer, inner) => contains(type, outer, inner));
  return alternatives.length === 1 ? laneAt(alternatives, 0) : { kind: 'either', alternatives };
}

/** The open result of a relaxed operator with these variants, or nothing if they come to one vector. */
export function amongVariants(
  parameter: keyof RelaxedParameters,
  shape: Shape,
  all: readonly (readonly Allowed[])[],
): OpenResult | undefined {
  const type = laneType(shape);
  const variants = maximal(all, (outer, inner) =>
    inner.every((set, k) => contains(type, laneAt(outer, k), set)),
  );
  const each = laneAt(variants, 0).map((_, k) =>
    union(
      type,
      variants.map((variant) => laneAt(variant, k)),
    ),
  );
  if (each.every(({ kind }) => kind === 'exactly')) return undefined;
  const onlyNans =
    each.every(({ kind }) => kind !== 'either' && kind !== 'anything') && variants.length === 1;
  return { cause: onlyNans ? 'nan' : parameter, type, shape, lanes: each, variants };
}

/**
 * The NaNs that an arithmetic operator may give for these operands: canonical ones, unless an operand is
 * a NaN that is not canonical.
 */
export const nans = (type: LaneType, operands: readonly Lane[]): Pattern =>
  operands.every((c) => !isNan(c) || relativePayload(type, c) === 1)
    ? { kind: 'nan:canonical' }
    : { kind: 'nan:arithmetic' };
