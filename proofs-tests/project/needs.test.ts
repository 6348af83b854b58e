import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, scratch } from '../support/cli.js';

function runWithMissingTool(ci) {
  const support = (file) => JSON.stringify(join(root, 'proofs-tests/support', file));
  const cwd = scratch({
    'vitest.config.mjs': `export default { test: { globalSetup: ${support('setup.ts')} } };`,
    'a.test.ts': `import { needs, tool } from ${support('needs.ts')};
      needs(tool('no-such-program')).describe('the claim', () => { throw new Error('the body ran'); });`,
  });
  symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));
  const env = { PATH: process.env.PATH, NO_COLOR: '1', ...(ci && { CI: 'true' }) };
  const ran = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'], {
    cwd,
    env,
    encoding: 'utf8',
  });
  return { status: ran.status, output: ran.stdout + ran.stderr };
}

test('a test whose tool is missing is left out, and the run says so', () => {
  const { status, output } = runWithMissingTool(false);
  expect(output).toContain('Left out of this run:\n  the claim (needs the program no-such-program)');
  expect(status).toBe(0);
});

test('in CI a test whose tool is missing fails', () => {
  const { status, output } = runWithMissingTool(true);
  expect(output).toContain('needs the program no-such-program, and CI leaves nothing out');
  expect(status).toBe(1);
});
