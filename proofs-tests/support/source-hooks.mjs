/**
 * Lets Node itself load src/. Under vitest's own loader every use of an import is a call of a getter, and the tests
 * that run many programs take longer.
 */
import { readFileSync } from 'node:fs';
import { register } from 'node:module';
import { URL, fileURLToPath } from 'node:url';
import { isMainThread } from 'node:worker_threads';

const source = new URL('../../src/', import.meta.url).href;
const tsconfigRaw = readFileSync(new URL('../../tsconfig.json', import.meta.url), 'utf8');

// Hooks run on a thread of their own, which loads this file again.
if (isMainThread) register(import.meta.url);

export async function resolve(specifier, context, next) {
  if (!context.parentURL?.startsWith(source) || !/^\..*\.js$/.test(specifier))
    return next(specifier, context);
  return next(specifier.replace(/js$/, 'ts'), context).catch(() =>
    next(specifier.replace(/js$/, 'tsx'), context),
  );
}

export async function load(url, context, next) {
  const loader = url.startsWith(source) ? /\.(tsx?)$/.exec(url)?.[1] : undefined;
  if (loader === undefined) return next(url, context);
  const { transform } = await import('esbuild');
  const sourcefile = fileURLToPath(url);
  const options = {
    loader,
    sourcefile,
    tsconfigRaw,
    target: 'node20',
    sourcemap: 'inline',
    sourcesContent: false,
  };
  const { code } = await transform(readFileSync(sourcefile, 'utf8'), options);
  return { format: 'module', source: code, shortCircuit: true };
}
