/**
 * `vdash convert`: from the text format to the binary format, and back.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import { encode } from '../../../binary/encode.js';
import { findNameMarker } from '../../../binary/names.js';
import { holdsOffsets, withTrueOffsets } from '../../../binary/offset-sections.js';
import { printAnnotated } from '../../../embedding/text.js';
import { hasNames } from '../../../syntax/modules.js';
import { printName } from '../../../text/strings.js';
import { rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import { UsageError } from '../../io/errors.js';
import { stdout, writeOutput } from '../../io/output.js';
import { about, report } from '../diagnostics.js';
import type { Fault } from '../diagnostics.js';
import { loadModule } from '../modules.js';
import type { ModuleFile } from '../modules.js';
import { enableOption, examples } from '../options.js';
import { customWarnings, droppedAnnotations, warning } from '../warnings.js';

type Format = 'text' | 'binary';

function formatNamedBy(path: string): Format | undefined {
  if (/\.wasm$/i.test(path)) return 'binary';
  return /\.was?t$/i.test(path) ? 'text' : undefined;
}

interface Options extends AmendOptions {
  readonly output: string;
  readonly to?: Format;
  readonly folded?: boolean;
}

const listed = (names: readonly string[]): string => [...new Set(names)].map(printName).join(', ');

/** The module in a format, and what is lost or in doubt on the way. */
function convert(
  file: ModuleFile,
  format: Format,
  folded?: boolean,
): { output: string | Uint8Array; warnings: Fault[] } {
  const { bytes, text } = file;
  const { module, dropped } = bytes
    ? withTrueOffsets(file.module, bytes)
    : { module: file.module, dropped: [] };
  const warnings = text === undefined ? [] : droppedAnnotations(text);
  if (bytes !== undefined && dropped.length > 0) {
    const why = `since encoding it afresh would falsify the offsets in ${listed(dropped)}`;
    if (format === 'binary')
      return { output: bytes, warnings: [warning(`the module is copied unchanged, ${why}`)] };
    const notes = ['text does not say how wide each number was encoded, so the code and the sections move'];
    warnings.push(
      warning(`sections are dropped because their offsets would be false: ${listed(dropped)}`, { notes }),
    );
  }
  const unchecked = text === undefined ? [] : module.customs.filter(holdsOffsets).map(({ name }) => name);
  if (unchecked.length > 0)
    warnings.push(
      warning(`sections with offsets are copied as written, and may not fit the code: ${listed(unchecked)}`),
    );
  const marked = findNameMarker(module.customs) !== undefined;
  const nameSections =
    module.customs.filter(({ name }) => name === 'name').length + Number(!marked && hasNames(module.names));
  if (nameSections > 1)
    warnings.push(warning(`the module has ${nameSections} name sections, where tools expect one`));
  return { output: format === 'text' ? printAnnotated(module, { folded }) : encode(module), warnings };
}

async function run(input: string, { output, to, folded, enable }: Options): Promise<void> {
  const file = loadModule(input, await rulesOf({ enable }));
  const format = to ?? formatNamedBy(output) ?? (file.text === undefined ? 'text' : 'binary');
  if (format === 'binary' && output === '-' && stdout.isTerminal)
    throw new UsageError('a binary module is not written to a terminal', [
      'name a file with -o, or add --to text',
    ]);
  const { output: converted, warnings } = about(file, () => convert(file, format, folded));
  writeOutput(output, converted);
  for (const each of [...customWarnings(file), ...warnings]) report(each, file);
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
        'the output format (default: from the extension of <out>, or else the opposite of the input)',
      ).choices(['text', 'binary']),
    )
    .option('--folded', 'in text, write operands inside the instruction that takes them')
    .addOption(enableOption())
    .action(run);
  examples(
    command,
    'vdash convert factorial.wat -o factorial.wasm',
    'vdash convert factorial.wasm -o factorial.wat',
  );
}
