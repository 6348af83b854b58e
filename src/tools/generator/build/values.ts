/**
 * Code that leaves a value of a wanted type: a constant, a variable, a computation or an allocation.
 *
 * @module
 */
import { isRefType, refNull, unpack } from '../../../syntax/types.js';
import type { HeapType, RefType, TypeIdx, ValType } from '../../../syntax/types.js';
import { constantInstr } from '../program.js';
import type { Body } from './body.js';
import { someType } from './definitions.js';
import { leastLength } from './entities.js';
import type { Plain } from './instruction-set.js';
import { compute } from './instructions/numeric.js';
import { someNumber } from './numbers.js';
import { isBottom, isDefaultable } from './types.js';

export function makeValue(b: Body, t: ValType): void {
  if (t === 'bot') return b.emit({ op: 'unreachable' });
  const { random } = b;
  if (b.type !== undefined && b.budget > 0 && random.chance(0.25)) {
    b.budget--;
    return indirectly(b, t);
  }
  if (random.chance(0.4) && variable(b, t)) return;
  if (isRefType(t)) reference(b, t);
  else number(b, t);
}

/** A value of type `t`, chosen to lack the type `claimed` if it can. */
export function makeMistyped(b: Body, t: ValType, claimed: ValType): void {
  if (!isRefType(t) || !isRefType(claimed)) return makeValue(b, t);
  const outside =
    !b.types.heapMatches(t.heap, claimed.heap) && b.types.inhabited(t.heap, b.type === undefined);
  if (t.nullable && !claimed.nullable && (!outside || b.random.chance(0.3)))
    b.emit({ op: 'ref.null', heap: t.heap });
  else if (outside && b.config.has('function-references') && b.random.chance(0.8)) allocate(b, t.heap);
  else makeValue(b, t);
}

function variable(b: Body, t: ValType): boolean {
  const { m, random, types } = b;
  const local = random.where(b.live, (x) => types.matches(b.locals[x]!, t));
  if (local !== undefined && random.chance(0.8)) return (b.get(local), true);
  const imported = m.globals.length - m.globalDefinitions.length;
  const global = random.indexWhere(m.globals, ({ type, reserved }, x) => {
    const readable = b.type !== undefined || (!type.mutable && (x < imported || !b.importsOnly));
    return readable && !reserved && types.matches(type.type, t);
  });
  if (global !== undefined) b.emit({ op: 'global.get', global });
  return global !== undefined;
}

/** The value passes through a block, a call or a branch, perhaps with a statement above the operands so far. */
function indirectly(b: Body, t: ValType): void {
  const { m, random, types } = b;
  const func = random.indexWhere(
    m.funcs,
    ({ type, rank }) => rank < b.rank && types.allMatch(types.func(type).results, [t]),
  );
  if (func !== undefined && random.chance(0.5)) {
    b.values(types.func(m.funcs[func]!.type).params);
    return b.emit({ op: 'call', func });
  }
  b.block([t], () => {
    b.filler();
    b.value(t);
    if (random.chance(0.5)) return;
    b.condition(0.5);
    b.emit({ op: 'br_if', label: 0 });
  });
}

function number(b: Body, t: Plain): void {
  const { config, random } = b;
  const rows = config.instructionSet.yielding[t];
  if (b.budget > 0 && b.type !== undefined && rows.length > 0) {
    b.budget--;
    compute(b, random.pick(rows), false);
  } else if (
    b.budget > 0 &&
    (t === 'i32' || t === 'i64') &&
    config.has('extended-const') &&
    random.chance(0.3)
  ) {
    b.budget--;
    b.values([t, t]);
    b.emit({ op: 'binop', type: t, operator: random.pick(['add', 'sub', 'mul'] as const) });
  } else b.emit(constantInstr(someNumber(random, t)));
}

function reference(b: Body, { nullable, heap }: RefType): void {
  const { random, types } = b;
  const inhabited = types.inhabited(heap, b.type === undefined);
  const nonNull = b.budget < -2 ? 0 : b.config.mutation === 'result taken at another type' ? 0.4 : 0.7;
  if (inhabited && (!nullable || random.chance(nonNull))) return allocate(b, heap);
  b.emit({ op: 'ref.null', heap: random.chance(0.3) ? types.narrower(refNull(heap)).heap : heap });
  if (!nullable) b.emit({ op: 'ref.as_non_null' });
}

/** A reference that is not null. Once the budget is spent it takes the shortest way, which always ends. */
function allocate(b: Body, heap: HeapType): void {
  const { m, random, types } = b;
  const hurried = --b.budget < -3;
  if (heap === 'func' || (typeof heap === 'number' && types.defined[heap]!.kind === 'func'))
    return referTo(b, m.leafOf(heap));
  if (typeof heap === 'number') {
    const below = hurried ? heap : types.heapWhere((ht) => !isBottom(ht) && types.heapMatches(ht, heap));
    return construct(b, typeof below === 'number' && random.chance(0.6) ? below : heap);
  }
  if (heap === 'exn') return caught(b, hurried ? m.simpleTag() : m.someTag());
  if (heap === 'extern' || (heap === 'any' && !hurried && random.chance(0.15))) {
    b.value({ nullable: false, heap: heap === 'any' ? 'extern' : 'any' });
    return b.emit({ op: heap === 'any' ? 'any.convert_extern' : 'extern.convert_any' });
  }
  const kind = heap === 'any' || heap === 'eq' ? random.pick(['i31', 'struct', 'array'] as const) : heap;
  if (kind !== 'struct' && kind !== 'array') {
    b.value('i32');
    return b.emit({ op: 'ref.i31' });
  }
  if (!hurried) return construct(b, someType(types, kind));
  const element = { mutable: true, type: 'i8' } as const;
  construct(b, types.plainly(kind === 'struct' ? { kind, fields: [] } : { kind, element }));
}

export function referTo(b: Body, func: number): void {
  if (b.type !== undefined) b.m.referenced.add(func);
  b.emit({ op: 'ref.func', func });
}

/** A new struct, array or function reference of just this type. */
export function construct(b: Body, typeIdx: TypeIdx): void {
  const { random, types } = b;
  const { kind } = types.defined[typeIdx]!;
  if (kind === 'func') return referTo(b, b.m.promiseFunc(typeIdx, 0));
  const fields = types.fields(typeIdx).map(({ type }) => unpack(type));
  const byDefault = fields.every(isDefaultable) && random.chance(0.2);
  if (!byDefault) b.values(fields);
  if (kind === 'struct') return b.emit({ op: byDefault ? 'struct.new_default' : 'struct.new', typeIdx });
  if (!byDefault && b.budget >= -1 && random.chance(0.5)) {
    for (let i = 1; i < leastLength; i++) b.values(fields);
    return b.emit({ op: 'array.new_fixed', typeIdx, count: leastLength });
  }
  b.integer('i32', leastLength + (random.chance(0.3) ? 1 : 0));
  b.emit({ op: byDefault ? 'array.new_default' : 'array.new', typeIdx });
}

export function throwTag(b: Body, tag: number): void {
  b.values(b.types.func(b.m.tags[tag]!.type).params);
  b.emit({ op: 'throw', tag });
}

/** A reference to an exception can only be had by catching one. */
export function caught(b: Body, tag: number): void {
  const exn = { nullable: !b.config.has('function-references'), heap: 'exn' } as const;
  const body = b.nested(undefined, () => {
    const inner = b.nested(undefined, () => throwTag(b, tag));
    b.emit({ op: 'try_table', blockType: null, catches: [{ kind: 'catch_all_ref', label: 0 }], body: inner });
    b.emit({ op: 'unreachable' });
  });
  b.emit({ op: 'block', blockType: exn, body });
}

/** A reference that an instruction can follow, or a null for it to trap on. */
export function target(b: Body, heap: HeapType, trap: boolean): void {
  if (trap) b.emit({ op: 'ref.null', heap });
  else if (b.config.has('function-references')) b.value({ nullable: false, heap });
  else allocate(b, heap);
}
