/**
 * Blocks and loops. A block's type is also where a value is seen at a supertype.
 *
 * @module
 */
import type { InstrOf } from '../../../../syntax/instructions.js';
import { refNull, unpack } from '../../../../syntax/types.js';
import type { HeapType, ResultType, TypeIdx, ValType } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { someType } from '../definitions.js';
import { leastLength } from '../entities.js';
import { follow } from '../uses.js';
import { construct, makeMistyped } from '../values.js';
import type { Makers } from './maker.js';

function someParams(b: Body): ResultType {
  return b.config.has('multi-value') && b.random.chance(0.35) ? b.types.someResults(1) : [];
}

/** The inside of a block, from its parameters to its results. */
function inside(b: Body, params: ResultType, results: ResultType): void {
  b.consume(params);
  b.filler();
  b.values(results);
}

/** Makes an object, changes it through a supertype, and reads it back through both. */
export function alias(b: Body, sub: TypeIdx, typeIdx: TypeIdx): void {
  construct(b, sub);
  const own = b.hold({ nullable: false, heap: sub });
  b.get(own);
  const seen = b.hold({ nullable: false, heap: typeIdx });
  follow(b, seen, typeIdx, 1);
  const isArray = b.types.defined[typeIdx]!.kind === 'array';
  const fields = b.types.fields(typeIdx);
  for (const [field, { mutable, type }] of fields.entries()) {
    for (let i = 0; mutable && i < (isArray ? leastLength : 1); i++) {
      b.get(seen);
      if (isArray) b.integer('i32', i);
      b.value(unpack(type));
      b.emit(isArray ? { op: 'array.set', typeIdx } : { op: 'struct.set', typeIdx, field });
    }
  }
  if (fields.some(({ mutable }) => mutable)) follow(b, own, sub, 1);
}

/** A heap type of any form, each as likely as the next. */
function anyHeap({ random, types }: Body): HeapType {
  const kind = random.pick(['struct', 'array', 'func'] as const);
  return random.chance(0.3) ? someType(types, kind) : types.heapWhere((ht) => typeof ht === 'string')!;
}

/** A value is seen at a type that it lacks, and perhaps from there at a true supertype. */
function falseSubsumption(b: Body): ResultType {
  const { config, random, types } = b;
  let t: ValType = config.has('reference-types') && random.chance(0.9) ? types.someRef() : types.somePlain();
  let seen = types.notAbove(t);
  if (config.has('gc') && random.chance(0.6)) {
    const [from, to] = [refNull(anyHeap(b)), refNull(anyHeap(b))];
    if (!types.matches(from, to)) [t, seen] = [from, to];
  }
  const further = random.chance(0.5) ? types.wider(seen) : seen;
  b.block([further], () => b.block([seen], () => b.block([t], () => makeMistyped(b, t, seen))));
  return [further];
}

/** A value is seen at a supertype: all that the block does is subsumption. */
function subsumption(b: Body): ResultType {
  const { config, random, types } = b;
  if (config.mutates('value seen at a type that it lacks')) return falseSubsumption(b);
  const x = random.indexWhere(types.defined, ({ parent }) => parent !== undefined);
  if (x !== undefined && random.chance(0.3)) return (alias(b, x, types.defined[x]!.parent!), []);
  const t = config.has('reference-types') && random.chance(0.9) ? types.someRef() : types.somePlain();
  const seen = types.wider(t);
  b.block([seen], () => b.block([t], () => b.value(t)));
  return [seen];
}

function loop(b: Body): ResultType {
  const [params, results] = [someParams(b), b.types.someResults()];
  b.integer('i32', b.random.between(1, b.nesting > 1 ? 2 : 4), false);
  const local = b.hold('i32');
  b.values(params);
  const body = b.nested(undefined, () => {
    inside(b, params, []);
    b.filler();
    const mutates = b.config.mutates('label of another type');
    const carried = !mutates
      ? params
      : b.random.chance(0.5)
        ? results
        : params.map((t) => b.types.notBelow(t));
    b.values(carried);
    b.get(local);
    b.integer('i32', 1, false);
    b.emit({ op: 'binop', type: 'i32', operator: 'sub' });
    b.emit({ op: 'local.tee', local });
    b.emit({ op: 'br_if', label: 0 });
    carried.forEach(() => b.emit({ op: 'drop' }));
    b.values(results);
  });
  b.emit({ op: 'loop', blockType: b.blockType(params, results), body });
  return results;
}

export const makers: Makers<InstrOf<'block' | 'loop' | 'if'>> = {
  block(b) {
    if (b.config.mutation === 'value seen at a type that it lacks' || b.random.chance(0.5))
      return subsumption(b);
    const [params, results] = [someParams(b), b.types.someResults()];
    b.values(params);
    b.block(results, () => inside(b, params, results), params);
    return results;
  },
  loop,
  if(b) {
    const params = someParams(b);
    const passesOn = b.random.chance(0.3);
    const results = passesOn ? params.map((t) => b.types.wider(t)) : b.types.someResults();
    b.values(params);
    b.condition(0.5);
    const arm = (): void => inside(b, params, results);
    const [body, elseBody] = [b.nested(results, arm), passesOn ? [] : b.nested(results, arm)];
    b.emit({ op: 'if', blockType: b.blockType(params, results), body, elseBody });
    return results;
  },
};
