/**
 * What each thread of `vdash review` does.
 *
 * @module
 */
import type { Task } from '../../campaign/task.js';
import { rulesOf } from '../../cli/amend.js';
import type { GeneratorOptions } from '../../generator/options.js';
import { probe } from '../probe.js';
import type { Probe } from '../probe.js';
import { metered } from '../reach.js';

export interface Setup {
  readonly amend: string;
  /** Absent in the survey. */
  readonly generator?: GeneratorOptions;
}

export async function makeTask({ amend, generator }: Setup): Promise<Task<Probe>> {
  const meter = metered(await rulesOf({ amend }));
  return { run: (seed) => probe(seed, meter, generator) };
}
