/**
 * What each thread of `vdash fuzz` does. It has an engine of its own.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import { rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import type { Task } from '../../campaign/task.js';
import type { Feature } from '../../generator/options.js';
import type { Program } from '../../generator/program.js';
import { compareCompiled } from '../compiled.js';
import { Differential } from '../differential.js';
import type { Comparison } from '../differential.js';
import { excusing } from '../engines/excuses.js';
import { openEngine } from '../engines/open.js';
import { suitedTo } from '../engines/target.js';
import type { Remark, Target } from '../engines/target.js';
import { programFor, programForTool } from '../programs.js';
import { sparingRepeats } from '../repeats.js';
import type { Ability } from '../trial.js';

export interface Setup extends Pick<AmendOptions, 'enable'> {
  readonly against: string | undefined;
  /** Whether vdash's compiled engine is held to the reference machine too. */
  readonly compiled: boolean;
  /** In milliseconds. */
  readonly timeout: number;
  readonly features: readonly Feature[];
  readonly lacks: readonly Ability[];
  /** Whether a program has only one kind of exception handling: half of them each. */
  readonly exceptionsApart?: boolean;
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
  readonly rules: RuleBook;
  readonly target: Target | undefined;
  readonly compare: (program: Program) => Outcome | Promise<Outcome>;
}

export async function openBench({
  against,
  compiled,
  timeout,
  features,
  lacks,
  enable,
}: Setup): Promise<Bench> {
  const rules = await rulesOf({ enable });
  if (against === undefined)
    return { rules, target: undefined, compare: (program) => compareCompiled(program, rules) };
  const target = excusing(await openEngine(against, timeout, rules), features);
  const sparing = sparingRepeats(target);
  const differential = new Differential(target, lacks, rules);
  return {
    rules,
    target,
    async compare(program) {
      const own = compiled ? compareCompiled(program, rules) : undefined;
      if (own !== undefined && own.found.length > 0) return own;
      const comparison = await sparing(() => differential.compare(suitedTo(target, program)));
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
  const all = { features: setup.features, enable: setup.enable, javascript: target?.javascript ?? false };
  const choices = setup.exceptionsApart
    ? [
        { ...all, features: all.features.filter((name) => name !== 'exceptions') },
        { ...all, enable: all.enable?.filter((name) => name !== 'legacy-exceptions') },
      ]
    : [all];
  const make = target?.transforms ? programForTool : programFor;
  return {
    run: (seed) => compare(make(seed, choices[(seed >>> 0) % choices.length]!)),
    close: () => target?.close(),
  };
}
