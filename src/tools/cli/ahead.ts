/**
 * Work that has to be reported in order, shared among threads. The main thread takes the items from the first on and
 * reports as it goes. The others work back from the last, and their results wait for their turn.
 *
 * @module
 */
import { Worker, parentPort, workerData } from 'node:worker_threads';
import { adaptToBusyCores } from '../io/busy-cores.js';

const [free, takenHere, takenAhead] = [0, 1, 2];

interface Assignment<Setup> {
  readonly setup: Setup;
  /** Who has taken each item. */
  readonly claims: Int32Array;
}

export class Ahead<Setup, Result> {
  readonly #claims: Int32Array;
  readonly #workers = new Set<Worker>();
  readonly #results = new Map<number, Result | undefined>();
  #wake = (): void => {};

  /** Starts `threads` threads on `count` items. `file` is a built worker that calls {@link workAhead}. */
  constructor(file: URL, threads: number, count: number, setup: Setup) {
    const claims = (this.#claims = new Int32Array(new SharedArrayBuffer(4 * count)));
    adaptToBusyCores(threads + 1);
    for (let i = 0; i < threads; i++) {
      const worker = new Worker(file, { workerData: { setup, claims } satisfies Assignment<Setup> });
      this.#workers.add(worker);
      worker.on('message', ([index, result]: [number, Result | undefined]) => {
        this.#results.set(index, result);
        this.#wake();
      });
      // The main thread takes over its item, and reports the error if it meets it too.
      worker.on('error', () => {});
      worker.on('exit', () => {
        this.#workers.delete(worker);
        this.#wake();
      });
    }
  }

  /** The result of an item, or nothing if the caller is to work it out. */
  async take(index: number): Promise<Result | undefined> {
    if (Atomics.compareExchange(this.#claims, index, free, takenHere) !== takenAhead) return undefined;
    while (!this.#results.has(index) && this.#workers.size > 0)
      await new Promise<void>((resolve) => (this.#wake = resolve));
    return this.#results.get(index);
  }

  /** Ends the threads and forgets their results. */
  close(): void {
    this.#claims.fill(takenHere);
    for (const worker of this.#workers) void worker.terminate();
  }
}

/** The other end, in a worker. An item for which `work` gives nothing is left to the main thread. */
export async function workAhead<Setup, Result>(
  prepare: (setup: Setup) => Promise<(index: number) => Result | undefined>,
): Promise<void> {
  const { setup, claims }: Assignment<Setup> = workerData;
  const work = await prepare(setup);
  for (let index = claims.length - 1; index >= 0; index--)
    if (Atomics.compareExchange(claims, index, free, takenAhead) === free)
      parentPort!.postMessage([index, work(index)]);
}
