/**
 * `vdash compile`: from a module to an ES module that needs neither vdash nor the host's WebAssembly.
 *
 * @module
 */
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { writeStandalone } from '../../compiler/standalone/write.js';
import { writeOutput } from '../../io/output.js';
import { loadModule, validated } from '../modules.js';
import { examples } from '../options.js';

/** Where TypeScript looks for the declarations of a JavaScript file. */
const declarationsPath = (path: string): string => path.replace(/\.(m?)js$/, '.d.$1ts');

const readRuntime = (file: string): string => readFileSync(new URL(file, import.meta.url), 'utf8');

function run(input: string, { output }: { readonly output: string }): void {
  const file = loadModule(input);
  validated(file, {});
  const { code, declarations } = writeStandalone(file.module, readRuntime);
  writeOutput(output, code);
  if (/\.m?js$/.test(output)) writeOutput(declarationsPath(output), declarations);
}

export function define(command: Command): void {
  command
    .description(
      'Compile a module to an ES module that exports instantiate(imports), and needs neither vdash nor WebAssembly.',
    )
    .argument('<file>', 'a module in either format, or - for standard input')
    .requiredOption(
      '-o, --output <out>',
      'the file to write, or - for standard output; OUT.mjs gets its types in OUT.d.mts',
    )
    .action(run);
  examples(command, 'vdash compile factorial.wat -o factorial.mjs');
}
