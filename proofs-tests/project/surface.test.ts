/**
 * A program that was written against the release keeps working, so no name of the release may go. The record
 * was taken from its build, and only ever grows. It holds names, several to a line, and not their signatures.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { standardRules } from 'vdash/rules';
import { exportEntries, root } from '../../.build/entries.js';
import { commands } from '../../src/tools/cli/command-table.js';
import { scratch } from '../support/cli.js';
import released from './released-surface.json' with { type: 'json' };
import { exportedNames, flagsByCommand } from './surface.js';

const missing = (lines, present) =>
  lines.flatMap((line) => line.split(' ')).filter((name) => !present.includes(name));

describe(`of the release at ${released.commit}`, () => {
  test('every subpath is still exported', () => {
    const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    expect(missing(released.subpaths, Object.keys(exports))).toEqual([]);
  });

  test.each(Object.entries(released.exports))(
    'every value and type of %s is still there',
    async (name, { values, types }) => {
      const entry = exportEntries().find(({ specifier }) => specifier === name);
      expect(missing(values, Object.keys(await import(entry.in)))).toEqual([]);
      expect(missing(types, exportedNames(entry.in))).toEqual([]);
    },
  );

  test('every command is still there, with every flag', async () => {
    const flags = await flagsByCommand(commands);
    const gone = Object.entries(released.commands).flatMap(([name, lines]) =>
      name in flags ? missing(lines, flags[name]).map((flag) => `${name} ${flag}`) : name,
    );
    expect(gone).toEqual([]);
  });

  test('every entry of the rule book is still there', () => {
    expect(missing(released.rules, Object.keys(standardRules))).toEqual([]);
  });
});

test('a name that is declared but no longer exported is found missing', () => {
  const folder = scratch({
    'index.ts': `export type * from './more.js'; export { a, type B } from './else.js'; interface Gone {}`,
    'more.ts': 'export interface C {} export const d = 1; type Lost = C;',
  });
  expect(missing(['a B C d', 'Gone Lost'], exportedNames(join(folder, 'index.ts')))).toEqual([
    'Gone',
    'Lost',
  ]);
});
