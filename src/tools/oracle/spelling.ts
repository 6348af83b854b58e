/**
 * Numbers and arguments as `wasm-tools json-from-wast` spells them: an integer in signed decimal, a float as
 * its bits in unsigned decimal. Either signedness is read, since wabt writes integers unsigned.
 *
 * @module
 */
import { invLanes } from '../../execution/numerics/lanes.js';
import { isRef, nullRef } from '../../execution/runtime.js';
import type { Ref, Val } from '../../execution/runtime.js';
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

export function readBits(text: string, N: number, signed = true): bigint {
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

/** A reference to a function or an object, which only an oracle that has given it can find. */
export type Address = Extract<Argument, { handle?: unknown }>;

const nowhere = ({ type }: Address): never => {
  throw new Refusal('bad-arguments', `a ${type} needs a value here`);
};

/** Whether an argument is spelled as a null. JSON's own null is one too, unless another field names a reference. */
export function isNull({ type, value, ...others }: Argument): boolean {
  if (value === 'null' || typeof type !== 'string' || type.includes('null')) return true;
  return value === null && Object.values(others).every((other) => other === null || other === undefined);
}

/** `find` is asked for what is spelled by no value. */
export function readArgument(argument: Argument, find: (address: Address) => Ref = nowhere): Val {
  if (isNull(argument)) return nullRef;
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
      return { type: 'ref.i31', value: Number(BigInt.asUintN(31, readBits(argument.value ?? '0', 31))) };
    case 'externref': {
      const { value, inner } = argument;
      if ((typeof value === 'string') === Boolean(inner))
        throw new Refusal('bad-arguments', 'an externref has either a "value" or an "inner"');
      const ref = readArgument(inner ?? { type: 'anyref', value }, find);
      return ref.type === 'ref.null' || !isRef(ref) ? ref : { type: 'ref.extern', ref };
    }
    case 'anyref':
      if (typeof argument.value !== 'string') return find(argument);
      return valueOf({ type: 'ref.host', value: Number(readBits(argument.value, 32, false)) });
    case 'eqref':
    case 'structref':
    case 'arrayref':
    case 'exnref':
    case 'funcref':
      return find(argument);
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
