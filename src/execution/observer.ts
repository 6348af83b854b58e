/**
 * What an observer hears of execution. Traces, coverage, the soundness check and the oracle's account
 * of open choices are all observers.
 *
 * @module
 */
import type { Instr } from '../syntax/instructions.js';
import type { JudgmentObserver } from '../validation/observer.js';
import type { OpenResult } from './choices/numeric.js';
import type { Code } from './machine/code.js';
import type { Machine } from './machine/machine.js';
import type { Outcome } from './outcomes.js';
import type {
  AnyInst,
  ArrayInst,
  DataInst,
  ElemInst,
  FieldVal,
  GlobalInst,
  MemInst,
  ModuleInst,
  Ref,
  StructInst,
  TableInst,
  Val,
} from './runtime.js';

/** A rule's name in the standard. A call of the host, which has no named rule, is `host call`. */
export type RuleName = string;

/** Stands for the rule of a step that calls the host. */
export const hostCall: RuleName = 'host call';

/** One change to the store, told after it is made. `before` is what it replaced. */
export type StoreChange =
  | { readonly kind: 'allocated'; readonly inst: AnyInst }
  | { readonly kind: 'global'; readonly inst: GlobalInst; readonly before: Val }
  | { readonly kind: 'table'; readonly inst: TableInst; readonly index: number; readonly before: Ref }
  | { readonly kind: 'mem'; readonly inst: MemInst; readonly offset: number; readonly length: number }
  | {
      readonly kind: 'field';
      readonly inst: StructInst | ArrayInst;
      readonly index: number;
      readonly before: FieldVal;
    }
  | { readonly kind: 'table grown'; readonly inst: TableInst; readonly before: TableInst['type'] }
  | { readonly kind: 'mem grown'; readonly inst: MemInst; readonly before: MemInst['type'] }
  | { readonly kind: 'elem'; readonly inst: ElemInst; readonly before: readonly Ref[] }
  | { readonly kind: 'data'; readonly inst: DataInst; readonly before: Uint8Array };

/** A choice that the standard left open. */
export type Choice =
  /** The result now on top of the stack is one of several that are allowed. */
  | { readonly kind: 'result'; readonly instr: Instr; readonly allowed: OpenResult }
  /** Growth that the type allows, and that an engine may refuse all the same. */
  | {
      readonly kind: 'growth';
      readonly inst: MemInst | TableInst;
      readonly delta: number;
      readonly granted: boolean;
    }
  /** The run is given up for want of a resource. */
  | { readonly kind: 'exhaustion'; readonly resource: string };

/**
 * Every member is optional. While there is an observer, the machine takes each step literally.
 * A constant is a value and not a step: it moves to the stack unheard.
 */
export interface Observer extends JudgmentObserver {
  /** A machine is about to take its first step. */
  started?(m: Machine): void;
  /** `code` is next, and its operands are on the stack. It may turn out that no rule applies to it. */
  beforeStep?(m: Machine, code: Code): void;
  /** `rule` has just reduced `code`. Its changes and choices have been told. */
  step?(rule: RuleName, m: Machine, code: Code): void;
  /** A machine has ended or paused. */
  stopped?(m: Machine, outcome: Outcome): void;
  /** A step, an allocation or the embedder has changed the store. */
  changed?(change: StoreChange): void;
  choice?(choice: Choice): void;
  /** A module instance is complete. Its segments and start function have yet to run. */
  instantiated?(instance: ModuleInst): void;
}

/** One observer that tells each of these in turn; nothing, if there is none. */
export function combineObservers(...observers: (Observer | undefined)[]): Observer | undefined {
  const present = observers.filter((observer) => observer !== undefined);
  if (present.length <= 1) return present[0];
  type Listener = (...args: unknown[]) => void;
  const members = new Map<PropertyKey, Listener | undefined>();
  const member = (name: PropertyKey): Listener | undefined => {
    const listeners = present.flatMap((observer): Listener[] => {
      const listener: unknown = Reflect.get(observer, name);
      // Whatever an observer has under a member's name is that member.
      return typeof listener === 'function' ? [(listener as Listener).bind(observer)] : [];
    });
    return listeners.length <= 1 ? listeners[0] : (...args) => listeners.forEach((listen) => listen(...args));
  };
  // A proxy, so that no list of members has to be kept in step with the interfaces.
  return new Proxy<Observer>(
    {},
    { get: (_, name) => (members.has(name) ? members : members.set(name, member(name))).get(name) },
  );
}
