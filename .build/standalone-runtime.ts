/** Bundles the runtimes that `vdash compile` copies into the files it writes. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { runtimeFiles } from '../src/tools/compiler/standalone/write.js';
import { root } from './entries.js';

async function bundle(name: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [`src/tools/compiler/standalone/runtime/${name}.ts`],
    bundle: true,
    minify: true,
    lineLimit: 200,
    format: 'iife',
    globalName: 'runtime',
    target: 'es2022',
    preserveSymlinks: true,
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
  return { [runtimeFiles.scalar]: await bundle('scalar'), [runtimeFiles.vector]: await bundle('vector') };
}
