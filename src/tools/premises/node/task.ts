/**
 * What each thread of `vdash spec premises` does.
 *
 * @module
 */
import { readStandard } from '../../bridge/standard.js';
import type { Standard } from '../../bridge/standard.js';
import type { Task } from '../../campaign/task.js';
import type { PremiseResult } from '../../spec/premises.js';
import { Examiner, targetsIn } from '../premises.js';
import { Suite } from '../suite.js';
import { Corpus } from '../witnesses.js';

export interface Setup {
  readonly files: ReadonlyMap<string, string>;
  readonly rule: string | undefined;
  /** The texts of the suite's scripts. */
  readonly suite: readonly string[] | undefined;
  readonly seed: number;
  /** For each premise. */
  readonly seconds: number;
}

export function makeTask(
  { files, rule, suite, seed, seconds }: Setup,
  standard: Standard = readStandard(files),
): Task<PremiseResult> {
  const [targets, examiner] = [
    targetsIn(standard, rule),
    new Examiner(standard, new Corpus(seed), suite && new Suite(suite)),
  ];
  return { run: (_, index) => examiner.examine(targets[index]!, seconds) };
}
