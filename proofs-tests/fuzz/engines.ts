/** Engines with a fault, and a way to fuzz one. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root, scratch, vdash } from '../support/cli.js';
import { hung } from '../support/time.js';

/** For `--timeout`, so that a busy machine is not taken for a hung engine. */
export const timeout = String(hung / 1000);

export function fuzz(against, runs, more = [], files = {}) {
  const cwd = scratch(files);
  const ran = vdash(
    [
      'fuzz',
      '--against',
      against,
      '--runs',
      String(runs),
      '--jobs',
      '1',
      '--timeout',
      timeout,
      '--json',
      ...more,
    ],
    { cwd },
  );
  return { cwd, status: ran.status, ...JSON.parse(ran.stdout) };
}

/** vdash's own JavaScript API under an amendment: an engine with just the fault that a test gives it. */
export const engine = (entries, options = '') => ({
  'engine.mjs': `
    import { createWebAssembly } from ${JSON.stringify(pathToFileURL(join(root, 'dist/js-api.js')).href)};
    export const WebAssembly = createWebAssembly({ amendment: (standard) => ({ ${entries} }), ${options} });`,
});
export const simple = ['--features', 'mutable-globals'];

/** The host's engine, which runs `action` before it makes its `count`th instance. */
export const atInstance = (action) => ({
  'engine.mjs': `
    import fs from 'node:fs';
    const host = globalThis.WebAssembly;
    let count = 0;
    export const WebAssembly = Object.defineProperties({}, Object.getOwnPropertyDescriptors(host));
    WebAssembly.Instance = function (...args) { count++; ${action}; return new host.Instance(...args); };`,
});

export const onExtend = (action) => engine(`$iextend_: () => () => { ${action} }`);
