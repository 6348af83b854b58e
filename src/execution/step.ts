/**
 * `Step`: which rule reduces an instruction. The match selects the instruction's entry of the book, the
 * entry selects a reduction for the instruction's site, and the machine keeps that and only applies it.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { RuleBook } from './book.js';
import { noRule } from './instructions/escapes.js';
import type { AdminInstr, Reducer, Reduction, Site } from './machine/code.js';
import { slotOf } from './machine/code.js';

/** A value is not reduced: it moves to the operands, and that is no step. */
const value: Reducer = (instr) => {
  const slot = slotOf(instr);
  return slot === undefined ? noRule : (m) => m.result('value', slot);
};

/** The contents of a label, a handler or a frame have become values. At the top they are the result. */
const end: Reducer<Extract<AdminInstr, { op: 'end' }>> = (instr, site) => {
  if (instr.of === 'label') return site.rules['Step_pure/label-vals'](instr, site);
  if (instr.of === 'frame') return site.rules['Step_pure/frame-vals'](instr, site);
  return instr.of === 'handler' ? site.rules['Step_pure/handler-vals'](instr, site) : noRule;
};

const select = (rules: RuleBook, op: AdminInstr['op']): Reducer<never> =>
  match<AdminInstr['op'], Reducer<never>>(op)
    .with('unreachable', () => rules['Step_pure/unreachable'])
    .with('nop', () => rules['Step_pure/nop'])
    .with('drop', () => rules['Step_pure/drop'])
    .with('select', () => rules['Step_pure/select'])
    .with('block', () => rules['Step_read/block'])
    .with('loop', () => rules['Step_read/loop'])
    .with('if', () => rules['Step_pure/if'])
    .with('br', () => rules['Step_pure/br'])
    .with('br_if', () => rules['Step_pure/br_if'])
    .with('br_table', () => rules['Step_pure/br_table'])
    .with('br_on_null', () => rules['Step_pure/br_on_null'])
    .with('br_on_non_null', () => rules['Step_pure/br_on_non_null'])
    .with('br_on_cast', () => rules['Step_read/br_on_cast'])
    .with('br_on_cast_fail', () => rules['Step_read/br_on_cast_fail'])
    .with('call', () => rules['Step_read/call'])
    .with('call_ref', () => rules['Step_read/call_ref'])
    .with('return_call', () => rules['Step_read/return_call'])
    .with('return_call_ref', () => rules['Step_read/return_call_ref'])
    .with('call_indirect', () => rules['Step_pure/call_indirect'])
    .with('return_call_indirect', () => rules['Step_pure/return_call_indirect'])
    .with('return', () => rules['Step_pure/return'])
    .with('throw', () => rules['Step/throw'])
    .with('throw_ref', () => rules['Step_read/throw_ref'])
    .with('try_table', () => rules['Step_read/try_table'])
    .with('trap', () => rules['Step_pure/trap'])
    .with('local.get', () => rules['Step_read/local.get'])
    .with('local.set', () => rules['Step/local.set'])
    .with('local.tee', () => rules['Step_pure/local.tee'])
    .with('global.get', () => rules['Step_read/global.get'])
    .with('global.set', () => rules['Step/global.set'])
    .with('table.get', () => rules['Step_read/table.get'])
    .with('table.set', () => rules['Step/table.set'])
    .with('table.size', () => rules['Step_read/table.size'])
    .with('table.grow', () => rules['Step/table.grow'])
    .with('table.fill', () => rules['Step_read/table.fill'])
    .with('table.copy', () => rules['Step_read/table.copy'])
    .with('table.init', () => rules['Step_read/table.init'])
    .with('elem.drop', () => rules['Step/elem.drop'])
    .with('load', () => rules['Step_read/load'])
    .with('vload', () => rules['Step_read/vload'])
    .with('vload_lane', () => rules['Step_read/vload_lane'])
    .with('store', () => rules['Step/store'])
    .with('vstore', () => rules['Step/vstore'])
    .with('vstore_lane', () => rules['Step/vstore_lane'])
    .with('memory.size', () => rules['Step_read/memory.size'])
    .with('memory.grow', () => rules['Step/memory.grow'])
    .with('memory.fill', () => rules['Step_read/memory.fill'])
    .with('memory.copy', () => rules['Step_read/memory.copy'])
    .with('memory.init', () => rules['Step_read/memory.init'])
    .with('data.drop', () => rules['Step/data.drop'])
    .with('ref.null', () => rules['Step_read/ref.null'])
    .with('ref.func', () => rules['Step_read/ref.func'])
    .with('ref.i31', () => rules['Step_pure/ref.i31'])
    .with('ref.is_null', () => rules['Step_pure/ref.is_null'])
    .with('ref.as_non_null', () => rules['Step_pure/ref.as_non_null'])
    .with('ref.eq', () => rules['Step_pure/ref.eq'])
    .with('ref.test', () => rules['Step_read/ref.test'])
    .with('ref.cast', () => rules['Step_read/ref.cast'])
    .with('i31.get', () => rules['Step_pure/i31.get'])
    .with('struct.new', () => rules['Step/struct.new'])
    .with('struct.new_default', () => rules['Step_read/struct.new_default'])
    .with('struct.get', () => rules['Step_read/struct.get'])
    .with('struct.set', () => rules['Step/struct.set'])
    .with('array.new', () => rules['Step_pure/array.new'])
    .with('array.new_default', () => rules['Step_read/array.new_default'])
    .with('array.new_fixed', () => rules['Step/array.new_fixed'])
    .with('array.new_elem', () => rules['Step_read/array.new_elem'])
    .with('array.new_data', () => rules['Step_read/array.new_data'])
    .with('array.get', () => rules['Step_read/array.get'])
    .with('array.set', () => rules['Step/array.set'])
    .with('array.len', () => rules['Step_read/array.len'])
    .with('array.fill', () => rules['Step_read/array.fill'])
    .with('array.copy', () => rules['Step_read/array.copy'])
    .with('array.init_elem', () => rules['Step_read/array.init_elem'])
    .with('array.init_data', () => rules['Step_read/array.init_data'])
    .with('extern.convert_any', () => rules['Step_pure/extern.convert_any'])
    .with('any.convert_extern', () => rules['Step_pure/any.convert_extern'])
    .with('unop', () => rules['Step_pure/unop'])
    .with('binop', () => rules['Step_pure/binop'])
    .with('testop', () => rules['Step_pure/testop'])
    .with('relop', () => rules['Step_pure/relop'])
    .with('cvtop', () => rules['Step_pure/cvtop'])
    .with('vvunop', () => rules['Step_pure/vvunop'])
    .with('vvbinop', () => rules['Step_pure/vvbinop'])
    .with('vvternop', () => rules['Step_pure/vvternop'])
    .with('vvtestop', () => rules['Step_pure/vvtestop'])
    .with('vunop', () => rules['Step_pure/vunop'])
    .with('vbinop', () => rules['Step_pure/vbinop'])
    .with('vternop', () => rules['Step_pure/vternop'])
    .with('vtestop', () => rules['Step_pure/vtestop'])
    .with('vrelop', () => rules['Step_pure/vrelop'])
    .with('vshiftop', () => rules['Step_pure/vshiftop'])
    .with('vbitmask', () => rules['Step_pure/vbitmask'])
    .with('vswizzlop', () => rules['Step_pure/vswizzlop'])
    .with('vshuffle', () => rules['Step_pure/vshuffle'])
    .with('vsplat', () => rules['Step_pure/vsplat'])
    .with('vextract_lane', () => rules['Step_pure/vextract_lane'])
    .with('vreplace_lane', () => rules['Step_pure/vreplace_lane'])
    .with('vextunop', () => rules['Step_pure/vextunop'])
    .with('vextbinop', () => rules['Step_pure/vextbinop'])
    .with('vextternop', () => rules['Step_pure/vextternop'])
    .with('vnarrow', () => rules['Step_pure/vnarrow'])
    .with('vcvtop', () => rules['Step_pure/vcvtop'])
    .with('const', 'vconst', 'val', () => value)
    .with('end', () => end)
    .exhaustive();

const selected = new WeakMap<RuleBook, Map<AdminInstr['op'], Reducer<never>>>();

/** `z; instr* ~> z'; instr'*`: the reduction for one instruction where it stands. */
export function step(instr: AdminInstr, site: Site): Reduction {
  const { rules } = site;
  let byOp = selected.get(rules);
  if (byOp === undefined) selected.set(rules, (byOp = new Map()));
  let reducer = byOp.get(instr.op);
  if (reducer === undefined) byOp.set(instr.op, (reducer = select(rules, instr.op)));
  // It was selected by this instruction's own kind.
  return (reducer as Reducer)(instr, site);
}
