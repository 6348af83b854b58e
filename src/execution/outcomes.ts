/**
 * How a run ends or pauses. Outcomes are data: nothing here is thrown at the embedder.
 *
 * @module
 */
import type { Place } from '../syntax/positions.js';
import type { Configuration } from './machine/configuration.js';
import type { ExnInst, ModuleInst, Val, WasmFunc } from './runtime.js';
import type { Caps } from './store.js';
import type { TrapCode } from './traps.js';

/** Where one frame stands. `func` is absent in a segment's or an initialiser's code. */
export interface StackEntry {
  readonly module: ModuleInst;
  readonly func: WasmFunc | undefined;
  readonly place: Place | undefined;
}

export interface Returned {
  readonly kind: 'returned';
  readonly values: readonly Val[];
}

/** An instantiation has run to its end. */
export interface Instantiated {
  readonly kind: 'instantiated';
  readonly instance: ModuleInst;
}

export interface Trapped {
  readonly kind: 'trapped';
  readonly code: TrapCode;
  /** Begins with the official suite's wording. */
  readonly message: string;
  /** The rule that trapped; absent if the host or another engine did. */
  readonly rule?: string;
  /** The call stack, innermost first. */
  readonly stack: readonly StackEntry[];
}

/** An exception that no handler caught. */
export interface Threw {
  readonly kind: 'threw';
  readonly exn: ExnInst;
}

/** The run needed more than the store's cap, or than the host could give. */
export interface Exhausted {
  readonly kind: 'exhausted';
  readonly resource: keyof Caps | 'heap';
  readonly message: string;
}

/** A host function ended the run, with a value of its own. No handler sees it. */
export interface Halted {
  readonly kind: 'halted';
  readonly value: unknown;
}

/** No rule applies. For a valid module this would refute soundness. */
export interface Stuck {
  readonly kind: 'stuck';
  readonly message: string;
  /** Absent where it is instantiation itself that is undefined. */
  readonly configuration?: Configuration;
  /** The call stack, innermost first. */
  readonly stack: readonly StackEntry[];
}

/** The run waits for something that no other run is left to do. No instruction of 3.0 waits. */
export interface Deadlocked {
  readonly kind: 'deadlocked';
  readonly message: string;
}

export interface OutOfFuel {
  readonly kind: 'out-of-fuel';
}

/** A host function will give its result later. `value` is its own, such as a promise. */
export interface Suspended {
  readonly kind: 'suspended';
  readonly value: unknown;
}

/** The ends of a run other than success. */
export type Failure = Trapped | Threw | Exhausted | Halted | Stuck | Deadlocked;

/** The outcomes from which a run can go on. */
export type Pause = OutOfFuel | Suspended;

/** @syntax result */
export type Outcome = Returned | Failure | Pause;

/** What a call of the host may come to. The end of a nested run can be passed on as it is. */
export type HostResult = Returned | Failure | Suspended;

/** Thrown inside the machine to leave a step unfinished; whoever runs the machine catches it. */
export class Interruption {
  readonly outcome: Exhausted | Halted | Stuck | Deadlocked | Suspended;

  constructor(outcome: Interruption['outcome']) {
    this.outcome = outcome;
  }
}

/** Gives up where a definition of the standard has no case for its arguments. */
export function undefinedFor(what: string, module?: ModuleInst, place?: Place): never {
  throw new Interruption({
    kind: 'stuck',
    message: what,
    stack: module ? [{ module, func: undefined, place }] : [],
  });
}
