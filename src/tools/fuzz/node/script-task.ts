/**
 * What each thread of `vdash generate` does.
 *
 * @module
 */
import { rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import type { Task } from '../../campaign/task.js';
import type { Feature } from '../../generator/options.js';
import { printScript } from '../../script/print.js';
import { expectProgram } from '../expect.js';
import { programFor } from '../programs.js';
import { scriptOf } from '../script.js';
import type { Ability } from '../trial.js';

export interface Setup extends Pick<AmendOptions, 'enable'> {
  readonly features: readonly Feature[];
  readonly lacks: readonly Ability[];
  readonly binary: boolean;
}

export interface Generated {
  readonly script: string;
  readonly assertions: number;
}

export async function makeTask({ features, lacks, binary, enable }: Setup): Promise<Task<Generated>> {
  const [options, rules] = [{ features, enable }, await rulesOf({ enable })];
  return {
    run(seed) {
      const trial = expectProgram(programFor(seed, options), { javascript: false, lacks }, () => ({ rules }));
      const script = scriptOf(trial, { binary, messages: true });
      return {
        script: printScript(script),
        assertions: script.filter(({ kind }) => kind.startsWith('assert_')).length,
      };
    },
  };
}
