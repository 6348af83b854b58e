/**
 * The search of a review: a survey of ordinary programs, and then programs steered by what that showed. It ends
 * early only at a counterexample, since a change that differs may yet be unsound.
 *
 * @module
 */
import { amendedEntries } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import type { Effort } from '../../campaign/effort.js';
import { counted } from '../../campaign/node/progress.js';
import { runCampaign } from '../../campaign/node/run.js';
import type { GeneratorOptions } from '../../generator/options.js';
import type { Program } from '../../generator/program.js';
import { programSeed } from '../../generator/random.js';
import { evidenceIn } from '../evidence.js';
import type { Evidence } from '../evidence.js';
import { programOf } from '../probe.js';
import type { FindingKind } from '../probe.js';
import { isReached } from '../reach.js';
import type { Uses } from '../reach.js';
import type { Search } from '../report.js';
import { steeringFor, unsteered, weightsOf } from '../steering.js';
import type { Sample } from '../steering.js';
import { makeTask } from './task.js';

const surveySize = 600;

const order: readonly FindingKind[] = [
  'unsound',
  'newly accepted',
  'newly refused',
  'another result',
  'another answer',
];

export async function search(
  amend: string,
  rules: RuleBook,
  effort: Effort,
): Promise<Search & { readonly findings: Evidence[] }> {
  const started = Date.now();
  const elapsed = (): number => (Date.now() - started) / 1000;
  const found = new Map<FindingKind, Program>();
  const samples: Sample[] = [];
  const uses: Uses = {};
  let [programs, steps, reached] = [0, 0, 0];

  const phase = (part: Partial<Effort>, generator?: GeneratorOptions): Promise<unknown> =>
    runCampaign({
      effort: { ...effort, ...part },
      setup: { amend, generator },
      makeTask,
      worker: new URL('./review.worker.js', import.meta.url),
      brief: true,
      onResult(probe, _, seed) {
        programs++;
        steps += probe.steps;
        reached += Number(isReached(probe.uses));
        for (const [entry, n] of Object.entries(probe.uses)) uses[entry] = (uses[entry] ?? 0) + n;
        if (probe.sample) samples.push(probe.sample);
        if (probe.found && !found.has(probe.found)) found.set(probe.found, programOf(seed, generator));
        return probe.found === 'unsound' ? 'stop' : undefined;
      },
      status: () => [`${counted(reached)} reached the amendment`, ...found.keys()].join(', '),
    });

  const time = effort.time ?? Infinity;
  await phase({ runs: Math.min(surveySize, Math.ceil(effort.runs / 3)), time: time / 3, jobs: 1 });
  let steering = unsteered;
  if (!found.has('unsound')) {
    steering = steeringFor(amendedEntries(rules), samples, effort.seed);
    const rest = { runs: effort.runs - programs, time: time - elapsed(), seed: programSeed(effort.seed, 0) };
    await phase(rest, { weights: weightsOf(steering) });
  }
  const findings = order.flatMap((kind) =>
    found.has(kind) ? evidenceIn(found.get(kind)!, kind, rules) : [],
  );
  const steered = programs > samples.length ? steering : unsteered;
  return {
    seed: effort.seed,
    programs,
    steps,
    seconds: elapsed(),
    reached,
    uses,
    steering: steered,
    findings,
  };
}
