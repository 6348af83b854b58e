/**
 * What each thread of `vdash spec audit` does. The fixed cases come first, then the scripts, then generated programs.
 *
 * @module
 */
import { rulesOf } from '../../bridge/node/rules.js';
import { readStandard } from '../../bridge/standard.js';
import type { Standard } from '../../bridge/standard.js';
import type { Task } from '../../campaign/task.js';
import { candidateOf } from '../../soundness/search.js';
import type { Candidate } from '../../soundness/search.js';
import { Auditor, checkNames, shares } from '../auditor.js';
import type { Outcome } from '../auditor.js';
import type { Comment } from '../check.js';

export interface Setup {
  /** The standard's source. */
  readonly files: ReadonlyMap<string, string>;
  readonly asWritten: boolean;
  readonly uncorrected?: readonly string[];
  readonly changed: readonly string[];
  readonly comments?: readonly Comment[];
  readonly amend: string | undefined;
  /** By default, all. */
  readonly checks?: readonly string[];
  readonly scripts: readonly { readonly name: string; readonly text: string }[];
}

/** How many pieces the fixed cases make. */
export const piecesOf = ({ checks = checkNames }: Pick<Setup, 'checks'>): number => checks.length * shares;

export const programOf = (seed: number): Candidate => candidateOf(seed, { nearMisses: 0.75 });

export async function auditorOf(
  setup: Setup,
  standard: Standard = readStandard(setup.files, setup),
): Promise<Auditor> {
  return new Auditor(standard, await rulesOf(setup), setup.changed, setup.comments);
}

export function taskOf(auditor: Auditor, { scripts, checks = checkNames }: Setup): Task<Outcome> {
  const fixedPieces = piecesOf({ checks });
  return {
    run(seed, index) {
      if (index < fixedPieces)
        return auditor.fixed(checks[index % checks.length] ?? '', Math.floor(index / checks.length));
      const script = scripts[index - fixedPieces];
      if (script !== undefined) return auditor.script(script.name, script.text);
      const { program, change } = programOf(seed);
      return auditor.program(program, change !== undefined);
    },
  };
}

export const makeTask = async (setup: Setup): Promise<Task<Outcome>> => taskOf(await auditorOf(setup), setup);
