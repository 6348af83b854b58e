/**
 * The JSON report of `vdash fuzz`, and how those of a campaign's shards become one.
 *
 * @module
 */
import * as z from 'zod';
import { InputError } from '../io/errors.js';
import { areRelated } from './finding.js';
import type { Signature } from './finding.js';

const count = z.int().nonnegative();
const shard = z.object({ index: z.int().positive(), count: z.int().positive() });

const finding = z.looseObject({
  // A later release may know more kinds, which then group as faults in running code.
  kind: z.custom<Signature['kind']>((kind) => typeof kind === 'string'),
  instruction: z.string().nullable(),
  rule: z.string(),
  confirmed: z.boolean().optional(),
  suspects: z.array(z.string()).optional(),
  premise: z.string().optional(),
  expected: z.string(),
  actual: z.string(),
  index: count,
  count,
  file: z.string().nullable(),
  replay: z.string(),
  /** The scripts that other shards saved for it. */
  others: z.array(z.string()).default([]),
});

const report = z.object({
  against: z.string().nullable(),
  features: z.array(z.string()),
  lacks: z.array(z.string()),
  leftOut: z.array(z.looseObject({ name: z.string() })),
  seed: count.optional(),
  shard: shard.optional(),
  /** What a merged report has for those two. */
  shards: z.array(shard.extend({ seed: count })).optional(),
  programs: count,
  seconds: z.number(),
  calls: count,
  conclusive: count,
  mismatches: count,
  lapses: z.record(z.string(), count),
  remarks: z.array(z.looseObject({ kind: z.string(), actual: z.string(), count })).default([]),
  skipped: z.array(z.unknown()).default([]),
  uncalled: count.default(0),
  stopped: z.looseObject({ message: z.string() }).optional(),
  findings: z.array(finding),
});

export type Report = z.infer<typeof report>;
type Shard = NonNullable<Report['shards']>[number];

/** A report without a version is of the first. */
const version = 1;

export function parseReport(text: string): Report {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`not a report of vdash fuzz: ${error instanceof Error ? error.message : ''}`, [
      'a report is what `vdash fuzz --json` prints; that of a run that was killed is empty or cut short',
    ]);
  }
  const head = z
    .object({ version: z.unknown().optional(), error: z.object({ message: z.string() }).optional() })
    .safeParse(json).data;
  if (head?.error !== undefined) throw new InputError(`this run ended with an error: ${head.error.message}`);
  if ((head?.version ?? version) !== version)
    throw new InputError(
      `the report has version ${JSON.stringify(head?.version)}, and this vdash reads version ${version}`,
    );
  const { data, error } = report.safeParse(json);
  if (data !== undefined) return data;
  const { path, message } = error.issues[0]!;
  throw new InputError(
    `not a report of vdash fuzz: ${path.length > 0 ? `at ${path.join('.')}: ` : ''}${message}`,
  );
}

const shardsOf = ({ shards, shard = { index: 1, count: 1 }, seed = 1 }: Report): Shard[] =>
  shards ?? [{ seed, ...shard }];

export const showShard = ({ seed, index, count }: Shard): string => `${index}/${count} of seed ${seed}`;

/** No more of one seed's missing shards are listed. */
const mostMissing = 1000;

/** The shards that the reports lack. Any that they have twice would count twice, and is refused. */
function missingFrom(named: readonly (readonly [string, Report])[]): Shard[] {
  const bySeed = new Map<number, { count: number; name: string; names: Map<number, string> }>();
  for (const [name, each] of named)
    for (const one of shardsOf(each)) {
      const seen = bySeed.get(one.seed) ?? { count: one.count, name, names: new Map<number, string>() };
      if (seen.count !== one.count)
        throw new InputError(
          `${seen.name} and ${name} split seed ${one.seed} differently: in ${seen.count} and in ${one.count}`,
        );
      if (seen.names.has(one.index))
        throw new InputError(`${seen.names.get(one.index)} and ${name} both have shard ${showShard(one)}`);
      bySeed.set(one.seed, seen);
      seen.names.set(one.index, name);
    }
  return [...bySeed].flatMap(([seed, { count, names }]) =>
    Array.from({ length: Math.min(count, names.size + mostMissing) }, (_, i) => ({
      seed,
      index: i + 1,
      count,
    })).filter(({ index }) => !names.has(index)),
  );
}

/** One of each group of alike items, with the counts of all. */
function grouped<T extends { count: number }>(
  items: readonly T[],
  alike: (a: T, b: T) => boolean,
  join = (first: T, _: T): T => first,
): T[] {
  const groups: T[] = [];
  for (const item of items) {
    const at = groups.findIndex((group) => alike(group, item));
    if (at < 0) groups.push(item);
    else groups[at] = { ...join(groups[at]!, item), count: groups[at]!.count + item.count };
  }
  return groups;
}

/** The finding whose blame is surest speaks for its group. */
function groupedFindings(findings: Report['findings']): Report['findings'] {
  const doubt = ({ confirmed, suspects = [] }: Report['findings'][number]): number =>
    suspects.length + (confirmed === false ? 100 : 0);
  const sorted = findings.toSorted(
    (a, b) => doubt(a) - doubt(b) || a.index - b.index || a.replay.localeCompare(b.replay),
  );
  return grouped(sorted, areRelated, (first, { file, others }) => ({
    ...first,
    others: [...new Set([...first.others, ...(file === null ? [] : [file]), ...others])].filter(
      (each) => each !== first.file,
    ),
  })).sort((a, b) => b.count - a.count);
}

export interface Merged extends Omit<Report, 'seed' | 'shard'> {
  readonly version: typeof version;
  readonly verdict: 'clean' | 'mismatch' | 'incomplete';
  readonly shards: Shard[];
  readonly missing: readonly Shard[];
}

/** Each report comes with the name by which an error calls it. There must be one at least. */
export function mergeReports(named: readonly (readonly [name: string, report: Report])[]): Merged {
  const [firstName, { against, features }] = named[0]!;
  for (const [name, each] of named)
    if (each.against !== against)
      throw new InputError(
        `${firstName} and ${name} are about different targets: ${against} and ${each.against}`,
      );
  const [reports, missing] = [named.map(([, each]) => each), missingFrom(named)];
  const sum = (of: (each: Report) => number): number => reports.reduce((total, each) => total + of(each), 0);
  const mismatches = sum((each) => each.mismatches);
  const stopped = reports.find((each) => each.stopped)?.stopped;
  const wording = ({ kind, actual }: Report['remarks'][number]): string =>
    `${kind} ${actual.replace(/\d+/g, '')}`;
  return {
    version,
    verdict: mismatches > 0 ? 'mismatch' : missing.length > 0 ? 'incomplete' : 'clean',
    against,
    features: features.filter((name) => reports.every((each) => each.features.includes(name))),
    lacks: [...new Set(reports.flatMap((each) => each.lacks))],
    leftOut: [...new Map(reports.flatMap((each) => each.leftOut).map((each) => [each.name, each])).values()],
    shards: reports.flatMap(shardsOf).sort((a, b) => a.seed - b.seed || a.index - b.index),
    missing,
    programs: sum((each) => each.programs),
    seconds: sum((each) => each.seconds),
    calls: sum((each) => each.calls),
    conclusive: sum((each) => each.conclusive),
    mismatches,
    lapses: Object.fromEntries(
      reports
        .flatMap((each) => Object.keys(each.lapses))
        .map((name) => [name, sum((each) => each.lapses[name] ?? 0)]),
    ),
    remarks: grouped(
      reports.flatMap((each) => each.remarks),
      (a, b) => wording(a) === wording(b),
    ),
    skipped: reports.flatMap((each) => each.skipped),
    uncalled: sum((each) => each.uncalled),
    ...(stopped && { stopped }),
    findings: groupedFindings(reports.flatMap((each) => each.findings)),
  };
}
