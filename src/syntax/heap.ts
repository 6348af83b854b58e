/**
 * Refuses a module that would fill the host's heap, while there is still room to say so. Whatever builds something
 * in proportion to a module counts it here. The heap is the whole thread's, so there is one watch for all books.
 *
 * @module
 */
import { LimitError } from './errors.js';

/** So many parts take a few megabytes. */
const partsBetweenProbes = 20_000;

const watch: { isFull: (() => boolean) | undefined; unprobed: number } = { isFull: undefined, unprobed: 0 };

/** Only the host can tell how full its heap is. Until it says how, nothing is refused. */
export function watchHeap(isFull: () => boolean): void {
  watch.isFull = isFull;
}

export const tooLargeForHeap = (): LimitError =>
  new LimitError(
    "the module is too large for Node's heap; raise its limit, as with NODE_OPTIONS=--max-old-space-size=8192",
  );

/** Says that so many instructions, tokens or definitions are about to be kept. */
export function admitParts(count: number): void {
  if ((watch.unprobed += count) < partsBetweenProbes) return;
  watch.unprobed = 0;
  if (watch.isFull?.()) throw tooLargeForHeap();
}
