/**
 * What a checkout changes from the pinned commit, or one revision from another.
 *
 * @module
 */
import { checkLedger, diffItems } from '../../spec/diff.js';
import type { ItemChange, ItemChanges } from '../../spec/diff.js';
import { commitIn, itemsOf } from '../../spec/node/checkout.js';
import type { Checkout } from '../../spec/node/checkout.js';
import { LATEST_SOURCE, compareCopies } from '../../spec/node/compare.js';
import { proseFingerprints } from '../../spec/node/generate-ledger.js';
import type { RuleIndex } from '../../spec/rule-index.js';
import { keyOf } from '../../spec/spectec.js';
import type { Change } from '../change.js';
import { sourceFiles } from './checkout.js';

export interface Branch extends Change {
  /** The folder of `specification/` that is reviewed. */
  readonly source: string;
  readonly items: readonly Pick<ItemChange, 'kind' | 'name' | 'file' | 'line' | 'diff'>[];
  /** What else is changed in the standard, and cannot be run. */
  readonly others: readonly { readonly name: string; readonly why: string }[];
}

const all = ({ changed, added, removed }: ItemChanges): ItemChange[] => [...changed, ...added, ...removed];

const unreadParts = {
  file: 'a file that is neither the formal text under review nor prose',
  variables: 'the types of its variables are declared otherwise',
  order: 'its definitions stand in another order, which matters to `otherwise`',
};

function besideTheText(
  index: RuleIndex,
  after: Checkout,
  before: Checkout | undefined,
  source: string,
): Branch['others'] {
  if (before === undefined) {
    // Without the pinned commit, the ledger can tell only which files of prose differ.
    const now = Object.entries(proseFingerprints(after));
    return now
      .filter(([file, print]) => index.ledger.prose?.[file] !== print)
      .map(([name]) => ({ name, why: 'prose' }));
  }
  const [older, newer] = [before, after].map((checkout) => ({ checkout, items: itemsOf(checkout, source) }));
  const { prose = [], unread } = compareCopies(index, [older!, newer!], source, false).changes;
  const otherSource = (file: string): boolean =>
    [LATEST_SOURCE, index.ledger.source].some(
      (each) => each !== source && file.startsWith(`specification/${each}/`),
    );
  return [
    ...prose.map(({ anchor, file }) => ({ name: anchor, why: `prose, in ${file}` })),
    ...(unread ?? []).flatMap(({ file, part }) =>
      part !== 'layout' &&
      /^(specification\/.*\.spectec|document\/.*\.(rst|bs|md))$/.test(file) &&
      !otherSource(file)
        ? { name: file, why: unreadParts[part] }
        : [],
    ),
  ];
}

/**
 * Without `before`, the change is from the pinned commit. Without `source`, it is that of `wasm-latest` if that has one,
 * since proposals are written there.
 */
export function branchOf(index: RuleIndex, after: Checkout, before?: Checkout, source?: string): Branch {
  const old = before ?? commitIn(after.name, index.ledger.commit);
  function changesIn(folder: string): ItemChange[] {
    const items = itemsOf(after, folder);
    if (items.length === 0) return [];
    if (old === undefined)
      return all(checkLedger(index, items)).map((item) => ({
        ...item,
        diff: items.find((each) => keyOf(each) === keyOf(item))?.text.split('\n') ?? [],
      }));
    const was = itemsOf(old, folder);
    return all(diffItems(index, was.length > 0 ? was : itemsOf(old, index.ledger.source), items));
  }
  const sources = (source === undefined ? [LATEST_SOURCE, index.ledger.source] : [source]).map((folder) => ({
    folder,
    items: changesIn(folder),
  }));
  const { folder, items } = sources.find((each) => each.items.length > 0) ?? sources.at(-1)!;
  const elsewhere = sources.flatMap((other) =>
    other.items
      .filter(
        (item) => !items.some((each) => keyOf(each) === keyOf(item) && each.diff.join() === item.diff.join()),
      )
      .map(({ name }) => ({ name, why: `changed otherwise in ${other.folder}, which --source reviews` })),
  );
  const beforeFolder = before && itemsOf(before, folder).length === 0 ? index.ledger.source : folder;
  return {
    source: folder,
    after: sourceFiles(after, folder),
    before: before && sourceFiles(before, beforeFolder),
    items: items.map(({ kind, name, file, line, diff }) => ({ kind, name, file, line, diff })),
    others: [...elsewhere, ...besideTheText(index, after, old, folder)],
  };
}
