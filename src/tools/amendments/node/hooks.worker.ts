/**
 * Module hooks, which Node runs in a thread of their own. They let an amendment lie anywhere: `vdash` is
 * always the copy that is running, and TypeScript loses its types as it loads, with every line in its place.
 *
 * @module
 */
import { existsSync, readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { MARK } from './mark.js';

const isOurs = (url: string | undefined): url is string => url?.endsWith(MARK) === true;

/** What an amendment may import with nothing installed beside it. */
const PROVIDED = /^(vdash(\/.*)?|ts-pattern)$/;

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  if (!isOurs(parentURL)) return next(specifier, context);
  if (PROVIDED.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
  if (!/^\.\.?\/.*\.m?[jt]s$/.test(specifier)) return next(specifier, context);
  // TypeScript spells the import of `helper.ts` as `helper.js`.
  const typed = specifier.replace(/js$/, 'ts');
  const isTyped = !existsSync(new URL(specifier, parentURL)) && existsSync(new URL(typed, parentURL));
  const resolved = await next(isTyped ? typed : specifier, context);
  return resolved.url.endsWith('.js') ? resolved : { ...resolved, url: resolved.url + MARK };
};

export const load: LoadHook = async (url, context, next) => {
  if (!isOurs(url)) return next(url, context);
  const bytes = readFileSync(new URL(url));
  // PowerShell's redirection writes UTF-16. The decoder takes off a byte-order mark.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  if (!/\.m?ts$/i.test(new URL(url).pathname)) return { format: 'module', source: text, shortCircuit: true };
  const { withoutTypes } = await import('./strip.js');
  return { format: 'module', source: withoutTypes(url, text), shortCircuit: true };
};
