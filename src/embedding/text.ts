/**
 * The text format with the annotations that stand for the contents of a custom section. Neither format knows the
 * other, so they are put together here.
 *
 * @module
 */
import { readHints, writeHints } from '../binary/code-metadata.js';
import { withNames } from '../binary/names.js';
import { branchHint } from '../syntax/branch-hints.js';
import { MalformedError } from '../syntax/errors.js';
import type { Module } from '../syntax/modules.js';
import type { TextAdditions } from '../text/cursor.js';
import { parse } from '../text/parse.js';
import { print } from '../text/print.js';
import type { PrintOptions } from '../text/print.js';

/** Like `parse`, but keeps branch hints, and joins identifiers to a name section that the text spells out. */
export const parseAnnotated = (source: string, added?: TextAdditions): Module =>
  parse(source, { writeHints, withNames }, added);

/**
 * Like `print`, but writes branch hints before their instructions, if that says all that their section does. One
 * that stands after the code, where engines do not look for it, stays an `@custom`.
 */
export function printAnnotated(module: Module, options?: PrintOptions): string {
  const [section, another] = module.customs.filter(({ name }) => name === branchHint);
  const isInPlace = section !== undefined && !another && section.after !== 'code' && section.after !== 'data';
  const read = isInPlace ? readHints(module, section) : undefined;
  if (read === undefined || read instanceof MalformedError || !read.complete || read.hints.size === 0)
    return print(module, options);
  const customs = module.customs.filter((custom) => custom !== section);
  return print({ ...module, customs }, { ...options, hints: read.hints });
}
