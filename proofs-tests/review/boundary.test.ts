import { expect, test } from 'vitest';
import { generateNearMiss } from '../../src/tools/generator/near-miss.js';
import { changesAtBoundary } from '../../src/tools/review/boundary.js';

test('the changes that are favoured are those which the amended judgment refuses', () => {
  const changes = Object.keys(changesAtBoundary(['Tagtype_sub'], 1, 8));
  expect(changes).toContain('tag imported at another type');
  expect(changes).not.toContain('table imported at another type');
  expect(changes).not.toContain('operand of another type');
});

test('a judgment that refuses by failing counts as one that answers false does', () => {
  expect(Object.keys(changesAtBoundary(['Start_ok'], 1, 8))).toContain(
    'start function with parameters or results',
  );
});

test('a reduction refuses nothing, so it favours no change', () => {
  expect(changesAtBoundary(['Step_pure/br_if', '$growtable'], 1, 8)).toEqual({});
});

test('the favoured changes come to about two thirds of the near misses', () => {
  const options = { weights: { changes: changesAtBoundary(['Tagtype_sub'], 1, 8) } };
  const drawn = Array.from({ length: 300 }, (_, seed) => generateNearMiss(seed, options).change);
  const share = drawn.filter((change) => change in options.weights.changes).length / drawn.length;
  expect(share).toBeGreaterThan(0.55);
  expect(share).toBeLessThan(0.8);
});
