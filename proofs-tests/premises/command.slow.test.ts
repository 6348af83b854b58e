import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch, vdash } from '../support/cli.js';
import { needs, standard } from '../support/needs.js';

const timeout = 900_000;
const premises = (...options) =>
  vdash(['spec', 'premises', standard().path, '--jobs', '1', ...options], { timeout, node: [] });

needs(standard()).test(
  'spec premises finds the tests that a suite lacks, and they pass',
  () => {
    const suite = scratch({
      'limits.wast': `(module (table (export "t") 1 funcref)) (register "m")
        (assert_unlinkable (module (import "m" "t" (table 2 funcref))) "incompatible import type")`,
    });
    const out = join(scratch(), 'missing');
    const { stdout } = premises(
      '--rule',
      'Tabletype_sub',
      '--suite',
      suite,
      '--out',
      out,
      '--time',
      '600',
      '--json',
    );
    expect(JSON.parse(stdout).premises).toMatchObject([
      { rule: 'Tabletype_sub', index: 1, verdict: 'differs', noticedBySuite: true },
      { rule: 'Tabletype_sub', index: 2, verdict: 'unsound', noticedBySuite: false },
      { rule: 'Tabletype_sub', index: 3, verdict: 'unsound', noticedBySuite: false },
    ]);
    expect(readdirSync(out)).toHaveLength(2);
    expect(vdash(['wast', out]).status).toBe(0);
  },
  timeout,
);

needs(standard()).test('spec premises names a rule that is not there', () =>
  expect(premises('--rule', 'Tabletype_sup')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no rule Tabletype_sup'),
  }),
);

needs(standard()).test(
  'spec premises shows why the middle type of transitivity must be valid',
  () => {
    const [first] = JSON.parse(
      premises('--rule', 'Heaptype_sub/trans', '--time', '600', '--json').stdout,
    ).premises;
    expect(first).toMatchObject({ verdict: 'differs', witness: expect.stringContaining('(ref.null none)') });
  },
  timeout,
);
