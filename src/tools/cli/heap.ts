/**
 * Tells a store that V8's heap is nearly full, while there is still room to say so. V8 itself would abort.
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

function shareInUse(v8: typeof V8): number {
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  return used / Math.max(limit - nursery, limit / 2);
}

/** What is in use may be garbage, so only what survives a collection counts. */
export function heapIsFull(): boolean {
  const v8: typeof V8 = load('node:v8');
  if (shareInUse(v8) < 0.7) return false;
  const vm: typeof Vm = load('node:vm');
  v8.setFlagsFromString('--expose-gc');
  vm.runInNewContext('gc()');
  return shareInUse(v8) > 0.55;
}
