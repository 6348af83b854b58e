/**
 * Builds dist/. With `--quick` it leaves the declarations as they are.
 *
 * All bundles lie flat in dist/, so `import.meta.url` has the same folder in every chunk. The command and the
 * exports share their chunks, and so their classes.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import type { BuildOptions, Plugin } from 'esbuild';
import { assets } from './assets.js';
import { commandEntry, exportEntries, root, workerEntries } from './entries.js';
import { startupGroups } from './startup.js';

const dist = join(root, 'dist');

/** The packages that `vdash run` loads. Finding them in node_modules would take longer than the run. */
const bundled = ['commander', 'picocolors', 'ts-pattern'];

const packages: Plugin = {
  name: 'packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind, importer }) => {
      if (kind === 'entry-point' || bundled.includes(path)) return undefined;
      if (path === 'node-require') return { path, namespace: 'node' };
      // `import` loads even the lazy parts of a builtin, such as the streams behind node:fs.
      const required = kind === 'require-call' || /[\\/]cli[\\/]/.test(importer);
      if (required && isBuiltin(path)) return { path, namespace: 'node' };
      return { path, external: true, sideEffects: !isBuiltin(path) };
    });
    // An ES module has no `require`, and a banner that made one would tie every chunk to Node.
    bundler.onLoad({ filter: /./, namespace: 'node' }, ({ path }) => ({
      contents:
        path === 'node-require'
          ? `import { createRequire } from 'node:module'; export const load = createRequire(import.meta.url);`
          : path.endsWith('child_process')
            ? // commander asks for this one at once, and it is slow to load.
              `module.exports = new Proxy({}, { get: (_, name) => require('node-require').load('child_process')[name] });`
            : `module.exports = require('node-require').load(${JSON.stringify(path)});`,
    }));
  },
};

function licences(): string {
  const texts = bundled.map(
    (name) => `${name}\n\n${readFileSync(join(root, 'node_modules', name, 'LICENSE'), 'utf8').trim()}\n`,
  );
  return ['The files in this folder include these packages.\n', ...texts].join(`\n${'-'.repeat(72)}\n`);
}

async function bundle(): Promise<Map<string, string | Uint8Array>> {
  const options = {
    absWorkingDir: root,
    entryPoints: [commandEntry, ...exportEntries(), ...workerEntries()]
      .filter((entry) => existsSync(entry.in))
      .map((entry) => ({ in: entry.in, out: entry.out })),
    outdir: dist,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    preserveSymlinks: true,
    plugins: [packages],
    write: false,
    logLevel: 'warning',
    // Less to parse at each start. The names stay, for the stack in a bug report.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 400,
  } satisfies BuildOptions;
  const { outputFiles } = await build({ ...options, plugins: [await startupGroups(options), packages] });
  const files = new Map<string, string | Uint8Array>(outputFiles.map((file) => [file.path, file.contents]));
  files.set(join(dist, 'THIRD-PARTY-LICENSES.txt'), licences());
  for (const asset of assets)
    for (const [path, contents] of Object.entries(await asset())) files.set(join(dist, path), contents);
  return files;
}

/** Leaves alone what has not changed, so that a command that is running meanwhile is not disturbed. */
function write(files: ReadonlyMap<string, string | Uint8Array>): void {
  for (const [path, contents] of files) {
    if (existsSync(path) && readFileSync(path).equals(Buffer.from(contents))) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents, { mode: path === join(dist, 'vdash.js') ? 0o755 : 0o644 });
  }
  for (const name of readdirSync(dist))
    if (name.endsWith('.js') && !files.has(join(dist, name))) rmSync(join(dist, name));
}

const quick = process.argv.includes('--quick');
const files = await bundle();
if (!quick) rmSync(dist, { recursive: true, force: true });
write(files);
if (!quick) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  // `npm run typecheck` checks the types; an install need not wait for that.
  const emit = spawnSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], {
    cwd: root,
    stdio: 'inherit',
  });
  process.exitCode = emit.status ?? 1;
}
