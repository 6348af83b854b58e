import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';

/** Refuses every tag, which is soon found, and does `then` at each module that is judged after the 60th. */
const tagless = (then) => `let modules = 0, done = false;
  export default (standard) => ({
    Tag_ok: (C) => C.fail('no tags'),
    Module_ok(C, module) { if (++modules > 60) { ${then} } return standard.Module_ok(C, module); } })`;
const signalling = (signal) => `if (!done) process.kill(process.pid, '${signal}'); done = true;`;

function run(amendment, ...args) {
  const cwd = scratch({ 'a.mjs': amendment, plain: '', 'suite/a.wast': '(module)' });
  const ran = vdash([...args, '--jobs', '1'], { cwd });
  return { cwd, ...ran, ...(args.includes('--json') && JSON.parse(ran.stdout)) };
}

test('a review that is interrupted reports what it has found, and then dies of the signal', () => {
  expect(run(tagless(signalling('SIGINT')), 'review', 'a.mjs', '--suite', 'suite', '--json')).toMatchObject({
    status: null,
    verdict: 'differs',
    findings: [{ kind: 'newly refused' }],
    stopped: { reason: 'interrupted' },
    suite: { commands: 0, missingTests: [] },
  });
});

test('a search for unsoundness that is interrupted is not called clean', () => {
  expect(run(tagless(signalling('SIGTERM')), 'soundness', '--amend', 'a.mjs', '--json')).toMatchObject({
    status: null,
    verdict: 'incomplete',
    stopped: { message: 'interrupted by SIGTERM' },
  });
});

test('a review ends where the amendment does not answer', () => {
  const ran = run(
    'export default () => ({ Module_ok() { for (;;); } })',
    'review',
    'a.mjs',
    '--timeout',
    '0.2',
    '--json',
  );
  expect(ran).toMatchObject({
    status: 1,
    verdict: 'incomplete',
    programs: 0,
    stopped: { reason: 'timeout' },
  });
});

test('an amendment that throws late, and then in the shrinker, loses no finding', () => {
  expect(run(tagless('throw new Error("oh")'), 'review', 'a.mjs', '--json')).toMatchObject({
    status: 2,
    findings: [
      {
        kind: 'newly refused',
        unshrunk: expect.stringContaining('oh'),
        witness: expect.stringContaining('(tag'),
      },
    ],
    stopped: { reason: 'error' },
  });
});

test('a missing test that cannot be saved is printed with the verdict', () => {
  const ran = run(tagless(''), 'review', 'a.mjs', '--runs', '40', '--suite', 'suite', '--out', 'plain/sub');
  expect(ran).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot make the folder plain/sub'),
  });
  expect(ran.stdout).toMatch(/^Verdict: differs\n[^]*could not be saved:\n[^]*\(tag/);
});

test('generate says how far it came before a script could not be written', () => {
  const cwd = scratch({ 'out/1-000001.wast/in-the-way': '' });
  const ran = vdash(['generate', '--runs', '3', '--jobs', '1', '--out', 'out', '--json'], { cwd });
  expect([ran.status, JSON.parse(ran.stdout).files]).toEqual([2, [join('out', '1-000000.wast')]]);
  expect(readdirSync(join(cwd, 'out'))).toHaveLength(2);
});
