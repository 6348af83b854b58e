/** Runs the tables of this folder, which mirror src/validation. cases.ts says how to read them. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { amend } from 'vdash/rules';
import { judgmentOf } from './cases.js';

const tables = import.meta.glob(['./**/*.cases.ts'], { eager: true, import: 'default' });
const cases = Object.values(tables).flat();
const casesOf = (rule) => cases.filter((each) => each.rule === rule);

describe.each(Object.entries(tables))('%s', (_, table) => {
  test.each([...new Set(table.map(({ rule }) => rule))])(
    '%s derives its cases, and none of their near misses',
    (rule) => casesOf(rule).forEach(({ check }) => check()),
  );
});

describe('the tables', () => {
  const { items } = JSON.parse(readFileSync(new URL('../../spec/ledger.json', import.meta.url), 'utf8'));
  const rules = items.filter(({ kind }) => kind === 'rule');
  const judgments = new Set(
    rules.filter(({ chapter }) => chapter === 'validation').map(({ name }) => judgmentOf(name)),
  );
  // The standard has the rules of these two among those of execution.
  judgments.add('Defaultable').add('Nondefaultable');

  test('have a case for each rule of validation, and for nothing else', () => {
    const names = rules.map(({ name }) => name).filter((name) => judgments.has(judgmentOf(name)));
    expect(new Set(cases.map(({ rule }) => rule))).toEqual(new Set(names));
  });

  test('have a near miss for each judgment that can fail', () => {
    const missed = new Set(cases.filter(({ misses }) => misses > 0).map(({ rule }) => judgmentOf(rule)));
    const total = ['Numtype_ok', 'Vectype_ok', 'Packtype_ok', 'Vectype_sub', 'Expand'];
    expect(new Set([...judgments].filter((judgment) => !missed.has(judgment)))).toEqual(new Set(total));
  });

  test.each([
    ['Limits_sub/max', (book) => ({ Limits_sub: (C, lim1, { min }) => book.Limits_sub(C, lim1, { min }) })],
    ['Start_ok', () => ({ Start_ok: () => {} })],
    ['Instr_ok/load-val', () => ({ Memarg_ok: () => {} })],
    [
      'Instr_ok/relop',
      (book) => ({
        'Instr_ok/relop': (C, ...rest) => ({ ...book['Instr_ok/relop'](C, ...rest), results: ['i64'] }),
      }),
    ],
  ])('notice a fault that is planted in %s', (rule, fault) =>
    expect(() => casesOf(rule).forEach(({ check }) => check(amend(fault)))).toThrow(
      /^(\(module|\[).*expected/s,
    ),
  );
});
