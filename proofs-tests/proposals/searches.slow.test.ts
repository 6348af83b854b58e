import { expect, test } from 'vitest';
import { rulesWith } from '../../src/embedding/rules.js';
import { allFeatures, generateProgram, printProgram } from '../../src/tools/generator/index.js';
import { programSeed } from '../../src/tools/generator/random.js';
import { trial } from '../../src/tools/soundness/search.js';
import { nameOf } from '../soundness/faults/fault.js';
import { hunt } from '../soundness/faults/hunt.js';
import { vdash } from '../support/cli.js';
import { needs, shared } from '../support/needs.js';
import { proposalFaults } from './faults.js';

test.each(proposalFaults.map((fault) => [nameOf(fault), fault]))(
  'the ordinary search catches %s',
  (_, fault) => {
    expect(hunt(fault, 1, 20_000, rulesWith(fault.family))?.effect).toBe(fault.effect);
  },
);

test('programs with all the proposals are sound', () => {
  const options = { rules: rulesWith('all'), nearMisses: 0.5 };
  const trials = Array.from({ length: 150 }, (_, i) => trial(programSeed(1, i), options));
  expect(trials.filter(({ finding }) => finding !== undefined)).toEqual([]);
});

test('without the feature `exceptions`, programs have only the legacy kind', () => {
  const options = {
    features: allFeatures.filter((name) => name !== 'exceptions'),
    enable: 'legacy-exceptions',
  };
  const text = Array.from({ length: 60 }, (_, i) =>
    printProgram(generateProgram(programSeed(1, i), options)),
  ).join();
  expect([/\(try\b/.test(text), /try_table|throw_ref|exn/.test(text)]).toEqual([true, false]);
});

const folders = ['legacy-exceptions', 'wide-arithmetic', 'custom-page-sizes', 'compact-imports'];
for (const [name, folder] of folders.map((name) => [name, shared(`proposals/${name}`)]))
  needs(folder).test(`the tests of ${name} pass under the check and on the compiled engine`, () => {
    for (const way of [['--check'], ['--engine', 'compiled']]) {
      const { passed, failures } = JSON.parse(
        vdash(['wast', '--json', '--jobs', '1', '--enable', name, ...way, folder.path]).stdout,
      );
      expect([failures, passed > 0]).toEqual([[], true]);
    }
  });
