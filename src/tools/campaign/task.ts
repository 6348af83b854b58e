/**
 * What a campaign does with each program, on whichever thread it runs.
 *
 * @module
 */
import { programSeed } from '../generator/random.js';

/** One is made for each thread, so it may hold what is costly to set up. */
export interface Task<Result> {
  /** `seed` is the program's own. The result must be plain data, to cross between threads. */
  run(seed: number, index: number): Result | Promise<Result>;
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

/** The results of a batch's first programs, and what the next one threw, if it did. */
export interface Harvest<Result> {
  readonly results: readonly Result[];
  readonly thrown?: { readonly error: unknown };
}

export interface Server<Setup, Result> {
  readonly run: (batch: Batch<Setup>) => Promise<Harvest<Result>>;
  readonly close: () => Promise<void>;
}

/** What a campaign's worker exports: `export const { run, close } = serve(makeTask)`. */
export function serve<Setup, Result>(makeTask: MakeTask<Setup, Result>): Server<Setup, Result> {
  let task: Task<Result> | undefined;
  return {
    async run({ setup, seed, indices, deadline, stop }) {
      const results: Result[] = [];
      try {
        task ??= await makeTask(setup);
        for (const index of indices) {
          if (Atomics.load(stop, 0) !== 0 || Date.now() >= deadline) break;
          results.push(await task.run(programSeed(seed, index), index));
        }
        return { results };
      } catch (error) {
        return { results, thrown: { error } };
      }
    },
    close: async () => task?.close?.(),
  };
}
