/**
 * Reduces a program to a small one that still fails. The reducer knows the structure of modules but not
 * the rules, so it serves any rule book. A candidate may be invalid or may not end: the test must answer
 * no to those, unless that is the failure.
 *
 * @module
 */
import { optionsCheck } from '../../syntax/options.js';
import type { Program } from './program.js';
import { shrinking } from './shrink/passes.js';

export interface ShrinkOptions {
  /** How many candidates to test at most; 10,000 by default. */
  readonly tries?: number;
}

const defaultTries = 10_000;
const checkOptions = optionsCheck<ShrinkOptions>({ tries: true });

/** The smallest program found for which `stillFails` holds. It is taken to hold of `program`. */
export function shrink(
  program: Program,
  stillFails: (candidate: Program) => boolean,
  options: ShrinkOptions = {},
): Program {
  const { tries = defaultTries } = checkOptions('shrink', options);
  let best = program;
  const search = shrinking(program);
  for (let step = search.next(), n = 0; !step.done && n < tries; n++) {
    const fails = stillFails(step.value);
    if (fails) best = step.value;
    step = search.next(fails);
  }
  return best;
}

/** The same, for a test that takes its time, such as one that asks another process. */
export async function shrinkAsync(
  program: Program,
  stillFails: (candidate: Program) => Promise<boolean>,
  options: ShrinkOptions = {},
): Promise<Program> {
  const { tries = defaultTries } = checkOptions('shrinkAsync', options);
  let best = program;
  const search = shrinking(program);
  for (let step = search.next(), n = 0; !step.done && n < tries; n++) {
    const fails = await stillFails(step.value);
    if (fails) best = step.value;
    step = search.next(fails);
  }
  return best;
}
