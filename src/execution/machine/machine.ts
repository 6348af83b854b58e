/**
 * The configuration `s; f; instr*`, held inside out so that a step costs the same at any depth.
 *
 * The innermost sequence is the operands from `base` to `height`, followed by `code`. Each control holds
 * the sequence around it in the same way. Rules see only the innermost sequence and its control, through
 * the operations here, and every operation checks what it takes: the machine does not trust validation.
 *
 * @module
 */
import type { AddrType, ResultType } from '../../syntax/types.js';
import type { Float, V128 } from '../../syntax/values.js';
import type { Observer, RuleName } from '../observer.js';
import type { HostResult, StackEntry, Trapped } from '../outcomes.js';
import { isRef, nullRef } from '../runtime.js';
import type { ModuleInst, Ref, Val } from '../runtime.js';
import type { Store } from '../store.js';
import { trapCode, trapMessage } from '../traps.js';
import { Code } from './code.js';
import type { Activation, StaticState } from './code.js';
import { box, scope, unbox } from './stack.js';
import type { Control, Enclosing, Frame, Scope, Unboxed } from './stack.js';

/** Thrown where the configuration does not match a rule's left-hand side. */
export class NoRule {
  /** What the rule wanted. */
  readonly wanted: string;

  constructor(wanted: string) {
    this.wanted = wanted;
  }
}

/** Says that the rule does not apply, because it needs `wanted`. */
export function lacks(wanted: string): never {
  throw new NoRule(wanted);
}

/** What a machine computes: an initialiser, the segments and start function of a module, or a call. */
export type Purpose = 'constant' | 'instantiation' | 'invocation';

/**
 * @syntax config
 * @syntax state
 */
export class Machine {
  readonly store: Store;
  readonly purpose: Purpose;
  /** How many host calls it runs inside. */
  nesting = 0;
  /** The operands of all sequences. What lies at `height` and above is stale. */
  operands: Unboxed[] = [nullRef, 0, 0, 0, 0, 0, 0, 0];
  height = 0;
  base = 0;
  code: Code;
  /** In an object of their own, for {@link moveToYoungGeneration}. */
  private innermost: { control: Enclosing; frame: Frame };
  /** The store's observer. One that has heard enough of this machine may clear it. */
  observer: Observer | undefined;
  /** Literal steps so far. */
  steps = 0;
  /** The number of steps at which the fuel is gone. */
  stepLimit = Infinity;
  /** Whether fuel ran out inside a host call. That call was cut short, so the machine cannot go on. */
  starved = false;
  /** Why the configuration holds `trap`. */
  trapped: Trapped | undefined = undefined;
  /** The table index of the latest indirect call, for the message of its trap. */
  element: Unboxed | undefined = undefined;
  /** The result of the host call that suspended the machine, once it is known. */
  answer: HostResult | undefined = undefined;

  /** `code` ends in the end of `top`, and is meant to leave `results`. */
  constructor(purpose: Purpose, module: ModuleInst, code: Code, results: ResultType) {
    const { store } = module;
    this.store = store;
    this.purpose = purpose;
    this.observer = store.observer;
    this.code = code;
    const { depth = 0, held = 0 } = store.running?.frame ?? {};
    const frame = { locals: [], module, func: undefined, depth, held };
    const control: Enclosing = {
      kind: 'top',
      scope: scope('top', results),
      base: 0,
      rest: code,
      outer: undefined,
      frame,
      depth: 0,
      inner: undefined,
    };
    this.innermost = { control, frame };
  }

  get control(): Control {
    return this.innermost.control;
  }

  get frame(): Frame {
    return this.innermost.frame;
  }

  /** How many operands the innermost sequence has. */
  get available(): number {
    return this.height - this.base;
  }

  pushUnboxed(value: Unboxed): void {
    const { operands, height } = this;
    // A store that is known to be within the array is far quicker than one that may lengthen it.
    if (height < operands.length) operands[height] = value;
    else operands.push(value);
    this.height = height + 1;
  }

  /** Copies what steps write to. It costs a collector far more to note a new value in an old object than in a new one. */
  moveToYoungGeneration(): void {
    this.innermost = { control: this.control, frame: this.frame };
    if (this.operands.length < 500) this.operands = this.operands.slice();
  }

  push(val: Val): void {
    this.pushUnboxed(unbox(val));
  }

  popUnboxed(): Unboxed {
    return this.height > this.base ? this.operands[--this.height]! : lacks('one more operand');
  }

  /** The operand `depth` below the top, which stays where it is. */
  peekUnboxed(depth = 0): Unboxed {
    return this.available > depth ? this.operands[this.height - 1 - depth]! : lacks('one more operand');
  }

  pop(): Val {
    return box(this.popUnboxed());
  }

  /** `val^n`, in order. */
  popVals(n: number): Val[] {
    if (this.available < n) lacks(`${n} operands`);
    this.height -= n;
    return this.operands.slice(this.height, this.height + n).map(box);
  }

  popI32(): number {
    const c = this.popUnboxed();
    return typeof c === 'number' ? c : lacks('an i32');
  }

  /** An i32, read as unsigned. */
  popU32(): number {
    return this.popI32() >>> 0;
  }

  popI64(): bigint {
    const c = this.popUnboxed();
    return typeof c === 'bigint' ? c : lacks('an i64');
  }

  popF32(): Float {
    const c = this.popUnboxed();
    return typeof c === 'object' && c.type === 'f32' ? c.value : lacks('an f32');
  }

  popF64(): Float {
    const c = this.popUnboxed();
    return typeof c === 'object' && c.type === 'f64' ? c.value : lacks('an f64');
  }

  popV128(): V128 {
    const c = this.popUnboxed();
    return typeof c === 'object' && c.type === 'v128' ? c.value : lacks('a v128');
  }

  popRef(): Ref {
    const ref = this.popUnboxed();
    return typeof ref === 'object' && isRef(ref) ? ref : lacks('a reference');
  }

  /** `(at.const i)`, unsigned. Beyond 2^53 it is rounded, and out of all bounds either way. */
  popAddr(): number {
    const i = this.popUnboxed();
    if (typeof i === 'number') return i >>> 0;
    return typeof i === 'bigint' ? Number(BigInt.asUintN(64, i)) : lacks('an i32 or an i64');
  }

  /** The type of the address `depth` below the top. */
  addrTypeAt(depth: number): AddrType {
    return typeof this.peekUnboxed(depth) === 'bigint' ? 'i64' : 'i32';
  }

  /** Keeps the top `n` operands of the innermost sequence and drops the others. */
  keep(n: number): void {
    const { operands, base } = this;
    const from = this.height - n;
    if (from === base) return;
    if (from < base) lacks(`${n} operands`);
    for (let i = 0; i < n; i++) operands[base + i] = operands[from + i]!;
    this.height = base + n;
  }

  /** Ends a step whose right-hand side is what has been pushed, then `code`. */
  reduce(rule: RuleName, code?: Code): RuleName {
    if (code !== undefined) this.code = code.before(this.code);
    return rule;
  }

  /** Ends a step whose right-hand side is this sequence of values and instructions. */
  reduceTo(rule: RuleName, z: StaticState, sequence: readonly (Val | Code)[]): RuleName {
    for (let i = sequence.length - 1; i >= 0; i--) {
      const item = sequence[i]!;
      if (item instanceof Code) this.code = item.before(this.code);
      else this.code = z.derive({ op: 'val', val: item }).before(this.code);
    }
    return rule;
  }

  /** Ends a step whose right-hand side is one value. */
  result(rule: RuleName, value: Unboxed): RuleName {
    this.pushUnboxed(value);
    return rule;
  }

  /** Ends a step whose right-hand side is `trap`. `operand` is a divisor, or a float to convert. */
  trap(rule: RuleName, z: StaticState, operand?: bigint | Float): RuleName {
    const code = trapCode(rule, z.origin, operand);
    const { element: i } = this;
    const element =
      typeof i === 'number' ? i >>> 0 : typeof i === 'bigint' ? BigInt.asUintN(64, i) : undefined;
    this.trapped = {
      kind: 'trapped',
      code,
      message: trapMessage(code, element),
      rule,
      stack: this.callStack(z),
    };
    return this.reduce(rule, z.derive({ op: 'trap' }));
  }

  /** Opens a label, handler or frame around the top `n` operands and `contents`. */
  enter(entered: Scope, n: number, contents: Code, frame: Frame = this.frame): void {
    const base = this.height - n;
    if (base < this.base) lacks(`${n} operands`);
    const { innermost } = this;
    const outer = innermost.control;
    innermost.control = {
      kind: entered.kind,
      scope: entered,
      base,
      rest: this.code,
      outer,
      frame,
      depth: outer.depth + 1,
      inner: undefined,
    };
    innermost.frame = frame;
    this.base = base;
    this.code = contents;
  }

  /** Opens a frame and its label as two calls of {@link enter} would, but within `outer`, and with `rest` to follow them. */
  enterCall(outer: Control, rest: Code, { frame: scope, label, end }: Activation, frame: Frame): void {
    const { innermost, height: base } = this;
    const around: Enclosing = {
      kind: 'frame',
      scope,
      base,
      rest,
      outer,
      frame,
      depth: outer.depth + 1,
      inner: undefined,
    };
    innermost.control = {
      kind: 'label',
      scope: label,
      base,
      rest: end,
      outer: around,
      frame,
      depth: outer.depth + 2,
      inner: undefined,
    };
    innermost.frame = frame;
    this.base = base;
  }

  /** Closes the innermost label, handler or frame. Its operands stay and its instructions go. */
  leave(): void {
    const { innermost } = this;
    const { rest, outer = lacks('a label, a handler or a frame around it') } = innermost.control;
    innermost.control = outer;
    innermost.frame = outer.frame;
    this.base = outer.base;
    this.code = rest;
  }

  /** Goes into or out to `control`. The operands stay, and the caller says which code comes next. */
  makeInnermost(control: Control): void {
    const { innermost } = this;
    innermost.control = control;
    innermost.frame = control.frame;
    this.base = control.base;
  }

  /** Whether the innermost sequence has nothing but the instruction that is being reduced. */
  get alone(): boolean {
    return this.height === this.base && this.code.instr.op === 'end';
  }

  /** Drops all else from the innermost sequence. */
  clear(): void {
    this.height = this.base;
    while (this.code.instr.op !== 'end') this.code = this.code.next;
  }

  /**
   * Asks to take `extra` more literal steps within this one, and pays for them if it may: when nobody
   * listens and the fuel covers them.
   */
  fuse(extra: number): boolean {
    if (this.observer !== undefined || this.steps + extra + 1 > this.stepLimit) return false;
    this.steps += extra;
    return true;
  }

  /** Where each frame stands, innermost first, when `z` is that of the instruction in hand. */
  callStack(z: StaticState): StackEntry[] {
    const stack: StackEntry[] = [{ module: z.module, func: z.func, place: z.place }];
    for (let control: Control | undefined = this.control; control !== undefined; control = control.outer) {
      if (control.kind !== 'frame') continue;
      // The call is the position before what follows it.
      const { module, func, source, position } = control.rest;
      stack.push({ module, func, place: source.placeOf(position - 1) });
    }
    return stack.filter(({ place }) => place !== undefined);
  }

  /** @deprecated Use {@link pushUnboxed}. */
  readonly pushSlot = this.pushUnboxed;
  /** @deprecated Use {@link popUnboxed}. */
  readonly popSlot = this.popUnboxed;
  /** @deprecated Use {@link peekUnboxed}. */
  readonly peekSlot = this.peekUnboxed;
  /** @deprecated Use {@link moveToYoungGeneration}. */
  readonly rejuvenate = this.moveToYoungGeneration;
}
