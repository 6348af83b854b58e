/**
 * Tells a store, or whatever reads a module, that V8's heap is nearly full, while there is still room to say so. V8 itself would abort.
 *
 * @module
 */
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';
import type * as Vm from 'node:vm';

/** The part of V8's limit that is set aside for young objects. */
const nursery = 2 ** 26;

/** A run that allocates little never needs `node:v8`, which is slow to load. */
const load = createRequire(import.meta.url);

function shareInUse(v8: typeof V8, more: number): number {
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  return (used + more) / Math.max(limit - nursery, limit / 2);
}

/** Whether more than `share` of the heap would be in use with `more` bytes. Only what survives a collection counts. */
function exceeds(share: number, more = 0): boolean {
  const v8: typeof V8 = load('node:v8');
  if (shareInUse(v8, more) < share + 0.15) return false;
  const vm: typeof Vm = load('node:vm');
  v8.setFlagsFromString('--expose-gc');
  vm.runInNewContext('gc()');
  return shareInUse(v8, more) > share;
}

export const heapIsFull = (): boolean => exceeds(0.55);

/** The mark is higher than that of a store, so that a program that fills the heap is the one that is blamed. */
export const heapLacksRoomForModule = (bytes = 0): boolean => exceeds(0.6, bytes);
