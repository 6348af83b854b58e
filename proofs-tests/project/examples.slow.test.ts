/**
 * Compiles each block of JavaScript or TypeScript in the manual as strict TypeScript. One that gives its types
 * in comments is checked as JavaScript, as strictly. transcripts.slow.test.ts runs them.
 */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { moduleParse } from 'vdash';
import { exportEntries } from '../../.build/entries.js';
import { writeStandalone } from '../../src/tools/compiler/standalone/write.js';
import { root, scratch } from '../support/cli.js';

const read = (path) => readFileSync(join(root, path), 'utf8');

const examples = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => [...read(page).matchAll(/^```[jt]s\n(.*?)^```/gms)].map(([, code]) => ({ page, code })))
  .map(({ page, code }, i) => ({
    name: `${page}: ${code.split('\n')[0]}`,
    file: `example${i}.${code.includes('/** @type') ? 'mjs' : 'mts'}`,
    code,
  }));

const careless = `import { moduleInstantiate, moduleParse, storeInit } from 'vdash';
export const { instance } = moduleInstantiate(storeInit(), moduleParse(''));`;

let errorsIn;
beforeAll(() => {
  const files = {
    ...Object.fromEntries(examples.map(({ file, code }) => [file, code])),
    'careless.mts': careless,
    'factorial.d.mts': writeStandalone(moduleParse(read('docs/examples/factorial.wat')), () => '')
      .declarations,
  };
  const folder = scratch(files);
  const program = ts.createProgram(
    Object.keys(files).map((file) => join(folder, file)),
    {
      strict: true,
      noUncheckedIndexedAccess: true,
      allowJs: true,
      checkJs: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      types: ['node'],
      typeRoots: [join(root, 'node_modules/@types')],
      paths: Object.fromEntries(exportEntries().map((entry) => [entry.specifier, [entry.in]])),
    },
  );
  errorsIn = (file) => {
    const source = program.getSourceFile(join(folder, file));
    const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
    return errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  };
});

test.each(examples)('$name compiles under strict TypeScript', ({ file }) => {
  expect(errorsIn(file)).toEqual([]);
});

test('the declarations that `vdash compile` writes do too', () => {
  expect(errorsIn('factorial.d.mts')).toEqual([]);
});

test('an example that takes an outcome for a success does not', () => {
  expect(errorsIn('careless.mts')).toEqual([expect.stringContaining("Property 'instance' does not exist")]);
});
