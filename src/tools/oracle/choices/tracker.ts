/**
 * The observer that follows open choices through a run. Beside the operands, the locals and the store it
 * keeps the taint of each value. Where no taint is within a step's reach, it does next to nothing.
 *
 * @module
 */
import type { Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import { box } from '../../../execution/machine/stack.js';
import type { Frame, Unboxed } from '../../../execution/machine/stack.js';
import type { Choice, Observer, RuleName, StoreChange } from '../../../execution/observer.js';
import { isRef } from '../../../execution/runtime.js';
import type { AnyInst, FieldVal, MemInst, ModuleInst, TableInst } from '../../../execution/runtime.js';
import { expandFunc } from '../../../syntax/defined-types.js';
import { accessWidth, addedRowOf, rowArity } from '../../../syntax/instruction-table.js';
import type { MemoryAccess } from '../../../syntax/instruction-table.js';
import { isComputation } from '../../../syntax/instructions.js';
import { addedAccess, decidingTaint, loaded, unsigned } from './decisions.js';
import type { View } from './decisions.js';
import { resultTaint, trapTaint } from './numeric-taints.js';
import { readTaint, readers } from './reads.js';
import { LinkGroup, openGrowth, Shadows } from './shadows.js';
import type { Shadow } from './shadows.js';
import { isOpenByte, leaked } from './taint.js';
import type { Computation, Operand, Taint } from './taint.js';

/** With `granted`, an engine is taken to grant whatever growth vdash does. */
export type GrowthPolicy = 'open' | 'granted';

/** The standard's profiles. vdash chooses NaNs and relaxed results as the deterministic one does. */
export type Profile = 'full' | 'deterministic';

type Taints = (Taint | undefined)[];

/** The instructions that take a step for each element while anyone listens, and otherwise only one. */
// prettier-ignore
const bulk: ReadonlySet<string> = new Set([
  'memory.fill', 'memory.copy', 'memory.init', 'table.fill', 'table.copy', 'table.init',
  'array.new', 'array.new_default', 'array.fill', 'array.copy', 'array.init_data', 'array.init_elem',
]);

export class Tracker implements Observer, View {
  /** The taint that decided the latest run's path, if one did. Nothing about that run is known then. */
  diverged: Taint | undefined = undefined;
  /** Hears each attempt to grow that the type allows, before it takes effect. */
  onGrowth: ((growth: Extract<Choice, { kind: 'growth' }>) => void) | undefined = undefined;
  readonly #growth: GrowthPolicy;
  readonly #profile: Profile;
  readonly #shadows = new Shadows();
  readonly #locals = new WeakMap<Frame, Taints>();
  #group = new LinkGroup();
  /** Whether anything has ever been tainted. */
  #alert = false;
  /** By place on the operand stack. It never reaches above the stack, so what is pushed unheard is certain. */
  #operands: Taints = [];
  /** The value of a fill, which the fill's own steps push again unheard. */
  #filling: Taint | undefined = undefined;
  /** The frame that was last found to have no tainted local. */
  #cleanFrame: Frame | undefined = undefined;

  // The step in hand, as it was before it was taken.
  #m!: Machine;
  #code!: Code;
  #height = 0;
  #base = 0;
  /** Whether the machine has been told that nobody listens to this one step. */
  #aside = false;
  /** What is left to do when the step has been taken. */
  #finish: ((m: Machine) => void) | undefined = undefined;

  constructor(growth: GrowthPolicy, profile: Profile) {
    this.#profile = profile;
    this.#growth = growth;
  }

  /** A run is about to start in this group, with these taints of its arguments. */
  begin(group: LinkGroup, args: Readonly<Taints> = []): void {
    this.#group = group;
    const tainted = args.some((taint) => taint !== undefined);
    this.#operands = tainted ? [...args] : [];
    this.diverged = this.#filling = this.#finish = this.#cleanFrame = undefined;
    this.#aside = false;
    this.#alert ||= tainted;
  }

  /** The taints of the results of a run that has returned. */
  get results(): Readonly<Taints> {
    return this.#operands;
  }

  /** For a host function that is being called: the taints of its `n` arguments. */
  hostArguments(n: number): Taints {
    return Array.from({ length: n }, (_, i) => this.diverged ?? this.taint(n - i));
  }

  /** For a host function of `n` parameters that is being called: declares the taints of its results. */
  hostResults(n: number, taints: Readonly<Taints>): void {
    this.#replace(n + 1, taints);
  }

  /** From here on an engine may do anything that the group's code can do. */
  diverge(taint: Taint): void {
    if (this.diverged !== undefined) return;
    this.lose(this.#group, (this.diverged = taint));
  }

  /** An engine may have written anything that the group's code can reach. */
  lose(group: LinkGroup, taint: Taint): void {
    this.#alert = true;
    this.#shadows.lose(group, taint);
  }

  /** An engine may hold anything in one cell of an instance, or in all of them. */
  open(inst: AnyInst, group: LinkGroup, taint: Taint, cell?: number): void {
    this.#alert = true;
    const shadow = this.#shadows.of(inst, group);
    if (cell === undefined) shadow.giveUp(taint);
    else shadow.set(cell, taint);
  }

  /** The taints of an instance that belongs to `group`, if there can be any. */
  shadow(inst: AnyInst | undefined, group = this.#group): Shadow | undefined {
    return inst === undefined || !this.#alert ? undefined : this.#shadows.find(inst, group);
  }

  get module(): ModuleInst {
    return this.#code.module;
  }

  slot(depth: number): Unboxed {
    return this.#m.peekUnboxed(depth);
  }

  taint(depth: number): Taint | undefined {
    return this.#operands[this.#height - 1 - depth];
  }

  beforeStep(m: Machine, code: Code): void {
    this.#m = m;
    this.#code = code;
    this.#height = m.height;
    this.#base = m.base;
    const { instr } = code;
    if (instr.op === 'memory.grow') this.#grow(code.module.mems[instr.mem], 1);
    else if (instr.op === 'table.grow') this.#grow(code.module.tables[instr.table], 2);
    else if (this.#isClean(m)) {
      this.#aside = bulk.has(instr.op) && m.observer === this;
      if (this.#aside) m.observer = undefined;
    } else if (this.diverged === undefined && !this.#decides(decidingTaint(instr, this)))
      this.#follow(m, code);
    // Nothing more can be learnt from this run, so it may go at full speed.
    if (this.diverged !== undefined && m.observer === this) m.observer = undefined;
  }

  step(_rule: RuleName, m: Machine): void {
    if (this.#aside) [m.observer, this.#aside] = [this, false];
    if (!this.#alert) return;
    this.#finish?.(m);
    this.#finish = undefined;
    const operands = this.#operands;
    if (operands.length > m.height) operands.length = m.height;
    // To find that a tall stack is clean would cost more than it saves.
    if (operands.length > 0 && operands.length < 32 && !operands.some(Boolean)) operands.length = 0;
  }

  /** Whether the next step can reach no taint: none is on the stack, in its frame or in the store. */
  #isClean({ frame }: Machine): boolean {
    if (!this.#alert) return true;
    if (this.#operands.length > 0 || this.#filling !== undefined || !this.#shadows.isEmpty) return false;
    if (frame !== this.#cleanFrame && !this.#locals.has(frame)) this.#cleanFrame = frame;
    return frame === this.#cleanFrame;
  }

  choice(choice: Choice): void {
    if (choice.kind === 'growth') this.onGrowth?.(choice);
    // A shadow has to take in a loss while the size is still the one that an engine is known to have.
    if (this.diverged !== undefined) return void (choice.kind === 'growth' && this.shadow(choice.inst));
    if (choice.kind === 'growth' && !choice.granted && this.#finish === undefined)
      this.#openGrowth(choice.inst, choice.delta, choice.inst.kind === 'mem' ? 1 : 2);
    // Where an operand is tainted, the step is seen to already.
    if (choice.kind !== 'result' || this.#finish !== undefined || this.#profile === 'deterministic') return;
    const { allowed } = choice;
    this.#replace(this.#height - this.#m.height + 1, [
      { choice: allowed.cause === 'nan' ? 'nan' : 'relaxed', origin: this.#code, allowed },
    ]);
  }

  changed(change: StoreChange): void {
    if (!this.#alert || this.diverged !== undefined) return;
    const written = this.#filling ?? this.taint(0);
    switch (change.kind) {
      case 'allocated':
        this.#shadows.born(change.inst);
        if ('fields' in change.inst)
          change.inst.fields.forEach((field, i, { length }) =>
            this.#write(change.inst, i, this.#packed(field, this.taint(length - 1 - i))),
          );
        return;
      case 'global':
        return this.#write(change.inst, 0, written);
      case 'table':
        return this.#write(change.inst, change.index, written);
      case 'field':
        return this.#write(
          change.inst,
          change.index,
          this.#packed(change.inst.fields[change.index], written),
        );
      case 'mem':
        return this.#store(change.inst, change.offset, change.length, written);
      case 'data':
      case 'elem':
        return this.#write(change.inst, 0, undefined);
    }
  }

  #decides(taint: Taint | undefined): boolean {
    if (taint !== undefined) this.diverge(leaked(taint, this.#code));
    return taint !== undefined;
  }

  /** After the step, the top `n` operands will have given way to values with these taints. */
  #replace(n: number, taints: Readonly<Taints>): void {
    this.#alert ||= taints.some((taint) => taint !== undefined);
    if (this.#alert) this.#finish = () => this.#put(this.#height - n, taints);
  }

  #put(place: number, taints: Readonly<Taints>): void {
    const operands = this.#operands;
    if (operands.length > place) operands.length = place;
    taints.forEach((taint, i) => taint && (operands[place + i] = taint));
  }

  /** Arranges for the taints to go where the step takes their values. */
  #follow(m: Machine, code: Code): void {
    const { instr } = code;
    if (readers.has(instr.op)) return this.#replace(rowArity(instr)[0], [readTaint(instr, code, this)]);
    if (isComputation(instr)) return this.#compute(instr);
    const access = addedAccess(instr);
    if (access !== undefined) return this.#access(access);
    switch (instr.op) {
      case 'local.get':
        return this.#replace(0, [this.#locals.get(m.frame)?.[instr.local]]);
      case 'local.tee':
        return this.#replace(0, [this.taint(0)]);
      case 'local.set':
        return this.#setLocal(m.frame, instr.local, this.taint(0));
      case 'call_ref':
        return this.#call(m.frame);
      case 'br':
      case 'return':
      case 'return_call_ref':
        this.#finish = (after) => this.#keep(after.height);
        return;
      case 'throw_ref':
        return this.#throw();
      case 'throw':
      case 'struct.new':
      case 'array.new_fixed':
        this.#finish = (after) => this.#put(after.height - 1, []);
        return;
      case 'array.new':
        return this.#repeat(this.taint(1));
      case 'memory.fill':
      case 'table.fill':
      case 'array.fill':
        this.#filling = unsigned(this, 0) === 0 ? undefined : (this.#filling ?? this.taint(1));
    }
  }

  /** A store is seen to as it writes. An update may write where vdash's does not, so any taint reaches all its bytes. */
  #access(instr: MemoryAccess): void {
    const [kind, [takes]] = [addedRowOf(instr)?.access, rowArity(instr)];
    if (kind === 'store') return;
    const read = kind === 'notify' ? undefined : loaded(instr, this, takes - 1);
    const taint = kind === 'update' ? (read ?? this.taint(0) ?? this.taint(takes - 2)) : undefined;
    const [mem, ea] = [this.module.mems[instr.mem]!, unsigned(this, takes - 1) + Number(instr.offset)];
    const code = this.#code;
    this.#finish = (m) => {
      const trapped = m.code !== code.next;
      this.#put(this.#height - takes, trapped ? [] : [read]);
      if (taint !== undefined && !trapped) this.#store(mem, ea, accessWidth(instr), leaked(taint, code));
    };
  }

  #compute(instr: Computation): void {
    const n = rowArity(instr)[0];
    if (this.#operands.length <= this.#height - n) return;
    const operands: Operand[] = [];
    for (let depth = n - 1; depth >= 0; depth--) {
      const value = box(this.slot(depth));
      if (!isRef(value)) operands.push({ value, taint: this.taint(depth) });
    }
    if (operands.every(({ taint }) => taint === undefined) || this.#decides(trapTaint(instr, operands)))
      return;
    const code = this.#code;
    this.#finish = (m) => {
      const result = m.code === code.next ? box(m.peekUnboxed()) : undefined;
      this.#put(this.#height - n, [
        result && !isRef(result) ? resultTaint(instr, code, operands, result) : undefined,
      ]);
    };
  }

  #setLocal(frame: Frame, x: number, taint: Taint | undefined): void {
    let locals = this.#locals.get(frame);
    if (locals === undefined && taint !== undefined) this.#locals.set(frame, (locals = []));
    if (locals !== undefined) [locals[x], this.#cleanFrame] = [taint, undefined];
  }

  #call(caller: Frame): void {
    const ref = this.slot(0);
    if (typeof ref !== 'object' || ref.type !== 'ref.func') return;
    const place = this.#height - 1 - (expandFunc(ref.addr.type)?.params.length ?? 0);
    if (this.#operands.length <= place) return;
    this.#finish = ({ frame }) => {
      const args = this.#operands.splice(place);
      if (frame !== caller) this.#locals.set(frame, args);
    };
  }

  /** The innermost sequence has kept its topmost operands, and the stack is now this high. */
  #keep(height: number): void {
    if (height === this.#height || this.#operands.length <= this.#base) return;
    this.#operands.splice(this.#base, this.#height - height);
  }

  #throw(): void {
    const ref = this.slot(0);
    const shadow = typeof ref === 'object' && ref.type === 'ref.exn' ? this.shadow(ref.addr) : undefined;
    const [before, [clause]] = [this.#m.control, this.#m.control.scope.catches];
    this.#finish = (m) => {
      this.#put(Math.min(this.#base, Math.max(m.base, m.height - 1)), []);
      // A clause that takes the exception leaves a branch, and with it the fields if it names a tag.
      const branches = m.code.instr.op === 'br' && clause !== undefined && 'tag' in clause;
      // A clause of an added handler keeps the exception in the handler's place, and starts with the fields.
      const keeps =
        m.control !== before && m.control.depth === before.depth && m.control.scope.added?.vals !== undefined;
      if (!branches && !(keeps && m.available > 0)) return;
      for (const [i, taint] of shadow?.cells ?? []) this.#operands[this.#base + i] = taint;
    };
  }

  #repeat(taint: Taint | undefined): void {
    if (taint !== undefined)
      this.#finish = (m) =>
        this.#put(this.#height - 2, Array<Taint>(m.height - this.#height + 2).fill(taint));
  }

  #grow(inst: MemInst | TableInst | undefined, taken: number): void {
    if (
      inst === undefined ||
      this.diverged !== undefined ||
      this.#decides(decidingTaint(this.#code.instr, this))
    )
      return;
    if (this.#growth === 'open' || this.shadow(inst)?.extent !== undefined)
      this.#openGrowth(inst, unsigned(this, 0), taken);
  }

  #openGrowth(inst: MemInst | TableInst, delta: number, taken: number): void {
    this.#replace(taken, [openGrowth(inst, this.#shadows.of(inst, this.#group), delta, this.#code)]);
  }

  /** A packed field drops bits, after which a set of values no longer describes it. */
  #packed(field: FieldVal | undefined, taint: Taint | undefined): Taint | undefined {
    return taint && (field?.type === 'i8' || field?.type === 'i16') ? leaked(taint, this.#code) : taint;
  }

  #write(inst: AnyInst, cell: number, taint: Taint | undefined): void {
    (taint === undefined ? this.shadow(inst) : this.#shadows.of(inst, this.#group))?.set(cell, taint);
  }

  #store(inst: MemInst, offset: number, length: number, taint: Taint | undefined): void {
    if (taint === undefined && this.shadow(inst) === undefined) return;
    const { instr } = this.#code;
    const first = instr.op === 'vstore_lane' ? instr.lane * length : 0;
    const bits = taint && leaked(taint, this.#code);
    for (let k = 0; k < length; k++)
      this.#write(inst, offset + k, taint && isOpenByte(taint, first + k) ? bits : undefined);
  }
}
