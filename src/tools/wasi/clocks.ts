/**
 * The four clocks, in nanoseconds, and waiting.
 *
 * @module
 */
import { refuse } from './errors.js';

export const [realtime, monotonic] = [0, 1];

/** From the monotonic clock to the time of day. */
let epoch =
  BigInt(Math.round((performance.timeOrigin + performance.now()) * 1e3)) * 1000n - process.hrtime.bigint();

/** `Date.now` has only milliseconds, so it serves to notice that the system's clock was set. */
function timeOfDay(): bigint {
  const [coarse, fine] = [BigInt(Date.now()) * 1_000_000n, epoch + process.hrtime.bigint()];
  if (fine >= coarse && fine < coarse + 2_000_000n) return fine;
  epoch += coarse - fine;
  return coarse;
}

function processorTime(): bigint {
  const { user, system } = process.cpuUsage();
  return BigInt(user + system) * 1000n;
}

/** A program has one thread, so the thread's clock is the process's. */
const clocks = [timeOfDay, () => process.hrtime.bigint(), processorTime, processorTime];

export const now = (clock: number): bigint => (clocks[clock] ?? refuse('EINVAL'))();

/** Every host's clocks have at least microseconds. */
export const resolutionOf = (clock: number): bigint => (clock in clocks ? 1000n : refuse('EINVAL'));

const neverNotified = new Int32Array(new SharedArrayBuffer(4));

/** Node cannot wait on a descriptor without its event loop, so it looks again after this many milliseconds. */
export const retryInterval = 1;

export const sleep = (milliseconds: number): void => void Atomics.wait(neverNotified, 0, 0, milliseconds);
