/**
 * How many operands an instruction takes and leaves, as far as that can be told without validation. It
 * only decides what is folded into what: any folding reads back as the same sequence.
 *
 * @module
 */
import type { BlockType, Instr, Op } from '../../syntax/instructions.js';
import type { ModuleScope } from './scope.js';

export type Arity = readonly [takes: number, leaves: number];

// prettier-ignore
const byArity: readonly (readonly [Arity, readonly Op[]])[] = [
  [[0, 1], ['const', 'vconst', 'local.get', 'global.get', 'table.size', 'memory.size', 'ref.null', 'ref.func',
    'struct.new_default']],
  [[1, 0], ['drop', 'local.set', 'global.set', 'throw_ref']],
  [[1, 1], ['local.tee', 'table.get', 'load', 'vload', 'memory.grow', 'ref.is_null', 'ref.as_non_null', 'ref.i31',
    'ref.test', 'ref.cast', 'i31.get', 'extern.convert_any', 'any.convert_extern', 'struct.get', 'array.new_default',
    'array.len', 'unop', 'testop', 'cvtop', 'vvunop', 'vvtestop', 'vunop', 'vtestop', 'vbitmask', 'vextunop', 'vcvtop',
    'vsplat', 'vextract_lane']],
  [[2, 0], ['table.set', 'store', 'vstore', 'vstore_lane', 'struct.set']],
  [[2, 1], ['table.grow', 'vload_lane', 'ref.eq', 'array.new', 'array.new_data', 'array.new_elem', 'array.get', 'binop',
    'relop', 'vvbinop', 'vbinop', 'vrelop', 'vshiftop', 'vswizzlop', 'vshuffle', 'vextbinop', 'vnarrow', 'vreplace_lane']],
  [[3, 0], ['table.fill', 'table.copy', 'table.init', 'memory.fill', 'memory.copy', 'memory.init', 'array.set']],
  [[3, 1], ['select', 'vvternop', 'vternop', 'vextternop']],
  [[4, 0], ['array.fill', 'array.init_data', 'array.init_elem']],
  [[5, 0], ['array.copy']],
];

const fixedArities = new Map(byArity.flatMap(([arity, ops]) => ops.map((op) => [op, arity] as const)));

export function arityOfType(S: ModuleScope, bt: BlockType | undefined): Arity {
  const { params = [], results = [] } = S.signature(bt) ?? {};
  return [params.length, results.length];
}

/** `carried` says how many values a branch to a label takes along, and `returned` how many a return does. */
export function arityOf(
  S: ModuleScope,
  instr: Instr,
  carried: (l: number) => number,
  returned: number,
): Arity {
  const calling = (x: number | undefined, callee: number): Arity => {
    const [takes, leaves] = arityOfType(S, x);
    return [takes + callee, instr.op.startsWith('return') ? 0 : leaves];
  };
  switch (instr.op) {
    case 'br':
      return [carried(instr.label), 0];
    case 'br_table':
      return [carried(instr.label) + 1, 0];
    case 'br_if':
      return [carried(instr.label) + 1, carried(instr.label)];
    case 'br_on_null':
      return [carried(instr.label) + 1, carried(instr.label) + 1];
    case 'br_on_non_null':
      return [carried(instr.label), carried(instr.label) - 1];
    case 'br_on_cast':
    case 'br_on_cast_fail':
      return [carried(instr.label), carried(instr.label)];
    case 'return':
      return [returned, 0];
    case 'call':
    case 'return_call':
      return calling(S.typeOf.func[instr.func], 0);
    case 'call_ref':
    case 'return_call_ref':
    case 'call_indirect':
    case 'return_call_indirect':
      return calling(Number(instr.typeIdx), 1);
    case 'throw':
      return calling(S.typeOf.tag[instr.tag], 0);
    case 'struct.new': {
      const comp = S.subtype(instr.typeIdx)?.comp;
      return [comp?.kind === 'struct' ? comp.fields.length : 0, 1];
    }
    case 'array.new_fixed':
      return [instr.count, 1];
    default:
      return fixedArities.get(instr.op) ?? [0, 0];
  }
}
