/**
 * Runs a campaign on a pool of threads. Results are heard in the order of their programs, so what a
 * campaign finds first does not depend on how many threads it has.
 *
 * @module
 */
import { setTimeout } from 'node:timers/promises';
import { programSeed } from '../../generator/random.js';
import { adaptToBusyCores } from '../../io/busy-cores.js';
import { indexOf, shareOf } from '../effort.js';
import type { Effort } from '../effort.js';
import { serve } from '../task.js';
import type { Batch, BatchResult, MakeTask, Server, Stop } from '../task.js';
import { interruption, whenInterrupted } from './interruption.js';
import { Progress } from './progress.js';

export interface Campaign<Setup, Result> {
  readonly effort: Effort;
  readonly setup: Setup;
  readonly makeTask: MakeTask<Setup, Result>;
  /** The built file that serves `makeTask`, as in `new URL('./NAME.worker.js', import.meta.url)`. */
  readonly worker: URL;
  /** Set if no program keeps its thread for long. One job then runs on the main thread, which has signals to hear. */
  readonly brief?: boolean;
  /** Hears each result on the main thread, and may end the campaign. */
  onResult(result: Result, index: number, seed: number): 'stop' | void;
  /** What the line of progress says after the count of programs. Without it, no progress is shown. */
  status?(): string;
  /** What that line calls them, if they are not programs. */
  readonly unit?: string;
}

export interface CampaignSummary {
  /** The programs whose results were heard. */
  readonly programs: number;
  readonly seconds: number;
  /** Only if the campaign was cut short. */
  readonly stopped?: Stop;
}

/** Batches grow until one takes about this long: enough to hide the cost of sending it. */
const batchMilliseconds = 100;

/** How long an interrupted campaign waits for its threads to close their tasks. */
const closingMilliseconds = 500;

async function pool<Setup, Result>(worker: URL, threads: number): Promise<Server<Setup, Result>> {
  const { Tinypool } = await import('tinypool');
  adaptToBusyCores(threads);
  const workers = new Tinypool({
    filename: worker.href,
    name: 'run',
    teardown: 'close',
    minThreads: threads,
    maxThreads: threads,
    // Nearly all that a trial allocates dies with it.
    resourceLimits: { maxYoungGenerationSizeMb: 192 },
  });
  return { run: (batch) => workers.run(batch, { name: 'run' }), close: () => workers.destroy() };
}

/** An error loses its class between threads, so the program that threw is run again on this one. */
async function rethrow<Setup, Result>(
  makeTask: MakeTask<Setup, Result>,
  batch: Batch<Setup>,
  error: unknown,
): Promise<never> {
  const here = serve(makeTask);
  const { thrown } = await here.run({ ...batch, deadline: Infinity, stop: new Int32Array(1) });
  await here.close();
  throw thrown ? thrown.error : error;
}

export async function runCampaign<Setup, Result>(
  campaign: Campaign<Setup, Result>,
): Promise<CampaignSummary> {
  const { effort, setup, makeTask } = campaign;
  const { seed } = effort;
  const [total, started] = [shareOf(effort), Date.now()];
  const deadline = started + (effort.time ?? Infinity) * 1000;
  const threads = Math.max(1, Math.min(effort.jobs, total));
  const here = threads === 1 && campaign.brief === true;
  const interrupted = whenInterrupted();
  const server = here ? serve(makeTask) : await pool<Setup, Result>(campaign.worker, threads);
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const progress = new Progress(total, effort.time, campaign.unit);
  const waiting: { batch: Batch<Setup>; done?: BatchResult<Result> }[] = [];
  let failed: { batch: Batch<Setup>; error: unknown } | undefined;
  let cut: Stop | undefined;
  let [sent, programs] = [0, 0];
  const stopped = (): boolean => Atomics.load(stop, 0) !== 0;

  function hear({ indices, ...rest }: Batch<Setup>, done: BatchResult<Result>): void {
    const { results, thrown } = done;
    for (const [i, result] of results.entries()) {
      programs++;
      const verdict = campaign.onResult(result, indices[i]!, programSeed(seed, indices[i]!));
      if (verdict === 'stop') return void Atomics.store(stop, 0, 1);
    }
    const next = indices.slice(results.length, results.length + 1);
    failed = thrown && { batch: { ...rest, indices: next }, ...thrown };
    cut = done.stopped;
    if (failed ?? cut) Atomics.store(stop, 0, 1);
  }

  async function feed(): Promise<void> {
    for (let size = 1; sent < total && !stopped() && Date.now() < deadline;) {
      const length = Math.min(size, Math.ceil((total - sent) / threads));
      const indices = Array.from({ length }, () => indexOf(effort, sent++));
      const entry: (typeof waiting)[number] = { batch: { setup, seed, indices, deadline, stop } };
      waiting.push(entry);
      const before = Date.now();
      const done = await server.run(entry.batch);
      // A terminal's signal reaches an engine's process too, and its death is no finding.
      if (!here && (await interruption())) return;
      entry.done = done;
      size = Date.now() - before < batchMilliseconds ? size + Math.ceil(size / 2) : Math.ceil(size / 2);
      for (let next = waiting[0]; next?.done && !stopped(); next = waiting[0]) {
        waiting.shift();
        hear(next.batch, next.done);
      }
      if (campaign.status) progress.show(programs, () => campaign.status!());
      if (await interruption()) return;
    }
  }

  try {
    await Promise.race([Promise.all(Array.from({ length: threads }, feed)), interrupted]);
    // After a signal, these are the batches that were done and waited for an earlier one.
    for (const { batch, done } of waiting) if (done && !stopped()) hear(batch, done);
  } finally {
    Atomics.store(stop, 0, 1);
    progress.clear();
    await Promise.race([server.close(), interrupted.then(() => setTimeout(closingMilliseconds))]);
  }
  if (failed && !here) await rethrow(makeTask, failed.batch, failed.error);
  if (failed) throw failed.error;
  cut ??= await interruption();
  return { programs, seconds: (Date.now() - started) / 1000, ...(cut && { stopped: cut }) };
}
