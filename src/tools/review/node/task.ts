/**
 * What each thread of `vdash review` does.
 *
 * @module
 */
import { rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import { watchingPrograms } from '../../amendments/node/watch.js';
import type { Task } from '../../campaign/task.js';
import type { GeneratorOptions } from '../../generator/options.js';
import type { SearchOptions } from '../../soundness/search.js';
import { metered } from '../reach.js';
import { edgeCases, trySeed, tryEdge } from '../trial.js';
import type { TrialResult } from '../trial.js';

/** Which programs are run: with neither field, those of the survey. */
export interface Phase {
  readonly generator?: GeneratorOptions;
  readonly edges?: { readonly seed: number; readonly caps: SearchOptions['caps'] };
}

export interface Setup extends Phase, AmendOptions {
  readonly amend: string;
  /** In seconds. */
  readonly timeout: number;
}

export async function makeTask({
  enable,
  amend,
  change,
  timeout,
  generator,
  edges,
}: Setup): Promise<Task<TrialResult>> {
  const meter = metered(await rulesOf({ enable, amend, change }));
  const watch = watchingPrograms(amend, timeout);
  if (edges === undefined) return { run: (seed) => trySeed(seed, meter, generator), watch };
  const cases = edgeCases(edges.seed);
  return { run: (_, index) => tryEdge(cases[index]!, meter, edges.caps), watch };
}
