/** The check of the binary format and decoding by the text, on small grammars of our own that bear the standard's names. */
import { expect, test } from 'vitest';
import { LimitError, MalformedError } from '../../src/syntax/errors.js';
import { checkBinary } from '../../src/tools/audit/binary.js';
import { decodeByText } from '../../src/tools/bridge/decoding.js';
import { Undecided } from '../../src/tools/spectec/errors.js';
import { runFixed, textOf } from './findings.js';

const numbers = `
syntax n = nat
syntax use = _IDX nat
grammar Bany : nat = 0x00 | ... | 0xFF
grammar Bunder(n) : nat =
  | n_1:Bany => n_1  -- if n_1 < 128  -- if n_1 < n
  | n_1:Bany n_2:Bunder($(n / 128)) => $(n_1 - 128 + 128 * n_2)  -- if n_1 >= 128  -- if n > 128
grammar Bu32 : nat = n:Bunder(4294967296) => n
grammar Btagtype : use = 0x00 n:Bu32 => _IDX n
`;
const findingsOf = (from = '', to = '') => runFixed(checkBinary, textOf(numbers.replace(from, to))).findings;

test('grammars that say what the decoder does have no finding', () => expect(findingsOf()).toEqual([]));

test('a bound that is too wide is found, under the smallest grammar that shows it', () => {
  const findings = findingsOf('4294967296', '8589934592');
  expect(new Set(findings.map(({ summary }) => summary))).toEqual(
    new Set(['Bu32 derives bytes that vdash refuses']),
  );
  expect(findings[0].names).toContain('Bunder');
  expect(findings[0].witness).toMatchObject({ input: 'Bu32 on 80 80 80 80 10', text: '4294967296' });
});

test('a changed code is found from both sides', () => {
  const inputs = findingsOf('0x00 n', '0x01 n').map(({ names, witness }) => `${names[0]}: ${witness.input}`);
  expect(inputs).toEqual(
    expect.arrayContaining(['Btagtype: Btagtype on 00 05', 'Btagtype: Btagtype on 01 05']),
  );
});

const modules = `${numbers}
syntax start = START nat
syntax module = MODULE nat* nat* nat* nat* nat* nat* nat* nat* nat* start? nat*
grammar Bhead : () = 0x00 0x61 0x73 0x6D 0x01 0x00 0x00 0x00 => ()
grammar Bmodule : module =
  | Bhead 0x08 0x01 n:Bany Bany* => MODULE eps eps eps eps eps eps eps eps eps (START n) eps  -- if n < 3
  | Bhead 0x08 0x01 0x02 => MODULE eps eps eps eps eps eps eps eps eps eps eps
  | Bhead 0x0E => MODULE 1 eps eps eps eps eps eps eps eps eps eps
`;
const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const decoded = (...bytes) => decodeByText(textOf(modules), Uint8Array.of(...header, ...bytes));

test('a module comes from the grammar, with the names of its name section', () => {
  const names = [0, 9, 4, ...Buffer.from('name'), 0, 2, 1, 0x6d];
  expect(decoded(8, 1, 1, ...names)).toMatchObject({ start: 1, names: { module: 'm' } });
});

test('a refusal points at the furthest byte that was read', () => {
  expect(() => decoded(8, 2, 1)).toThrow(MalformedError);
  expect(() => decoded(8, 2, 1)).toThrow(expect.objectContaining({ span: { start: 9, end: 10 } }));
});

test('two modules for the same bytes, or one that vdash cannot hold, are no verdict on the bytes', () => {
  expect(() => decoded(8, 1, 2)).toThrow(Undecided);
  expect(() => decoded(0x0e)).toThrow(LimitError);
});

test('a module that is handed over is compared, and shrunk to the section at fault', () => {
  const findings = [];
  const check = checkBinary(
    { text: textOf(modules) },
    { found: (finding) => findings.push(finding), undecided: () => undefined },
  );
  check.malformed(Uint8Array.of(...header, 8, 1, 1, 0x63, 3, 1, 2, 3));
  expect(findings[0].summary).toBe('Bmodule derives bytes that vdash refuses');
  expect(findings[0].witness.input).toMatch(/^Bmodule on 00 61 73 6d 01 00 00 00 08 01 \w\w \w\w$/);
});
