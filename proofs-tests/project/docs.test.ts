/**
 * Runs the manual. A `console` block holds commands, each after `$ ` and followed by its output: standard
 * output, then standard error. In the output, `…` stands for any text in a line, and a line of only `…` for
 * any lines. The blocks of one page share a scratch folder that holds a copy of docs/ and spec/.
 */
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { commands } from '../../src/tools/cli/command-table.js';
import { builtCommand, root, scratch } from '../support/cli.js';

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md') && existsSync(join(root, page)))
  .map((page) => ({ page, text: readFileSync(join(root, page), 'utf8') }));

const transcripts = (text) =>
  [...text.matchAll(/^```console\n(.*?)^```/gms)].flatMap(([, block]) =>
    [...block.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, line, output]) => ({
      line,
      output,
    })),
  );

function patternOf(output) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const lines = output.trimEnd().split('\n');
  const parts = lines.map((line) =>
    line.trim() === '…' ? '(?:.*\\n)*' : `${literal(line).replaceAll('…', '.*')} *\\n`,
  );
  return new RegExp(`^${parts.join('')}$`);
}

/** A folder with `vdash`, and an `npx` that runs it as the checkout's own would. */
function programs() {
  const folder = scratch({ vdash: '#!/bin/sh\nexec "$NODE" "$VDASH" "$@"\n', npx: '#!/bin/sh\nexec "$@"\n' });
  for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o755);
  return folder;
}

describe.each(pages.filter(({ text }) => transcripts(text).length > 0))('$page', ({ text }) => {
  let cwd;
  let env;
  beforeAll(() => {
    cwd = scratch();
    for (const folder of ['docs', 'spec']) cpSync(join(root, folder), join(cwd, folder), { recursive: true });
    env = {
      ...process.env,
      NODE: process.execPath,
      VDASH: builtCommand(),
      PATH: programs() + delimiter + process.env.PATH,
    };
  });

  test.each(transcripts(text).map(({ line, output }) => [line, output]))(
    '`%s` prints what is shown',
    (line, output) => {
      const ran = spawnSync('sh', ['-c', line], { cwd, env, encoding: 'utf8', input: '', timeout: 100_000 });
      expect(`${(ran.stdout + ran.stderr).trimEnd()}\n`).toMatch(patternOf(output));
    },
  );
});

test('every link of the manual to a file leads to one', () => {
  const broken = pages.flatMap(({ page, text }) =>
    [...text.replace(/^```.*?^```/gms, '').matchAll(/\]\((?![a-z]+:|#)([^)#\s]+)[^)]*\)/g)]
      .filter(([, target]) => !existsSync(join(root, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test('the manual shows every command', () => {
  const manual = pages.map(({ text }) => text).join('\n');
  expect(commands.map(([name]) => name).filter((name) => !manual.includes(`vdash ${name}`))).toEqual([]);
});
