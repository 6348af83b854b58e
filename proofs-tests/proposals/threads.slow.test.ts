import { expect, test } from 'vitest';
import { rulesWith } from '../../src/embedding/rules.js';
import { nameOf } from '../soundness/faults/fault.js';
import { hunt } from '../soundness/faults/hunt.js';
import { vdash } from '../support/cli.js';
import { needs, shared } from '../support/needs.js';
import { threadsFaults } from './threads-faults.js';

const rules = rulesWith('threads');

/** The search finds each fault unaided too, but takes several times as long. */
function steering({ rule }) {
  if (rule.startsWith('Memtype')) return undefined;
  if (rule.startsWith('Memarg'))
    return { generator: { weights: { changes: { 'another immediate': 100 } } }, nearMisses: 1 };
  const op = { $atop_: 'atomic.rmw', $growmem: 'memory.grow' }[rule] ?? rule.split(/[/-]/)[1];
  return { generator: { size: 0.2, weights: { instructions: { [op]: 300 } } }, nearMisses: 0 };
}

test.each(threadsFaults.map((fault) => [nameOf(fault), fault]))('the search catches %s', (_, fault) => {
  expect(hunt(fault, 1, 20_000, rules, steering(fault))?.effect).toBe(fault.effect);
});

const folder = shared('proposals/threads');
needs(folder).test(
  'the tests of threads pass under the check, and those with one thread on the compiled engine',
  () => {
    for (const args of [
      ['--check', '--schedules', '3', folder.path],
      ['--engine', 'compiled', `${folder.path}/atomic.wast`],
    ]) {
      const { passed, failures } = JSON.parse(
        vdash(['wast', '--json', '--jobs', '1', '--enable', 'threads', ...args]).stdout,
      );
      expect([failures, passed > 0]).toEqual([[], true]);
    }
  },
);
