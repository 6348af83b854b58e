import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, vdash } from '../support/cli.js';

/** Reasoned from the rules and model-labelled; that of func-variance was found by the review. */
// prettier-ignore
const verdicts = {
  unsound: [
    'array-get-sign-inverted', 'br-handler-decrements', 'call-indirect-reversed', 'data-offset-i32', 'func-variance',
    'global-immutable-as-mutable', 'global-mutable-supertype', 'memory-other-address-type', 'table-grow-i32',
    'table-supertype', 'table-type-unchecked', 'tag-subtype-or-supertype', 'trap-handler-missing',
  ],
  differs: [
    'exportimport-any-of-kind', 'exportimport-counted', 'exportimport-sorted', 'externtype-four-cases',
    'func-exact-type', 'limits-any-maximum', 'limits-any-minimum', 'limits-need-maxima', 'memory64-bound',
    'start-declares-reference', 'struct-one-more-field', 'tag-with-results',
  ],
  'no-difference-found': ['externtype-five-cases'],
};

const cases = Object.entries(verdicts).flatMap(([verdict, names]) =>
  names.map((name) => [`${name}.ts`, verdict]),
);

test('every shipped amendment has a verdict here', () => {
  const files = readdirSync(join(root, 'spec/amendments')).filter((name) => name.endsWith('.ts'));
  expect(cases.map(([file]) => file).sort()).toEqual(files.sort());
});

test.each(cases)('%s is judged %s', (file, expected) => {
  const runs = expected === 'unsound' ? '10000' : file.startsWith('tag-with-results') ? '600' : '300';
  const ran = vdash(['review', `spec/amendments/${file}`, '--runs', runs, '--jobs', '1', '--json']);
  const { verdict, findings, reached } = JSON.parse(ran.stdout);
  expect([verdict, ran.status]).toEqual([expected, expected === 'no-difference-found' ? 0 : 1]);
  expect(reached).toBeGreaterThan(0);
  for (const { witness } of findings) expect(witness.split('\n').length).toBeLessThanOrEqual(30);
});
