import { expect } from 'vitest';
import { vdash } from '../support/cli.js';
import { needs, shared } from '../support/needs.js';

const all = [shared('testsuite'), shared('inputs')];
needs(...all).test(
  'every assertion of the official suite and of the inputs passes on the compiled engine',
  () => {
    const ran = vdash(['wast', '--json', '--engine', 'compiled', ...all.map(({ path }) => path)]);
    const { passed, failures } = JSON.parse(ran.stdout);
    expect(failures.slice(0, 10)).toEqual([]);
    expect(passed).toBeGreaterThan(62_598);
  },
);
