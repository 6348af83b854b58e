/**
 * Which taints decide what a step does: whether it traps, where it branches, or which cells it touches.
 * After a step with such a taint, an engine may be anywhere.
 *
 * @module
 */
import type { AdminInstr } from '../../../execution/machine/code.js';
import type { Unboxed } from '../../../execution/machine/stack.js';
import type { AnyInst, MemInst, ModuleInst, TableInst } from '../../../execution/runtime.js';
import { accessWidth, addedRowOf, rowArity } from '../../../syntax/instruction-table.js';
import type { MemoryAccess } from '../../../syntax/instruction-table.js';
import { isComputation } from '../../../syntax/instructions.js';
import { pageSizeOf } from '../../../syntax/mem-fields.js';
import type { Shadow } from './shadows.js';
import type { Taint } from './taint.js';

/** The configuration before a step, with its taints. Operands are counted from the top of the stack. */
export interface View {
  readonly module: ModuleInst;
  slot(depth: number): Unboxed;
  taint(depth: number): Taint | undefined;
  shadow(inst: AnyInst | undefined): Shadow | undefined;
}

/** The operands that an instruction only hands on, by their depth. By default it looks at all that its row counts. */
// prettier-ignore
const handedOn: Partial<Record<AdminInstr['op'], readonly number[]>> = {
  drop: [0], select: [0, 1, 2], 'local.set': [0], 'local.tee': [0], 'global.set': [0], call_indirect: [0], return_call_indirect: [0],
  'ref.is_null': [0], 'ref.test': [0], 'ref.i31': [0], 'ref.eq': [0, 1], 'extern.convert_any': [0], 'any.convert_extern': [0],
  'table.set': [0], 'table.fill': [1], store: [0], vstore: [0], vload_lane: [0], vstore_lane: [0], 'memory.fill': [1],
  'struct.set': [0], 'array.new': [1], 'array.set': [0], 'array.fill': [1],
};

/** An operand that is an address, an index or a length. */
export function unsigned(view: View, depth: number): number {
  const slot = view.slot(depth);
  return typeof slot === 'bigint' ? Number(BigInt.asUintN(64, slot)) : Number(slot) >>> 0;
}

/** The taint on whether a memory or a table reaches as far as `end`. */
function reach(view: View, inst: MemInst | TableInst | undefined, end: number): Taint | undefined {
  const extent = view.shadow(inst)?.extent;
  const unit = inst?.kind === 'mem' ? pageSizeOf(inst.type) : 1;
  return extent && end > extent.least * unit && end <= extent.most * unit ? extent.taint : undefined;
}

/** The same for a bulk instruction, whose length is on top and whose start is at `depth`. */
const range = (view: View, inst: MemInst | TableInst | undefined, depth: number): Taint | undefined =>
  reach(view, inst, unsigned(view, depth) + unsigned(view, 0));

/** The taint on whether a segment has been dropped. */
const dropped = (view: View, segment: AnyInst | undefined): Taint | undefined => view.shadow(segment)?.get(0);

function boundsTaint(instr: AdminInstr, view: View): Taint | undefined {
  const { mems, tables, datas, elems } = view.module;
  switch (instr.op) {
    case 'load':
    case 'vload':
      return reach(view, mems[instr.mem], unsigned(view, 0) + Number(instr.offset) + accessWidth(instr));
    case 'store':
    case 'vstore':
    case 'vload_lane':
    case 'vstore_lane':
      return reach(view, mems[instr.mem], unsigned(view, 1) + Number(instr.offset) + accessWidth(instr));
    case 'memory.fill':
      return range(view, mems[instr.mem], 2);
    case 'memory.copy':
      return range(view, mems[instr.mem], 2) ?? range(view, mems[instr.sourceMem], 1);
    case 'memory.init':
      return range(view, mems[instr.mem], 2) ?? dropped(view, datas[instr.data]);
    case 'table.get':
      return reach(view, tables[instr.table], unsigned(view, 0) + 1);
    case 'table.set':
      return reach(view, tables[instr.table], unsigned(view, 1) + 1);
    case 'table.fill':
      return range(view, tables[instr.table], 2);
    case 'table.copy':
      return range(view, tables[instr.table], 2) ?? range(view, tables[instr.sourceTable], 1);
    case 'table.init':
      return range(view, tables[instr.table], 2) ?? dropped(view, elems[instr.elem]);
    case 'array.new_data':
    case 'array.init_data':
      return dropped(view, datas[instr.data]);
    case 'array.new_elem':
    case 'array.init_elem':
      return dropped(view, elems[instr.elem]);
    default:
      return undefined;
  }
}

/** The taint of any of the bytes that an access reads, whose address is at `depth`. */
export function loaded(instr: MemoryAccess, view: View, depth: number): Taint | undefined {
  const shadow = view.shadow(view.module.mems[instr.mem]);
  if (shadow === undefined) return undefined;
  const ea = unsigned(view, depth) + Number(instr.offset);
  for (let k = accessWidth(instr) - 1; k >= 0; k--) {
    const taint = shadow.get(ea + k);
    if (taint !== undefined) return taint;
  }
  return undefined;
}

/** The instruction, if it is an access that a proposal adds. Its row says that it has the fields of one of 3.0. */
export const addedAccess = (instr: AdminInstr): MemoryAccess | undefined =>
  addedRowOf(instr)?.access && (instr as MemoryAccess);

/** All that a wait looks at decides whether it blocks. The other accesses only hand on their values. */
function accessTaint(instr: MemoryAccess, view: View): Taint | undefined {
  const depth = rowArity(instr)[0] - 1;
  const end = unsigned(view, depth) + Number(instr.offset) + accessWidth(instr);
  const place = view.taint(depth) ?? reach(view, view.module.mems[instr.mem], end);
  if (addedRowOf(instr)?.access !== 'wait') return place;
  return place ?? view.taint(0) ?? view.taint(1) ?? loaded(instr, view, depth);
}

/** The taint that decides what this instruction does, if there is one. */
export function decidingTaint(instr: AdminInstr, view: View): Taint | undefined {
  if (isComputation(instr)) return undefined;
  const access = addedAccess(instr);
  if (access !== undefined) return accessTaint(access, view);
  for (let depth = 0; depth < rowArity(instr)[0]; depth++) {
    const taint = view.taint(depth);
    if (taint !== undefined && !handedOn[instr.op]?.includes(depth)) return taint;
  }
  return boundsTaint(instr, view);
}
