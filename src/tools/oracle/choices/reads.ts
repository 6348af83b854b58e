/**
 * The taint of the value that an instruction reads from the store or picks among its operands.
 *
 * @module
 */
import type { AdminInstr, StaticState } from '../../../execution/machine/code.js';
import type { AnyInst, MemInst, TableInst } from '../../../execution/runtime.js';
import { loaded, unsigned } from './decisions.js';
import type { View } from './decisions.js';
import { leaked } from './taint.js';
import type { Taint } from './taint.js';

/** Each of these leaves one result. */
// prettier-ignore
export const readers: ReadonlySet<AdminInstr['op']> = new Set([
  'select', 'global.get', 'table.get', 'table.size', 'memory.size', 'load', 'vload', 'vload_lane', 'struct.get', 'array.get',
  'ref.is_null', 'ref.test', 'ref.i31', 'ref.eq', 'extern.convert_any', 'any.convert_extern',
] as const);

function objectAt(view: View, depth: number): AnyInst | undefined {
  const slot = view.slot(depth);
  return typeof slot === 'object' && 'addr' in slot ? slot.addr : undefined;
}

const sized = (view: View, inst: MemInst | TableInst | undefined): Taint | undefined =>
  view.shadow(inst)?.extent?.taint;

/** For an instruction among {@link readers}, of which no deciding operand is tainted. */
export function readTaint(instr: AdminInstr, site: StaticState, view: View): Taint | undefined {
  const { globals, tables, mems } = view.module;
  const unknown = (taint: Taint | undefined): Taint | undefined => taint && leaked(taint, site);
  switch (instr.op) {
    case 'select':
      return unknown(view.taint(0)) ?? view.taint(view.slot(0) !== 0 ? 2 : 1);
    case 'global.get':
      return view.shadow(globals[instr.global])?.get(0);
    case 'table.get':
      return view.shadow(tables[instr.table])?.get(unsigned(view, 0));
    case 'table.size':
      return sized(view, tables[instr.table]);
    case 'memory.size':
      return sized(view, mems[instr.mem]);
    case 'load':
    case 'vload':
      return loaded(instr, view, 0);
    case 'vload_lane':
      return unknown(view.taint(0)) ?? loaded(instr, view, 1);
    case 'struct.get':
      return view.shadow(objectAt(view, 0))?.get(instr.field);
    case 'array.get':
      return view.shadow(objectAt(view, 1))?.get(unsigned(view, 0));
    case 'ref.eq':
      return view.taint(0) ?? view.taint(1);
    default:
      return unknown(view.taint(0));
  }
}
