/** The counts are those of ../shared/testsuite/README.md. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { vdash } from '../support/cli.js';
import { needs, shared } from '../support/needs.js';

const wast = (path) => JSON.parse(vdash(['wast', '--json', path]).stdout);

const core = shared('testsuite/core');
needs(core).test('all 62,598 assertions in the 258 files of the official core suite pass', () => {
  const { passed, failed, files, failures } = wast(core.path);
  expect(failures.slice(0, 10)).toEqual([]);
  expect({ passed, failed, files: files.length }).toEqual({ passed: 62_598, failed: 0, files: 258 });
});

for (const folder of [shared('testsuite/custom'), shared('proposals/branch-hints'), shared('inputs')])
  needs(folder).test(`every assertion in ${folder.what} passes`, () => {
    const scripts = readdirSync(folder.path, { recursive: true }).filter((name) => name.endsWith('.wast'));
    const assertions = scripts.flatMap(
      (name) => readFileSync(join(folder.path, name), 'utf8').match(/^\(assert_/gm) ?? [],
    );
    expect(assertions.length).toBeGreaterThan(0);
    expect(wast(folder.path)).toMatchObject({ passed: assertions.length, failed: 0, failures: [] });
  });
