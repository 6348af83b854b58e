/**
 * Compares an engine's value with the oracle's.
 *
 * @module
 */
import { UsageError } from '../../execution/errors.js';
import type { Val } from '../../execution/runtime.js';
import type { LaneType } from '../../syntax/types.js';
import type { Num } from '../../syntax/values.js';
import { matches, patternOf } from '../script/patterns.js';
import type { NanPattern } from '../script/syntax.js';
import { Refusal, argument } from './protocol.js';
import type { Argument, Value } from './protocol.js';
import { readArgument, readNumber, shapeOf } from './spelling.js';

function lanePattern(type: LaneType, text: string): Num | NanPattern {
  if (!text.startsWith('nan:')) return readNumber(type, text);
  return {
    type: 'nan',
    float: type === 'f32' ? 'f32' : 'f64',
    nan: text === 'nan:canonical' ? 'canonical' : 'arithmetic',
  };
}

function admits(expected: Value, val: Val): boolean {
  switch (expected.type) {
    case 'either':
      return expected.values.some((each) => admits(each, val));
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
    case 'i31ref':
      return val.type === 'ref.i31' && val.value === (Number(expected.value) & 0x7fffffff);
    case 'externref':
    case 'anyref':
      if (expected.value === undefined) return false;
      return matches(patternOf(readArgument({ type: expected.type, value: expected.value })), val);
    default:
      return 'value' in expected && expected.value === 'null' && val.type === 'ref.null';
  }
}

/**
 * Whether a conforming engine may give `actual` where the oracle gave `expected`. Anything goes where that is
 * inconclusive. `actual` is spelled as an argument, so functions and objects are for the caller to compare.
 */
export function allows(expected: Value, actual: Argument): boolean {
  const { data, error } = argument.safeParse(actual);
  if (data === undefined) throw new UsageError(`not a value: ${error.issues[0]?.message}`);
  try {
    return expected.inconclusive !== undefined || admits(expected, readArgument(data));
  } catch (thrown) {
    throw thrown instanceof Refusal ? new UsageError(thrown.message) : thrown;
  }
}
