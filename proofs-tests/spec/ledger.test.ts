import { expect, test } from 'vitest';
import { indexSource } from '../../.build/rule-index.js';
import { findGaps } from '../../src/tools/spec/two-way.js';

const { index, literals } = indexSource();
const { items } = index.ledger;
const gaps = findGaps(index, literals);

test('the ledger has the 557 rules of the pinned standard, 219 of them reductions', () => {
  const rules = items.filter(({ kind }) => kind === 'rule');
  expect(index.ledger.commit).toBe('285a9032950cbad6a9f84de11183008e286092a2');
  expect(new Set(rules.map(({ name }) => name)).size).toBe(557);
  expect(rules.filter(({ name }) => /^(Step|Eval_expr)/.test(name))).toHaveLength(219);
});

test('the ledger holds names, links and fingerprints, and nothing else', () => {
  for (const { uses = [], ...item } of items)
    expect({ ...item, uses: uses.join(' ') }).toEqual({
      uses: expect.stringMatching(/^[\w$ ]*$/),
      kind: expect.stringMatching(/^(rule|def|relation|grammar|syntax)$/),
      name: expect.stringMatching(/^[\w$./'-]+$/),
      chapter: expect.stringMatching(/^[a-z]+$/),
      link: expect.stringMatching(
        /^https:\/\/webassembly\.github\.io\/spec\/core\/\w+\/\w+\.html#[a-z0-9-]+$/,
      ),
      fingerprint: expect.stringMatching(/^[0-9a-f]{16}$/),
    });
});

test('no rule lacks a place or an explanation, and no name in the source is unknown to the ledger', () => {
  expect(gaps.map(({ place, name, problem }) => `${place ?? 'ledger'}: ${name}: ${problem}`)).toEqual([]);
});
