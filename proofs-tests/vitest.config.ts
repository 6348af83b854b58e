import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { exportEntries, root } from '../.build/entries.js';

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
    maxWorkers: availableParallelism(),
    globalSetup: 'proofs-tests/support/setup.ts',
    testTimeout: mode === 'slow' ? 600_000 : 120_000,
    hookTimeout: mode === 'slow' ? 600_000 : 120_000,
  },
}));
