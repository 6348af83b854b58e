/**
 * Numbers and arguments as `wasm-tools json-from-wast` spells them: an integer in signed decimal, a float as
 * its bits in unsigned decimal. Either signedness is read, since wabt writes integers unsigned.
 *
 * @module
 */
import { invLanes } from '../../execution/numerics/lanes.js';
import { nullRef } from '../../execution/runtime.js';
import type { Val } from '../../execution/runtime.js';
import { dim, laneType } from '../../syntax/operators.js';
import type { Shape } from '../../syntax/operators.js';
import { size } from '../../syntax/types.js';
import type { LaneType } from '../../syntax/types.js';
import {
  f32,
  f32FromBits,
  f32ToBits,
  f64,
  f64FromBits,
  f64ToBits,
  i32,
  i64,
  v128,
} from '../../syntax/values.js';
import type { Num } from '../../syntax/values.js';
import { valueOf } from '../script/patterns.js';
import type { NanPattern, Pattern } from '../script/syntax.js';
import { Refusal } from './protocol.js';
import type { Argument, Value } from './protocol.js';

export const shapeOf = (type: LaneType): Shape => `${type}x${128 / size(type)}` as Shape; // Its lanes fill a vector.

function readBits(text: string, N: number, signed = true): bigint {
  const n = BigInt(text);
  if (BigInt.asUintN(N, n) === n || (signed && BigInt.asIntN(N, n) === n)) return n;
  throw new Refusal('bad-arguments', `${text} does not fit in ${N} bits`);
}

/** A number, or a lane as the i32 that holds it. */
export function readNumber(type: LaneType, text: string): Num {
  const bits = readBits(text, size(type));
  if (type === 'i64') return i64(bits);
  if (type === 'f64') return f64(f64FromBits(bits));
  return type === 'f32' ? f32(f32FromBits(Number(bits))) : i32(Number(bits));
}

export function readArgument(argument: Argument): Val {
  switch (argument.type) {
    case 'v128': {
      const { lane_type: type, value } = argument;
      const shape = shapeOf(type);
      if (value.length !== dim(shape))
        throw new Refusal(
          'bad-arguments',
          `a vector has ${dim(shape)} lanes of ${type}, not ${value.length}`,
        );
      return v128(
        invLanes(
          shape,
          value.map((lane) => readNumber(type, lane).value),
        ),
      );
    }
    case 'i31ref':
      if (argument.value === 'null') return nullRef;
      return { type: 'ref.i31', value: Number(BigInt.asUintN(31, readBits(argument.value, 31))) };
    case 'externref':
    case 'anyref': {
      if (argument.value === 'null') return nullRef;
      const value = Number(readBits(argument.value, 32, false));
      return valueOf({ type: argument.type === 'anyref' ? 'ref.host' : 'ref.extern', value });
    }
    case 'i32':
    case 'i64':
    case 'f32':
    case 'f64':
      return readNumber(argument.type, argument.value);
    default:
      return nullRef;
  }
}

function spellNumber(c: Num | NanPattern): string {
  if (c.type === 'nan') return `nan:${c.nan}`;
  if (c.type === 'f32') return String(f32ToBits(c.value) >>> 0);
  return String(c.type === 'f64' ? BigInt.asUintN(64, f64ToBits(c.value)) : c.value);
}

type Numeric = Extract<Value, { type: 'either' }>['values'][number];

function spellOne(pattern: Pattern): Numeric[] {
  switch (pattern.type) {
    case 'i32':
    case 'i64':
    case 'f32':
    case 'f64':
      return [{ type: pattern.type, value: spellNumber(pattern) }];
    case 'nan':
      return [{ type: pattern.float, value: spellNumber(pattern) }];
    case 'v128':
      return [{ type: 'v128', lane_type: 'i32', value: pattern.value.map(String) }];
    case 'lanes':
      return [{ type: 'v128', lane_type: laneType(pattern.shape), value: pattern.lanes.map(spellNumber) }];
    default:
      return pattern.type === 'either' ? pattern.alternatives.flatMap(spellOne) : [];
  }
}

/** A pattern of numbers or vectors. */
export function spellNumeric(pattern: Pattern): Value {
  const values = spellOne(pattern);
  return values.length === 1 ? values[0]! : { type: 'either', values };
}
