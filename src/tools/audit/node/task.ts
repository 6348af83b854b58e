/**
 * What each thread of `vdash spec audit` does. The fixed cases come first, then the scripts, then generated programs.
 *
 * @module
 */
import type { ProposalName } from '../../../syntax/proposal-names.js';
import { rulesOf } from '../../bridge/node/rules.js';
import { readStandard } from '../../bridge/standard.js';
import type { Standard } from '../../bridge/standard.js';
import type { Task } from '../../campaign/task.js';
import { candidateOf } from '../../soundness/search.js';
import type { Candidate } from '../../soundness/search.js';
import { Auditor, checkNames, shares } from '../auditor.js';
import type { Outcome } from '../auditor.js';
import type { Item } from '../../spec/spectec.js';
import type { Comment } from '../check.js';
import { checksOf, readings } from '../checks.js';
import { proposalTexts } from '../proposals.js';

export interface Setup {
  /** The standard's source. */
  readonly files: ReadonlyMap<string, string>;
  readonly asWritten: boolean;
  readonly uncorrected?: readonly string[];
  readonly changed: readonly string[];
  readonly comments?: readonly Comment[];
  readonly amend: string | undefined;
  /** The proposals that both sides have. */
  readonly enable?: readonly ProposalName[];
  readonly onlyProposals?: boolean;
  /** By default, all. */
  readonly checks?: readonly string[];
  /** The checks that bear on what is changed. Their cases come first, so that a short audit reaches them. */
  readonly first?: readonly string[];
  readonly scripts: readonly { readonly name: string; readonly text: string }[];
}

export const aimedAt = (changed: readonly Item[]): Pick<Setup, 'changed' | 'first'> => ({
  changed: changed.map(({ name }) => name),
  first: changed.flatMap((item) => checksOf(item, item.file)),
});

/** How many pieces the fixed cases make. */
export const piecesOf = ({ checks = checkNames }: Pick<Setup, 'checks'>): number => checks.length * shares;

export const programOf = (seed: number, { formats }: Auditor): Candidate =>
  candidateOf(seed, { nearMisses: 0.75, rules: formats });

export async function auditorOf(
  setup: Setup,
  standard: Standard = readStandard(setup.files, setup),
): Promise<Auditor> {
  return new Auditor(standard, {
    ...setup,
    rules: await rulesOf(setup),
    proposals: proposalTexts(setup.enable),
  });
}

export function taskOf(auditor: Auditor, { scripts, checks = checkNames, first = [] }: Setup): Task<Outcome> {
  const rank = (check: string): number => (check in readings ? 0 : first.includes(check) ? 1 : 2);
  const pieces = Array.from({ length: shares }, (_, share) => checks.map((check) => [check, share] as const))
    .flat()
    .sort(([a], [b]) => rank(a) - rank(b));
  return {
    run(seed, index) {
      const piece = pieces[index];
      if (piece !== undefined) return auditor.fixed(...piece);
      const script = scripts[index - pieces.length];
      if (script !== undefined) return auditor.script(script.name, script.text);
      const { program, change } = programOf(seed, auditor);
      return auditor.program(program, change !== undefined);
    },
  };
}

export const makeTask = async (setup: Setup): Promise<Task<Outcome>> => taskOf(await auditorOf(setup), setup);
