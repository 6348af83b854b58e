import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../src/binary/decode.js';
import { encode, UnencodableError } from '../../src/binary/encode.js';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import { emptyModule } from '../../src/syntax/modules.js';
import { needs, tool } from '../support/needs.js';
import { check } from '../support/property.js';
import { anyModule, instrOfRow } from './arbitrary.js';
import { withBody } from './bytes.js';

const moduleOf = (body, locals = []) => ({ ...emptyModule(), funcs: [{ type: 0, locals, body }] });
const sqlite = readFileSync(createRequire(import.meta.url).resolve('sql.js/dist/sql-wasm.wasm'));

test('any module, valid or not, survives encode then decode', () => {
  check(fc.property(anyModule, (module) => void expect(decode(encode(module))).toStrictEqual(module)));
});

test('every row of the table survives encode then decode', () => {
  check(
    fc.property(fc.tuple(...instructionTable.map((row) => instrOfRow(row))), (body) => {
      expect(decode(encode(moduleOf(body))).funcs[0].body).toStrictEqual(body);
    }),
    { numRuns: 20 },
  );
});

test('blocks nested 100,000 deep are read and written', () => {
  const input = withBody('02 40 04 40 05 '.repeat(50_000) + '01' + '0b'.repeat(100_000));
  expect(Buffer.compare(encode(decode(input)), input)).toBe(0);
});

test('neighbouring locals of one type are written as one run', () => {
  const padded = withBody('', '04 01 7f 81 00 7f 01 63 00 01 63 00');
  expect(encode(decode(padded))).toEqual(withBody('', '02 02 7f 02 63 00'));
});

test.each([
  ['the type bot', moduleOf([], ['bot'])],
  ['a negative index', moduleOf([{ op: 'call', func: -1 }])],
  ['f32.rotl', moduleOf([{ op: 'binop', type: 'f32', operator: 'rotl' }])],
  ['an alignment of 2^64', moduleOf([{ op: 'vstore', mem: 0, align: 64, offset: 0n }])],
  ['an offset of 2^64', moduleOf([{ op: 'vstore', mem: 0, align: 0, offset: 2n ** 64n }])],
  ['lane 256', moduleOf([{ op: 'vreplace_lane', shape: 'i8x16', lane: 256 }])],
  ['a closed type', moduleOf([{ op: 'ref.null', heap: { kind: 'rec', index: 0 } }])],
  ['a lone surrogate', { ...emptyModule(), exports: [{ name: '\ud800', kind: 'func', index: 0 }] }],
])('%s is refused, and not written as something else', (_, module) => {
  expect(() => encode(module)).toThrow(UnencodableError);
});

test('V8 accepts SQLite after decode then encode', () => {
  expect(WebAssembly.validate(encode(decode(sqlite)))).toBe(true);
});

const wasm2wat = tool('wasm2wat');
needs(wasm2wat).test('wabt prints SQLite the same after decode then encode', () => {
  const print = (input) => execFileSync(wasm2wat.path, ['-'], { input, maxBuffer: 2 ** 28 });
  expect(Buffer.compare(print(encode(decode(sqlite))), print(sqlite))).toBe(0);
});
