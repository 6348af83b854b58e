/**
 * Scripts that commands save: witnesses, mismatches and generated tests. docs/oracle.md describes their format.
 *
 * @module
 */
import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError, withFile } from '../io/errors.js';
import { printable, writeOutput } from '../io/output.js';
import { report } from './diagnostics.js';
import { setStatus } from './failure.js';

const format = 1;

export const defaultFolder = 'vdash-findings';

/** A script under a heading of comments, so that all of it is a script. */
export function headed(lines: readonly string[], script: string): string {
  return (
    [`vdash script, format ${format}`, ...lines].map((line) => `;; ${printable(line)}\n`).join('') + script
  );
}

export function makeFolder(folder: string): void {
  withFile('make the folder', folder, () => mkdirSync(folder, { recursive: true }));
}

/** Saves a script under a name that no other script has, and gives its path. */
export function saveFinding(folder: string, title: string, lines: readonly string[], script: string): string {
  const digest = createHash('sha256').update(script).digest('hex').slice(0, 8);
  const path = join(folder, `${title.replace(/[^\w.]+/g, '-')}-${digest}.wast`);
  makeFolder(folder);
  writeOutput(path, headed(lines, script));
  return path;
}

/** Does `save`. If the file system refuses, it says so and gives null, and the command goes on to print what it has found. */
export function trySaving<T>(save: () => T): T | null {
  try {
    return save();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    report(error);
    setStatus('usage');
    return null;
  }
}
