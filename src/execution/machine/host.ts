/**
 * Calls that leave the machine: to a host function, or to the store's engine. The standard gives this
 * step in prose only. The host may return, throw or trap, and vdash also lets it end or suspend the run.
 *
 * @module
 */
import { hostCall } from '../observer.js';
import type { RuleName } from '../observer.js';
import { Interruption } from '../outcomes.js';
import type { HostResult } from '../outcomes.js';
import type { FuncInst, Val, WasmFunc } from '../runtime.js';
import { expandAs } from '../state.js';
import type { StaticState } from './code.js';
import { lacks } from './machine.js';
import type { Machine } from './machine.js';

/** A suspended call is left unreduced and taken again on resumption, when its answer is at hand. */
function resultOf(m: Machine, z: StaticState, func: FuncInst, args: Val[]): HostResult {
  const { answer } = m;
  m.answer = undefined;
  if (answer !== undefined) return answer;
  // After a tail call the caller's frame is gone, so the caller is found by the instruction.
  if (func.module === undefined) return func.code(args, z.module);
  return m.store.engine?.call(func, args) ?? lacks('an engine');
}

/** Whether the machine itself runs a function's body. */
export const isInterpreted = (func: FuncInst): func is WasmFunc =>
  func.module !== undefined && func.store.engine === undefined;

/** `val^n (ref.func a) (call_ref y) ~> result`, once the reference has been taken. */
export function callHost(m: Machine, z: StaticState, func: FuncInst): RuleName {
  const result = resultOf(m, z, func, m.popVals(expandAs('func', func.type, m.store).params.length));
  if (m.starved) {
    m.steps++;
    lacks('fuel');
  }
  switch (result.kind) {
    case 'returned':
      for (const val of result.values) m.push(val);
      return m.reduce(hostCall);
    case 'threw':
      m.push({ type: 'ref.exn', addr: result.exn });
      return m.reduce(hostCall, z.derive({ op: 'throw_ref' }));
    case 'trapped':
      m.trapped = { ...result, stack: result.stack.concat(m.callStack(z)) };
      return m.reduce(hostCall, z.derive({ op: 'trap' }));
    default:
      throw new Interruption(result);
  }
}
