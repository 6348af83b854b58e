/**
 * What `--spec` adds to `explain` and to the page.
 *
 * @module
 */
import { patternCovers } from '../spec/prose.js';
import type { Item, ItemName } from '../spec/spectec.js';

export interface StandardText extends Omit<Item, 'meaning'> {
  /** How it stands to the commit that vdash implements. */
  readonly change: 'added' | 'changed' | null;
}

export const textOf = (texts: readonly StandardText[], { kind, name }: ItemName): StandardText | undefined =>
  texts.find((text) => text.kind === kind && text.name === name);

/** What the checkout adds under a name, apart from the items that are `known` to vdash. */
export const addedUnder = (
  texts: readonly StandardText[],
  name: string,
  known: readonly ItemName[] = [],
): StandardText[] =>
  texts.filter(
    (text) =>
      text.change === 'added' &&
      !known.some((item) => item.name === text.name) &&
      [
        name,
        `$${name}`,
        ...['Instr_ok', 'Step', 'Step_pure', 'Step_read'].map((each) => `${each}/${name}`),
      ].some((each) => patternCovers(each, text.name)),
  );

export const changeNotes = {
  added: 'added by this checkout',
  changed: 'differs from the commit that vdash implements',
  removed: 'this checkout does not have it',
} as const;

/** A checkout of the standard, as `companion --spec` hands it to the page. */
export interface CheckoutView {
  readonly name: string;
  readonly texts: readonly StandardText[];
  /** What it adds to the pinned commit, changes in it or removes from it. */
  readonly changed: readonly ItemName[];
  /** Its SpecTec files by their paths, if it changes anything. */
  readonly files: readonly (readonly [string, string])[];
}

const MOST_OFFERED = 40;

/** The entries of the Amendment menu, by the names that links have for them: all that is changed, and each edited rule or def alone. */
export function changesOffered({
  changed,
  texts,
}: CheckoutView): Map<string, { title: string; items: readonly ItemName[] }> {
  if (changed.length === 0) return new Map();
  const title = changed.length === 1 ? changed[0]!.name : `all ${changed.length} changes`;
  const alone = changed.filter(
    (item) => /^(rule|def)$/.test(item.kind) && textOf(texts, item)?.change !== 'added',
  );
  const singles = changed.length === 1 ? [] : alone.slice(0, MOST_OFFERED);
  return new Map([
    ['checkout', { title, items: changed }],
    ...singles.map(
      (item) => [`checkout:${item.name}`, { title: `only ${item.name}`, items: [item] }] as const,
    ),
  ]);
}
