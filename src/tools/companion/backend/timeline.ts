/**
 * One run of the page's modules, taken forward a little at a time. It cannot go back. Every run of the same
 * project takes the same steps, so the way back is a new timeline that stops earlier.
 *
 * @module
 */
import { prepareInvocation } from '../../../embedding/functions.js';
import { instanceExport, prepareInstantiation } from '../../../embedding/instances.js';
import { Linker } from '../../../embedding/linker.js';
import type { Resumable } from '../../../embedding/resumable.js';
import { storeInit } from '../../../embedding/store.js';
import type { RuleBook } from '../../../execution/book.js';
import type { Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import type { Observer, StoreChange } from '../../../execution/observer.js';
import type { Failure, Instantiated, Returned, Suspended } from '../../../execution/outcomes.js';
import type { ModuleInst, Val } from '../../../execution/runtime.js';
import type { Caps } from '../../../execution/store.js';
import type { Expr } from '../../../syntax/instructions.js';
import { showValues } from '../../script/show-values.js';
import { spectest } from '../../script/spectest.js';
import type { Unit } from './workspace.js';

/** A tab that runs out of memory is closed by the browser, so the page allows less than the command does. */
const caps: Partial<Caps> = {
  memoryPages: 4096,
  tableSize: 1_000_000,
  arrayLength: 1_000_000,
  callDepth: 10_000,
};

/** A worker cannot ask how full its heap is, so a run gets this many fields, whether it keeps them or not. */
const MOST_FIELDS = 10_000_000;

const STEPS_REMEMBERED = 8;
const LINES_REMEMBERED = 12;

export interface Taken {
  readonly step: number;
  readonly rule: string;
  readonly code: Code;
}

export interface Stops {
  /** The positions before which to stop, in each function's body. */
  readonly positions: ReadonlyMap<Expr, ReadonlySet<number>>;
  /** Whether to stop after a step by this rule. */
  after(rule: string): boolean;
}

export type End = Returned | Instantiated | Failure | Suspended;

/** Whether the machine is about to come to a stop. Constants take no step, so it looks past them. */
function isAtStop({ code: next }: Machine, stops: Stops): boolean {
  for (let code = next; ; code = code.next) {
    if (code.instr === code.origin && stops.positions.get(code.source.expr)?.has(code.position)) return true;
    if (code.cost !== 0) return false;
  }
}

export class Timeline {
  readonly units: readonly Unit[];
  /** The instances that are complete, in the order of the units. */
  readonly instances: ModuleInst[] = [];
  /** The steps of the call, or of the last module's instantiation if there is no call. */
  steps = 0;
  machine: Machine | undefined;
  end: End | undefined;
  readonly history: Taken[] = [];
  /** Of the latest step. */
  readonly changes: StoreChange[] = [];
  lastWrite: Extract<StoreChange, { kind: 'mem' }> | undefined;
  readonly printed: string[] = [];

  readonly #call: { readonly name: string; readonly args: readonly Val[] } | undefined;
  readonly #linker: Linker;
  /** Each unit's instantiation is a stage, and then the call. */
  #stage = 0;
  #run: Resumable<Returned> | Resumable<Instantiated> | undefined;
  #stops: Stops | undefined;
  #stopped = false;
  #fields = 0;

  constructor(
    units: readonly Unit[],
    rules: RuleBook,
    call?: { readonly name: string; readonly args: readonly Val[] },
  ) {
    this.units = units;
    this.#call = call;
    const store = storeInit({
      rules,
      caps,
      observer: this.#observer(),
      heapIsFull: () => this.#fields > MOST_FIELDS,
    });
    this.#linker = new Linker(store);
    const print = (values: readonly Val[]) => {
      if (this.printed.push(showValues(values)) > LINES_REMEMBERED) this.printed.shift();
    };
    for (const [name, extern] of spectest(store, print)) this.#linker.define('spectest', name, extern);
  }

  /** The unit that is being instantiated, while that comes before the steps that count. */
  get preparing(): Unit | undefined {
    return this.#stage < this.units.length - (this.#call ? 0 : 1) ? this.units[this.#stage] : undefined;
  }

  /** An instance that is not complete is of the unit at hand. */
  unitOf(instance?: ModuleInst): Unit | undefined {
    const index = instance ? this.instances.indexOf(instance) : -1;
    return this.units[index < 0 ? this.#stage : index];
  }

  #observer(): Observer {
    const { changes, history } = this;
    return {
      started: (m) => void (this.machine = m),
      beforeStep: () => void (changes.length &&= 0),
      changed: (change) => {
        changes.push(change);
        if (change.kind === 'mem' && !this.preparing) this.lastWrite = change;
        if (change.kind === 'allocated' && 'fields' in change.inst)
          this.#fields += change.inst.fields.length + 4;
      },
      step: (rule, m, code) => {
        if (this.preparing) return;
        if (history.push({ step: ++this.steps, rule, code }) > STEPS_REMEMBERED) history.shift();
        if (this.#stops === undefined || !(this.#stops.after(rule) || isAtStop(m, this.#stops))) return;
        this.#stopped = true;
        m.stepLimit = m.steps;
      },
    };
  }

  #begin(): Resumable<Returned> | Resumable<Instantiated> {
    const { store } = this.#linker;
    const [main, call] = [this.instances[this.units.length - 1], this.#call];
    if (main && call) return prepareInvocation(store, instanceExport(main, call.name, 'func'), call.args);
    const { module } = this.units[this.#stage]!;
    return prepareInstantiation(store, module, this.#linker.resolve(module));
  }

  /**
   * Does up to `most` steps of work toward the step `goal`, and answers whether it is there, at one of `stops`,
   * or at the end.
   *
   * @throws UnlinkableError if the imports of the unit at hand are not satisfied.
   */
  advance(goal: number, most: number, stops?: Stops): boolean {
    if (this.end !== undefined) return true;
    const { preparing } = this;
    const run = (this.#run ??= this.#begin());
    [this.#stops, this.#stopped] = [stops, false];
    run.fuel = preparing ? most : Math.min(most, goal - this.steps);
    const outcome = run.resume();
    if (outcome.kind === 'out-of-fuel') return !preparing && (this.#stopped || this.steps === goal);
    if (outcome.kind === 'instantiated') this.instances.push(outcome.instance);
    if (outcome.kind === 'instantiated' && preparing) {
      this.#linker.defineInstance(preparing.name, outcome.instance);
      [this.#stage, this.#run, this.machine] = [this.#stage + 1, undefined, undefined];
      return false;
    }
    this.end = outcome;
    return true;
  }
}
