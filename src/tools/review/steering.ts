/**
 * Steers the generators toward an amendment. A survey of ordinary programs shows which instructions and which
 * kinds of near miss go with reaching its entries, or with a finding, and those are then made more often.
 * So it serves any entry, and knows nothing of any one amendment.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import { instructionTable } from '../../syntax/instruction-table.js';
import type { Op } from '../../syntax/instructions.js';
import type { NearMissKind, Weights } from '../generator/options.js';
import { instructionsIn } from '../generator/program.js';
import type { Program } from '../generator/program.js';
import { changesAtBoundary } from './boundary.js';

/** What the survey notes of one program. */
export interface Sample {
  /** Its instructions, each as `OP` or as `OP OPERATOR`. */
  readonly instructions: readonly string[];
  readonly nearMiss: NearMissKind | undefined;
  readonly reached: boolean;
  readonly found: boolean;
}

/** What to make more of. */
export interface Steering {
  readonly instructions: readonly Op[];
  readonly nearMisses: readonly NearMissKind[];
  /** Factors on the changes that the amended judgments bar. */
  readonly changes: Readonly<Record<string, number>>;
}

export const unsteered: Steering = { instructions: [], nearMisses: [], changes: {} };

export const instructionsOf = (program: Program): string[] => [
  ...new Set(instructionsIn(program).map((i) => ('operator' in i ? `${i.op} ${i.operator}` : i.op))),
];

/** How many standard deviations a trait's correlation must be from none, of some hundreds that are tried. */
const significance = 4;

/** A large program has much of everything, so only the traits that come near the best one count. */
const nearBest = 0.75;

/** The few traits that are most strongly correlated with a hit. */
function telling<T>(
  samples: readonly Sample[],
  traitsOf: (sample: Sample) => readonly T[],
  isHit: (sample: Sample) => boolean,
): T[] {
  const [n, hits] = [samples.length, samples.filter(isHit).length];
  const tallies = new Map<T, { all: number; hit: number }>();
  for (const sample of samples) {
    for (const trait of traitsOf(sample)) {
      const { all = 0, hit = 0 } = tallies.get(trait) ?? {};
      tallies.set(trait, { all: all + 1, hit: hit + Number(isHit(sample)) });
    }
  }
  const ranked = [...tallies]
    .map(([trait, { all, hit }]) => ({
      trait,
      z: (n * hit - all * hits) / Math.sqrt((all * (n - all) * hits * (n - hits)) / n),
    }))
    .filter(({ z }) => z >= significance)
    .sort((a, b) => b.z - a.z);
  return ranked.slice(0, 4).flatMap(({ trait, z }) => (z >= nearBest * ranked[0]!.z ? [trait] : []));
}

const ops = [...new Set(instructionTable.map(({ fixed }) => fixed.op))];

/** `entries` are the amended ones. One that is named after an instruction needs no survey. */
export function steeringFor(
  entries: readonly (keyof RuleBook)[],
  samples: readonly Sample[],
  seed: number,
): Steering {
  const both = <T>(among: readonly Sample[], traitsOf: (sample: Sample) => readonly T[]): T[] => [
    ...telling(among, traitsOf, ({ reached }) => reached),
    ...telling(among, traitsOf, ({ found }) => found),
  ];
  // A valid program is far larger than a near miss, so the two are not compared with each other.
  const misses = samples.filter(({ nearMiss }) => nearMiss !== undefined);
  const traits = [misses, samples.filter(({ nearMiss }) => nearMiss === undefined)].flatMap((among) =>
    both(among, ({ instructions }) => instructions),
  );
  const wanted = new Set([
    ...entries.map((entry) => /\/([^-]+)/.exec(entry)?.[1]),
    ...traits.map((trait) => trait.split(' ')[0]),
  ]);
  return {
    instructions: ops.filter((op) => wanted.has(op)),
    nearMisses: [...new Set(both(misses, ({ nearMiss }) => (nearMiss ? [nearMiss] : [])))],
    changes: changesAtBoundary(entries, seed, Math.ceil(samples.length / 50)),
  };
}

/** The favoured instructions come to about a quarter of those drawn, and the near misses to about half. */
export function weightsOf({ instructions, nearMisses, changes }: Steering): Weights {
  const sharing = (names: readonly string[], total: number) =>
    Object.fromEntries(names.map((name) => [name, 1 + total / names.length]));
  return { instructions: sharing(instructions, 40), nearMisses: sharing(nearMisses, 10), changes };
}
