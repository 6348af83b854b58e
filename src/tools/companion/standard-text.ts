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

/** What the checkout adds under a name, and vdash has no statement of. */
export const addedUnder = (texts: readonly StandardText[], name: string): StandardText[] =>
  texts.filter(
    (text) =>
      text.change === 'added' &&
      [name, `$${name}`, ...['Instr_ok', 'Step', 'Step_pure', 'Step_read'].map((each) => `${each}/${name}`)].some((each) =>
        patternCovers(each, text.name),
      ),
  );

export const changeNotes = {
  added: 'added by this checkout; vdash does not have it',
  changed: 'differs from the commit that vdash implements',
  removed: 'this checkout does not have it',
} as const;
