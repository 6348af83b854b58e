/**
 * The observer behind `vdash trace`. It hands over each step as it is taken, and keeps nothing.
 *
 * @module
 */
import type { Code } from '../../execution/machine/code.js';
import { readConfiguration } from '../../execution/machine/configuration.js';
import type { Machine } from '../../execution/machine/machine.js';
import type { Control } from '../../execution/machine/stack.js';
import type { Observer, StoreChange } from '../../execution/observer.js';
import type { WasmFunc } from '../../execution/runtime.js';
import { showConfiguration, showVal } from '../../execution/show.js';
import type { Premise } from './premises.js';
import { ReductionRecorder } from './reduction.js';
import { showChanges, showCode, showFunc, showOperands } from './steps.js';
import { showShaped } from './vectors.js';

export interface TracedStep {
  /** From 1. Steps that are filtered out count too. */
  readonly step: number;
  /** The function of the innermost frame before the step, such as `$add` or `func 3`. */
  readonly frame: string | null;
  readonly rule: string;
  readonly instruction: string;
  /** The top of the operand stack after the step, over all frames. */
  readonly stack: readonly string[];
  readonly changes: readonly string[];
  /** The rule with this step's values put in, as `left ↪ right`. It is there if asked for, and at a step that traps. */
  readonly reduction?: string;
  readonly premises?: readonly Premise[];
  readonly configuration?: string;
}

export interface TraceSettings {
  /** Whether instantiation is traced, and not only the call. */
  readonly instantiation: boolean;
  readonly configuration: boolean;
  readonly values: boolean;
  /** Whether a vector on the stack is shown in the shape that it was made in, and not as four words. */
  readonly shapes: boolean;
  /** After this many steps have been handed over, the machine is paused as if its fuel were gone. */
  readonly limit: number;
  wanted(rule: string, func: WasmFunc | undefined): boolean;
  emit(step: TracedStep, code: Code): void;
}

export class Tracer implements Observer {
  readonly #settings: TraceSettings;
  readonly #reductions = new ReductionRecorder();
  #changes: StoreChange[] = [];
  /** The innermost one before the step. */
  #control: Control | undefined;
  #steps = 0;
  #emitted = 0;
  #isOn = true;

  constructor(settings: TraceSettings) {
    this.#settings = settings;
  }

  get isFull(): boolean {
    return this.#emitted >= this.#settings.limit;
  }

  /** The steps from now on are those of another command, of which `taken` have been. Answers how many the one before has had. */
  switchTo(taken: number, isOn: boolean): number {
    const before = this.#steps;
    [this.#steps, this.#isOn] = [taken, isOn];
    return before;
  }

  beforeStep(m: Machine): void {
    this.#reductions.beforeStep(m);
    this.#control = m.control;
    this.#changes = [];
  }

  changed(change: StoreChange): void {
    this.#changes.push(change);
  }

  step(rule: string, m: Machine, code: Code): void {
    const { instantiation, configuration, values, shapes, wanted, emit } = this.#settings;
    this.#reductions.step(rule, m, code);
    if (!this.#isOn || (m.purpose !== 'invocation' && !instantiation)) return;
    const func = this.#control?.frame.func;
    this.#steps++;
    if (!this.isFull && wanted(rule, func)) {
      this.#emitted++;
      const whole = { depth: Infinity, width: Infinity };
      const reduced = values || this.#reductions.hasJustTrapped ? this.#reductions.latest : undefined;
      const step: TracedStep = {
        step: this.#steps,
        frame: func ? showFunc(func) : null,
        rule,
        instruction: showCode(code, this.#control),
        stack: showOperands(m, 0, m.height, (val) => (shapes ? showShaped(val) : showVal(val))),
        changes: showChanges(m, code, this.#changes),
        ...(reduced && { reduction: `${reduced.left} ↪ ${reduced.right}`, premises: reduced.premises }),
        ...(configuration && { configuration: showConfiguration(readConfiguration(m), whole) }),
      };
      emit(step, code);
    }
    if (this.isFull) m.stepLimit = m.steps;
  }
}
