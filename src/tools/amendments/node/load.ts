/**
 * Loads an amendment file, in the main thread or in a worker.
 *
 * @module
 */
import { readFileSync, realpathSync } from 'node:fs';
import module from 'node:module';
import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as provided from '../../../embedding/rules.js';
import type { RuleBook } from '../../../execution/book.js';
import { AmendmentError } from '../../../execution/errors.js';
import { nearNames } from '../../../syntax/near-names.js';
import { withFile } from '../../io/errors.js';
import { blame, guardedBook } from '../guard.js';
import type { Origin } from '../guard.js';
import { MARK } from './mark.js';

let hooked = false;

function hook(): void {
  if (hooked) return;
  if (!('register' in module)) throw new AmendmentError('an amendment needs Node 20.6 or later');
  module.register(new URL('hooks.worker.js', import.meta.url));
  hooked = true;
}

/** The innermost line of the amendment, or of a file that it imports, in an error's stack. */
function placeOf(error: unknown): string | undefined {
  const frames = error instanceof Error ? (error.stack ?? '').matchAll(/(file:\S+?)(\?\w+):(\d+)/g) : [];
  const [, url, , line] = [...frames].find(([, , query]) => query === MARK) ?? [];
  if (url === undefined) return undefined;
  const near = relative('.', fileURLToPath(url));
  return `${near.startsWith('..') ? fileURLToPath(url) : near}:${line}`;
}

/** Node does not say where the syntax of a module is wrong, but the reader of TypeScript does. */
async function located(error: unknown, url: string, text: string): Promise<unknown> {
  if (!(error instanceof SyntaxError) || placeOf(error) !== undefined) return error;
  try {
    (await import('./strip.js')).withoutTypes(url, text);
    return error;
  } catch (placed) {
    return placed;
  }
}

function adviceOn(error: unknown): string {
  const message = error instanceof Error ? error.message : '';
  const [, name] = /'vdash\/rules' does not provide an export named '(.*)'/.exec(message) ?? [];
  const near = name === undefined ? [] : nearNames(name, Object.keys(provided));
  return near.length > 0 ? `; did you mean ${near.join(', ')}?` : '';
}

/**
 * The book of the amendment in a .ts or .mjs file. The file is a program, and runs with the user's rights.
 *
 * @throws {@link AmendmentError}, as do the book's entries where the amendment fails later.
 */
export async function loadAmendment(path: string, base?: RuleBook): Promise<RuleBook> {
  const text = withFile('read', path, () => readFileSync(path, 'utf8'));
  if (!/\.m?[jt]s$/i.test(path))
    throw new AmendmentError(`an amendment is a .ts or .mjs file, and ${path} is not`);
  const url = pathToFileURL(realpathSync(path)).href + MARK;
  const origin: Origin = { name: path, placeOf };
  hook();
  const exports: Record<string, unknown> = await import(url).catch(async (error: unknown) => {
    throw blame(origin, 'does not load', await located(error, url, text), adviceOn(error));
  });
  return guardedBook(origin, exports, base);
}
