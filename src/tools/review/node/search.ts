/**
 * The search of a review: a survey of ordinary programs, then programs steered by what that showed, and then the
 * edge cases. Of what it finds, only a counterexample ends it early, since a change that differs may yet be unsound.
 *
 * @module
 */
import { amendedEntries } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import { AmendmentError } from '../../../execution/errors.js';
import { watching } from '../../amendments/node/watch.js';
import type { Effort } from '../../campaign/effort.js';
import { counted } from '../../campaign/node/progress.js';
import { runCampaign } from '../../campaign/node/run.js';
import type { Stop } from '../../campaign/task.js';
import { roomyCaps } from '../../generator/edges/bounds.js';
import { programAt } from '../../generator/edges/edge.js';
import { programSeed } from '../../generator/random.js';
import { isUndecided } from '../../soundness/search.js';
import { shrinkingTimes } from '../../soundness/witness.js';
import { bareEvidence, evidenceIn } from '../evidence.js';
import type { Evidence, Found } from '../evidence.js';
import { isReached } from '../reach.js';
import type { Uses } from '../reach.js';
import type { Search } from '../report.js';
import { steeringFor, unsteered, weightsOf } from '../steering.js';
import type { Sample } from '../steering.js';
import { edgeCases, programOf } from '../trial.js';
import type { FindingKind, TrialResult } from '../trial.js';
import { makeTask } from './task.js';
import type { Phase, Setup } from './task.js';

const surveySize = 600;

/** Of a search that is bounded by time, a quarter is kept for the edge cases, but no more than this. */
const edgeSeconds = 20;

const order: readonly FindingKind[] = [
  'unsound',
  'newly accepted',
  'newly refused',
  'another result',
  'another answer',
];

/** The figures of all phases together. */
class Tally {
  steps = 0;
  reached = 0;
  readonly uses: Uses = {};
  readonly otherwise: Uses = {};

  add({ steps, uses, otherwise }: TrialResult): void {
    this.steps += steps;
    this.reached += Number(isReached(uses));
    for (const [entry, n] of Object.entries(uses)) this.uses[entry] = (this.uses[entry] ?? 0) + n;
    for (const entry of otherwise) this.otherwise[entry] = (this.otherwise[entry] ?? 0) + 1;
  }
}

/** The shrinker tries programs that the search never met, on which an amendment may hang or throw. */
function evidenceOf(found: Found, rules: RuleBook, { amend, timeout }: Setup): Evidence {
  try {
    return watching(amend, timeout)('the shrinker', () => evidenceIn(found, rules), shrinkingTimes);
  } catch (error) {
    if (!(error instanceof AmendmentError) && !isUndecided(error)) throw error;
    return bareEvidence(found, error.message);
  }
}

export async function search(
  setup: Setup,
  rules: RuleBook,
  effort: Effort,
): Promise<Search & { readonly findings: Evidence[] }> {
  const started = Date.now();
  const elapsed = (): number => (Date.now() - started) / 1000;
  const [found, tally, cases] = [new Map<FindingKind, Found>(), new Tally(), edgeCases(effort.seed)];
  const [samples, undecided]: [Sample[], string[]] = [[], []];
  const run = { programs: 0, edges: 0 };
  let stopped: Stop | undefined;
  const isOver = (): boolean => stopped !== undefined || found.has('unsound');

  async function phase(part: Partial<Effort>, { generator, edges }: Phase = {}): Promise<void> {
    try {
      ({ stopped } = await runCampaign({
        effort: { ...effort, ...part },
        setup: { ...setup, generator, edges },
        makeTask,
        worker: new URL('./review.worker.js', import.meta.url),
        brief: true,
        onResult(trial, index, seed) {
          run[edges ? 'edges' : 'programs']++;
          tally.add(trial);
          if (trial.undecided !== undefined) undecided.push(trial.undecided);
          if (trial.sample) samples.push(trial.sample);
          if (trial.found === undefined || found.has(trial.found.kind)) return undefined;
          const program = edges ? programAt(cases[index]!) : programOf(seed, generator, rules);
          found.set(trial.found.kind, { ...trial.found, program, caps: edges?.caps });
          return isOver() ? 'stop' : undefined;
        },
        status: () => [`${counted(tally.reached)} reached the amendment`, ...found.keys()].join(', '),
      }));
    } catch (error) {
      if (!(error instanceof AmendmentError) || found.size === 0) throw error;
      stopped = { reason: 'error', message: error.message };
    }
  }

  const time = effort.time ?? Infinity;
  await phase({ runs: Math.min(surveySize, Math.ceil(effort.runs / 3)), time: time / 3, jobs: 1 });
  let steering = unsteered;
  if (!isOver()) {
    steering = steeringFor(amendedEntries(rules), samples, effort.seed);
    const left = time - Math.min(time / 4, edgeSeconds) - elapsed();
    const rest = { runs: effort.runs - run.programs, time: left, seed: programSeed(effort.seed, 0) };
    await phase(rest, { generator: { weights: weightsOf(steering) } });
  }
  // An amendment that gives other results may well fill what it allocates, and more room could only show the same kind again.
  const caps = found.has('another result') ? undefined : roomyCaps;
  if (!isOver())
    await phase(
      { runs: Math.min(cases.length, effort.runs), time: time - elapsed() },
      { edges: { seed: effort.seed, caps } },
    );
  const findings = order.flatMap((kind) =>
    found.has(kind) ? evidenceOf(found.get(kind)!, rules, setup) : [],
  );
  return {
    seed: effort.seed,
    programs: run.programs,
    edgeCases: { run: run.edges, total: cases.length },
    ...tally,
    seconds: elapsed(),
    steering: run.programs > samples.length ? steering : unsteered,
    findings,
    unjudged: undecided.slice(0, 1).map((why) => ({ name: `${counted(undecided.length)} programs`, why })),
    stopped,
  };
}
