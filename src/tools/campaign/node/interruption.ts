/**
 * Lets a search that is told to end first say what it has found.
 *
 * @module
 */
import type { Stop } from '../task.js';

const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Hears the first signal, and leaves a second one to end the process at once. */
class Listener {
  signal: NodeJS.Signals | undefined;
  #heard: Promise<void> | undefined;
  #hear = (_: NodeJS.Signals): void => {};

  heard(): Promise<void> {
    return (this.#heard ??= new Promise((resolve) => {
      this.#hear = (signal) => {
        this.signal = signal;
        this.close();
        resolve();
      };
      for (const signal of signals) process.on(signal, this.#hear);
    }));
  }

  close(): void {
    for (const signal of signals) process.off(signal, this.#hear);
  }
}

let listener: Listener | undefined;

/**
 * Wraps a command's action. From its first campaign on, a signal ends the campaign, which answers with `stopped`, and
 * the action goes on to report. Then the process dies of that signal, as a shell expects, whatever its threads wait for.
 */
export const interruptible =
  <Args extends unknown[]>(action: (...args: Args) => Promise<void>) =>
  async (...args: Args): Promise<void> => {
    const own = (listener = new Listener());
    try {
      await action(...args);
      await interruption();
    } finally {
      own.close();
      listener = undefined;
    }
    if (own.signal !== undefined) process.kill(process.pid, own.signal);
  };

/** Settles at a signal; never, outside an {@link interruptible} action. */
export const whenInterrupted = (): Promise<void> => listener?.heard() ?? new Promise(() => {});

/** Whether a signal has come. Node tells of one only between tasks, so long work has to ask now and then. */
export async function interruption(): Promise<Stop | undefined> {
  await new Promise(setImmediate);
  return listener?.signal && { reason: 'interrupted', message: `interrupted by ${listener.signal}` };
}
