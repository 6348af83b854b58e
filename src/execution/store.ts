/**
 * The store: the rule book and the observer under which its instances run, and its caps.
 *
 * @module
 */
import { storeLimits } from '../syntax/implementation-limits.js';
import { emptyContext } from '../validation/book.js';
import type { Context } from '../validation/context.js';
import type { AmendedSteps } from './amended-steps.js';
import type { Machine } from './machine/machine.js';
import type { Observer } from './observer.js';
import type { HostResult } from './outcomes.js';
import type { AnyInst, MemInst, Val, WasmFunc } from './runtime.js';
import type { RuleBook } from './signatures.js';

/** How much a store may allocate. */
export type Caps = { readonly [Resource in keyof typeof storeLimits]: number };

/**
 * Another way to run functions. The machine still instantiates, and hands over each call of a
 * module's function as it would a call of the host.
 */
export interface Engine {
  call(func: WasmFunc, args: Val[]): HostResult;
}

/** Whoever interleaves the runs of one store, and so knows which of them wait. */
export interface Scheduler {
  /** The running machine begins to wait. This suspends it, or returns once `timeout` nanoseconds have passed or at once if they never do. */
  wait(mem: MemInst, address: number, timeout: bigint): void;
  /** Wakes at most `count` runs that wait there, and answers with how many. */
  notify(mem: MemInst, address: number, count: number): number;
}

export interface StoreSettings {
  readonly rules?: RuleBook;
  readonly observer?: Observer;
  readonly engine?: Engine;
  /** Lower caps than vdash's own limits. */
  readonly caps?: Partial<Caps>;
  /** Asked now and then while a program allocates. The language has no portable way to know. */
  readonly heapIsFull?: () => boolean;
}

/** @syntax store */
export class Store<Data = unknown> {
  readonly rules: RuleBook;
  readonly observer: Observer | undefined;
  readonly engine: Engine | undefined;
  readonly caps: Caps;
  readonly heapIsFull: (() => boolean) | undefined;
  /** The empty context, in which closed types are matched. */
  readonly context: Context;
  /** Whether every reduction rule is the standard's, so that several steps may be taken as one. */
  readonly standardSteps: boolean;
  /** @internal */
  readonly amendedSteps: AmendedSteps;
  /**
   * How often the machine comes to an instruction before it selects a superinstruction there. That costs about as much
   * as so many steps, and most code runs once.
   *
   * @internal
   */
  stepsBeforeFusing = 50;
  /** The embedder's own data, which host functions are given. */
  data: Data;
  /** The innermost machine that is running, if one is. */
  running: Machine | undefined = undefined;
  /** @internal */
  scheduler: Scheduler | undefined = undefined;
  /** Fields allocated since `heapIsFull` was last asked. */
  unprobed = 0;

  // prettier-ignore
  readonly #counts: Record<AnyInst['kind'], number> = {
    tag: 0, global: 0, mem: 0, table: 0, func: 0, data: 0, elem: 0, struct: 0, array: 0, exn: 0,
  };

  constructor(rules: RuleBook, amendedSteps: AmendedSteps, settings: StoreSettings, data: Data) {
    this.rules = rules;
    this.observer = settings.observer;
    this.engine = settings.engine;
    this.caps = { ...storeLimits, ...settings.caps };
    this.heapIsFull = settings.heapIsFull;
    this.context = emptyContext(this.rules, this.observer);
    this.standardSteps = amendedSteps.none;
    this.amendedSteps = amendedSteps;
    this.data = data;
  }

  /** How many instances of this kind it has had. */
  count(kind: AnyInst['kind']): number {
    return this.#counts[kind];
  }

  /** The address for one more instance of this kind. */
  nextAddress(kind: AnyInst['kind']): number {
    return this.#counts[kind]++;
  }
}
