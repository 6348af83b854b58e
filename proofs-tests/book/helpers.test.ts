/** An entry can be copied into an amendment, with what is private to its file, if `vdash/rules` has all that the file imports. */
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as provided from 'vdash/rules';
import { root } from '../../.build/entries.js';
import { exportedNames } from '../project/surface.js';

const { standardRules } = provided;
const names = exportedNames(join(root, 'src/embedding/rules.ts'));

/** The entries that a module exports, each by itself or in a table by their names. The book wraps each typing, and some operators. */
const entriesIn = (module) =>
  Object.keys(standardRules).filter(
    (name) =>
      Object.values(module).some(
        (value) =>
          [value, value?.[name]].includes(standardRules[name]) ||
          (name.startsWith('Instr_ok/') && value?.[name]),
      ) ||
      (name.startsWith('$') && name in module),
  );

/** The books and choices/numeric.ts only pass entries on, and an operator is a helper even where it serves as an entry. */
const sources = ['syntax', 'validation', 'execution'].flatMap((chapter) =>
  readdirSync(join(root, 'src', chapter), { recursive: true })
    .filter((file) => file.endsWith('.ts') && !/(book\.ts$|choices.numeric\.ts$|\boperators\b)/.test(file))
    .map((file) => join(root, 'src', chapter, file)),
);
const files = (
  await Promise.all(sources.map(async (path) => ({ path, entries: entriesIn(await import(path)) })))
).filter(({ entries }) => entries.length > 0);

/** A value may be exported under another name, where two helpers share theirs. */
async function notProvided(path, text) {
  const { statements } = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  const missing = [];
  for (const { importClause, moduleSpecifier } of statements.filter(ts.isImportDeclaration)) {
    const { text: from } = moduleSpecifier;
    const module = await import(from.startsWith('.') ? join(dirname(path), from.replace(/js$/, 'ts')) : from);
    const { name: whole, elements = [] } = importClause.namedBindings;
    const isProvided = (value) => Object.values(provided).includes(value);
    if (whole && !isProvided(module)) missing.push(whole.text);
    for (const { text: name } of elements.map((each) => each.propertyName ?? each.name))
      if (!(importClause.isTypeOnly ? names.includes(name) : isProvided(module[name]))) missing.push(name);
  }
  return missing.map((name) => `${relative(root, path)}: ${name}`);
}

test('every entry of the rule book is in a file that is looked at', () => {
  const found = files.flatMap(({ entries }) => entries);
  expect(Object.keys(standardRules).filter((name) => !found.includes(name))).toEqual([]);
});

test('vdash/rules exports all that the files of the entries import', async () => {
  const missing = await Promise.all(files.map(({ path }) => notProvided(path, readFileSync(path, 'utf8'))));
  expect(missing.flat()).toEqual([]);
});

test('an import that it does not export is found', async () => {
  const text = `import { decode } from '../binary/decode.js'; import { ref } from './types.js';`;
  expect(await notProvided(join(root, 'src/syntax/a.ts'), text)).toEqual(['src/syntax/a.ts: decode']);
});
