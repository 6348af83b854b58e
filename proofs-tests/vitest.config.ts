import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { exportEntries, root } from '../.build/entries.js';
import { briefRunFlags, hung, patience } from './support/time.js';

const source = new RegExp(`^${join(root, 'src/').replace(/[^\w/]/g, '\\$&')}`);

/** These take a minute or more each. One that started late would keep the run going on one core. */
const longest = [
  'soundness/faults',
  'review/verdicts',
  'project/package',
  'fuzz/campaigns',
  'review/edges',
  'companion/page',
  'project/transcripts',
];

class LongestFirst extends BaseSequencer {
  override async sort(files) {
    const rank = ({ moduleId }) => {
      const place = longest.findIndex((name) => moduleId.endsWith(`/${name}.slow.test.ts`));
      return place < 0 ? longest.length : place;
    };
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

/** `--mode slow` runs the files called *.slow.test.ts, and any other mode the rest. */
export default defineConfig(({ mode }) => ({
  root,
  resolve: {
    alias: exportEntries().map((entry) => ({
      find: new RegExp(`^${entry.specifier}$`),
      replacement: entry.in,
    })),
  },
  test: {
    include: [mode === 'slow' ? 'proofs-tests/**/*.slow.test.ts' : 'proofs-tests/**/*.test.ts'],
    exclude: mode === 'slow' ? [] : ['**/*.slow.test.ts'],
    sequence: { sequencer: LongestFirst },
    // A key or a click that reaches a page in the middle of a change may be lost, and the test then waits in vain.
    retry: mode === 'slow' ? { count: 1, condition: /^locator\.|^page\./ } : 0,
    maxWorkers: availableParallelism(),
    // A worker loads and warms up the source once for all its files, so a test must put back any global that it changes.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    server: { deps: { external: [source] } },
    execArgv: [
      ...briefRunFlags,
      '--import',
      pathToFileURL(join(root, 'proofs-tests/support/source-hooks.mjs')).href,
    ],
    globalSetup: 'proofs-tests/support/setup.ts',
    testTimeout: hung,
    hookTimeout: hung,
    expect: { poll: { timeout: patience } },
  },
}));
