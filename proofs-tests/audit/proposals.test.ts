/** What the audit takes for a proposal's doing, and what it says of those that it cannot hold vdash to. */
import { expect, test } from 'vitest';
import { scopeOf } from '../../src/tools/audit/proposals.js';
import { rulesOf } from '../../src/tools/bridge/node/rules.js';
import { scratch } from '../support/cli.js';

const item = (name, kind = 'rule') => ({ kind, name, meaning: name });
const ledger = { items: [item('instr/num', 'syntax')] };
const own = [item('Instr_ok/wideop'), item('instr/num', 'syntax')];
const others = (n) => Array.from({ length: n }, (_, i) => item(`Other/${i}`));
const scope = (enable, items) => scopeOf(enable, items, items, ledger);

test('a proposal that has no SpecTec, or that the text lacks, stays disabled and is named', () => {
  const { enable, leftOut } = scope(['wide-arithmetic', 'threads', 'compact-imports'], own);
  expect(enable).toEqual(['wide-arithmetic']);
  expect(leftOut.slice(0, 2)).toEqual([
    { name: 'threads', why: expect.stringContaining('has no SpecTec, so nothing holds its rules') },
    { name: 'compact-imports', why: expect.stringContaining('this text does not have the proposal') },
  ]);
});

test('a few other changes are judged, and many are taken for an older base', () => {
  expect(scope(['wide-arithmetic'], [...own, ...others(3)]).base).toBeUndefined();
  expect(scope([], [...own, ...others(200)]).base).toBeUndefined();
  expect(scope(['wide-arithmetic'], [...own, ...others(200)]).base.differing).toHaveLength(200);
});

test.each([
  [true, 'validation', ['Instr_ok/wideop'], ''],
  [false, 'validation', ['Other/1', 'Instr_ok/wideop'], ''],
  [true, 'reading', ['$free_instr', 'instr/num'], '$free_instr(WIDEOP I64 ADD128)'],
  [false, 'reading', ['$free_instr', 'instr/num'], '$free_instr(CVTOP F32 F64 PROMOTE)'],
])('on an older base, it is %s that a finding of %s about %j counts', (counts, check, names, input) => {
  const { base } = scope(['wide-arithmetic'], [...own, ...others(200)]);
  expect(base.isTheirs({ check, names, witness: { input, text: '' } })).toBe(counts);
});

test('a checkout is refused as an amendment while a proposal is enabled', () =>
  expect(rulesOf({ enable: ['threads'], amend: scratch() })).rejects.toThrow('--enable cannot go with'));
