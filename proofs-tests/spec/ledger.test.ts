import { expect, test } from 'vitest';
import { indexSource } from '../../.build/rule-index.js';
import { findGaps } from '../../.build/source/two-way.js';
import { root } from '../../.build/entries.js';
import { folderCheckout } from '../../src/tools/spec/node/checkout.js';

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

/** What only the machinery around the rules may look at: observers, fuel, and whether a shortcut is allowed. */
const machinery = /\.(fuse|observer|heard|fuel|steps|stepLimit|starved|engine|standard[A-Z]\w*)\b/;

test('no rule tests for an observer, for fuel or for a shortcut', () => {
  const rules = index.declarations.filter(
    ({ tags, entries }) =>
      tags.some(({ tag }) => tag === 'rule') || entries.some((entry) => entry.includes('/')),
  );
  expect(rules.map(({ name }) => name)).toContain('Step_read/memory.fill');
  expect(rules.filter(({ code }) => machinery.test(code)).map(({ name }) => name)).toEqual([]);
});

test('nor does anything else in the files of the reduction rules, while the shortcuts do', () => {
  const sources = [...folderCheckout(root).read('src/execution', '.ts')];
  const found = sources.filter(([, text]) => machinery.test(text)).map(([file]) => file);
  expect(found).toContain('shortcuts.ts');
  expect(found.filter((file) => file.startsWith('instructions/'))).toEqual([]);
});
