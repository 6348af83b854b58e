/**
 * Between a script's constants and patterns and the machine's values.
 *
 * @module
 */
import { externRef, hostRef } from '../../embedding/values.js';
import { UsageError } from '../../execution/errors.js';
import { lanes } from '../../execution/numerics/lanes.js';
import { isRef, nullRef } from '../../execution/runtime.js';
import type { Ref, Val } from '../../execution/runtime.js';
import { expand } from '../../syntax/defined-types.js';
import { laneType } from '../../syntax/operators.js';
import type { Shape } from '../../syntax/operators.js';
import { showValType } from '../../syntax/show.js';
import { isDefType, isRefType, refNull, unpack } from '../../syntax/types.js';
import type { ResultType, StorageType } from '../../syntax/types.js';
import { canonicalPayload, nanParts, sameBits } from '../../syntax/values.js';
import type { Num, V128 } from '../../syntax/values.js';
import { heapOf } from './show-values.js';
import type { Const, NanPattern, Pattern, SimplePattern, refPatternHeaps } from './syntax.js';

export function valueOf(c: Const): Val {
  switch (c.type) {
    case 'ref.null':
      return nullRef;
    case 'ref.host':
      return hostRef(c.value);
    case 'ref.extern':
      return externRef(c.value);
    default:
      return c;
  }
}

/** There is one null, so it is spelled by the hierarchy of the place that holds it. This is that hierarchy's top. */
export function hierarchyOf(type: StorageType | undefined): 'any' | 'func' | 'extern' | 'exn' {
  const heap = type !== undefined && isRefType(type) ? type.heap : 'any';
  const kind = isDefType(heap) ? expand(heap).kind : heap;
  return (['func', 'extern', 'exn'] as const).find((top) => kind === top || kind === `no${top}`) ?? 'any';
}

/**
 * There is one null, so only the script says which hierarchy an argument's null is of. Within the hierarchy any
 * heap type will do, since a script cannot name the types of a module.
 */
export function checkNulls(args: readonly Const[], params: ResultType): void {
  args.forEach((c, i) => {
    const t = params[i];
    if (c.type !== 'ref.null' || c.heap === undefined || t === undefined) return;
    if (isRefType(t) && hierarchyOf(refNull(c.heap)) === hierarchyOf(t)) return;
    throw new UsageError(
      `wrong type of argument: argument ${i + 1} is (ref.null ${c.heap}), but the function takes ${showValType(t)}`,
    );
  });
}

// Each lane has the representation of its type, which follows from a shape that is not static.
const laneValues = (shape: Shape, c: V128): Num[] =>
  lanes(shape, c).map((value) => ({ type: unpack(laneType(shape)), value }) as Num);

const members: Record<(typeof refPatternHeaps)[number], readonly Ref['type'][]> = {
  any: ['ref.i31', 'ref.struct', 'ref.array', 'ref.host'],
  eq: ['ref.i31', 'ref.struct', 'ref.array'],
  i31: ['ref.i31'],
  struct: ['ref.struct'],
  array: ['ref.array'],
  func: ['ref.func'],
  exn: ['ref.exn'],
  extern: ['ref.extern'],
};

function isNan({ float, nan }: NanPattern, val: Val): boolean {
  if (val.type !== float) return false;
  const N = float === 'f32' ? 32 : 64;
  const payload = nanParts(N, val.value)?.payload ?? 0;
  return nan === 'canonical' ? payload === canonicalPayload(N) : payload >= canonicalPayload(N);
}

const hostNumber = (val: Val): unknown => (val.type === 'ref.host' ? val.value : undefined);

/** Numbers are compared by their bits. There is one null, so the heap type of a null pattern is not looked at. */
export function matches(pattern: Pattern, val: Val): boolean {
  switch (pattern.type) {
    case 'either':
      return pattern.alternatives.some((alternative) => matches(alternative, val));
    case 'nan':
      return isNan(pattern, val);
    case 'lanes':
      return val.type === 'v128' && allMatch(pattern.lanes, laneValues(pattern.shape, val.value));
    case 'ref':
      if (!isRef(val) || val.type === 'ref.null') return false;
      return pattern.heap === undefined || members[pattern.heap].includes(val.type);
    case 'ref.null':
      return val.type === 'ref.null';
    case 'ref.host':
      return hostNumber(val) === pattern.value;
    case 'ref.extern':
      return val.type === 'ref.extern' && hostNumber(val.ref) === pattern.value;
    default:
      return !isRef(val) && sameBits(pattern, val);
  }
}

export const allMatch = (patterns: readonly Pattern[], vals: readonly Val[]): boolean =>
  patterns.length === vals.length && patterns.every((pattern, i) => matches(pattern, vals[i]!));

/** The closest pattern that a script can write for a value. A vector takes the shape that `like` has, if any. */
export function patternOf(val: Val, like?: Pattern): SimplePattern {
  if (!isRef(val)) {
    const model = like?.type === 'either' ? like.alternatives[0] : like;
    if (val.type !== 'v128' || model?.type !== 'lanes') return val;
    return { type: 'lanes', shape: model.shape, lanes: laneValues(model.shape, val.value) };
  }
  return refPattern(val.type, hostNumber(val.type === 'ref.extern' ? val.ref : val));
}

/** A script can tell references apart only by their kind, and those of the host by their number. */
export function refPattern(type: Ref['type'], host: unknown): SimplePattern {
  if (type === 'ref.null') return { type };
  if (typeof host === 'number' && (type === 'ref.host' || type === 'ref.extern'))
    return { type, value: host };
  return { type: 'ref', heap: heapOf[type] };
}
