/**
 * What the audit's boundary cases make of a change to the text. They see what no run of a program shows: a second
 * outcome, a growth too large to make, a grammar, a judgment of the appendix, and mistakes in the text by itself.
 *
 * @module
 */
import { checkNames } from '../../audit/auditor.js';
import type { Found } from '../../audit/auditor.js';
import { checksOf, readings } from '../../audit/checks.js';
import { auditorOf, piecesOf, taskOf } from '../../audit/node/task.js';
import type { Setup } from '../../audit/node/task.js';
import { stepNotTaken } from '../../audit/validation/nodes.js';
import type { ReadChange } from '../../bridge/change.js';
import type { Branch } from '../../bridge/node/change.js';
import type { Standard } from '../../bridge/standard.js';
import type { Effort } from '../../campaign/effort.js';
import { runCampaign } from '../../campaign/node/run.js';
import { keyOf } from '../../spec/spectec.js';
import { plainEvidence } from '../evidence.js';
import type { Evidence } from '../evidence.js';

export function checksFor({ items }: Pick<Branch, 'items'>, { after, before }: ReadChange): string[] {
  const known = [...after.items, ...(before?.items ?? [])];
  const wanted = items.flatMap((item) =>
    checksOf(item, known.find((each) => keyOf(each) === keyOf(item))?.file ?? ''),
  );
  return checkNames.filter((check) => wanted.includes(check));
}

interface Audited {
  /** By the question that was asked. */
  readonly found: ReadonlyMap<string, Found>;
  readonly checked: ReadonlySet<string>;
  readonly undecided: ReadonlyMap<string, string>;
  readonly complete: boolean;
}

/** A definition that a change has only moved to another line is still the same. */
const unplaced = (text = ''): string => text.replace(/(?<=\.spectec):\d+:\d+/g, '');

/** What a reading is given is a place in the text, which moves with every edit above it. */
const questionOf = ({ check, summary, witness }: Found): string =>
  unplaced(`${summary} ${check in readings ? witness.text : witness.input}`);

async function audited(standard: Standard, setup: Setup, effort: Effort): Promise<Audited> {
  const [found, checked, undecided] = [
    new Map<string, Found>(),
    new Set<string>(),
    new Map<string, string>(),
  ];
  const runs = piecesOf(setup);
  const { programs } = await runCampaign({
    effort: { ...effort, runs, time: undefined },
    setup,
    makeTask: async () => taskOf(await auditorOf(setup, standard), setup),
    worker: new URL('./audit.worker.js', import.meta.url),
    brief: true,
    onResult(outcome) {
      for (const each of outcome.findings)
        if (each.summary === stepNotTaken) undecided.set(each.names[0] ?? each.check, each.witness.text);
        else found.set(questionOf(each), each);
      for (const name of outcome.checked) checked.add(name);
      for (const { name, why } of outcome.undecided) undecided.set(name, why);
    },
  });
  return { found, checked, undecided, complete: programs === runs };
}

const commented = (label: string, text: string): string[] =>
  text
    .trimEnd()
    .split('\n')
    .map((line, i) => `;; ${(i === 0 ? label : '').padEnd(8)}${line}`);

function evidenceOf(older: Found | undefined, newer: Found | undefined): Evidence {
  const { check, names, summary, witness } = (newer ?? older)!;
  const isFlaw = check in readings && newer !== undefined;
  const kind = isFlaw ? 'ill-formed' : 'another answer';
  // Where a text has no finding, it answers as vdash does.
  const [before, after] = [older, newer].map(
    (found) => found?.witness.text ?? (check in readings ? 'nothing is wrong' : witness.vdash),
  );
  const lines = [
    ...commented('asked:', witness.input),
    ...(isFlaw ? [] : commented('before:', before!)),
    ...commented('after:', after!),
  ];
  const what = isFlaw
    ? summary
    : check in readings
      ? `it is no longer so that ${summary}`
      : `${names[0]} answers otherwise`;
  return { ...plainEvidence(kind, `${kind}: ${what}`, `${lines.join('\n')}\n`), names };
}

/** One finding for each definition that is changed, with the shortest question on which the two texts part. */
export async function auditChange(
  branch: Branch,
  read: ReadChange,
  checks: readonly string[],
  effort: Effort,
): Promise<Omit<Audited, 'found'> & { findings: Evidence[] }> {
  const changed = branch.items.map(({ name }) => name);
  const setupOf = (files: Branch['after']): Setup => ({
    files,
    asWritten: false,
    uncorrected: changed,
    changed,
    amend: undefined,
    scripts: [],
    checks,
  });
  const after = await audited(read.after, setupOf(branch.after), effort);
  const before = branch.before && read.before && (await audited(read.before, setupOf(branch.before), effort));
  const questions = [...new Set([...after.found.keys(), ...(before?.found.keys() ?? [])])].sort(
    (a, b) => a.length - b.length,
  );
  const undecided = new Map(
    [...(before?.undecided ?? []), ...after.undecided].filter(
      ([name]) => changed.includes(name) || before?.undecided.has(name) !== after.undecided.has(name),
    ),
  );
  for (const name of changed) {
    const [was, is] = [read.before, read.after].map((side) => side?.spec.defs.get(name)?.params.length);
    if (was !== undefined && is !== undefined && was !== is)
      undecided.set(name, 'its parameters are changed, so no one question fits both texts');
  }
  const shortest = new Map<string, Evidence>();
  for (const question of questions) {
    const [older, newer] = [before?.found.get(question), after.found.get(question)];
    const { check, names } = (newer ?? older)!;
    const key = `${check in readings} ${names.find((name) => changed.includes(name)) ?? names[0]}`;
    // An audit that was cut short may not have come to the question.
    if ((older === undefined && before?.complete === false) || (newer === undefined && !after.complete))
      continue;
    // A text without a finding answers as vdash does, unless it gave no answer.
    const isOneSided = before !== undefined && (older === undefined || newer === undefined);
    if (isOneSided && !(check in readings) && names.some((name) => undecided.has(name))) continue;
    // A mistake that has only grown or shrunk is not mended.
    const remains = (each: Found): boolean => each.summary === older?.summary && each.names[0] === names[0];
    if (check in readings && newer === undefined && [...after.found.values()].some(remains)) continue;
    // The pinned text has no findings of its own, so without an older text every finding is the change's.
    if (unplaced(older?.witness.text) !== unplaced(newer?.witness.text) && !shortest.has(key))
      shortest.set(key, evidenceOf(older, newer));
  }
  return {
    findings: [...shortest.values()],
    checked: after.checked,
    undecided,
    complete: after.complete && before?.complete !== false,
  };
}
