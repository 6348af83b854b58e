/**
 * How much a campaign does, and which programs fall to it. A campaign is the programs 0, 1, 2, … of its
 * seed, and shard I of N takes every Nth from I − 1 on. So shards are disjoint, and together they are the
 * campaign that one machine would have run.
 *
 * @module
 */

export interface Effort {
  readonly seed: number;
  /** The programs of the whole campaign, over all its shards; `Infinity` where time is the bound. */
  readonly runs: number;
  /** After this many seconds no program is started. */
  readonly time?: number;
  readonly jobs: number;
  /** `index` counts from 1. */
  readonly shard: { readonly index: number; readonly count: number };
  /** The one program to run, in place of all the others. */
  readonly only?: number;
}

/** How many programs fall to this shard. */
export function shareOf({ runs, shard, only }: Effort): number {
  return only === undefined ? Math.max(0, Math.ceil((runs - shard.index + 1) / shard.count)) : 1;
}

/** The index in the campaign of this shard's `k`th program. */
export function indexOf({ shard, only }: Effort, k: number): number {
  return only ?? k * shard.count + shard.index - 1;
}
