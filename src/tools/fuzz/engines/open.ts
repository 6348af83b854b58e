/**
 * The engine that `--against` names.
 *
 * @module
 */
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { resolve as resolveImport } from 'import-meta-resolve';
import { UsageError } from '../../../execution/errors.js';
import type { Engine } from '../trial.js';
import { wordsOf } from './child.js';
import { RuntimeEngine } from './runtime.js';
import { WastEngine } from './wast.js';

/** A file, or a package as the current folder or else vdash itself finds it. */
function locate(specifier: string): string {
  const path = resolve(specifier);
  if (existsSync(path) && statSync(path).isFile()) return pathToFileURL(path).href;
  for (const from of [pathToFileURL(join(process.cwd(), '/')).href, import.meta.url]) {
    try {
      return resolveImport(specifier, from);
    } catch {
      // It is not found from there.
    }
  }
  throw new UsageError(
    `cannot use js:${specifier} as an engine: there is no such file, and no such package is installed here`,
  );
}

export const engineForms = 'host, js:MODULE, runtime:COMMAND or wast:COMMAND';

/** It starts at its first check. `timeout` is in milliseconds. */
export function openEngine(name: string, timeout: number): Engine {
  // The same Node with the same V8 flags, but a process apart, which may crash or hang.
  const node = [
    process.execPath,
    ...process.execArgv.filter((flag) => !/^--(inspect|cpu-prof|heap-prof)/.test(flag)),
  ];
  if (name === 'host') return new RuntimeEngine(name, node, undefined, timeout);
  const [, form, rest = ''] = /^(js|runtime|wast):(.*\S.*)$/s.exec(name) ?? [];
  if (form === 'js') return new RuntimeEngine(name, node, locate(rest), timeout);
  if (form === 'runtime') return new RuntimeEngine(name, wordsOf(rest), undefined, timeout);
  if (form === 'wast') return new WastEngine(name, wordsOf(rest), timeout);
  throw new UsageError(`${JSON.stringify(name)} is no engine: expected ${engineForms}`);
}
