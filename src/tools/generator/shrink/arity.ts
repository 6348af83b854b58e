/**
 * How many operands an instruction takes and leaves. The shrinker uses this to cut where the stack stays
 * in balance. It works on invalid modules too, where a wrong guess only wastes a try.
 *
 * @module
 */
import { arityOf } from '../../../syntax/arity.js';
import type { Arity } from '../../../syntax/instruction-table.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { BlockType, Instr } from '../../../syntax/instructions.js';
import { importsOf } from '../../../syntax/modules.js';
import type { Module } from '../../../syntax/modules.js';
import type { CompType, FuncType, TypeUse } from '../../../syntax/types.js';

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
    return arityOf(instr, {
      comp: (x) => this.comps[x],
      typeOf: (each) => this.typeOf(each),
      carried: () => 0,
    });
  }
}
