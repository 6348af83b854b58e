/**
 * A run: an invocation or an instantiation, which can pause and go on. It drives one machine after
 * another, since instantiation evaluates each initialiser in a configuration of its own.
 *
 * @module
 */
import { admitNestedRun } from '../choices/resources.js';
import { UsageError } from '../errors.js';
import { Interruption } from '../outcomes.js';
import type { Failure, HostResult, Pause } from '../outcomes.js';
import type { Val } from '../runtime.js';
import type { Coroutine } from '../signatures.js';
import type { Store } from '../store.js';
import type { Machine } from './machine.js';
import { steps } from './steps.js';

export class Run<Done> {
  readonly store: Store;
  /** How many more steps it may take. */
  fuel: number;
  /** The steps that it has taken, with those of the runs nested in its host calls. */
  fuelUsed = 0;
  state: 'paused' | 'suspended' | 'running' | 'finished' = 'paused';
  /** The machine that is running or ran last. */
  machine: Machine | undefined;
  readonly #coroutine: Coroutine<Done>;

  constructor(store: Store, coroutine: Coroutine<Done>, fuel = Infinity) {
    this.store = store;
    this.#coroutine = coroutine;
    this.fuel = fuel;
  }

  /** Goes on until the run ends or pauses. A suspended run needs its host call's `answer`. */
  resume(answer?: HostResult): Done | Failure | Pause {
    if (this.machine?.starved)
      throw new UsageError(
        'cannot resume a run whose fuel ran out inside a host call, which has been cut short',
      );
    if (this.state === 'finished') throw new UsageError('cannot resume a run that has finished');
    if (this.state === 'running') throw new UsageError('cannot resume a run that is running');
    if (this.state === 'suspended' && answer === undefined)
      throw new UsageError(
        'a run that a host function suspended needs the result of that function to resume',
      );
    if (this.state === 'paused' && answer !== undefined)
      throw new UsageError('cannot resume with a result: no host function has suspended this run');
    if (this.machine !== undefined) this.machine.answer = answer;
    this.state = 'running';
    try {
      return this.#proceed();
    } catch (thrown) {
      if (thrown instanceof Interruption) return thrown.outcome;
      throw thrown;
    } finally {
      if (this.state === 'running') this.state = 'finished';
    }
  }

  #proceed(): Done | Failure | Pause {
    const outer = this.store.running;
    admitNestedRun(this.store, outer === undefined ? 0 : outer.nesting + 1);
    for (let m = this.machine, values: readonly Val[] = []; ; m = undefined) {
      if (m === undefined) {
        const next = this.#coroutine.next(values);
        if (next.done) return next.value;
        m = this.machine = next.value;
        m.observer?.started?.(m);
      }
      const outcome = this.#reduce(m, outer);
      m.observer?.stopped?.(m, outcome);
      if (outcome.kind === 'returned') values = outcome.values;
      else if (outcome.kind === 'out-of-fuel' || outcome.kind === 'suspended')
        return this.#pause(outcome, m, outer);
      else return outcome;
    }
  }

  /** A nested run also burns the fuel of the run around it, or a callback could loop for ever. */
  #reduce(m: Machine, outer: Machine | undefined): ReturnType<typeof steps> {
    const before = m.steps;
    m.nesting = outer === undefined ? 0 : outer.nesting + 1;
    m.stepLimit =
      before + Math.min(this.fuel, outer === undefined ? Infinity : outer.stepLimit - outer.steps - 1);
    try {
      return steps(m);
    } finally {
      const used = m.steps - before;
      this.fuel -= used;
      this.fuelUsed += used;
      if (outer !== undefined) outer.steps += used;
    }
  }

  /** A host function's own JavaScript frames lie between a nested run and the outer, and cannot be put aside. */
  #pause(pause: Pause, m: Machine, outer: Machine | undefined): Pause {
    if (pause.kind === 'suspended') {
      if (outer !== undefined) throw new NestedPauseError(pause);
      this.state = 'suspended';
    } else {
      if (outer !== undefined && this.fuel > 0 && outer.steps + 1 >= outer.stepLimit)
        m.starved = outer.starved = true;
      this.state = m.starved ? 'finished' : 'paused';
    }
    return pause;
  }
}

class NestedPauseError extends UsageError {
  readonly pause: Pause;

  constructor(pause: Pause) {
    super('cannot pause a run nested inside a host call: a host function suspended it');
    this.pause = pause;
  }
}
