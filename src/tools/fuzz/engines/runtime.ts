/**
 * An engine behind the JavaScript API. One process does job after job, and is replaced when it crashes or hangs.
 *
 * @module
 */
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../../../execution/errors.js';
import type { CheckOptions, Engine, Mismatch, Trial } from '../trial.js';
import { Child, showEnding, within } from './child.js';
import type { Job, Marker, Report, TaskResult } from './jobs.js';
import { firstMismatch, jobOf } from './results.js';

const marker: Marker = 'vdash-driver ';
/** An engine has this long to start, or its timeout if that is longer. */
const startTime = 60_000;

interface Result {
  readonly results: readonly TaskResult[];
  /** How the job ended, if the driver did not finish it. */
  readonly breakdown?: { readonly kind: 'crash' | 'hang'; readonly actual: string };
}

/** One process of the driver. */
class Driver {
  readonly #child: Child;
  #listener: (report: Report) => void = () => {};
  #onEnd: (breakdown: Result['breakdown']) => void = () => {};
  #ended: Result['breakdown'] = undefined;

  private constructor(words: readonly string[]) {
    this.#child = new Child(words, ['stderr']);
    createInterface({ input: this.#child.process.stdout }).on('line', (line) => {
      // A crash can cut a line short.
      if (line.startsWith(marker) && line.endsWith('}'))
        this.#listener(JSON.parse(line.slice(marker.length)));
    });
  }

  static async start(words: readonly string[], name: string, timeout: number): Promise<Driver> {
    const driver = new Driver(words);
    const { ended } = driver.#child;
    const first = await within(
      Math.max(startTime, timeout),
      Promise.race([new Promise<Report>((resolve) => (driver.#listener = resolve)), ended]),
    );
    if (first !== undefined && 'ready' in first) {
      void ended.then((ending) =>
        driver.#onEnd((driver.#ended = { kind: 'crash', actual: `it ended with ${showEnding(ending)}` })),
      );
      return driver;
    }
    driver.kill();
    const why =
      first === undefined
        ? 'it did not start in time'
        : 'unusable' in first
          ? first.unusable
          : 'how' in first
            ? `it ended with ${showEnding(first)}`
            : 'it is no JavaScript runtime';
    throw new UsageError(`cannot use ${name} as an engine: ${why}`);
  }

  async run(job: Job, timeout: number): Promise<Result> {
    const results: TaskResult[] = [];
    if (this.#ended !== undefined) return { results, breakdown: this.#ended };
    const finished = new Promise<Result>((resolve) => {
      this.#onEnd = (breakdown) => resolve({ results, breakdown });
      this.#listener = (report) => {
        if (!('results' in report)) return;
        results.push(...report.results);
        if (report.done) resolve({ results });
      };
    });
    this.#child.process.stdin.write(`${JSON.stringify(job)}\n`);
    return (
      (await within(timeout, finished)) ?? {
        results,
        breakdown: { kind: 'hang', actual: `no answer in ${timeout / 1000} s` },
      }
    );
  }

  kill(): void {
    this.#child.kill();
  }
}

export class RuntimeEngine implements Engine {
  readonly javascript = true;
  readonly #words: readonly string[];
  readonly #name: string;
  readonly #timeout: number;
  #driver: Driver | undefined = undefined;

  /** `runtime` runs a JavaScript file. `api` is the URL of a module that exports the `WebAssembly` to use. */
  constructor(name: string, runtime: readonly string[], api: string | undefined, timeout: number) {
    const driver = fileURLToPath(new URL('./driver.worker.js', import.meta.url));
    this.#words = [...runtime, driver, ...(api === undefined ? [] : [api])];
    this.#name = name;
    this.#timeout = timeout;
  }

  async #run(job: Job, timeout: number): Promise<Result> {
    this.#driver ??= await Driver.start(this.#words, this.#name, this.#timeout);
    const result = await this.#driver.run(job, timeout);
    if (result.breakdown !== undefined) this.close();
    return result;
  }

  async check(
    trial: Trial,
    { hurried = false, onIncident }: CheckOptions = {},
  ): Promise<Mismatch | undefined> {
    const job = jobOf(trial);
    let result = await this.#run({ ...job, eager: hurried }, hurried ? this.#timeout / 10 : this.#timeout);
    // The program is to blame only if a fresh process breaks down too.
    const first = result.breakdown;
    if (first !== undefined && !hurried) {
      result = await this.#run({ ...job, eager: true }, this.#timeout);
      if (result.breakdown?.kind !== first.kind) onIncident?.(first);
    }
    const { results, breakdown } = result;
    const mismatch = firstMismatch(trial, results);
    if (mismatch === 'exhausted') {
      onIncident?.({
        kind: 'exhausted',
        actual: results.find(({ end }) => end === mismatch)?.message ?? '',
      });
      return void this.close();
    }
    return (
      mismatch ??
      (breakdown && { ...breakdown, step: Math.max(0, Math.min(results.length, trial.steps.length - 1)) })
    );
  }

  readsText(): Promise<boolean> {
    return Promise.resolve(true);
  }

  close(): void {
    this.#driver?.kill();
    this.#driver = undefined;
  }
}
