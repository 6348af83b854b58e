/** Reads the surface of a checkout from its source: exports, commands with their flags, and entries of the rule book. */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import ts from 'typescript';

/** Every name that a module exports, as a value or as a type. */
export function exportedNames(path: string): string[] {
  const { statements } = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
  return statements.flatMap((node) => {
    if (ts.isExportDeclaration(node)) {
      const { exportClause: clause, moduleSpecifier: from } = node;
      if (clause)
        return ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : clause.name.text;
      return exportedNames(join(dirname(path), from.text.replace(/\.js$/, '.ts')));
    }
    if (!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return [];
    return ts.isVariableStatement(node)
      ? node.declarationList.declarations.map(({ name }) => name.text)
      : node.name.text;
  });
}

/** The flags of each command and subcommand. One with a closed set of values is also listed with each: `--to=text`. */
export async function flagsByCommand(table): Promise<Record<string, string[]>> {
  const rows = (command, path) => [
    [
      path,
      command.options.flatMap(({ short, long, argChoices = [] }) =>
        [short, long, ...argChoices.map((choice) => `${long}=${choice}`)].filter(Boolean),
      ),
    ],
    ...command.commands.flatMap((inner) => rows(inner, `${path} ${inner.name()}`)),
  ];
  const all = [];
  for (const [name, , load] of table) {
    const command = new Command(name);
    (await load()).define(command);
    all.push(...rows(command, name));
  }
  return Object.fromEntries(all);
}
