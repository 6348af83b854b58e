/**
 * An engine whose process takes program after program, and is replaced when it crashes, hangs or floods its output.
 *
 * @module
 */
import { UsageError } from '../../../execution/errors.js';
import type { CheckOptions, Mismatch, Trial } from '../trial.js';
import { Breakdown, Conversation } from './conversation.js';
import { Judge } from './results.js';
import type { Remark, Target } from './target.js';

/** An engine has this long to start, or its timeout if that is longer. */
const startTime = 60_000;

/** At most what it takes to spell the state that a trial reads. */
const volumeOf = ({ steps }: Trial): number =>
  steps.reduce(
    (sum, step) =>
      sum +
      (step.kind === 'memory'
        ? 3 * step.inst.bytes.length
        : step.kind === 'table'
          ? 200 * step.elements.length
          : 0),
    0,
  );

export abstract class ResidentEngine implements Target {
  abstract readonly javascript: boolean;
  readonly explains = true;
  readonly remarks: Remark[] = [];
  readonly #words: readonly string[];
  readonly #name: string;
  readonly #timeout: number;
  #conversation: Conversation | undefined = undefined;
  #hasStarted = false;

  constructor(name: string, words: readonly string[], timeout: number) {
    this.#words = words;
    this.#name = name;
    this.#timeout = timeout;
  }

  /** Waits until a new process is ready. If it is no such engine, this says why. */
  protected abstract greet(conversation: Conversation): Promise<string | undefined>;

  /** Tells the judge how each step ended, until it has heard enough. `eager` asks that no step be told late. */
  protected abstract perform(conversation: Conversation, judge: Judge, eager: boolean): Promise<void>;

  async #start(): Promise<Conversation> {
    const conversation = (this.#conversation = new Conversation(this.#words));
    conversation.allow(Math.max(startTime, this.#timeout));
    const why = await this.greet(conversation).catch((thrown) => {
      if (thrown instanceof Breakdown) return thrown.actual;
      throw thrown;
    });
    if (why === undefined) return ((this.#hasStarted = true), conversation);
    this.close();
    throw this.#hasStarted
      ? new Breakdown('crash', `it did not start again: ${why}`)
      : new UsageError(`cannot use ${this.#name} as an engine: ${why}`);
  }

  /** What comes of `work` with a live process. */
  protected async converse<T>(
    work: (conversation: Conversation) => Promise<T>,
    timeout = this.#timeout,
    bytes = 0,
  ): Promise<T | Breakdown> {
    try {
      const conversation = this.#conversation ?? (await this.#start());
      conversation.allow(timeout, bytes);
      return await work(conversation);
    } catch (thrown) {
      this.close();
      if (thrown instanceof Breakdown) return thrown;
      throw thrown;
    }
  }

  async #run(trial: Trial, eager: boolean, timeout: number): Promise<[Judge, Breakdown | void]> {
    const judge = new Judge(trial);
    return [judge, await this.converse((each) => this.perform(each, judge, eager), timeout, volumeOf(trial))];
  }

  async check(
    trial: Trial,
    { hurried = false, onIncident }: CheckOptions = {},
  ): Promise<Mismatch | undefined> {
    let [judge, breakdown] = await this.#run(trial, hurried, hurried ? this.#timeout / 10 : this.#timeout);
    // The program is to blame only if a fresh process breaks down too.
    const first = breakdown;
    if (first && !hurried) {
      [judge, breakdown] = await this.#run(trial, true, this.#timeout);
      if (breakdown?.kind !== first.kind) onIncident?.(first);
    }
    if (onIncident) this.remarks.push(...judge.remarks);
    if (judge.exhausted !== undefined) {
      onIncident?.({ kind: 'exhausted', actual: judge.exhausted });
      return void this.close();
    }
    return judge.mismatch ?? (breakdown ? judge.brokenBy(breakdown) : undefined);
  }

  readsText(): Promise<boolean> {
    return Promise.resolve(true);
  }

  restart(): void {
    this.close();
  }

  close(): void {
    this.#conversation?.kill();
    this.#conversation = undefined;
  }
}
