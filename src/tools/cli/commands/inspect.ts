/**
 * `vdash inspect`: a module's sections, imports and exports.
 *
 * @module
 */
import type { Command } from 'commander';
import { listSections } from '../../../binary/decode.js';
import { encode } from '../../../binary/encode.js';
import { exportImport, moduleExports, moduleImports } from '../../../embedding/modules.js';
import type { RuleBook } from '../../../execution/book.js';
import { showExternTypeInFull } from '../../../syntax/show.js';
import type { ExternType } from '../../../syntax/types.js';
import { externKeywords } from '../../../text/keywords.js';
import { printName } from '../../../text/strings.js';
import { rulesOf } from '../../bridge/node/rules.js';
import type { AmendOptions } from '../../bridge/node/rules.js';
import { printJson, printable, stdout } from '../../io/output.js';
import { loadModule, validated } from '../modules.js';
import type { ModuleFile } from '../modules.js';
import { enableOption, examples, jsonOption } from '../options.js';

/** The sections of a text are those of its binary form. */
function describe({ name: file, bytes, module }: ModuleFile, rules: RuleBook) {
  const typed = (type: ExternType) => ({
    kind: externKeywords[type.kind],
    type: showExternTypeInFull(type, module.names.types),
  });
  return {
    file,
    format: bytes === undefined ? 'text' : 'binary',
    sections: listSections(bytes ?? encode(module)).map((section) => ({
      ...section,
      count: section.count ?? null,
    })),
    imports: moduleImports(module, { rules }).map(({ module: from, name, type }) => ({
      module: from,
      name,
      ...typed(type),
    })),
    exports: moduleExports(module, { rules }).map(({ name, type }, i) => {
      const imported = exportImport(module, module.exports[i]!);
      return {
        name,
        ...typed(type),
        import: imported ? { module: imported.module, name: imported.name } : null,
      };
    }),
  };
}

const widestColumn = 40;

/** Prints rows under a heading, with their columns aligned. */
function printTable(heading: string, rows: readonly (readonly string[])[]): void {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, Math.min(cell.length, widestColumn))));
  const lines = rows.map((row) =>
    `  ${row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  ')}`.trimEnd(),
  );
  stdout.line(
    [stdout.colours.bold(rows.length === 0 ? `${heading}: none` : `${heading}:`), ...lines].join('\n'),
  );
}

const count = (n: number, one: string, many: string): string => `${n} ${n === 1 ? one : many}`;
const fullName = (each: { module: string; name: string }): string =>
  `${printName(each.module)} ${printName(each.name)}`;

async function run(
  path: string,
  { json, enable }: AmendOptions & { readonly json?: boolean },
): Promise<void> {
  const rules = await rulesOf({ enable });
  const described = describe(validated(loadModule(path, rules), { rules }), rules);
  if (json) return printJson(described);
  const { file, format, sections, imports, exports } = described;
  stdout.line(`${printable(file)}: a valid ${format} module`);
  printTable(
    format === 'text' ? 'sections, once encoded' : 'sections',
    sections.map((section) => [
      section.id === 0 ? `custom ${printName(section.name)}` : section.name,
      `at 0x${section.offset.toString(16)}`,
      count(section.size, 'byte', 'bytes'),
      section.count === null ? '' : count(section.count, 'entry', 'entries'),
    ]),
  );
  printTable(
    'imports',
    imports.map((each) => [fullName(each), each.type]),
  );
  printTable(
    'exports',
    exports.map((each) => [
      printName(each.name),
      each.type,
      each.import ? `re-export of ${fullName(each.import)}` : '',
    ]),
  );
}

export function define(command: Command): void {
  command
    .description('List the sections of a valid module, and its imports and exports with their types.')
    .argument('<file>', 'a module in either format, or - for standard input')
    .addOption(jsonOption())
    .addOption(enableOption())
    .action(run);
  examples(command, 'vdash inspect library.wasm', 'vdash inspect --json client.wat');
}
