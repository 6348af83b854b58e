/** spec/outline.json, which `npm run book:data` makes from the standard's text. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './entries.js';

export interface Outline {
  readonly format: 1;
  readonly commit: string;
  /** For each def and grammar, the names of the sorts that it takes and gives. */
  readonly signatures: Readonly<Record<string, string>>;
  /**
   * The standard numbers the premises of a rule. Where the doc comment has them in another order, or splits one, this
   * lists the comment's premises under each number.
   */
  readonly premises: Readonly<Record<string, readonly (readonly string[])[]>>;
}

export const readOutline = (): Outline => JSON.parse(readFileSync(join(root, 'spec/outline.json'), 'utf8'));
