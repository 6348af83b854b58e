/** `vdash spec audit --enable`, on the proposals' own repositories. VDASH_PROPOSALS is a folder with a checkout of each, by vdash's name for it. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';
import { needs } from '../support/needs.js';

const timeout = 900_000;

function checkout(name) {
  const path = join(process.env.VDASH_PROPOSALS ?? '', name);
  const present = process.env.VDASH_PROPOSALS !== undefined && existsSync(path);
  return { what: `a checkout of ${name} in VDASH_PROPOSALS`, path, present, optional: true };
}

function audit(name, ...options) {
  const args = [
    'spec',
    'audit',
    checkout(name).path,
    '--enable',
    name,
    '--json',
    '--runs',
    '1',
    '--jobs',
    '1',
  ];
  const report = JSON.parse(vdash([...args, ...options], { timeout, node: [] }).stdout);
  return { ...report, blamed: report.findings.map(({ names }) => names[0]) };
}

const faults = `export const format = 1;
export default (standard) => ({
  $wideop__: (op) => (a, b, c, d) => [standard.$wideop__(op)(a, b, c, d)[0], standard.$wideop__(op)(0n, b, 0n, d)[1]],
  'Step_pure/extwideop': (instr, z) => standard['Step_pure/extwideop']({ ...instr, wide: 'mul_wide_s' }, z),
  'Instr_ok/wideop': (C, instr, operands) => ({ ...standard['Instr_ok/wideop'](C, instr, operands), results: ['i64', 'i32'] }),
});`;

needs(checkout('wide-arithmetic')).describe('the audit of wide arithmetic', () => {
  test('agrees, and lists the older text beneath it as unchecked', { timeout }, () => {
    const { verdict, checked, unchecked } = audit('wide-arithmetic');
    expect(verdict).toBe('agrees');
    expect(checked).toEqual(
      expect.arrayContaining([
        'Instr_ok/wideop',
        'Step_pure/extwideop',
        '$iconcat_',
        'Binstr/num-wide',
        'Tplaininstr_/num-wide',
      ]),
    );
    expect(unchecked.map(({ name }) => name)).toEqual(expect.arrayContaining(['base', 'Binstr/num-cvt']));
  });

  test('finds its errata in the text as it is written', { timeout }, () =>
    expect(audit('wide-arithmetic', '--as-written').blamed.sort()).toEqual([
      '$free_instr',
      'Binstr/num-wide',
    ]),
  );

  test('finds each planted fault under its own name', { timeout }, () => {
    const { blamed } = audit(
      'wide-arithmetic',
      '--amend',
      join(scratch({ 'faults.mjs': faults }), 'faults.mjs'),
    );
    expect(blamed).toEqual(expect.arrayContaining(['$wideop__', 'Step_pure/extwideop', 'Instr_ok/wideop']));
  });
});

needs(checkout('compact-imports')).describe('the audit of compact imports', () => {
  const abbreviations = ['Timports_/abbrev-compact1', 'Timports_/abbrev-compact2'];

  test('agrees, on each of its grammars', { timeout }, () =>
    expect(audit('compact-imports')).toMatchObject({
      verdict: 'agrees',
      checked: ['Bimportitem', 'Bimports', 'Bimportsec', ...abbreviations],
    }),
  );

  test('finds its errata in the text as it is written', { timeout }, () =>
    expect(audit('compact-imports', '--as-written').blamed.sort()).toEqual(abbreviations),
  );
});
