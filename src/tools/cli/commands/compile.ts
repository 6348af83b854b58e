/**
 * `vdash compile`: from a module to an ES module that needs neither vdash nor the host's WebAssembly.
 *
 * @module
 */
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import { writeStandalone } from '../../compiler/standalone/write.js';
import { writeOutput } from '../../io/output.js';
import { translationsFor } from '../engine.js';
import { loadModule, validated } from '../modules.js';
import { enableOption, examples } from '../options.js';

/** Where TypeScript looks for the declarations of a JavaScript file. */
const declarationsPath = (path: string): string => path.replace(/\.(m?)js$/, '.d.$1ts');

const readRuntime = (file: string): string => readFileSync(new URL(file, import.meta.url), 'utf8');

async function run(
  input: string,
  { output, enable }: AmendOptions & { readonly output: string },
): Promise<void> {
  const rules = await rulesOf({ enable });
  const file = validated(loadModule(input, rules), { rules });
  const { code, declarations } = writeStandalone(file.module, readRuntime, await translationsFor({ enable }));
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
    .addOption(enableOption())
    .action(run);
  examples(command, 'vdash compile factorial.wat -o factorial.mjs');
}
