/** A checkout is data: reading one runs nothing that it names, and reads nothing outside it. */
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { branchOf } from '../../src/tools/bridge/node/change.js';
import { folderCheckout, openRange } from '../../src/tools/spec/node/checkout.js';
import { scratch } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';
import { index } from './text-edits.js';

const file = 'specification/wasm-3.0/1-own.spectec';
const text = (n) => `def $answer : nat\ndef $answer = ${n}\n`;

/** Two commits and an edit, and then a program that leaves a mark, named wherever git takes one. */
function repository() {
  const folder = scratch({ [file]: text(1), '.gitattributes': '* filter=own diff=own\n' });
  const git = (...args) =>
    String(
      execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.org', ...args], {
        cwd: folder,
        stdio: 'pipe',
      }),
    ).trim();
  git('init');
  for (const n of [2, 3]) {
    git('add', '.');
    git('commit', '-m', 'a step');
    writeFileSync(join(folder, file), text(n));
  }
  const blob = git('rev-parse', `HEAD:${file}`);
  const programs = scratch(
    Object.fromEntries(
      ['own', 'post-index-change', 'reference-transaction'].map((name) => [
        name,
        '#!/bin/sh\ntouch "$(dirname "$0")/ran"\nexit 1\n',
      ]),
    ),
  );
  for (const name of readdirSync(programs)) chmodSync(join(programs, name), 0o755);
  const own = join(programs, 'own');
  const settings = [
    'core.fsmonitor',
    'core.pager',
    'filter.own.clean',
    'filter.own.smudge',
    'diff.own.textconv',
    'diff.external',
    'remote.origin.uploadpack',
  ];
  for (const [key, value] of [
    ...settings.map((key) => [key, own]),
    ['core.hooksPath', programs],
    ['remote.origin.url', programs],
    ['remote.origin.promisor', 'true'],
  ])
    git('config', key, value);
  return { folder, git, blob, hasRun: () => existsSync(join(programs, 'ran')) };
}

const ofRange = (folder) => branchOf(index, ...openRange('HEAD^...HEAD', folder).reverse());

needs(tool('git')).describe('a repository whose configuration names programs', () => {
  test('runs none of them as a folder or as a range, though git by itself does', () => {
    const { folder, git, hasRun } = repository();
    expect(branchOf(index, folderCheckout(folder)).after.get(file)).toBe(text(3));
    expect(branchOf(index, folderCheckout(folder), folderCheckout(folder)).items).toEqual([]);
    expect(ofRange(folder).items.map(({ name }) => name)).toEqual(['$answer']);
    expect(hasRun()).toBe(false);
    git('status');
    expect(hasRun()).toBe(true);
  });

  test('does not fetch what it lacks', () => {
    const { folder, blob, hasRun } = repository();
    rmSync(join(folder, '.git/objects', blob.slice(0, 2), blob.slice(2)));
    expect(() => ofRange(folder)).toThrow(/lacks the content|cannot read the repository/);
    expect(hasRun()).toBe(false);
  });
});

test.each([
  ['a file', 'specification/wasm-3.0/2-link.spectec', file],
  ['a folder', 'specification/wasm-latest', 'specification/wasm-3.0'],
])('a link to %s is followed inside the checkout, and refused where it leads out', (_, link, target) => {
  const [folder, outside] = [1, 2].map((n) => scratch({ [file]: text(n) }));
  symlinkSync(join(folder, target), join(folder, link));
  expect(branchOf(index, folderCheckout(folder)).items.map(({ name }) => name)).toContain('$answer');
  rmSync(join(folder, link));
  symlinkSync(join(outside, target), join(folder, link));
  expect(() => branchOf(index, folderCheckout(folder))).toThrow(
    `${join(folder, link)} is a link that leads out of ${folder}`,
  );
});
