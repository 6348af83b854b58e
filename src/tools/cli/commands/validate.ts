/**
 * `vdash validate`: whether modules are valid, and by which rule they are not.
 *
 * @module
 */
import type { Command } from 'commander';
import type { RuleBook } from '../../../execution/book.js';
import type { Diagnostic } from '../diagnostics.js';
import { failOneFile } from '../failure.js';
import { nameOf } from '../input.js';
import { loadModule, validated } from '../modules.js';
import { examples, jsonOption } from '../options.js';
import { printJson, printable, stdout } from '../output.js';
import { addStoreOptions, storeSettings } from '../store-options.js';
import type { StoreOptions } from '../store-options.js';

interface Options extends StoreOptions {
  readonly json?: boolean;
}

interface Answer {
  readonly file: string;
  readonly valid: boolean;
  readonly error: Diagnostic | null;
}

function validateFile(path: string, rules: RuleBook | undefined, { json }: Options): Answer {
  const file = nameOf(path);
  try {
    validated(loadModule(path), { rules });
  } catch (error) {
    return { file, valid: false, error: failOneFile(error, json) };
  }
  if (!json) stdout.line(`${printable(file)}: valid`);
  return { file, valid: true, error: null };
}

async function run(paths: readonly string[], options: Options): Promise<void> {
  const { rules } = await storeSettings(options);
  const files = paths.map((path) => validateFile(path, rules, options));
  if (options.json) printJson({ valid: files.every(({ valid }) => valid), files });
}

export function define(command: Command): void {
  command
    .description('Check that modules are valid. An error names its place and the rule whose premise fails.')
    .argument('<file...>', 'modules in either format, or - for standard input');
  addStoreOptions(command, 'rules').addOption(jsonOption()).action(run);
  examples(command, 'vdash validate add.wat', 'vdash validate --json build/*.wasm');
}
