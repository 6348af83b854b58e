/**
 * How many operands an instruction takes and leaves. The shrinker uses this to cut where the stack stays
 * in balance. It works on invalid modules too, where a wrong guess only wastes a try.
 *
 * @module
 */
import { rowOf } from '../../../syntax/instruction-table.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { BlockType, Instr, Op } from '../../../syntax/instructions.js';
import { importsOf } from '../../../syntax/modules.js';
import type { Module } from '../../../syntax/modules.js';
import type { CompType, FuncType, TypeUse } from '../../../syntax/types.js';
import { signatures } from '../build/catalogue.js';

export type Arity = readonly [takes: number, leaves: number];

const groups: readonly (readonly [Arity, string])[] = [
  [[0, 1], 'local.get global.get table.size memory.size ref.null ref.func struct.new_default'],
  [[1, 0], 'drop local.set global.set br_if br_table br_on_non_null throw_ref'],
  [
    [1, 1],
    'local.tee table.get load vload memory.grow ref.is_null ref.as_non_null ref.i31 ref.test ref.cast i31.get',
  ],
  [[1, 1], 'extern.convert_any any.convert_extern struct.get array.new_default array.len'],
  [[1, 1], 'br_on_null br_on_cast br_on_cast_fail'],
  [[2, 0], 'table.set store vstore vstore_lane struct.set'],
  [[2, 1], 'table.grow vload_lane ref.eq array.new array.new_data array.new_elem array.get'],
  [[3, 0], 'table.fill table.copy table.init memory.fill memory.copy memory.init array.set'],
  [[3, 1], 'select'],
  [[4, 0], 'array.fill array.init_data array.init_elem'],
  [[5, 0], 'array.copy'],
];
const fixed = new Map(groups.flatMap(([arity, ops]) => ops.split(' ').map((op) => [op, arity] as const)));

/** Whether control never goes on to the next instruction. */
export const neverReturns = (op: Op): boolean => /^(unreachable|br|br_table|return.*|throw.*)$/.test(op);

const nothing: FuncType = { kind: 'func', params: [], results: [] };

/** The types that a module's instructions refer to. */
export class Signatures {
  readonly comps: readonly CompType[];
  readonly #module: Module;

  constructor(module: Module) {
    this.#module = module;
    this.comps = module.types.flat().map(({ comp }) => comp);
  }

  func(tu: TypeUse | undefined): FuncType {
    const comp = typeof tu === 'number' ? this.comps[tu] : undefined;
    return comp?.kind === 'func' ? comp : nothing;
  }

  block(bt: BlockType): FuncType {
    return typeof bt === 'number' ? this.func(bt) : { ...nothing, results: bt === null ? [] : [bt] };
  }

  of(kind: 'func' | 'tag', x: number): FuncType {
    const imports = importsOf(this.#module, kind);
    const imported = imports[x]?.type;
    if (imported?.kind === kind) return this.func(imported.type);
    return this.func(this.#module[kind === 'func' ? 'funcs' : 'tags'][x - imports.length]?.type);
  }

  /** The function type of a block or a call, without the operand that picks the arm or the callee. */
  typeOf(instr: Instr): FuncType | undefined {
    if (isBlockInstr(instr)) return this.block(instr.blockType);
    if (instr.op === 'call' || instr.op === 'return_call') return this.of('func', instr.func);
    if (instr.op === 'throw') return this.of('tag', instr.tag);
    return instr.op.includes('call_') && 'typeIdx' in instr ? this.func(instr.typeIdx) : undefined;
  }

  arity(instr: Instr): Arity {
    const known = fixed.get(instr.op);
    if (known) return known;
    if (instr.op === 'array.new_fixed') return [instr.count, 1];
    if (instr.op === 'struct.new') {
      const comp = this.comps[instr.typeIdx];
      return [comp?.kind === 'struct' ? comp.fields.length : 0, 1];
    }
    const type = this.typeOf(instr);
    if (type)
      return [
        type.params.length + (instr.op === 'if' || instr.op.includes('call_') ? 1 : 0),
        type.results.length,
      ];
    const signature = signatures.get(rowOf(instr)!);
    return signature ? [signature.params.length, 1] : [0, 0];
  }
}
