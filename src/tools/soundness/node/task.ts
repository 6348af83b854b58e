/**
 * What each thread of `vdash soundness` does.
 *
 * @module
 */
import { rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import { watchingPrograms } from '../../amendments/node/watch.js';
import type { Task } from '../../campaign/task.js';
import { trial } from '../search.js';
import type { SearchOptions, Trial } from '../search.js';

export interface Setup extends AmendOptions {
  readonly nearMisses?: number;
  /** In seconds. */
  readonly timeout: number;
}

export async function searchOf(setup: Setup): Promise<SearchOptions> {
  return { rules: await rulesOf(setup), nearMisses: setup.nearMisses };
}

export async function makeTask(setup: Setup): Promise<Task<Trial>> {
  const search = await searchOf(setup);
  return { run: (seed) => trial(seed, search), watch: watchingPrograms(setup.amend, setup.timeout) };
}
