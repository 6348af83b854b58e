/**
 * Compares an engine's value with the oracle's.
 *
 * @module
 */
import * as z from 'zod';
import { UsageError } from '../../execution/errors.js';
import type { Val } from '../../execution/runtime.js';
import { size } from '../../syntax/types.js';
import type { LaneType } from '../../syntax/types.js';
import type { Num } from '../../syntax/values.js';
import { matches } from '../script/patterns.js';
import type { NanPattern } from '../script/syntax.js';
import { showIssues } from './lookup.js';
import { Refusal } from './protocol.js';
import type { Argument, HeapObject, Value } from './protocol.js';
import { argument } from './schemas/values.js';
import { isNull, readArgument, readBits, readNumber, shapeOf } from './spelling.js';

/** An engine's value: spelled as an argument, or as a reply would spell it. */
export type Observed = Argument | Value;

/** The objects that the two sides' values lead to. An engine's object may leave out all but its `kind`. */
export interface Heaps {
  /** The `heap` of the oracle's reply. */
  readonly expected?: readonly HeapObject[] | undefined;
  readonly actual?:
    | readonly (Partial<Omit<HeapObject, 'fields'>> & {
        kind: HeapObject['kind'];
        fields?: readonly Observed[] | undefined;
      })[]
    | undefined;
}

const packed = z.strictObject({ type: z.enum(['i8', 'i16']), value: z.string().regex(/^-?\d{1,5}$/) });
const observed = z.union([argument, packed]);

function lanePattern(type: LaneType, text: string): Num | NanPattern {
  if (!text.startsWith('nan:')) return readNumber(type, text);
  return {
    type: 'nan',
    float: type === 'f32' ? 'f32' : 'f64',
    nan: text === 'nan:canonical' ? 'canonical' : 'arithmetic',
  };
}

function admitsNumeric(expected: Value, val: Val): boolean {
  switch (expected.type) {
    case 'either':
      return expected.values.some((each) => admitsNumeric(each, val));
    case 'v128': {
      const lanes = expected.value.map((lane) => lanePattern(expected.lane_type, lane));
      return matches({ type: 'lanes', shape: shapeOf(expected.lane_type), lanes }, val);
    }
    case 'i8':
    case 'i16':
    case 'i32':
    case 'i64':
    case 'f32':
    case 'f64':
      return matches(lanePattern(expected.type, expected.value), val);
    default:
      return false;
  }
}

const isReference = (value: Argument): boolean => isNull(value) || String(value.type).endsWith('ref');

/** Whether two things agree, or one of them is not told. */
const agree = <T>(a: T | null | undefined, b: T | null | undefined): boolean =>
  a === undefined || a === null || (b ?? a) === a;

/** One comparison of two graphs. It keeps a list of what is left, since a list of objects can be of any length. */
class Comparison {
  readonly #heaps: Heaps;
  readonly #pending: [Value, Observed][] = [];
  /** Each struct or array that has been met, with its counterpart on the other side. */
  readonly #actualOf = new Map<number, number>();
  readonly #expectedOf = new Map<number, number>();
  /** No instruction tells whether two exceptions are the same, so each pair of them is compared by itself. */
  readonly #exceptions = new Set<string>();

  constructor(heaps: Heaps) {
    this.#heaps = heaps;
  }

  holds(expected: readonly Value[], actual: readonly Observed[]): boolean {
    if (!this.#later(expected, actual)) return false;
    for (const [value, given] of this.#pending) {
      const { data, error } = observed.safeParse(given);
      if (data === undefined) throw new UsageError(`not a value: ${showIssues(error.issues, 'actual')}`);
      if (!this.#admits(value, data)) return false;
    }
    return true;
  }

  #later(expected: readonly Value[], actual: readonly Observed[]): boolean {
    if (expected.length !== actual.length) return false;
    expected.forEach((value, i) => this.#pending.push([value, actual[i]!]));
    return true;
  }

  #admits(expected: Value, actual: z.infer<typeof observed>): boolean {
    if (expected.inconclusive !== undefined) return true;
    if (isPacked(actual)) {
      const bits = (text: string): bigint =>
        BigInt.asUintN(size(actual.type), readBits(text, size(actual.type)));
      return expected.type === actual.type && bits(expected.value) === bits(actual.value);
    }
    if (!isReference(actual)) return admitsNumeric(expected, readArgument(actual));
    const expectsNull = 'value' in expected && expected.value === 'null';
    if (expectsNull || isNull(actual)) return expectsNull && isNull(actual);
    switch (expected.type) {
      case 'funcref': {
        if (actual.type !== 'funcref') return false;
        const [x, y] = [expected.value, actual.value].map((value) =>
          typeof value === 'object' ? value?.index : undefined,
        );
        return agree(x, y) && agree(expected.instance, actual.instance);
      }
      case 'externref': {
        if (actual.type !== 'externref') return false;
        const inner = expected.inner ?? { type: 'anyref', value: expected.value ?? 'null' };
        return this.#admits(inner, actual.inner ?? { type: 'anyref', value: actual.value });
      }
      case 'anyref':
      case 'i31ref': {
        if (actual.type !== expected.type || typeof actual.value !== 'string') return false;
        const [a, b] = [readArgument({ type: expected.type, value: expected.value }), readArgument(actual)];
        return 'value' in a && 'value' in b && a.value === b.value;
      }
      case 'structref':
      case 'arrayref':
      case 'exnref': {
        const isOpaque = (actual.type === 'anyref' || actual.type === 'eqref') && !actual.value;
        if (actual.type !== expected.type && (!isOpaque || expected.type === 'exnref')) return false;
        const object = 'object' in actual ? (actual.object ?? undefined) : undefined;
        return (
          object === undefined || expected.object === undefined || this.#objects(expected.object, object)
        );
      }
      default:
        return false;
    }
  }

  #objects(i: number, j: number): boolean {
    const [expected, actual] = [this.#heaps.expected?.[i], this.#heaps.actual?.[j]];
    if (!expected || !actual)
      throw new UsageError(
        `the ${expected ? `actual heap has no object ${j}` : `expected heap has no object ${i}`}: give both heaps as the third argument of allows`,
      );
    if (expected.kind === 'exception') {
      if (this.#exceptions.has(`${i} ${j}`)) return true;
      this.#exceptions.add(`${i} ${j}`);
    } else {
      if (this.#actualOf.has(i) || this.#expectedOf.has(j)) return this.#actualOf.get(i) === j;
      this.#actualOf.set(i, j);
      this.#expectedOf.set(j, i);
    }
    return (
      expected.kind === actual.kind &&
      agree(expected.type, actual.type) &&
      agree(expected.tag, actual.tag) &&
      agree(expected.length, actual.length) &&
      agree(expected.length, actual.fields?.length) &&
      (!expected.fields || !actual.fields || this.#later(expected.fields, actual.fields))
    );
  }
}

const isPacked = (value: z.infer<typeof observed>): value is z.infer<typeof packed> =>
  value.type === 'i8' || value.type === 'i16';

/**
 * Whether a conforming engine may give `actual` where the oracle gave `expected`. Anything goes where that is
 * inconclusive. What `actual` leaves out is not compared: `{ type: 'funcref' }` stands for any function.
 *
 * Objects are compared field by field, and must have the same sharing and cycles. To compare the sharing among
 * several results, give both as lists.
 *
 * @throws `UsageError` if `actual` is no value, or names an object that `heaps` lacks.
 */
export function allows(
  expected: Value | readonly Value[],
  actual: Observed | readonly Observed[],
  heaps: Heaps = {},
): boolean {
  try {
    return new Comparison(heaps).holds([expected].flat(), [actual].flat());
  } catch (thrown) {
    throw thrown instanceof Refusal ? new UsageError(thrown.message) : thrown;
  }
}
