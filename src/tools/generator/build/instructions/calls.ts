/**
 * Calls and returns. An instruction that leaves its function is put in a new function, so that the
 * code after it still runs.
 *
 * @module
 */
import type { CallInstr, Instr } from '../../../../syntax/instructions.js';
import { refNull } from '../../../../syntax/types.js';
import type { ResultType, TypeIdx } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { someType } from '../definitions.js';
import { Rank } from '../entities.js';
import { isBottom } from '../types.js';
import { referTo, target } from '../values.js';
import { underLabels, deadCode, startIn } from './maker.js';
import type { Maker, Makers } from './maker.js';

/** A call that has been decided on: its type, and how to emit it with its operands. */
interface Callee {
  readonly type: TypeIdx;
  emit(b: Body, tail: boolean): void;
}

export const direct = (b: Body, func: number): Callee => ({
  type: b.m.funcs[func]!.type,
  emit(caller, tail) {
    caller.values(b.types.func(this.type).params);
    caller.emit({ op: tail ? 'return_call' : 'call', func });
  },
});

function someDirect(b: Body): Callee {
  const { m, random } = b;
  const found = random.indexWhere(m.funcs, ({ rank }) => rank < b.rank);
  if (found !== undefined && random.chance(0.75)) return direct(b, found);
  return direct(b, m.promiseFunc(someType(b.types, 'func'), b.rank === Rank.outer ? Rank.inner : Rank.leaf));
}

function byReference(b: Body): Callee {
  const [typeIdx, trap] = [someType(b.types, 'func'), b.wantsTrap()];
  return {
    type: typeIdx,
    emit(caller, tail) {
      caller.values(b.types.func(typeIdx).params);
      target(caller, typeIdx, trap);
      caller.emit({ op: tail ? 'return_call_ref' : 'call_ref', typeIdx });
    },
  };
}

/** A type at which a function of type `actual` can be called, or for a trap one at which it just cannot. */
function expectedType(b: Body, actual: TypeIdx, trap: boolean): TypeIdx {
  const { random, types } = b;
  const related = (x: TypeIdx): boolean =>
    trap ? types.heapMatches(x, actual) && !types.heapMatches(actual, x) : types.heapMatches(actual, x);
  const found = random.indexWhere(types.defined, ({ kind }, x) => kind === 'func' && related(x));
  if (found !== undefined) return found;
  const { final, comp } = types.defined[actual]!;
  if (final || comp.kind !== 'func' || random.chance(0.3)) return someType(types, 'func');
  const params = comp.params.map((t) => types.wider(t));
  return types.define(
    { kind: 'func', params, results: comp.results.map((t) => types.narrower(t)) },
    true,
    actual,
  );
}

/** A call through a pinned slot of a table, or through one that is set just before. */
export function throughTable(b: Body, table: number, trap: boolean): Callee {
  const { m, random, types } = b;
  const { type, size, pinned } = m.tables[table]!;
  const { heap } = type.element;
  const settable = b.config.has('reference-types') && pinned.length > 0 && random.chance(0.3);
  const func = settable && (heap === 'func' || typeof heap === 'number') ? m.leafOf(heap) : undefined;
  let slot = func === undefined ? random.below(pinned.length) : size - 1;
  const actual = func === undefined ? (pinned[slot] ?? someType(types, 'func')) : m.funcs[func]!.type;
  const mistyped = trap && random.chance(0.6);
  const typeIdx = expectedType(b, actual, mistyped);
  if (trap && !mistyped)
    slot = startIn(b, { at: type.addr, low: pinned.length, high: size }, 1, random.chance(0.5));
  return {
    type: typeIdx,
    emit(caller, tail) {
      caller.values(types.func(typeIdx).params);
      if (func !== undefined) {
        caller.integer(type.addr, size - 1);
        referTo(caller, func);
        caller.emit({ op: 'table.set', table });
      }
      caller.integer(type.addr, slot);
      caller.emit({ op: tail ? 'return_call_indirect' : 'call_indirect', table, typeIdx });
    },
  };
}

function someIndirect(b: Body): Callee {
  const { m, random, types } = b;
  const trap = b.wantsTrap();
  if (b.config.mutates('elements of another type'))
    return throughTable(b, m.addTable(types.refNotBelow(refNull('func'))), false);
  const table = m.tableWhere(
    ({ heap }) => !isBottom(heap) && types.top(heap) === 'func',
    () =>
      b.config.has('function-references') && random.chance(0.3)
        ? refNull(someType(types, 'func'))
        : refNull('func'),
  );
  return throughTable(b, table, trap);
}

export function call(b: Body, callee: Callee): ResultType {
  callee.emit(b, false);
  return b.types.func(callee.type).results;
}

/** Calls a new function that `leave` leaves with values of these types. */
function leaving(b: Body, carried: ResultType, leave: (callee: Body) => void): ResultType {
  const { random, types } = b;
  let results = carried.map((t) => types.wider(t));
  if (b.config.mutates('return of another type')) {
    const i = random.below(carried.length);
    results = carried.length === 0 ? [types.someValue()] : results.with(i, types.notAbove(carried[i]!));
  }
  b.callHelper(results, (callee) => {
    callee.filler();
    underLabels(callee, () => {
      leave(callee);
      deadCode(callee);
    });
    callee.emit({ op: 'unreachable' });
  });
  return results;
}

const calls =
  (choose: (b: Body) => Callee): Maker =>
  (b) =>
    b.calling(() => call(b, choose(b)));

const tailCalls =
  (choose: (b: Body) => Callee): Maker =>
  (b) =>
    b.calling(() => {
      const callee = choose(b);
      return leaving(b, b.types.func(callee.type).results, (caller) => callee.emit(caller, true));
    });

export const makers: Makers<CallInstr> = {
  call: calls(someDirect),
  call_ref: calls(byReference),
  call_indirect: calls(someIndirect),
  return_call: tailCalls(someDirect),
  return_call_ref: tailCalls(byReference),
  return_call_indirect: tailCalls(someIndirect),
  return(b) {
    const carried = b.types.someResults();
    return leaving(b, carried, (callee) => {
      callee.values(carried);
      const outermost: Instr = { op: 'br', label: callee.label(0) };
      callee.emit(b.random.chance(0.8) ? { op: 'return' } : outermost);
    });
  },
};
