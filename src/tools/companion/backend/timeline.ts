/**
 * One run of the page's modules or script, taken forward a little at a time. It cannot go back. Every run of the same
 * project takes the same steps, so the way back is a new timeline that stops earlier.
 *
 * @module
 */
import { Linker } from '../../../embedding/linker.js';
import { storeInit } from '../../../embedding/store.js';
import type { Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import type { Control } from '../../../execution/machine/stack.js';
import type { Observer, StoreChange } from '../../../execution/observer.js';
import type { ModuleInst } from '../../../execution/runtime.js';
import type { Caps } from '../../../execution/store.js';
import { VdashError } from '../../../syntax/errors.js';
import type { Expr } from '../../../syntax/instructions.js';
import { Bindings } from '../../script/bindings.js';
import { showValues } from '../../script/show-values.js';
import { spectest } from '../../script/spectest.js';
import { Stubs } from '../../script/stubs.js';
import type { Result } from '../../script/verdict.js';
import { ReductionRecorder } from '../reduction.js';
import type { Run, Stage, World } from './stages.js';
import { attempt } from './unit.js';
import type { Unit } from './unit.js';
import type { Workspace } from './workspace.js';

/** A tab that runs out of memory is closed by the browser, so the page allows less than the command does. */
export const caps: Partial<Caps> = {
  memoryPages: 4096,
  tableSize: 1_000_000,
  arrayLength: 1_000_000,
  callDepth: 10_000,
};

/** A worker cannot ask how full its heap is, so a run gets this many fields, whether it keeps them or not. */
const MOST_FIELDS = 10_000_000;

/** The stages before the last are not watched, and so go this many times as fast. */
const UNWATCHED_PACE = 50;

export function heapWatch(): { changed(change: StoreChange): void; heapIsFull(): boolean } {
  let fields = 0;
  return {
    changed: ({ kind, inst }) =>
      void (fields += kind === 'allocated' && 'fields' in inst ? inst.fields.length + 4 : 0),
    heapIsFull: () => fields > MOST_FIELDS,
  };
}

const STEPS_REMEMBERED = 8;
const LINES_REMEMBERED = 12;

export interface Taken {
  readonly step: number;
  readonly rule: string;
  readonly code: Code;
  /** The innermost one before the step. */
  readonly control: Control | undefined;
}

export interface Stops {
  /** The positions before which to stop, in each function's body. */
  readonly positions: ReadonlyMap<Expr, ReadonlySet<number>>;
  /** Whether to stop after a step by this rule. */
  after(rule: string): boolean;
}

/** Whether the machine is about to come to a stop. Constants take no step, so it looks past them. */
function isAtStop({ code: next }: Machine, stops: Stops): boolean {
  for (let code = next; ; code = code.next) {
    if (code.instr === code.origin && stops.positions.get(code.source.expr)?.has(code.position)) return true;
    if (code.cost !== 0) return false;
  }
}

export class Timeline {
  readonly workspace: Workspace;
  readonly stages: readonly Stage[];
  readonly world: World;
  /** The steps of the last stage. */
  steps = 0;
  machine: Machine | undefined;
  end: Result | undefined;
  /** Whether the latest advance ended at a stop. */
  isStopped = false;
  readonly history: Taken[] = [];
  readonly reductions = new ReductionRecorder();
  /** The step that {@link ReductionRecorder.trapped} is. */
  trappedAt = 0;
  /** Of the latest step. */
  readonly changes: StoreChange[] = [];
  lastWrite: Extract<StoreChange, { kind: 'mem' }> | undefined;
  readonly printed: string[] = [];

  readonly #units = new WeakMap<ModuleInst, Unit>();
  readonly #instances: ModuleInst[] = [];
  #stage = 0;
  /** How many steps are only being taken again. */
  #replayed = 0;
  #run: Run | undefined;
  #stops: Stops | undefined;
  readonly #heap = heapWatch();

  constructor(workspace: Workspace, stages: readonly Stage[]) {
    this.workspace = workspace;
    this.stages = stages;
    const { heapIsFull } = this.#heap;
    const store = storeInit({ rules: workspace.rules, caps, observer: this.#observer(), heapIsFull });
    const linker = new Linker(store);
    const print = (line: string) => {
      if (this.preparing && workspace.script) return;
      if (this.printed.push(line) > LINES_REMEMBERED) this.printed.shift();
    };
    for (const [name, extern] of spectest(store, (vals) => print(showValues(vals))))
      linker.define('spectest', name, extern);
    const isStubbed = workspace.project.stubs && !workspace.script;
    const resolver = isStubbed ? new Stubs(linker, (call) => print(`stub: ${call}`)) : linker;
    this.world = { linker, resolver, instances: new Bindings('instance') };
  }

  get stage(): Stage {
    return this.stages[this.#stage]!;
  }

  /** Whether the stage at hand comes before the steps that count. */
  get preparing(): boolean {
    return this.#stage < this.stages.length - 1;
  }

  /** The instances worth showing: all of the page's modules, or those that a script's command is about. */
  get instances(): ModuleInst[] {
    const inUse =
      this.machine && this.#units.has(this.machine.frame.module) ? [this.machine.frame.module] : [];
    if (!this.workspace.script) return [...new Set([...this.#instances, ...inUse])];
    const subject = attempt(() => this.stage.subject?.(this.world));
    return [
      ...new Set([...(subject === undefined || subject instanceof VdashError ? [] : [subject]), ...inUse]),
    ];
  }

  unitOf(instance?: ModuleInst): Unit | undefined {
    return (instance && this.#units.get(instance)) ?? this.stage.unit;
  }

  #observer(): Observer {
    const { changes, history, reductions } = this;
    let control: Control | undefined;
    return {
      started: (m) => {
        this.machine = m;
        if (this.stage.unit) this.#units.set(m.frame.module, this.stage.unit);
        if (this.preparing) m.observer = undefined;
      },
      instantiated: (instance) => {
        if (this.stage.unit) this.#units.set(instance, this.stage.unit);
        this.#instances.push(instance);
      },
      beforeStep: (m) => {
        changes.length &&= 0;
        control = m.control;
        reductions.beforeStep(m);
      },
      changed: (change) => {
        this.#heap.changed(change);
        if (this.preparing) return;
        changes.push(change);
        if (change.kind === 'mem') this.lastWrite = change;
      },
      step: (rule, m, code) => {
        if (history.push({ step: ++this.steps, rule, code, control }) > STEPS_REMEMBERED) history.shift();
        reductions.step(rule, m, code);
        if (reductions.hasJustTrapped) this.trappedAt = this.steps;
        if (
          this.#stops === undefined ||
          this.steps <= this.#replayed ||
          !(this.#stops.after(rule) || isAtStop(m, this.#stops))
        )
          return;
        this.isStopped = true;
        if (!this.stage.replay) m.stepLimit = m.steps;
      },
    };
  }

  #replay(goal: number): Result | undefined {
    [this.#replayed, this.steps, this.history.length] = [this.steps, 0, 0];
    return this.stage.replay?.({
      settings: { rules: this.workspace.rules, caps, observer: this.#observer() },
      isFarEnough: () => this.isStopped || this.steps >= goal,
      made: (instance, unit) => this.#units.set(instance, unit),
    });
  }

  /** Nothing, if the fuel runs out. */
  #resume(fuel: number): Result | undefined {
    const { stage, world } = this;
    const run = this.#run ?? stage.begin(world);
    if ('kind' in run) return run;
    this.#run = run;
    run.fuel = fuel;
    const outcome = run.resume();
    if (outcome.kind === 'instantiated') stage.instantiated?.(outcome.instance, world);
    return outcome.kind === 'out-of-fuel' ? undefined : outcome;
  }

  /** Does about `most` steps of work toward the step `goal`, and answers whether it is there, at one of `stops`, or at the end. */
  advance(goal: number, most: number, stops?: Stops): boolean {
    if (this.end !== undefined) return true;
    const { preparing } = this;
    [this.#stops, this.isStopped] = [stops, false];
    const given = attempt(() =>
      this.stage.replay
        ? this.#replay(goal)
        : this.#resume(preparing ? most * UNWATCHED_PACE : Math.min(most, goal - this.steps)),
    );
    const result: Result | undefined =
      given instanceof VdashError ? { kind: 'refused', error: given } : given;
    if (result === undefined) return !preparing && (this.isStopped || this.steps === goal);
    if (preparing && (result.kind === 'instantiated' || this.stage.command)) {
      [this.#stage, this.#run, this.machine] = [this.#stage + 1, undefined, undefined];
      return false;
    }
    this.end = result;
    return true;
  }
}
