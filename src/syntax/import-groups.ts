/**
 * Imports that a book's own syntax has written together. The abstract syntax has them one by one, and each remembers
 * its group, so that the encoder and the printer can write them together again without the book.
 *
 * @module
 */
import type { Import } from './modules.js';

const groupKey = Symbol('import group');

/** Each format declares what it asks of a group. */
export const inGroup = (each: Import, group: object | undefined): Import =>
  group === undefined ? each : Object.assign({ ...each }, { [groupKey]: group });

export interface ImportRun<Group> {
  readonly group: Group | undefined;
  readonly imports: Import[];
}

/** The imports in runs: neighbours of one group and one module name, and every other import alone. */
export function importRuns<Group>(imports: readonly Import[]): ImportRun<Group>[] {
  const runs: ImportRun<Group>[] = [];
  for (const each of imports) {
    const [group, last] = [Reflect.get(each, groupKey) as Group | undefined, runs.at(-1)];
    if (group !== undefined && last?.group === group && last.imports[0]?.module === each.module)
      last.imports.push(each);
    else runs.push({ group, imports: [each] });
  }
  return runs;
}
