/** The check of the text format, on grammars of our own that have the standard's names. */
import { expect, test } from 'vitest';
import { checkText } from '../../src/tools/audit/text.js';
import { runFixed, textOf } from './findings.js';

const bytes = `
  var k : nat
  grammar Tdigit : nat = "0" => 0 | ... | "9" => 9
  grammar Thexdigit : nat = "a" => 10 | ... | "f" => 15 | "A" => 10 | ... | "F" => 15 | k:Tdigit => k
  grammar Tnum(base : nat, grammar D : nat) : nat = k:D => k | k:Tnum(base, D) ("_" | eps) k':D => $(k * base + k')
  grammar Tu8 : nat =
    | k:Tnum(10, Tdigit) => k  -- if k <= 255
    | "0x" k:Tnum(16, Thexdigit) => k  -- if k < 0x100`;

test('a grammar of small numbers agrees with vdash', () =>
  expect(runFixed(checkText, textOf(bytes))).toEqual({ findings: [], undecided: [] }));

test.each([
  ['k <= 255', 'k < 255', { input: 'Tu8 on 255', vdash: '255', text: 'no derivation' }],
  ['k < 0x100', 'k <= 0x100', { input: 'Tu8 on 0x100', vdash: 'malformed: out of range', text: '256' }],
  ['Tnum(16', 'Tnum(10', { input: 'Tu8 on 0x7f', vdash: '127', text: '85' }],
])('with %s changed to %s, it is found with a witness', (from, to, witness) => {
  const [finding] = runFixed(checkText, textOf(bytes.replace(from, to))).findings;
  expect(finding).toMatchObject({ names: expect.arrayContaining(['Tu8']), witness });
});
