/** Gives each test run a folder of its own, and ends the run's output with what was left out. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    runFolder: string;
  }
}

export default function setup(project: TestProject): () => void {
  const folder = mkdtempSync(join(tmpdir(), 'vdash-tests-'));
  project.provide('runFolder', folder);
  return () => {
    const notices = join(folder, 'left-out');
    if (existsSync(notices)) console.log(`Left out of this run:\n${readFileSync(notices, 'utf8')}`);
    rmSync(folder, { recursive: true, force: true });
  };
}
