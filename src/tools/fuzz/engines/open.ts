/**
 * The engine that `--against` names.
 *
 * @module
 */
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { resolve as resolveImport } from 'import-meta-resolve';
import { standardRules } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import { UsageError } from '../../../execution/errors.js';
import { wordsOf } from './child.js';
import { RuntimeEngine } from './runtime.js';
import type { Target } from './target.js';
import { ToolTarget } from './tool.js';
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

export const engineForms =
  'host, js:MODULE, shell:COMMAND, runtime:COMMAND, oracle:COMMAND, wast:COMMAND or tool:COMMAND';

/** `timeout` is in milliseconds. The caller closes what it gets. */
export async function openEngine(
  name: string,
  timeout: number,
  rules: RuleBook = standardRules,
): Promise<Target> {
  // The same Node with the same V8 flags, but a process apart, which may crash or hang.
  const node = [
    process.execPath,
    ...process.execArgv.filter((flag) => !/^--(inspect|cpu-prof|heap-prof)/.test(flag)),
  ];
  if (name === 'host') return new RuntimeEngine(name, node, undefined, timeout);
  const [, form, rest = ''] = /^(\w+):(.*\S.*)$/s.exec(name) ?? [];
  if (form === 'js') return new RuntimeEngine(name, node, locate(rest), timeout);
  if (form === 'shell' || form === 'runtime')
    return new RuntimeEngine(name, wordsOf(rest), undefined, timeout);
  if (form === 'oracle')
    return (await import('./adapter.js')).AdapterEngine.open(name, wordsOf(rest), timeout, rules);
  if (form === 'wast') return new WastEngine(name, wordsOf(rest), timeout);
  if (form === 'tool') return ToolTarget.open(name, wordsOf(rest), timeout, rules);
  throw new UsageError(`${JSON.stringify(name)} is no engine: expected ${engineForms}`);
}
