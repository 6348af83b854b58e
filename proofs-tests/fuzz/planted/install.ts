import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

/** Puts the engine in a folder, with the named pipes through which it is given scripts. */
export function install(cwd) {
  const entryPoints = [join(import.meta.dirname, 'engine.worker.ts')];
  buildSync({ entryPoints, outfile: join(cwd, 'engine.mjs'), bundle: true, format: 'esm', platform: 'node' });
  execFileSync('mkfifo', ['requests', 'answers'], { cwd });
}
