import { join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { root } from '../../.build/entries.js';

const eslint = new ESLint({ cwd: root, overrideConfigFile: '.eslint.config.js' });

async function complaints(file, code) {
  const [result] = await eslint.lintText(code, { filePath: join(root, 'src', file) });
  return result.messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['syntax/a.ts', `import '../binary/decode.js';`],
  ['text/a.ts', `export * from '../binary/decode.js';`],
  ['execution/deep/a.ts', `export type { A } from '../../soundness/a.js';`],
  ['embedding/a.ts', `await import('../tools/cli/output.js');`],
  ['validation/a.ts', `export type A = import('../execution/a.js').A;`],
  ['js-api/a.ts', `import 'node:fs';`],
  ['binary/a.ts', `import 'fs';`],
  ['elsewhere/a.ts', `import '../syntax/types.js';`],
  ['tools/campaign/node/a.ts', `import '../../cli/options.js';`],
  ['tools/script/a.ts', `export type { A } from '../generator/a.js';`],
  ['tools/js-api.ts', `await import('./review/a.js');`],
  ['tools/spectec/read/a.ts', `import '../../../syntax/errors.js';`],
  ['tools/spectec/a.ts', `import '../bridge/a.js';`],
  ['tools/unlisted/a.ts', `import '../script/a.js';`],
])('the linter refuses in src/%s: %s', async (file, code) => {
  expect(await complaints(file, code)).toEqual(['vdash/import-direction']);
});

test.each([
  ['execution/deep/a.ts', `import '../../validation/a.js'; import '../b.js'; import 'ts-pattern';`],
  ['tools/cli/a.ts', `import 'node:fs'; import '../../js-api/a.js';`],
  ['tools/audit/a.ts', `import '../bridge/a.js'; import '../spectec/a.js'; import './b.js';`],
  ['tools/spectec/read/a.ts', `import '../core.js'; import 'ts-pattern';`],
])('the linter allows in src/%s: %s', async (file, code) => {
  expect(await complaints(file, code)).toEqual([]);
});

test.each(['WebAssembly', 'process', 'Buffer'])('a chapter may not use the global %s', async (name) => {
  expect(await complaints('execution/a.ts', `export const a = ${name};`)).toEqual(['no-restricted-globals']);
});

test('a line of the source may have 160 columns and no more', async () => {
  const line = (columns) => `// ${'⊢'.repeat(columns - 3)}`;
  expect(await complaints('tools/cli/a.ts', line(160))).toEqual([]);
  expect(await complaints('tools/cli/a.ts', line(161))).toEqual(['max-len']);
});
