import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { WastEngine } from '../../src/tools/fuzz/engines/wast.js';
import { expectProgram } from '../../src/tools/fuzz/expect.js';
import { programOf } from '../../src/tools/fuzz/probe-programs.js';
import { abilities } from '../../src/tools/fuzz/trial.js';
import { builtCommand, scratch, vdash } from '../support/cli.js';
import { hung } from '../support/time.js';
import { timeout } from './engines.js';
import { campaign, doors } from './planted/campaign.js';
import { install } from './planted/install.js';

describe('a planted fault', () => {
  const store = '(i64.store32 (i32.const 9) (i64.const -1))';
  const cwd = scratch({
    'a.wat': `(memory (export "m") 1) (func (export "f") ${store})`,
    'b.wat': `(memory 1) (func (export "f") (result i32) ${store} (i32.div_u (i32.const 1) (i32.load8_u (i32.const 12))))`,
  });
  install(cwd);

  test.each(Object.keys(doors))('that shows in two ways is one finding through %s:', (door) => {
    const report = campaign(builtCommand(), cwd, 'store', door, [
      'a.wat',
      'b.wat',
      '--features',
      'none',
      '--without',
      abilities.join(),
      '--timeout',
      timeout,
    ]);
    expect(report).toMatchObject({
      version: 1,
      findings: [{ instruction: 'i64.store32', count: 2, expected: 'the byte at 2 is 255' }],
    });
    expect(readFileSync(join(cwd, report.findings[0].file), 'utf8').includes(';; The engine printed:')).toBe(
      door === 'wast',
    );
    writeFileSync(join(cwd, 'report.json'), JSON.stringify(report));
  });

  test('is still that finding in a merged report', () => {
    expect(vdash(['merge', 'report.json'], { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^memory at i64.store32 .*, 2 times\n/),
    });
  });
});

describe('a command that runs scripts', () => {
  /** It fails every script that has the function "odd", unless the last command is this one. */
  async function mismatchOf(accepted, text) {
    const run = `seq 50; grep -q 'i32.const 2\\|00asm.01.00.00.00") ""\\|"f") ""' "$1" && exit 1; grep -q odd "$1" || exit 0; grep '^(' "$1" | tail -n 1 | grep -q '^(${accepted}'`;
    const path = join(scratch({ run }), 'run');
    const engine = new WastEngine('wast:run', ['sh', path], hung);
    const program = { ...programOf(text), calls: [{ module: 'm0', name: 'odd', args: [] }] };
    return engine.check(expectProgram(program, { javascript: false, lacks: [] }));
  }

  test.each([
    ['assert_invalid', 'validity', 0],
    ['assert_unlinkable', 'linking', 0],
    ['module\\|^(assert_trap', 'unexpected-trap', 1],
    ['module\\|^(invoke', 'result', 1],
    ['module', 'error', 1],
  ])(
    'and passes only %s has a mismatch of the kind %s, with all its output',
    async (accepted, kind, step) => {
      const mismatch = await mismatchOf(accepted, '(func (export "odd"))');
      expect([mismatch.kind, mismatch.step, mismatch.output.split('\n').length]).toEqual([kind, step, 50]);
    },
  );
});
