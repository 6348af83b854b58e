/**
 * What crosses between a program and its embedder: arguments, results and host functions.
 *
 * @module
 */
import { isRefType, refNull } from '../../../syntax/types.js';
import type { AbsHeapType, ValType } from '../../../syntax/types.js';
import { f32, f64 } from '../../../syntax/values.js';
import type { Argument, Constant, HostFunction } from '../program.js';
import { someNumber } from './numbers.js';
import type { Types } from './types.js';

/** Whether the embedder can be shown a value of this type. JavaScript refuses vectors and exceptions. */
export function visible(types: Types, t: ValType): boolean {
  return !types.config.javascript || (isRefType(t) ? types.top(t.heap) !== 'exn' : t !== 'v128');
}

/** A type for which the embedder has values of its own. */
export function somePassable(types: Types): ValType {
  const { config, random } = types;
  const reference = config.has('reference-types') && random.chance(0.3);
  const t = reference
    ? refNull(random.chance(0.6) ? 'extern' : types.top(types.someHeap()))
    : types.somePlain();
  return visible(types, t) ? t : 'i32';
}

function someConstant(types: Types, t: ValType): Constant {
  if (isRefType(t)) return { type: 'null', heap: types.top(t.heap) as AbsHeapType }; // Every top is abstract.
  const c = someNumber(types.random, t === 'bot' ? 'i32' : t);
  // JavaScript does not keep the bits of a NaN.
  const lost = types.config.javascript && (c.type === 'f32' || c.type === 'f64') && Number.isNaN(+c.value);
  return lost ? (c.type === 'f32' ? f32 : f64)(-0) : c;
}

export function someArgument(types: Types, t: ValType): Argument {
  const external = isRefType(t) && t.heap === 'extern' && types.random.chance(0.75);
  return external ? { type: 'extern', id: types.random.below(3) } : someConstant(types, t);
}

export function someHost(types: Types, name: string): HostFunction {
  const { config, random } = types;
  const params = random.list(0, 3, () => somePassable(types));
  const results = types
    .someResults()
    .map(() => (params.length > 0 && random.chance(0.5) ? random.pick(params) : somePassable(types)));
  const returns = results.map((t): HostFunction['returns'][number] => {
    const index = random.indexWhere(params, (param) => types.matches(param, t));
    const lossy = config.javascript && (t === 'f32' || t === 'f64');
    return index === undefined || lossy ? someConstant(types, t) : { type: 'param', index };
  });
  return { name, params, results, returns };
}
