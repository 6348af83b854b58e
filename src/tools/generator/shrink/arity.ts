/**
 * How many operands an instruction takes and leaves. The shrinker uses this to cut where the stack stays
 * in balance. It works on invalid modules too, where a wrong guess only wastes a try.
 *
 * @module
 */
import { arityOf, neverReturns } from '../../../syntax/arity.js';
import type { Arity } from '../../../syntax/instruction-table.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { BlockType, Expr, Instr } from '../../../syntax/instructions.js';
import { importsOf } from '../../../syntax/modules.js';
import type { Import, Module } from '../../../syntax/modules.js';
import type { CompType, FuncType, TypeUse } from '../../../syntax/types.js';

const nothing: FuncType = { kind: 'func', params: [], results: [] };

/** The types that a module's instructions refer to. */
export class Signatures {
  readonly comps: readonly CompType[];
  readonly module: Module;
  readonly #imports: Partial<Record<'func' | 'tag', Import[]>> = {};

  constructor(module: Module) {
    this.module = module;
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
    const imports = (this.#imports[kind] ??= importsOf(this.module, kind));
    const imported = imports[x]?.type;
    if (imported?.kind === kind) return this.func(imported.type);
    return this.func(this.module[kind === 'func' ? 'funcs' : 'tags'][x - imports.length]?.type);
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

  /** Where the code begins that leaves just the one value that is on top before `end`, if that can be told. */
  startOfValue(instrs: Expr, end: number): number | undefined {
    for (let start = end - 1, wanted = 1; start >= 0 && !neverReturns(instrs[start]!.op); start--) {
      const [takes, leaves] = this.arity(instrs[start]!);
      if (leaves > wanted) break;
      wanted += takes - leaves;
      if (wanted === 0) return start;
    }
    return undefined;
  }
}
