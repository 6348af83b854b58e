import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commands } from '../../src/tools/cli/command-table.js';
import { root, vdash } from '../support/cli.js';

test('--version prints the version of the package', () => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  expect(vdash(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test('--help lists every command, and the help of each has an example', () => {
  const help = vdash(['--help']);
  expect(help.status).toBe(0);
  for (const [name] of commands) {
    expect(help.stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
    const own = vdash([name, '--help']);
    expect(own.status).toBe(0);
    expect(own.stdout).toMatch(new RegExp(`^Examples?:\n.*vdash ${name}`, 'm'));
  }
});

test('an unknown option is wrong usage', () => {
  expect(vdash(['--frobnicate'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('--frobnicate'),
  });
});
