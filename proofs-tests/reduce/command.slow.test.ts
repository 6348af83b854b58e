import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { moduleDecode, moduleParse, moduleValidate } from '../../src/embedding/modules.js';
import { print } from '../../src/text/print.js';
import { builtCommand, scratch, vdash } from '../support/cli.js';

const module = `(module (memory 1) (data (i32.const 0) "unused")
  (func $round (param f32) (result f32) (f32.nearest (f32.abs (local.get 0))))
  (func (export "f") (result f32) (call $round (f32.const -2.5))))`;

describe('vdash reduce', () => {
  test.each([
    ['0', 'grep -q nearest'],
    ['1', `sh -c '! grep -q nearest "$0"' {}`],
  ])('keeps the exit status %s, and passes an odd name as one word', (status, check) => {
    const cwd = scratch({ 'a $(b).wat': module });
    const { stdout } = vdash(['reduce', 'a $(b).wat', '--check', check, '--timeout', '60', '--json'], {
      cwd,
    });
    expect(JSON.parse(stdout)).toMatchObject({
      file: 'a $(b).reduced.wat',
      failure: `exit status ${status}`,
      before: module.length,
    });
    expect(moduleParse(readFileSync(join(cwd, 'a $(b).reduced.wat'), 'utf8'))).toMatchObject({
      mems: [],
      funcs: [{ body: { length: 2 } }],
    });
  });

  test.each([
    [['--check', 'false'], 1, 'on an empty module too'],
    [['--check', 'cat', '--match', 'sqrt'], 1, 'does not print "sqrt"'],
    [['--check', 'grep -q "(memory 1) (data"'], 1, 'read it and written it again'],
    [['--check', './absent'], 2, 'no such program'],
    [['--against', 'host'], 1, 'the target does what the standard allows'],
  ])('with %j it writes nothing, and says why', (options, status, message) => {
    const cwd = scratch({ 'a.wat': module });
    expect(vdash(['reduce', 'a.wat', ...options], { cwd })).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(cwd)).toEqual(['a.wat']);
  });

  test('keeps a mismatch with an engine, and writes the format that the name asks for', () => {
    const cwd = scratch({ 'a.wat': module });
    expect(vdash(['reduce', 'a.wat', '--against', 'js:polywasm', '-o', 'b.wasm'], { cwd }).status).toBe(0);
    expect(print(moduleDecode(readFileSync(join(cwd, 'b.wasm'))))).toMatch(
      /^(?![^]*(memory|call))[^]*f32.nearest/,
    );
  });

  test('leaves the best so far when it is interrupted in a check that hangs', async () => {
    const check = 'grep -q nearest "$1" || exit 1; grep -q memory "$1" && exit; echo > waiting; sleep 600';
    const cwd = scratch({ 'a.wat': module, 'check.sh': check });
    const args = [
      builtCommand(),
      'reduce',
      'a.wat',
      '--check',
      'sh check.sh',
      '--timeout',
      '600',
      '-o',
      'b.wat',
    ];
    const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'ignore'] });
    const ended = Promise.all([text(child.stdout), once(child, 'exit')]);
    await expect.poll(() => readdirSync(cwd)).toContain('waiting');
    child.kill('SIGINT');
    expect(await ended).toEqual([
      expect.stringContaining('interrupted by SIGINT; saved in b.wat'),
      [null, 'SIGINT'],
    ]);
    const { datas, mems } = moduleValidate(moduleParse(readFileSync(join(cwd, 'b.wat'), 'utf8')));
    expect([datas.length, mems.length, readdirSync(cwd).length]).toEqual([0, 1, 4]);
  });
});
