/**
 * Which variables may still be read, at the places where a function is cut.
 *
 * @module
 */
import type { Listing } from './statements.js';

/** A set of variables, a bit for each. */
export type Live = Int32Array;

export const has = (live: Live, x: number): boolean => (live[x >> 5]! & (1 << x)) !== 0;

/** Each pass takes one more level of loops into account. After this many, every variable counts as live. */
const mostPasses = 12;

/** Adds `more` to `live`, and says whether that changed it. */
export function include(live: Live, more: Live): boolean {
  let added = 0;
  for (let k = 0; k < live.length; k++) {
    added |= more[k]! & ~live[k]!;
    live[k]! |= more[k]!;
  }
  return added !== 0;
}

/** The variables that are live before each of the statements `wanted`, and before each target and handler. */
export function liveness(
  { statements, variables, reads }: Listing,
  wanted: readonly number[],
): (at: number) => Live {
  const size = (variables.length >> 5) + 1;
  const before = new Array<Live | undefined>(statements.length + 1).fill(undefined);
  const keep = (at: number): Live => (before[at] ??= new Int32Array(size));
  const loops = new Set<number>();
  wanted.forEach(keep);
  statements.forEach(({ targets, handler }, at) => {
    if (handler !== undefined) keep(handler.at);
    for (const target of targets) if (keep(target) && target <= at) loops.add(target);
  });

  function pass(): boolean {
    const live = new Int32Array(size);
    let changed = false;
    for (let at = statements.length - 1; at >= 0; at--) {
      const { falls, targets, handler, firstRead, endOfReads, writes, overwrites } = statements[at]!;
      if (!falls) live.fill(0);
      for (let k = 0; k < targets.length; k++) include(live, before[targets[k]!]!);
      if (overwrites) live[writes >> 5]! &= ~(1 << writes);
      if (handler !== undefined) include(live, before[handler.at]!);
      for (let k = firstRead; k < endOfReads; k++) live[reads[k]! >> 5]! |= 1 << reads[k]!;
      const kept = before[at];
      if (kept !== undefined && include(kept, live) && loops.has(at)) changed = true;
    }
    return changed;
  }

  for (let passes = 1; pass(); passes++) if (passes === mostPasses) for (const live of before) live?.fill(-1);
  return (at) => before[at]!;
}
