/**
 * Tests that need what a bare clone lacks. Where it is missing they are left out, and the run's output says
 * so. In CI only the tests of the standard's text may be left out, and the others fail.
 *
 *     needs(shared('testsuite')).describe('the official suite', () => { ... });
 *     needs(tool('wasm-interp'), browser()).test('a claim', () => { ... });
 */
import { appendFileSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, inject, test } from 'vitest';
import { root } from '../../.build/entries.js';

export interface Need {
  readonly what: string;
  /** Where it is. Inside a test that needs it, it is there. */
  readonly path: string;
  readonly present: boolean;
  /** Whether CI, too, may go without it. */
  readonly optional?: boolean;
}

/** A file or folder at an absolute path. */
const file = (path: string, what = path): Need => ({ what, path, present: existsSync(path) });

/** A file or folder of ../shared, beside the checkout. */
export const shared = (path: string): Need => file(join(root, '..', 'shared', path), `../shared/${path}`);

/** A program on the PATH, by the first of its names that is found. .ci/run must install it. */
export function tool(name: string, ...otherNames: string[]): Need {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path = [name, ...otherNames]
    .flatMap((each) => folders.map((folder) => join(folder, each)))
    .find(existsSync);
  return { what: `the program ${name}`, path: path ?? name, present: path !== undefined };
}

export const browser = (): Need => tool('chromium', 'chromium-browser', 'google-chrome');

/** A checkout of the standard at the pinned commit. Its text is not ours to hold, so CI goes without it. */
export function standard(): Need {
  const path = process.env.VDASH_SPEC ?? '';
  return { what: 'a checkout of the standard in VDASH_SPEC', path, present: path !== '', optional: true };
}

type Declare = (name: string, body: () => void | Promise<void>, timeout?: number) => void;

/** `test` and `describe` for what has these needs. The body is not run where one is missing. */
export function needs(...all: Need[]): { test: Declare; describe: Declare } {
  const missing = all
    .filter((need) => !need.present)
    .map((need) => need.what)
    .join(' and ');
  if (missing === '') return { test, describe };
  const leaveOut: Declare = (name) =>
    test(name, (context) => {
      if (process.env.CI && all.some(({ present, optional }) => !present && !optional))
        throw new Error(`this test needs ${missing}, and CI leaves nothing out`);
      appendFileSync(join(inject('runFolder'), 'left-out'), `  ${name} (needs ${missing})\n`);
      context.skip(`needs ${missing}`);
    });
  return { test: leaveOut, describe: leaveOut };
}
