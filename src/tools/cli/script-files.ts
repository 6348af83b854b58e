/**
 * The scripts that a command line names, and the files that their meta commands read and write.
 *
 * @module
 */
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { UsageError, withFile } from '../io/errors.js';
import { writeOutput } from '../io/output.js';
import type { ScriptFiles } from '../script/run.js';
import { readSource } from './input.js';

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** A folder that links lead to twice is read once. Hidden entries, such as the `._` files of macOS, are passed over. */
export function filesIn(top: string, wanted: (path: string) => boolean): string[] {
  const files: string[] = [];
  const seen = new Set<string>();
  const folders = [top];
  for (const folder of folders) {
    const names = withFile('read', folder, () => {
      const real = realpathSync(folder);
      return seen.has(real) ? [] : (seen.add(real), readdirSync(folder));
    });
    for (const name of names.filter((each) => !each.startsWith('.'))) {
      const path = join(folder, name);
      if (isFolder(path)) folders.push(path);
      else if (wanted(path)) files.push(path);
    }
  }
  return files.sort();
}

function scriptsIn(top: string): string[] {
  const scripts = filesIn(top, (path) => /\.wast$/i.test(path));
  if (scripts.length === 0) throw new UsageError(`there is no .wast file in ${top}`);
  return scripts;
}

/** A folder stands for the .wast files anywhere under it, in order. Any other path stands for itself. */
export const findScripts = (paths: readonly string[]): string[] =>
  paths.flatMap((path) => (path !== '-' && isFolder(path) ? scriptsIn(path) : [path]));

/** Paths start from the current folder. An input that is not there is looked for beside the script. */
export const scriptFiles: ScriptFiles = {
  read(path, from) {
    const beside = join(dirname(from), path);
    return readSource(isAbsolute(path) || existsSync(path) || !existsSync(beside) ? path : beside);
  },
  write: writeOutput,
};
