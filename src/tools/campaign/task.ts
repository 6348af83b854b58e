/**
 * What a campaign does with each program, on whichever thread it runs.
 *
 * @module
 */
import { Unanswered } from '../amendments/unanswered.js';
import { programSeed } from '../generator/random.js';

/** Why a search ended before it had spent its effort. What it found until then still holds. */
export interface Stop {
  readonly reason: 'interrupted' | 'timeout' | 'error';
  readonly message: string;
}

/** One is made for each thread, so it may hold what is costly to set up. */
export interface Task<Result> {
  /** `seed` is the program's own. The result must be plain data, to cross between threads. */
  run(seed: number, index: number): Result | Promise<Result>;
  /** Does `work`, which is a few runs, and throws {@link Unanswered} if that takes too long. Only what a run does at once is watched. */
  watch?(work: () => void, deadline: number): void;
  close?(): void | Promise<void>;
}

/** `setup` is plain data too. */
export type MakeTask<Setup, Result> = (setup: Setup) => Task<Result> | Promise<Task<Result>>;

/** Programs for one thread to run in order. */
export interface Batch<Setup> {
  readonly setup: Setup;
  readonly seed: number;
  readonly indices: readonly number[];
  /** By `Date.now()`. */
  readonly deadline: number;
  /** Its one word is set when the campaign wants no more. */
  readonly stop: Int32Array;
}

/** The results of a batch's first programs, and what kept the next one from giving any. */
export interface BatchResult<Result> {
  readonly results: readonly Result[];
  readonly thrown?: { readonly error: unknown };
  readonly stopped?: Stop;
}

/** To watch each program by itself would cost as much as to run it. */
export const watchedMilliseconds = 200;

export interface Server<Setup, Result> {
  readonly run: (batch: Batch<Setup>) => Promise<BatchResult<Result>>;
  readonly close: () => Promise<void>;
}

/** What a campaign's worker exports: `export const { run, close } = serve(makeTask)`. */
export function serve<Setup, Result>(makeTask: MakeTask<Setup, Result>): Server<Setup, Result> {
  let task: Task<Result> | undefined;
  return {
    async run({ setup, seed, indices, deadline, stop }) {
      const results: Result[] = [];
      const goesOn = (): boolean =>
        results.length < indices.length && Atomics.load(stop, 0) === 0 && Date.now() < deadline;
      let pending: Promise<number> | undefined;
      const work = (): void => {
        pending = undefined;
        for (const until = Date.now() + watchedMilliseconds; !pending && goesOn() && Date.now() < until;) {
          const index = indices[results.length]!;
          const result = task!.run(programSeed(seed, index), index);
          if (result instanceof Promise) pending = result.then((each) => results.push(each));
          else results.push(result);
        }
      };
      try {
        task ??= await makeTask(setup);
        while (goesOn()) {
          if (task.watch) task.watch(work, deadline);
          else work();
          await pending;
        }
        return { results };
      } catch (error) {
        if (error instanceof Unanswered)
          return { results, stopped: { reason: 'timeout', message: error.message } };
        return { results, thrown: { error } };
      }
    },
    close: async () => task?.close?.(),
  };
}
