/**
 * What `vdash fuzz` makes of the outcomes of its programs: it groups, saves, prints and counts them.
 *
 * @module
 */
import { counted } from '../campaign/node/progress.js';
import type { Lapse } from '../fuzz/differential.js';
import type { Remark } from '../fuzz/engines/target.js';
import { keyOf } from '../fuzz/finding.js';
import type { Finding } from '../fuzz/finding.js';
import type { Outcome } from '../fuzz/node/task.js';
import type { Omission } from '../fuzz/probes.js';
import { printable, stderr, stdout } from '../io/output.js';
import { namesOf } from './feature-options.js';
import { saveFinding, trySaving } from './findings.js';

/** Where an outcome comes from. */
export interface Origin {
  /** The program's index in the campaign. The probes come before any, so for one of them it is 0. */
  readonly index: number;
  /** The feature or ability whose probe it is, if it is one. */
  readonly probe?: string | undefined;
  /** The file of the corpus, if it is one. */
  readonly source?: string | undefined;
  readonly replay: string;
}

/** The first finding of its kind, and how many programs have led to one like it. */
interface Group extends Omit<Finding, 'script'>, Origin {
  /** Null if it could not be saved. */
  readonly file: string | null;
  count: number;
}

const heading = ({ kind, instruction, rule, recurs }: Omit<Finding, 'script'>): string =>
  recurs === false || rule === 'unknown'
    ? `${kind} that did not recur`
    : `${kind}${instruction === null ? '' : ` at ${instruction}`} (rule ${rule})`;

function save({ script, ...finding }: Finding, origin: Origin, out: string): Group {
  const lines = [
    heading(finding),
    `expected: ${finding.expected}`,
    `actual: ${finding.actual}`,
    `replay: ${origin.replay}`,
  ];
  const title = `${finding.kind}-${finding.instruction ?? (finding.rule || 'unrepeated')}`;
  const file = trySaving(() => saveFinding(out, title, lines, script));
  return { ...finding, ...origin, file, count: 0 };
}

function print(group: Group): void {
  const { expected, actual, file, probe, source, replay } = group;
  const place = probe === undefined ? source : `the probe for ${probe}`;
  for (const line of [
    `${heading(group)}${place === undefined ? '' : `, in ${place}`}`,
    `  expected: ${expected}`,
    `  actual:   ${actual}`,
    file === null ? `  not saved; replay: ${replay}` : `  saved in ${file}`,
  ])
    stdout.line(printable(line));
}

/** After this many of a sort, notes are only counted. */
const mostNotes = 20;

const remarkWords: Record<Remark['kind'], string> = {
  refused: 'the target refuses a program',
  trapCode: 'a trap has the code',
};

/** All that has come of the probes and the programs. Each new finding is saved and printed at once. */
export class Tally {
  readonly groups = new Map<string, Group>();
  readonly lapses: Record<Lapse | Remark['kind'], number> = {
    hang: 0,
    exhausted: 0,
    growth: 0,
    refused: 0,
    trapCode: 0,
  };
  /** The first remark of each wording. */
  readonly remarks = new Map<string, Remark & { readonly replay: string; count: number }>();
  readonly skipped: { readonly source: string | undefined; readonly reason: string }[] = [];
  readonly counts = { calls: 0, conclusive: 0, mismatches: 0 };
  uncalled = 0;
  readonly #options: { readonly out: string; readonly json?: boolean };

  constructor(options: { readonly out: string; readonly json?: boolean }) {
    this.#options = options;
  }

  #remark(remark: Remark, { replay }: Origin): void {
    const gist = `${remark.kind} ${remark.actual.replace(/\d+/g, '').slice(0, 120)}`;
    if (!this.remarks.has(gist) && this.remarks.size < mostNotes) {
      this.remarks.set(gist, { ...remark, replay, count: 0 });
      stderr.line(printable(`note: ${remarkWords[remark.kind]}: ${remark.actual}; replay: ${replay}`));
    }
    const first = this.remarks.get(gist);
    if (first !== undefined) first.count++;
  }

  #found(found: Finding | string, origin: Origin): void {
    this.counts.mismatches++;
    const key = typeof found === 'string' ? found : keyOf(found);
    if (typeof found !== 'string' && !this.groups.has(key)) {
      this.groups.set(key, save(found, origin, this.#options.out));
      if (!this.#options.json) print(this.groups.get(key)!);
    }
    // After an interruption, the batch that had the first of a kind may be missing.
    const group = this.groups.get(key);
    if (group !== undefined) group.count++;
  }

  add(outcome: Partial<Outcome>, origin: Origin): void {
    const {
      calls = 0,
      conclusive = 0,
      uncalled = 0,
      found = [],
      lapses = [],
      remarks = [],
      skipped,
    } = outcome;
    this.counts.calls += calls;
    this.counts.conclusive += conclusive;
    this.uncalled += uncalled;
    for (const lapse of [...lapses, ...new Set(remarks.map(({ kind }) => kind))]) this.lapses[lapse]++;
    for (const remark of remarks) this.#remark(remark, origin);
    for (const each of found) this.#found(each, origin);
    if (skipped !== undefined && this.skipped.push({ source: origin.source, reason: skipped }) <= mostNotes)
      stderr.line(printable(`note: skipped ${origin.source}: ${skipped}`));
  }

  /** The verdict, and all that qualifies it. */
  summary(leftOut: readonly Omission[]): string {
    const { groups, lapses } = this;
    const { mismatches } = this.counts;
    const counts = [
      ['crashes that did not recur', [...groups.values()].find(({ recurs }) => recurs === false)?.count ?? 0],
      ['timeouts that did not recur', lapses.hang],
      ['programs on which the engine ran out of a resource', lapses.exhausted],
      ['mismatches dropped as the engine refuses to grow', lapses.growth],
      ['programs that the target refused in whole or in part', lapses.refused],
      ['programs with a trap of another code', lapses.trapCode],
      ['files skipped', this.skipped.length],
      ['exports that could not be called', this.uncalled],
    ] as const;
    return [
      mismatches === 0 ? 'no mismatch' : `mismatches: ${counted(mismatches)}, distinct: ${groups.size}`,
      ...counts.flatMap(([what, count]) => (count > 0 ? `${what}: ${counted(count)}` : [])),
      ...(leftOut.length > 0 ? [`left out: ${namesOf(leftOut)}`] : []),
    ].join('; ');
  }
}
