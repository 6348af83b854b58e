/**
 * Queues a task, so that what waits for it comes after every pending microtask.
 *
 * @module
 */

// Taken now, before a test's fake clock can replace them.
const { setImmediate, MessageChannel, setTimeout } = globalThis;

/** A timer is the last resort: a browser delays it, and by much in a page that is hidden. */
export const nextTask = (): Promise<void> =>
  new Promise((resolve) => {
    if (setImmediate !== undefined) return void setImmediate(resolve);
    if (MessageChannel === undefined) return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
