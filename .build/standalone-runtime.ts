/** Bundles the runtime that `vdash compile` copies into the files it writes. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';
import { translation as threads } from '../src/proposals/threads/translation.js';
import { runtimeFile } from '../src/tools/compiler/standalone/write.js';
import { root } from './entries.js';

/** A module of which nothing is used is left out whole, with the tables that it would make as it loads. */
const onlyWhatIsUsed: Plugin = {
  name: 'only-what-is-used',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/js$/, 'ts')),
      sideEffects: false,
    }));
  },
};

async function bundle(entry: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    lineLimit: 200,
    format: 'iife',
    globalName: 'runtime',
    target: 'es2022',
    preserveSymlinks: true,
    plugins: [onlyWhatIsUsed],
    metafile: true,
    write: false,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  const hasPatterns = inputs.some(
    ([path, { bytesInOutput }]) => path.includes('ts-pattern') && bytesInOutput > 0,
  );
  const licence = readFileSync(join(root, 'node_modules/ts-pattern/LICENSE'), 'utf8').trim();
  return `${hasPatterns ? `/*! Includes ts-pattern.\n${licence}\n*/\n` : ''}${outputFiles[0]!.text}`;
}

export async function standaloneRuntimeFiles(): Promise<Record<string, string>> {
  return {
    [runtimeFile]: await bundle('src/tools/compiler/standalone/runtime/index.ts'),
    [threads.runtimeFile!]: await bundle('src/proposals/threads/standalone.ts'),
  };
}
