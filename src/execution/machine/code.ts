/**
 * Instructions as the machine holds them: a linked list in which each has its rule, selected the first
 * time that it is reached and kept from then on.
 *
 * @module
 */
import { bodiesOf } from '../../syntax/blocks.js';
import { admitParts } from '../../syntax/heap.js';
import { isBlockInstr } from '../../syntax/instructions.js';
import type { BlockInstr, Expr, Instr } from '../../syntax/instructions.js';
import { walk } from '../../syntax/positions.js';
import type { Place } from '../../syntax/positions.js';
import type { ResultType } from '../../syntax/types.js';
import type { RuleName } from '../observer.js';
import type { ModuleInst, Val, WasmFunc } from '../runtime.js';
import type { RuleBook } from '../signatures.js';
import type { Machine } from './machine.js';
import { unbox } from './stack.js';
import type { Frame, Scope, Unboxed } from './stack.js';

/**
 * The instructions of the standard, values, and `trap`. Labels, handlers and frames live on the
 * machine's stack; what stands for one here is the `end` of its contents.
 *
 * @syntax instr/admin
 */
export type AdminInstr =
  | Instr
  | { readonly op: 'val'; readonly val: Val }
  | { readonly op: 'trap' }
  | { readonly op: 'end'; readonly of: Scope['kind'] };

/**
 * Takes one step and answers with its rule, or answers nothing where no rule applies. Operands that it
 * has popped by then are put back; it must not have pushed or changed anything.
 */
export type Reduction = (m: Machine) => RuleName | undefined;

/**
 * Takes the steps of several instructions, pays for them, and answers with the code that comes next. Or it answers
 * nothing and has changed nothing. `locals` are the frame's.
 */
export type Superinstruction = (locals: Frame['locals'], m: Machine) => Code | undefined;

/** Selects the reduction for one instruction where it stands. What can be worked out once, it works out here. */
export type Reducer<I = AdminInstr> = (instr: I, z: StaticState) => Reduction;

/** The part of the standard's state `z` that is the same at every step of one instruction, and where that instruction stands. */
export interface StaticState {
  readonly rules: RuleBook;
  /** The module of the frame. */
  readonly module: ModuleInst;
  /** The instruction of the module that this one is, or was reduced from. */
  readonly origin: Instr | undefined;
  readonly func: WasmFunc | undefined;
  readonly place: Place | undefined;
  /** An instruction for the right-hand side of a rule, with the same origin. */
  derive(instr: AdminInstr): Code;
  /** This very instruction, for a right-hand side. */
  readonly self: Code;
  /** One of the bodies of this block, and the end of the label or handler that holds it. */
  contents(instrs: Expr, of?: Scope['kind']): Code;
  /** The end of a handler or a frame that this instruction makes. */
  end(of: Scope['kind']): Code;
}

/** What a function needs at each call, worked out at its first. */
export interface Activation {
  readonly params: ResultType;
  /** The types of its parameters and locals. */
  readonly localTypes: ResultType;
  /** Its locals at the start of a call, but for the arguments. */
  readonly defaults: readonly (Unboxed | undefined)[];
  readonly frame: Scope;
  readonly label: Scope;
  readonly body: Code;
  readonly end: Code;
}

/** How far after its opening a block has the start of each body, which is an `else` for all but the first, and its `end`. */
interface Extent {
  readonly bodies: readonly number[];
  readonly end: number;
}

/** One expression of one module instance: a function's body, an initialiser, a segment's instructions. */
export class Source {
  readonly module: ModuleInst;
  readonly expr: Expr;
  readonly func: WasmFunc | undefined;
  readonly #place: Place | undefined;
  #extents: Map<BlockInstr, Extent> | undefined;
  #contents: Map<number, { instrs: Expr; of: Scope['kind']; code: Code }> | undefined;

  constructor(module: ModuleInst, expr: Expr, place?: Place, func?: WasmFunc) {
    this.module = module;
    this.expr = expr;
    this.#place = place;
    this.func = func;
  }

  /** A negative position stands for the definition as a whole. */
  placeOf(position: number): Place | undefined {
    return this.#place === undefined || position < 0 ? this.#place : { ...this.#place, position };
  }

  extentOf(block: BlockInstr): Extent | undefined {
    if (this.#extents === undefined) {
      const extents = (this.#extents = new Map<BlockInstr, Extent>());
      const open: { at: number; bodies: number[] }[] = [];
      walk(this.expr, {
        instr: (instr, at) => isBlockInstr(instr) && open.push({ at, bodies: [0] }),
        else: (_, at) => open.at(-1)!.bodies.push(at - open.at(-1)!.at),
        end: (closed, at) => {
          const start = open.pop();
          if (closed && start) extents.set(closed, { bodies: start.bodies, end: at - start.at });
        },
      });
    }
    return this.#extents.get(block);
  }

  /** The contents of a label from position `first` on: the same code for a rule and for a superinstruction. */
  contents(instrs: Expr, first: number, of: Scope['kind'] = 'label'): Code {
    const known = this.#contents?.get(first);
    if (known?.instrs === instrs && known.of === of) return known.code;
    const code = this.sequence(instrs, first, of);
    (this.#contents ??= new Map()).set(first, { instrs, of, code });
    return code;
  }

  /** `instrs` as code from position `first` on, followed by `next` or by the end of a scope. */
  sequence(instrs: Expr, first: number, next: Code | Scope['kind']): Code {
    const positions = [first];
    for (const instr of instrs)
      positions.push(positions.at(-1)! + 1 + (isBlockInstr(instr) ? (this.extentOf(instr)?.end ?? 0) : 0));
    let code = typeof next === 'string' ? new Code({ op: 'end', of: next }, this, positions.at(-1)!) : next;
    for (let i = instrs.length - 1; i >= 0; i--) {
      admitParts(1);
      code = new Code(instrs[i]!, this, positions[i]!, instrs[i], code);
    }
    return code;
  }
}

/** The value that an instruction is, if it is one. */
export function constantOf(instr: AdminInstr): Unboxed | undefined {
  if (instr.op === 'val') return unbox(instr.val);
  if (instr.op === 'vconst') return { type: 'v128', value: instr.value };
  if (instr.op !== 'const') return undefined;
  return instr.type === 'f32' || instr.type === 'f64'
    ? { type: instr.type, value: instr.value }
    : unbox(instr);
}

function selectAndApply(this: Code, m: Machine): RuleName | undefined {
  const { self, instr } = this;
  if (self.apply === selectAndApply) self.apply = self.rules.Step(instr, self);
  this.apply = self.apply;
  return this.apply(m);
}

/** An instruction and all that follows it in its sequence. It never changes, but for keeping its rule. */
export class Code implements StaticState {
  apply: Reduction;
  /** How often the machine has come here unobserved, and what it takes in place of the rule once that is often. */
  visits = 0;
  fused: Superinstruction | undefined = undefined;
  /** What follows. After an `end` comes nothing, and there this is the `end` again. */
  readonly next: Code;
  /** Its fuel: a value is not a step. */
  readonly cost: 0 | 1;
  readonly instr: AdminInstr;
  readonly origin: Instr | undefined;
  readonly source: Source;
  readonly position: number;
  /** The code that this is a copy of, and shares its rule with; or else itself. */
  readonly self: Code;
  #lastCopy: Code | undefined = undefined;

  constructor(instr: AdminInstr, source: Source, position: number, origin?: Instr, next?: Code, self?: Code) {
    this.apply = self?.apply ?? selectAndApply;
    this.next = next ?? this;
    this.cost = instr.op === 'const' || instr.op === 'vconst' || instr.op === 'val' ? 0 : 1;
    this.instr = instr;
    this.origin = origin;
    this.source = source;
    this.position = position;
    this.self = self ?? this;
  }

  get module(): ModuleInst {
    return this.source.module;
  }

  get rules(): RuleBook {
    return this.source.module.store.rules;
  }

  get func(): WasmFunc | undefined {
    return this.source.func;
  }

  get place(): Place | undefined {
    return this.source.placeOf(this.position);
  }

  /** This instruction followed by `next`. A rule mostly asks for the same again, so the answer is kept. */
  before(next: Code): Code {
    const copy = this.#lastCopy;
    if (copy !== undefined && copy.next === next) return copy;
    return (this.#lastCopy = new Code(this.instr, this.source, this.position, this.origin, next, this.self));
  }

  derive(instr: AdminInstr): Code {
    return new Code(instr, this.source, this.position, this.origin);
  }

  contents(instrs: Expr, of: Scope['kind'] = 'label'): Code {
    const { origin, source, position } = this;
    const isLater = origin !== undefined && isBlockInstr(origin) && instrs !== origin.body;
    const start = isLater ? source.extentOf(origin)?.bodies[bodiesOf(origin).indexOf(instrs)] : 0;
    return source.contents(instrs, position + 1 + (start ?? 0), of);
  }

  end(of: Scope['kind']): Code {
    const { origin, source, position } = this;
    const extent = origin !== undefined && isBlockInstr(origin) ? source.extentOf(origin) : undefined;
    return new Code({ op: 'end', of }, source, position + (extent?.end ?? 0));
  }
}
