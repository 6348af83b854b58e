import { deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLink, writeLink } from '../../src/tools/companion/link.js';
import { version1 } from './version-1.js';

const linkOf = (json: string) => `#v1:${deflateSync(json).toString('base64url')}`;

test('a link of version 1 keeps its meaning', async () => {
  expect(await readLink(version1.link)).toEqual(version1.state);
});

test('a link is its version, and JSON that zlib inflates', async () => {
  const [version, payload] = (await writeLink(version1.state)).split(':');
  expect(version).toBe('#v1');
  expect(JSON.parse(String(inflateSync(Buffer.from(payload, 'base64url'))))).toEqual(version1.state);
});

test('any text comes back from a link, which needs no escaping', async () => {
  for (const text of fc.sample(fc.string({ unit: 'binary', size: 'medium' }), { seed: 1, numRuns: 30 })) {
    const state = { ...version1.state, modules: [{ name: text, text, breakpoints: [] }], shown: 0 };
    const link = await writeLink(state);
    expect(link).toMatch(/^#v1:[\w-]+$/);
    expect(await readLink(link)).toEqual(state);
  }
});

test('a state that is too large gets no link', async () => {
  const modules = [{ name: 'large', text: ' '.repeat(3_000_000), breakpoints: [] }];
  expect(await writeLink({ ...version1.state, modules, shown: 0 })).toBeUndefined();
});

test.each([
  ['of a later version', '#v2:abc', /format version 2/],
  ['without a version', '#section', /not one that the companion made/],
  ['that was cut short', version1.link.slice(0, -20), /damaged/],
  ['that is not base64', '#v1:%%%', /damaged/],
  ['that is not JSON', linkOf('(module)'), /damaged/],
  ['of another shape', linkOf('{"modules":1}'), /does not hold a state/],
  [
    'that shows a module it lacks',
    linkOf(JSON.stringify({ ...version1.state, shown: 2 })),
    /does not hold a state/,
  ],
  ['with a negative step', linkOf(JSON.stringify({ ...version1.state, step: -1 })), /does not hold a state/],
  ['that inflates without bound', linkOf(' '.repeat(5_000_000)), /more than a link may/],
])('a link %s is refused with the reason', async (_, link, reason) => {
  await expect(readLink(link)).rejects.toThrow(reason);
});
