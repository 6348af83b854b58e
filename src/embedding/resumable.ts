/**
 * Runs that can pause: when their fuel is gone, or when a host function suspends them.
 *
 * @module
 */
import { UnlinkableError, UsageError } from '../execution/errors.js';
import { Run } from '../execution/machine/run.js';
import type { Failure, HostResult, Pause, Returned, StackEntry } from '../execution/outcomes.js';
import type { Coroutine } from '../execution/signatures.js';
import { expandAs } from '../execution/state.js';
import type { Store } from '../execution/store.js';
import { optionsCheck } from '../syntax/options.js';
import { frozenType, frozenVal } from './freezing.js';
import { checkedAnswer, lateAnswerReaders } from './host.js';
import type { HostAnswer } from './host.js';
import { describe } from './shapes/combinators.js';
import type { Plain, PlainType } from './typed.js';

export interface RunOptions {
  /** How many steps of the standard's reduction the run may take before it pauses. No bound by default. */
  readonly fuel?: number;
}

export const checkRunOptions = optionsCheck<RunOptions>({ fuel: true });

/** What a suspended host function would have returned: plain values if it is a typed one. */
export type LateAnswer = HostAnswer | Plain<PlainType> | readonly Plain<PlainType>[];

/** A pause, with its run. That can go on, unless its fuel ran out inside a host call and its state is `finished`. */
export type Paused<Done> = Pause & { readonly run: Resumable<Done> };

/** What a run comes to: its own kind of success, a failure or a pause. */
export type RunOutcome<Done> = Done | Failure | Paused<Done>;

const isPause = (outcome: { readonly kind: string }): outcome is Pause =>
  outcome.kind === 'out-of-fuel' || outcome.kind === 'suspended';

const isReturned = (outcome: { readonly kind: string }): outcome is Returned => outcome.kind === 'returned';

/** An invocation or an instantiation. Any number of them can be paused in one store at a time. */
export class Resumable<Done> {
  readonly #run: Run<Done & { readonly kind: string }>;

  /** @internal */
  constructor(
    store: Store,
    plan: Coroutine<Done & { readonly kind: string }>,
    { fuel = Infinity }: RunOptions = {},
  ) {
    this.#run = new Run(store, plan);
    this.fuel = fuel;
  }

  /** The fuel that is left. It can be set whenever the run is not running. */
  get fuel(): number {
    return this.#run.fuel;
  }

  set fuel(fuel: number) {
    if (fuel !== Infinity && !(Number.isSafeInteger(fuel) && fuel >= 0))
      throw new UsageError(`fuel must be a whole number of steps or Infinity, but is ${describe(fuel)}`);
    if (fuel !== Infinity && this.#run.store.engine !== undefined)
      throw new UsageError('only the reference engine takes fuel: a compiled one counts no steps');
    if (this.state === 'running') throw new UsageError('cannot set the fuel of a run that is running');
    this.#run.fuel = fuel;
  }

  /** The steps taken so far, with those of the runs nested in its host calls. */
  get fuelUsed(): number {
    return this.#run.fuelUsed;
  }

  /** `paused` before the first step and when out of fuel; `suspended` while a host function's results are awaited. */
  get state(): 'paused' | 'suspended' | 'running' | 'finished' {
    return this.#run.state;
  }

  /** Where each frame stands, innermost first, in a run that is paused or was given up. */
  callStack(): StackEntry[] {
    const m = this.#run.machine;
    return m === undefined ? [] : m.callStack(m.code);
  }

  /**
   * Goes on until the run ends or pauses again. A suspended run takes the `answer` that its host function
   * did not give; if that does not fit the function's type, the run stays suspended.
   */
  resume(answer?: LateAnswer): RunOutcome<Done> {
    try {
      const outcome = this.#run.resume(this.#checked(answer));
      if (isReturned(outcome)) outcome.values.forEach(frozenVal);
      return isPause(outcome) ? { ...outcome, run: this } : outcome;
    } catch (thrown) {
      if (thrown instanceof UnlinkableError) for (const { found } of thrown.problems) frozenType(found);
      throw thrown;
    }
  }

  #checked(answer: LateAnswer): HostResult | undefined {
    const { state, store, machine } = this.#run;
    // The suspended call has not been reduced, so its callee is still the top operand.
    const callee = state === 'suspended' ? machine?.peekUnboxed() : undefined;
    if (typeof callee === 'object' && callee.type === 'ref.func') {
      const read = lateAnswerReaders.get(callee.addr);
      return checkedAnswer(
        store,
        expandAs('func', callee.addr.type).results,
        read ? read(answer) : answer,
        machine,
      );
    }
    // A wait that a scheduler has suspended ends with an `i32`.
    if (state === 'suspended') return checkedAnswer(store, ['i32'], answer, machine);
    if (state === 'paused' && answer !== undefined)
      throw new UsageError('cannot resume with results: no host function has suspended this run');
    return undefined;
  }

  /**
   * Goes on, and whenever a host function suspends the run with a promise, resumes it with what that
   * resolves to. A rejection is passed on and leaves the run suspended.
   */
  async resumeAsync(answer?: LateAnswer): Promise<RunOutcome<Done>> {
    let outcome = this.resume(answer);
    while (this.state === 'suspended') {
      // The state says which outcome it is, and the answer is checked on resumption.
      const { value } = outcome as { readonly value: LateAnswer };
      outcome = this.resume(await value);
    }
    return outcome;
  }
}
