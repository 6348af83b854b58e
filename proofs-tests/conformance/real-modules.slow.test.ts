import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { root } from '../../.build/entries.js';
import { decode } from '../../src/binary/decode.js';
import { encode } from '../../src/binary/encode.js';
import { emptyNames } from '../../src/syntax/modules.js';
import { parse } from '../../src/text/parse.js';
import { print } from '../../src/text/print.js';
import { validate } from '../../src/validation/validate.js';
import { needs, tool } from '../support/needs.js';

const read = (path: string) => readFileSync(join(root, 'node_modules', path));

test.each([
  'sql.js/dist/sql-wasm.wasm',
  'sql.js/dist/sql-wasm-debug.wasm',
  'sql.js/dist/sql-wasm-browser.wasm',
  'sql.js/dist/sql-wasm-browser-debug.wasm',
  'esbuild-wasm/esbuild.wasm',
])('%s is valid, with the kinds of import and export that V8 finds', (path) => {
  const bytes = read(path);
  const { imports, exports } = validate(decode(bytes));
  const compiled = new WebAssembly.Module(bytes);
  const kinds = (list) => list.map(({ kind }) => ({ function: 'func', memory: 'mem' })[kind] ?? kind);
  expect(kinds(imports)).toEqual(kinds(WebAssembly.Module.imports(compiled)));
  expect(kinds(exports)).toEqual(kinds(WebAssembly.Module.exports(compiled)));
});

describe('SQLite', () => {
  const bytes = read('sql.js/dist/sql-wasm.wasm');
  const module = decode(bytes);
  const bare = (each) => encode({ ...each, customs: [], names: emptyNames() });
  const [wat2wasm, wasm2wat] = [tool('wat2wasm'), tool('wasm2wat')];
  const run = ({ path }, input, ...flags: string[]) =>
    execFileSync(path, ['-', ...flags], { input, maxBuffer: 2 ** 28 });

  test('survives print then parse unchanged', () => {
    expect(isDeepStrictEqual(parse(print(module)), module)).toBe(true);
  });

  for (const style of ['flat', 'folded', 'compact'])
    needs(wat2wasm).test(`printed ${style} is the same module to wabt`, () => {
      const assembled = run(wat2wasm, print({ ...module, customs: [] }, { [style]: true }), '--output=-');
      expect(Buffer.compare(bare(decode(assembled)), bare(module))).toBe(0);
    });

  needs(wasm2wat).test('as wabt prints it, flat or folded, is the same module to the parser', () => {
    for (const flags of [[], ['--fold-exprs', '--generate-names']])
      expect(Buffer.compare(bare(parse(String(run(wasm2wat, bytes, ...flags)))), bare(module))).toBe(0);
  });
});
