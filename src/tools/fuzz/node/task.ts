/**
 * What each thread of `vdash fuzz` does. It has an engine of its own.
 *
 * @module
 */
import type { Task } from '../../campaign/task.js';
import { generateProgram } from '../../generator/generate.js';
import type { Feature } from '../../generator/options.js';
import type { Program } from '../../generator/program.js';
import { compareCompiled } from '../compiled.js';
import { withLoggedHosts } from '../corpus/stubs.js';
import { Differential } from '../differential.js';
import type { Comparison } from '../differential.js';
import { openEngine } from '../engines/open.js';
import { suitedTo } from '../engines/target.js';
import type { Remark, Target } from '../engines/target.js';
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

/** What has come of one program. */
export interface Outcome extends Comparison {
  readonly remarks?: readonly Remark[];
  /** Why a file of a corpus was not compared. */
  readonly skipped?: string;
  /** Its exported functions that could not be called. */
  readonly uncalled?: number;
}

/** A thread's target, and the way to put a program through it. */
export interface Bench {
  readonly target: Target | undefined;
  readonly compare: (program: Program) => Outcome | Promise<Outcome>;
}

export async function openBench({ against, compiled, timeout, lacks }: Setup): Promise<Bench> {
  if (against === undefined) return { target: undefined, compare: compareCompiled };
  const target = await openEngine(against, timeout);
  const differential = new Differential(target, lacks);
  return {
    target,
    async compare(program) {
      const own = compiled ? compareCompiled(program) : undefined;
      if (own !== undefined && own.found.length > 0) return own;
      const comparison = await differential.compare(suitedTo(target, program));
      const remarks = target.remarks?.splice(0) ?? [];
      return {
        ...comparison,
        remarks,
        ...(remarks.some(({ kind }) => kind === 'refused') && { conclusive: 0 }),
      };
    },
  };
}

export async function makeTask(setup: Setup): Promise<Task<Outcome>> {
  const { target, compare } = await openBench(setup);
  const options = { features: setup.features, javascript: target?.javascript ?? false };
  /** A tool is not asked to validate. It may drop or change a call of the host, which an engine hardly could. */
  const forTool = (seed: number): Program => withLoggedHosts(generateProgram(seed, options));
  return {
    run: (seed) => compare(target?.transforms ? forTool(seed) : programFor(seed, options)),
    close: () => target?.close(),
  };
}
