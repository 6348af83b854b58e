/**
 * Runs the manual. A `console` block holds commands, each after `$ ` and followed by its output: standard
 * output, then standard error. In the output, `…` stands for any text in a line, and a line of only `…` for
 * any lines. The blocks of one page share a scratch folder that holds a copy of docs/, spec/ and the companion's examples, has vdash
 * installed, and has a file for each block of code whose first line is a comment with a file's name.
 */
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, describe, expect } from 'vitest';
import { builtCommand, root, scratch } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';
import { briefRunFlags, hung, searches } from '../support/time.js';
import { pages } from './pages.js';

const transcripts = (text) =>
  [...text.matchAll(/^```console\n(.*?)^```/gms)].flatMap(([, block]) =>
    [...block.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, line, output]) => ({
      line,
      output,
    })),
  );

const filesIn = (text) =>
  Object.fromEntries(
    [...text.matchAll(/^```\w+\n((?:\/\/|#) ([\w-]+\.\w+)\n.*?)^```/gms)].map(([, code, name]) => [
      name,
      code,
    ]),
  );

function patternOf(output) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const lines = output.trimEnd().split('\n');
  const parts = lines.map((line) =>
    line.trim() === '…' ? '(?:.*\\n)*' : `${literal(line).replaceAll('…', '.*')} *\\n`,
  );
  return new RegExp(`^${parts.join('')}$`);
}

/** A folder with the command `vdash`. */
function programs() {
  const folder = scratch({
    vdash: `#!/bin/sh
      case $1 in ${searches.join('|')}) exec "$NODE" ${briefRunFlags.join(' ')} "$VDASH" "$@" ;; esac
      exec "$NODE" "$VDASH" "$@"`,
  });
  for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o755);
  return folder;
}

describe.each(pages.filter(({ text }) => transcripts(text).length > 0))('$page', ({ text }) => {
  let cwd;
  let env;
  beforeAll(() => {
    cwd = scratch(filesIn(text));
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(root, join(cwd, 'node_modules/vdash'));
    for (const folder of ['docs', 'spec', 'src/tools/companion/examples'])
      cpSync(join(root, folder), join(cwd, folder), { recursive: true });
    env = {
      ...process.env,
      NODE: process.execPath,
      VDASH: builtCommand(),
      PATH: programs() + delimiter + process.env.PATH,
    };
  });

  for (const { line, output } of transcripts(text))
    needs(...(line.startsWith('python3') ? [tool('python3')] : [])).test(
      `\`${line}\` prints what is shown`,
      () => {
        const ran = spawnSync('sh', ['-c', line], {
          cwd,
          env,
          encoding: 'utf8',
          input: '',
          timeout: hung,
        });
        expect(`${(ran.stdout + ran.stderr).trimEnd()}\n`).toMatch(patternOf(output));
      },
    );
});
