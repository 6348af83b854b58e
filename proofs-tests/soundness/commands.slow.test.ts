import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';

const json = (...args) => JSON.parse(vdash([...args, '--json']).stdout);
const unsound = 'spec/amendments/table-supertype.ts';

describe('vdash soundness', () => {
  test('shards add up to the whole campaign, on any number of threads', () => {
    const campaign = (...more) => json('soundness', '--runs', '101', '--seed', '9', ...more);
    const [whole, a, b] = [
      campaign('--jobs', '2'),
      campaign('--shard', '1/2', '--jobs', '1'),
      campaign('--shard', '2/2'),
    ];
    expect(whole).toMatchObject({ verdict: 'clean', programs: 101 });
    expect(whole.steps).toBeGreaterThan(0);
    expect([a.programs, b.programs, a.steps + b.steps]).toEqual([51, 50, whole.steps]);
  });

  test('a counterexample comes with its step, a script that fails the check, and the command that finds it again', () => {
    const file = join(scratch(), 'witness.wast');
    const ran = vdash(['soundness', '--amend', unsound, '-o', file, '--json']);
    const { failure } = JSON.parse(ran.stdout);
    expect(ran.status).toBe(1);
    expect(readFileSync(file, 'utf8')).toContain(failure.witness);
    expect(json(...failure.replay.split(' ').slice(1)).failure).toEqual(failure);
    expect(vdash(['wast', '--check', '--amend', unsound, file]).stdout).toContain(
      `${failure.property} fails`,
    );
    expect(vdash(['wast', '--check', file]).stdout).toContain('incompatible import type');
  });

  test.each([
    [['--shard', '3/2'], 'I from 1 to N'],
    [['--runs', '5', '--time', '5'], 'cannot be used with'],
    [['--near-misses', '2'], 'from 0 to 1'],
  ])('%j is wrong usage', (args, message) => {
    expect(vdash(['soundness', ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('--check', () => {
  test('refuses an invalid function before it runs, if validation was skipped', () => {
    const ran = vdash([
      'run',
      'docs/examples/invalid-add.wat',
      '--unchecked',
      '--check',
      '--invoke',
      'add',
      '1',
      '2',
    ]);
    expect(ran).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('store typing fails before any step'),
    });
  });

  test('says where the bound on checked steps was met, and the call goes on', () => {
    const ran = vdash(['run', 'docs/examples/factorial.wat', '--check-steps', '10', '--invoke', 'fac', '5']);
    expect(ran.stdout).toBe('120 : i64\n');
    expect(ran.stderr).toMatch(/factorial\.wat:\d+:\d+: a call ran on unchecked after 10 steps/);
  });
});

test('vdash spec coverage tells the rules that a script applies from those that it does not', () => {
  const input =
    '(module (func (export "f") (drop (select (i32.const 1) (i32.const 2) (i32.const 0))))) (invoke "f")';
  const { rules } = JSON.parse(vdash(['spec', 'coverage', '-', '--json'], { input }).stdout);
  const statuses = Object.fromEntries(rules.map(({ name, status }) => [name, status]));
  expect(statuses).toMatchObject({
    'Step_pure/select-false': 'applied',
    'Step_pure/select-true': 'never',
    'Instr_ok/select-impl': 'applied',
    'Instr_ok/select-expl': 'never',
    'Step/ctxt-label': 'structural',
    'Step_pure/unop-trap': 'vacuous',
  });
});
