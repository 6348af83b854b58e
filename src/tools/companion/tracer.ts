/**
 * The observer behind `vdash trace`. It hands over each step as it is taken, and keeps nothing.
 *
 * @module
 */
import type { Code } from '../../execution/machine/code.js';
import { readConfiguration } from '../../execution/machine/configuration.js';
import type { Machine } from '../../execution/machine/machine.js';
import type { Observer, StoreChange } from '../../execution/observer.js';
import type { WasmFunc } from '../../execution/runtime.js';
import { showConfiguration } from '../../execution/show.js';
import { showChanges, showCode, showFunc, showOperands } from './steps.js';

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
  readonly configuration?: string;
}

export interface TraceSettings {
  /** Whether instantiation is traced, and not only the call. */
  readonly instantiation: boolean;
  readonly configuration: boolean;
  /** After this many steps have been handed over, the machine is paused as if its fuel were gone. */
  readonly limit: number;
  wanted(rule: string, func: WasmFunc | undefined): boolean;
  emit(step: TracedStep, code: Code): void;
}

export class Tracer implements Observer {
  readonly #settings: TraceSettings;
  #changes: StoreChange[] = [];
  #func: WasmFunc | undefined;
  #steps = 0;
  #emitted = 0;

  constructor(settings: TraceSettings) {
    this.#settings = settings;
  }

  get isFull(): boolean {
    return this.#emitted >= this.#settings.limit;
  }

  beforeStep({ frame }: Machine): void {
    this.#func = frame.func;
    this.#changes = [];
  }

  changed(change: StoreChange): void {
    this.#changes.push(change);
  }

  step(rule: string, m: Machine, code: Code): void {
    const { instantiation, configuration, wanted, emit } = this.#settings;
    if (m.purpose !== 'invocation' && !instantiation) return;
    this.#steps++;
    if (!this.isFull && wanted(rule, this.#func)) {
      this.#emitted++;
      const whole = { depth: Infinity, width: Infinity };
      const step: TracedStep = {
        step: this.#steps,
        frame: this.#func ? showFunc(this.#func) : null,
        rule,
        instruction: showCode(code),
        stack: showOperands(m, 0, m.height),
        changes: showChanges(m, code, this.#changes),
        ...(configuration && { configuration: showConfiguration(readConfiguration(m), whole) }),
      };
      emit(step, code);
    }
    if (this.isFull) m.stepLimit = m.steps;
  }
}
