/** What the build starts from: the command, each export of package.json, and each worker. */
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

interface Manifest {
  readonly exports: Record<string, string | { readonly types: string; readonly default: string }>;
}

export interface Entry {
  /** The source file. */
  readonly in: string;
  /** The name of the bundle in dist/, without `.js`. */
  readonly out: string;
}

/** An export whose types are dist/types/X.d.ts is built from src/X.ts. */
export function exportEntries(): (Entry & { readonly specifier: string })[] {
  const manifest: Manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return Object.entries(manifest.exports).flatMap(([subpath, target]) =>
    typeof target === 'string'
      ? []
      : {
          specifier: `vdash${subpath.slice(1)}`,
          in: join(root, target.types.replace(/^\.\/dist\/types\/(.*)\.d\.ts$/, 'src/$1.ts')),
          out: basename(target.default, '.js'),
        },
  );
}

/** Every src/…/NAME.worker.ts becomes dist/NAME.worker.js. */
export function workerEntries(): Entry[] {
  return readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.worker.ts'))
    .map((file) => ({ in: join(root, 'src', file), out: basename(file, '.ts') }));
}

export const commandEntry: Entry = { in: join(root, 'src/tools/cli/main.ts'), out: 'vdash' };
