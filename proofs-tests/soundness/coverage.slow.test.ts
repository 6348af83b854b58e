import { expect, test } from 'vitest';
import { vdash } from '../support/cli.js';
import { needs, shared } from '../support/needs.js';

test('generated programs reach every rule of reduction and of instruction typing', () => {
  const { rules } = JSON.parse(vdash(['spec', 'coverage', '--json', '--runs', '4000']).stdout);
  const wanted = rules.filter(({ group }) => group !== 'other');
  expect(wanted.filter(({ status }) => status === 'never').map(({ name }) => name)).toEqual([]);
  expect(wanted.filter(({ status }) => status === 'applied').length).toBeGreaterThan(300);
});

const suite = shared('testsuite');
needs(suite).test('the official suite passes under the check', () => {
  const { failures, passed, check } = JSON.parse(vdash(['wast', '--check', '--json', suite.path]).stdout);
  expect(failures.slice(0, 5)).toEqual([]);
  expect(passed).toBeGreaterThanOrEqual(62_598);
  expect(check.stepsChecked).toBeGreaterThan(1_000_000);
});
