import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { builtCommand, scratch } from '../support/cli.js';
import { atInstance, timeout } from './engines.js';

/** It hangs on a process that it has started, which holds a connection to the test open for as long as it lives. */
const files = {
  'hold.cjs': `require('node:net').connect('socket').resume();`,
  'engine.mjs': `import { spawnSync } from 'node:child_process';
    ${atInstance("if (count === 30) spawnSync(process.execPath, ['hold.cjs'])")['engine.mjs']}`,
};

async function endWhileHung(signal, ...args) {
  const cwd = scratch(files);
  const server = createServer().listen(join(cwd, 'socket'));
  const command = [builtCommand(), 'fuzz', '--features', 'none', '--timeout', timeout, ...args];
  const child = spawn(process.execPath, command, { cwd, stdio: ['ignore', 'pipe', 'ignore'] });
  const [connection] = await once(server, 'connection');
  const ended = [text(child.stdout), once(child, 'exit'), once(connection.resume(), 'close')];
  child.kill(signal);
  const [stdout, [, how]] = await Promise.all(ended);
  server.close();
  return { stdout, how };
}

test('an interrupted search says how far it came, and its hung engine ends', async () => {
  const { stdout, how } = await endWhileHung('SIGTERM', '--against', 'js:engine.mjs', '--jobs', '1');
  expect(stdout).toMatch(/^[1-9]\d* programs, .*\nno mismatch; .*; interrupted by SIGTERM\n$/);
  expect(how).toBe('SIGTERM');
});

test.each([
  ['on a thread', ['--against', 'js:engine.mjs', '--jobs', '2']],
  ['behind a shell', ['--against', `wast:sh -c '"$0" hold.cjs; true' "${process.execPath}"`]],
])('a hung engine %s ends even when vdash is killed outright', async (_, args) => {
  expect((await endWhileHung('SIGKILL', ...args)).how).toBe('SIGKILL');
});
