/**
 * Which doubts decide what a step does: whether it traps, where it branches, or which cells it touches.
 * After a step with such a doubt, an engine may be anywhere.
 *
 * @module
 */
import type { AdminInstr } from '../../../execution/machine/code.js';
import type { Unboxed } from '../../../execution/machine/stack.js';
import type { AnyInst, MemInst, ModuleInst, TableInst } from '../../../execution/runtime.js';
import { accessWidth } from '../../../syntax/instruction-table.js';
import { pageSize } from '../../../syntax/types.js';
import type { Doubt } from './doubt.js';
import type { Shadow } from './shadows.js';

/** The configuration before a step, with its doubts. Operands are counted from the top of the stack. */
export interface View {
  readonly module: ModuleInst;
  slot(depth: number): Unboxed;
  doubt(depth: number): Doubt | undefined;
  shadow(inst: AnyInst | undefined): Shadow | undefined;
}

const top = [0];

/** The operands that an instruction looks at in order to decide. Any others it only hands on. */
// prettier-ignore
const deciding: Partial<Record<AdminInstr['op'], readonly number[]>> = {
  if: top, br_if: top, br_table: top, br_on_null: top, br_on_non_null: top, br_on_cast: top, br_on_cast_fail: top,
  call_ref: top, return_call_ref: top, throw_ref: top,
  'ref.as_non_null': top, 'ref.cast': top, 'i31.get': top,
  'table.get': top, 'table.set': [1], 'table.grow': [0, 1], 'table.fill': [0, 2],
  'table.copy': [0, 1, 2], 'table.init': [0, 1, 2],
  load: top, vload: top, store: [1], vstore: [1], vload_lane: [1], vstore_lane: [1],
  'memory.grow': top, 'memory.fill': [0, 2], 'memory.copy': [0, 1, 2], 'memory.init': [0, 1, 2],
  'struct.get': top, 'struct.set': [1],
  'array.new': top, 'array.new_default': top, 'array.new_data': [0, 1], 'array.new_elem': [0, 1],
  'array.len': top, 'array.get': [0, 1], 'array.set': [1, 2], 'array.fill': [0, 2, 3],
  'array.copy': [0, 1, 2, 3, 4], 'array.init_data': [0, 1, 2, 3], 'array.init_elem': [0, 1, 2, 3],
};

/** An operand that is an address, an index or a length. */
export function unsigned(view: View, depth: number): number {
  const slot = view.slot(depth);
  return typeof slot === 'bigint' ? Number(BigInt.asUintN(64, slot)) : Number(slot) >>> 0;
}

/** The doubt about whether a memory or a table reaches as far as `end`. */
function reach(view: View, inst: MemInst | TableInst | undefined, end: number): Doubt | undefined {
  const extent = view.shadow(inst)?.extent;
  const unit = inst?.kind === 'mem' ? pageSize : 1;
  return extent && end > extent.least * unit && end <= extent.most * unit ? extent.doubt : undefined;
}

/** The same for a bulk instruction, whose length is on top and whose start is at `depth`. */
const range = (view: View, inst: MemInst | TableInst | undefined, depth: number): Doubt | undefined =>
  reach(view, inst, unsigned(view, depth) + unsigned(view, 0));

/** The doubt about whether a segment has been dropped. */
const dropped = (view: View, segment: AnyInst | undefined): Doubt | undefined => view.shadow(segment)?.get(0);

function boundsDoubt(instr: AdminInstr, view: View): Doubt | undefined {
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

/** The doubt that decides what this instruction does, if there is one. */
export function decidingDoubt(instr: AdminInstr, view: View): Doubt | undefined {
  const depths = deciding[instr.op];
  if (depths === undefined) return undefined;
  for (const depth of depths) {
    const doubt = view.doubt(depth);
    if (doubt !== undefined) return doubt;
  }
  return boundsDoubt(instr, view);
}
