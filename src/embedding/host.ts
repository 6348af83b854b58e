/**
 * Host functions: what they are given, and how they can end.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import type { Machine } from '../execution/machine/machine.js';
import type {
  Failure,
  Halted,
  HostResult,
  Outcome,
  Pause,
  Suspended,
  Threw,
  Trapped,
} from '../execution/outcomes.js';
import type { ExnInst, FuncInst, HostCode, ModuleInst, Val } from '../execution/runtime.js';
import type { Store } from '../execution/store.js';
import { trapMessages } from '../execution/traps.js';
import { VdashError } from '../syntax/errors.js';
import type { ResultType } from '../syntax/types.js';
import { checkedVals, own } from './arguments.js';
import { frozenVals } from './freezing.js';
import { describe } from './shapes/combinators.js';

/** Who calls a host function. */
export interface Caller<Data = unknown> {
  readonly store: Store<Data>;
  /** The store's user data. */
  readonly data: Data;
  /** The instance whose code makes the call. It is an empty one when the embedder calls directly. */
  readonly instance: ModuleInst;
}

/** A host function's results, nothing if it has none, or an outcome: one of its own making or a nested run's. */
export type HostAnswer = readonly Val[] | Outcome | void;

/** A JavaScript exception that it throws ends the run and reaches the embedder as it is. */
export type HostFunction<Data = unknown> = (args: Val[], caller: Caller<Data>) => HostAnswer;

/** For a host function to return: it traps. No handler catches that. */
export const hostTrap = (message: string = trapMessages.host): Trapped => ({
  kind: 'trapped',
  code: 'host',
  message,
  stack: [],
});

/** For a host function to return: it throws a WebAssembly exception, which `try_table` can catch. */
export const hostThrow = (exn: ExnInst): Threw => ({ kind: 'threw', exn });

/** For a host function to return: the whole run ends as `halted`, with this value. */
export const hostHalt = (value?: unknown): Halted => ({ kind: 'halted', value });

/** For a host function to return: the run pauses as `suspended`, with this value, until it is given the results. */
export const hostSuspend = (value?: unknown): Suspended => ({ kind: 'suspended', value });

/** A call that promised a value did not return. Out of a host function, it passes its outcome on. */
export class RunError extends VdashError {
  override readonly name = 'RunError';
  readonly kind = 'run';
  readonly outcome: Failure | Pause;

  constructor(outcome: Failure | Pause) {
    const causes = {
      threw: 'uncaught exception',
      halted: 'a host function halted the run',
      suspended: 'a host function suspended the run',
      'out-of-fuel': 'out of fuel',
    };
    super('message' in outcome ? outcome.message : causes[outcome.kind]);
    this.outcome = outcome;
  }
}

const ends: readonly unknown[] = [
  'returned',
  'trapped',
  'threw',
  'exhausted',
  'halted',
  'stuck',
  'deadlocked',
  'suspended',
  'out-of-fuel',
];

export const isOutcome = (answer: unknown): answer is Outcome =>
  typeof answer === 'object' && answer !== null && 'kind' in answer && ends.includes(answer.kind);

// #region answer
/** What a host function has answered to the machine `m`, held to its type and to this store. */
export function checkedAnswer(
  store: Store,
  results: ResultType,
  answer: unknown,
  m: Machine | undefined = store.running,
): HostResult {
  const given: unknown = answer ?? [];
  const result: unknown = Array.isArray(given) ? { kind: 'returned', values: given } : given;
  if (result instanceof Promise)
    throw new UsageError('a host function returned a promise: return hostSuspend(promise) instead');
  if (!isOutcome(result))
    throw new UsageError(
      `a host function must return an array of values or an outcome, but returned ${describe(answer)}`,
    );
  if (result.kind === 'threw') return hostThrow(own(store, 'exn', result.exn, "a host function's exception"));
  if (result.kind === 'out-of-fuel') {
    if (m !== undefined) m.starved = true;
    return hostHalt(result);
  }
  if (result.kind !== 'returned') return result;
  return { kind: 'returned', values: checkedVals(store, result.values, results, 'host function result') };
}
// #endregion answer

/** For a host function that answers in a form of its own: how the answer after a suspension is read. */
export const lateAnswerReaders = new WeakMap<FuncInst, (answer: unknown) => unknown>();

/** The code that the machine calls for a host function. */
export function hostCode<Data>(store: Store<Data>, results: ResultType, host: HostFunction<Data>): HostCode {
  if (typeof host !== 'function')
    throw new UsageError(`expected a host function, but found ${describe(host)}`);
  return (args, instance) => {
    try {
      return checkedAnswer(store, results, host(frozenVals(args), { store, data: store.data, instance }));
    } catch (thrown) {
      if (thrown instanceof RunError) return checkedAnswer(store, results, thrown.outcome);
      throw thrown;
    }
  };
}
