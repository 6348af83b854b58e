/**
 * Code that consumes a value by relying on its type: a number goes into a checksum, and a reference is
 * followed. So a wrong value shows in exported state, and a value of the wrong type gets the machine stuck.
 *
 * @module
 */
import type { Instr } from '../../../syntax/instructions.js';
import type { Sx } from '../../../syntax/operators.js';
import { isPackType, isRefType, unpack } from '../../../syntax/types.js';
import type { AddrType, HeapType, RefType, StorageType, TypeIdx, ValType } from '../../../syntax/types.js';
import type { Body } from './body.js';
import { leastLength, Rank } from './entities.js';
import { isBottom } from './types.js';

/** `sum = 31 * sum + operand` */
function mix(b: Body, type: AddrType): void {
  const global = b.m.register(type === 'i32' ? 'sum32' : 'sum64');
  b.emit({ op: 'global.get', global });
  b.integer(type, 31, false);
  b.emit({ op: 'binop', type, operator: 'mul' });
  b.emit({ op: 'binop', type, operator: 'add' });
  b.emit({ op: 'global.set', global });
}

/** Replaces a NaN on top of the stack, whose bits the standard may leave open, by a number. */
export function settleNan(b: Body, type: 'f32' | 'f64'): void {
  const local = b.scratch(type);
  b.emit({ op: 'local.tee', local });
  b.emit({ op: 'const', type, value: 0.75 });
  b.get(local);
  b.get(local);
  b.emit({ op: 'relop', type, operator: 'eq' });
  b.emit({ op: 'select' });
}

export function useValue(b: Body, t: ValType, depth: number): void {
  if (isRefType(t)) return useReference(b, t, depth);
  if (t === 'bot') return b.emit({ op: 'drop' });
  if (t === 'i32' || t === 'i64') return mix(b, t);
  if (t === 'v128') {
    const local = b.scratch(t);
    b.emit({ op: 'local.tee', local });
    b.emit({ op: 'vextract_lane', shape: 'i64x2', lane: 0 });
    mix(b, 'i64');
    b.get(local);
    b.emit({ op: 'vextract_lane', shape: 'i64x2', lane: 1 });
    return mix(b, 'i64');
  }
  const type = t === 'f32' ? 'i32' : 'i64';
  if (!b.config.open) settleNan(b, t);
  b.emit({ op: 'cvtop', type, from: t, operator: 'reinterpret' });
  mix(b, type);
}

function useReference(b: Body, rt: RefType, depth: number): void {
  const opaque = typeof rt.heap === 'string' && rt.heap !== 'exn' && !b.config.has('gc');
  if (depth === 0 || opaque) {
    b.emit({ op: 'ref.is_null' });
    return mix(b, 'i32');
  }
  const local = b.hold(rt);
  if (!rt.nullable) return follow(b, local, rt.heap, depth - 1);
  b.get(local);
  b.emit({ op: 'ref.is_null' });
  const none = (): void => {
    b.integer('i32', 1, false);
    mix(b, 'i32');
  };
  b.when(none, () => follow(b, local, rt.heap, depth - 1));
}

/** The sign extension that a read of this storage type must have. */
export const extension = (b: Body, zt: StorageType): { sx?: Sx } =>
  isPackType(zt) ? { sx: b.random.chance(0.5) ? 's' : 'u' } : {};

/** Does with the reference in a local, which is not null, what only one of this heap type allows. */
export function follow(b: Body, local: number, heap: HeapType, depth: number): void {
  const { random, types } = b;
  const ask = (instr: Instr): void => {
    b.emit(instr);
    mix(b, 'i32');
  };
  if (typeof heap === 'number') return followDefined(b, local, heap, depth);
  if (heap === 'exn' || heap === 'noexn') {
    return b.block([], () =>
      b.tryTable([{ kind: 'catch_all', label: 0 }], () => {
        b.get(local);
        b.emit({ op: 'throw_ref' });
      }),
    );
  }
  b.get(local);
  if (heap === 'i31' || heap === 'none') return ask({ op: 'i31.get', sx: random.chance(0.5) ? 's' : 'u' });
  if (heap === 'array') return ask({ op: 'array.len' });
  if ((heap === 'eq' || heap === 'struct') && random.chance(0.5)) {
    b.get(local);
    return ask({ op: 'ref.eq' });
  }
  const external = types.top(heap) === 'extern';
  if (external) b.emit({ op: 'any.convert_extern' });
  const above = external ? 'any' : heap;
  const below = types.heapWhere((ht) => !isBottom(ht) && types.heapMatches(ht, above));
  ask({ op: 'ref.test', target: { nullable: false, heap: below ?? above } });
}

function followDefined(b: Body, local: number, typeIdx: TypeIdx, depth: number): void {
  const { random, types } = b;
  const { comp } = types.defined[typeIdx]!;
  if (comp.kind === 'func') {
    if (b.rank === Rank.leaf) return;
    b.values(comp.params);
    b.get(local);
    b.emit({ op: 'call_ref', typeIdx });
    for (const t of comp.results.toReversed()) b.use(t, depth);
  } else if (comp.kind === 'array') {
    b.get(local);
    b.integer('i32', random.below(leastLength), false);
    b.emit({ op: 'array.get', ...extension(b, comp.element.type), typeIdx });
    b.use(unpack(comp.element.type), depth);
  } else {
    for (const [field, { type }] of comp.fields.entries()) {
      if (depth === 0 && !random.chance(2 / comp.fields.length)) continue;
      b.get(local);
      b.emit({ op: 'struct.get', ...extension(b, type), typeIdx, field });
      b.use(unpack(type), depth);
    }
  }
}
