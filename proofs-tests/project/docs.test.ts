/** transcripts.slow.test.ts runs the manual's commands. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { commands } from '../../src/tools/cli/command-table.js';
import { root } from '../support/cli.js';
import { pages } from './pages.js';

test('every link of the manual to a file leads to one', () => {
  const broken = pages.flatMap(({ page, text }) =>
    [...text.replace(/^```.*?^```/gms, '').matchAll(/\]\((?![a-z]+:|#)([^)#\s]+)[^)]*\)/g)]
      .filter(([, target]) => !existsSync(join(root, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test('the manual shows every command', () => {
  const manual = pages.map(({ text }) => text).join('\n');
  expect(commands.map(([name]) => name).filter((name) => !manual.includes(`vdash ${name}`))).toEqual([]);
});
