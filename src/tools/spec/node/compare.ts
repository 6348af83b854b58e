/**
 * Compares two copies of the standard, and accounts for every file that differs: either its change is listed, or
 * the file is named as unread.
 *
 * @module
 */
import { posix } from 'node:path';
import { diffItems, diffProse, joinChanges, pairUp } from '../diff.js';
import type { ItemChange, ItemChanges, ProseChange } from '../diff.js';
import { readBikeshed } from '../prose.js';
import type { RuleIndex } from '../rule-index.js';
import { isNormative, keyOf, readSpecTec, variablesIn } from '../spectec.js';
import type { Item } from '../spectec.js';
import { API_FOLDERS, PROSE_FOLDER, itemsOf, passagesOf } from './checkout.js';
import type { Checkout } from './checkout.js';

/** The source in which the standard goes on changing. It begins as a copy of the last release's. */
export const LATEST_SOURCE = 'wasm-latest';

/** A file that differs in something that the listed changes do not show. */
export interface Unread {
  readonly file: string;
  /** All of it; its `var` declarations; the order of its items; or only what says nothing, such as comments and layout. */
  readonly part: 'file' | 'variables' | 'order' | 'layout';
}

export interface Changes extends ItemChanges {
  readonly cosmetic?: readonly ItemChange[];
  readonly prose?: readonly ProseChange[];
  /** Null where there is no older copy to tell which files differ. */
  readonly unread: readonly Unread[] | null;
}

/** What a comparison has read. */
export interface Scope {
  /** Folders of `specification/`. */
  readonly sources: readonly string[];
  readonly prose: boolean;
}

/** What has changed in a file of SpecTec that a comparison of its items does not show. */
function unreadParts(file: string, texts: readonly string[]): Unread['part'][] {
  const [was, is] = texts.map((text) => variablesIn(file, text));
  const [before = [], after = []] = texts.map((text) => readSpecTec(new Map([[file, text]])));
  const { added, removed, kept } = pairUp(before, after);
  const formerOrder = pairUp(after, before).kept.map(([item]) => keyOf(item));
  const parts: Unread['part'][] = [
    ...(was === is ? [] : (['variables'] as const)),
    // `otherwise` refers to the rules before it.
    ...(kept.every(([item], i) => keyOf(item) === formerOrder[i]) ? [] : (['order'] as const)),
  ];
  const same = added.length + removed.length === 0 && kept.every(([a, b]) => a.meaning === b.meaning);
  return same && parts.length === 0 ? ['layout'] : parts;
}

export function unreadFiles(
  before: Checkout,
  after: Checkout,
  { sources, prose }: Scope,
  listed: Omit<Changes, 'unread'>,
): Unread[] {
  const [old, current] = [before.files(), after.files()];
  const changed = [...new Set([...old.keys(), ...current.keys()])].filter(
    (file) => old.get(file) !== current.get(file),
  );
  const shown = new Set(
    Object.values(listed)
      .flat()
      .flatMap(({ file, alsoIn }: Pick<ItemChange, 'file' | 'alsoIn'>) =>
        alsoIn === undefined ? file : [file, file?.replace(/\/[^/]*/, `/${alsoIn}`)],
      ),
  );
  const formal = new Map(
    sources
      .map((source) => `specification/${source}`)
      .flatMap((folder) => {
        const texts = [before, after].map((checkout) => checkout.read(folder, '.spectec'));
        const names = texts.flatMap((files) => [...files.keys()]).filter(isNormative);
        return names.map(
          (name) => [posix.join(folder, name), texts.map((files) => files.get(name) ?? '')] as const,
        );
      }),
  );
  const isProse = (file: string): boolean =>
    (file.startsWith(`${PROSE_FOLDER}/`) && file.endsWith('.rst')) ||
    API_FOLDERS.some((folder) => file.startsWith(`${folder}/`) && file.endsWith('.bs'));

  return changed.sort().flatMap((file): Unread[] => {
    const texts = formal.get(file);
    const parts = texts ? unreadParts(file, texts) : ([prose && isProse(file) ? 'layout' : 'file'] as const);
    return parts.filter((part) => part !== 'layout' || !shown.has(file)).map((part) => ({ file, part }));
  });
}

/** A copy, with the items of the source that is compared first. */
export interface Side {
  readonly checkout: Checkout;
  readonly items: readonly Item[];
}

function diffApis(index: RuleIndex, sides: readonly Checkout[]): ProseChange[] {
  return API_FOLDERS.flatMap((folder) => {
    const [before = [], after = []] = sides.map((checkout) =>
      [...checkout.read(folder, '.bs')].flatMap(([file, text]) => readBikeshed(file, text)),
    );
    return diffProse(index, before, after, folder);
  });
}

/** With `latest`, it also compares {@link LATEST_SOURCE}, for which a copy that has none stands in with `source`. */
export function compareCopies(
  index: RuleIndex,
  [before, after]: readonly [Side, Side],
  source: string,
  latest: boolean,
): { sources: string[]; changes: Changes } {
  const sources = [source];
  let items = diffItems(index, before.items, after.items);
  const [was = [], is = []] = latest
    ? [before, after].map(({ checkout }) => itemsOf(checkout, LATEST_SOURCE))
    : [];
  if (was.length + is.length > 0) {
    const further = diffItems(index, was.length > 0 ? was : before.items, is.length > 0 ? is : after.items);
    items = joinChanges(items, further, LATEST_SOURCE);
    sources.push(LATEST_SOURCE);
  }
  const prose = [
    ...diffProse(index, passagesOf(before.checkout), passagesOf(after.checkout)),
    ...diffApis(index, [before.checkout, after.checkout]),
  ];
  const listed = { ...items, prose };
  const unread = unreadFiles(before.checkout, after.checkout, { sources, prose: true }, listed);
  return { sources, changes: { ...listed, unread } };
}

/** Whether a copy has any prose that {@link compareCopies} reads. */
export const hasProse = (checkout: Checkout): boolean =>
  checkout.read(PROSE_FOLDER, '.rst').size > 0 ||
  API_FOLDERS.some((folder) => checkout.read(folder, '.bs').size > 0);
