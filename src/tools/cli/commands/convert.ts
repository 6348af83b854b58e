/**
 * `vdash convert`: from the text format to the binary format, and back.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import { encode } from '../../../binary/encode.js';
import { print } from '../../../text/print.js';
import { about } from '../diagnostics.js';
import { UsageError } from '../errors.js';
import { loadModule } from '../modules.js';
import { examples } from '../options.js';
import { stdout, writeOutput } from '../output.js';

type Format = 'text' | 'binary';

function formatNamedBy(path: string): Format | undefined {
  if (/\.wasm$/i.test(path)) return 'binary';
  return /\.was?t$/i.test(path) ? 'text' : undefined;
}

interface Options {
  readonly output: string;
  readonly to?: Format;
  readonly folded?: boolean;
}

function run(input: string, { output, to, folded }: Options): void {
  const file = loadModule(input);
  const format = to ?? formatNamedBy(output) ?? (file.text === undefined ? 'text' : 'binary');
  if (format === 'binary' && output === '-' && stdout.isTerminal)
    throw new UsageError('a binary module is not written to a terminal', [
      'name a file with -o, or add --to text',
    ]);
  writeOutput(
    output,
    about(file, () => (format === 'text' ? print(file.module, { folded }) : encode(file.module))),
  );
}

export function define(command: Command): void {
  command
    .description(
      'Convert a module between text and binary, with its names and custom sections. It need not be valid.',
    )
    .argument('<in>', 'a module in either format, or - for standard input')
    .option('-o, --output <out>', 'the file to write, or - for standard output', '-')
    .addOption(
      new Option(
        '--to <format>',
        'the format (default: as <out> ends in .wat or .wasm, or else the other one)',
      ).choices(['text', 'binary']),
    )
    .option('--folded', 'in text, write operands inside the instruction that takes them')
    .action(run);
  examples(
    command,
    'vdash convert factorial.wat -o factorial.wasm',
    'vdash convert factorial.wasm -o factorial.wat',
  );
}
