/**
 * What each thread of `vdash fuzz` does. It has an engine of its own.
 *
 * @module
 */
import type { Task } from '../../campaign/task.js';
import type { Feature } from '../../generator/options.js';
import { compareCompiled } from '../compiled.js';
import { Differential } from '../differential.js';
import type { Comparison } from '../differential.js';
import { openEngine } from '../engines/open.js';
import { programFor } from '../programs.js';
import type { Ability } from '../trial.js';

export interface Setup {
  readonly against: string | undefined;
  /** Whether vdash's compiled engine is held to the reference machine too. */
  readonly compiled: boolean;
  /** In milliseconds. */
  readonly timeout: number;
  readonly features: readonly Feature[];
  readonly lacks: readonly Ability[];
}

export function makeTask({ against, compiled, timeout, features, lacks }: Setup): Task<Comparison> {
  const engine = against === undefined ? undefined : openEngine(against, timeout);
  const differential = engine && new Differential(engine, lacks);
  const options = { features, javascript: engine?.javascript ?? false };
  return {
    run(seed) {
      const program = programFor(seed, options);
      if (differential === undefined) return compareCompiled(program);
      const own = compiled ? compareCompiled(program) : undefined;
      return own !== undefined && own.found.length > 0 ? own : differential.compare(program);
    },
    close: () => engine?.close(),
  };
}
