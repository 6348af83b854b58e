/**
 * The review of a change to the standard's text: the search, then the audit's cases, and an account of what neither
 * could judge.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import { entriesFor } from '../../bridge/book.js';
import { builtins } from '../../bridge/builtins.js';
import { readChange } from '../../bridge/change.js';
import type { ReadChange } from '../../bridge/change.js';
import type { Branch } from '../../bridge/node/change.js';
import type { Effort } from '../../campaign/effort.js';
import type { Evidence } from '../evidence.js';
import type { Review, Unjudged } from '../report.js';
import { auditChange, checksFor } from './audited.js';
import { search } from './search.js';
import type { Setup } from './task.js';

/** Why a changed definition was not judged, if it was not. */
function whyUnjudged(
  { kind, name }: Branch['items'][number],
  { after, entries, additions }: ReadChange,
  isReached: (name: string) => boolean,
): string | undefined {
  if (kind === 'syntax' ? additions.syntaxes.has(name) : additions.fragments.has(name)) return undefined;
  if (kind === 'syntax') return 'a change of syntax: vdash makes and holds only the values that it knows';
  if (kind === 'relation') return undefined;
  if (after.spec.defs.get(name)?.clauses.length === 0)
    return name in builtins
      ? 'a builtin, which has no text to run'
      : 'a new builtin, which has no text to run';
  const isRemoved = !after.items.some((item) => item.name === name && item.kind === kind);
  const own = entries.get(name) ?? [];
  return [name, ...own].some(isReached) || (isRemoved && own.length === 0 && kind === 'def')
    ? undefined
    : 'no program and no boundary case reached it';
}

/** The instructions in the changed grammars that have no row, or that no program has run. */
function unjudgedInstructions(
  { items }: Branch,
  { additions }: ReadChange,
  isUsed: (name: string) => boolean,
): Unjudged[] {
  const isChanged = (fragment: string): boolean => items.some(({ name }) => name === fragment);
  const unused = additions.added.filter(
    (each) => each.fragments.some(isChanged) && !isUsed(entriesFor(each)[1]),
  );
  return [
    ...additions.leftOut.flatMap(({ name, fragment, why }) =>
      isChanged(fragment) ? { name, why: `an instruction of ${fragment} that vdash cannot add: ${why}` } : [],
    ),
    ...unused.map(({ row }) => ({ name: row.mnemonic, why: 'an added instruction that no program has run' })),
  ];
}

export async function reviewBranch(
  branch: Branch,
  setup: Setup,
  rules: RuleBook,
  effort: Effort,
): Promise<Omit<Review, 'verdict' | 'amendment' | 'entries' | 'suite'>> {
  const read = readChange(branch);
  const hasEntries =
    read.additions.added.length > 0 || [...read.entries.values()].some(({ length }) => length > 0);
  const searched = await search(
    { ...setup, change: branch },
    rules,
    hasEntries ? effort : { ...effort, runs: 0 },
  );
  const isUsed = (name: string): boolean => name in searched.uses;
  // A witness that runs is the better one. The cases are for what the search has not shown, or cannot.
  const isShown = ({ kind, name }: Branch['items'][number]): boolean =>
    kind === 'syntax' ||
    kind === 'relation' ||
    read.additions.fragments.has(name) ||
    read.entries.get(name)?.some(isUsed) === true;
  const items = searched.findings.length > 0 ? branch.items.filter((item) => !isShown(item)) : branch.items;
  const checks = ['reading', ...checksFor({ items }, read)];
  const audit =
    branch.items.length === 0 || searched.stopped
      ? undefined
      : await auditChange(branch, read, checks, effort);
  const unjudged: Unjudged[] = [
    ...branch.items.flatMap((item) => {
      const why = whyUnjudged(item, read, (name) => isUsed(name) || audit?.checked.has(name) === true);
      return why === undefined ||
        audit?.findings.some(({ names }) => names?.includes(item.name) && item.kind !== 'syntax')
        ? []
        : { name: item.name, why };
    }),
    ...[...(audit?.undecided ?? [])].map(([name, why]) => ({ name, why: `undecided: ${why}` })),
    ...unjudgedInstructions(branch, read, isUsed),
    ...searched.unjudged,
    ...branch.others,
  ];
  // That the syntax has the added instructions, the search has shown by running them.
  const isNews = ({ kind, names: [first = ''] = [] }: Evidence): boolean =>
    kind === 'ill-formed' || searched.findings.length === 0 || !read.additions.syntaxes.has(first);
  return {
    ...searched,
    stopped:
      searched.stopped ??
      (audit?.complete === false
        ? { reason: 'interrupted', message: "interrupted in the audit's cases" }
        : undefined),
    findings: [...searched.findings, ...(audit?.findings.filter(isNews) ?? [])],
    unjudged,
    changes: branch.items.map((item) => ({ ...item, entries: read.entries.get(item.name) ?? [] })),
    audited: audit ? checks : [],
  };
}
