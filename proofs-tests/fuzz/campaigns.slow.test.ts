import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { builtCommand, vdash } from '../support/cli.js';
import { engine, fuzz, simple, timeout } from './engines.js';

const onPopcnt = (action) => engine(`$ipopcnt_: () => () => { ${action} }`);

describe('vdash fuzz', () => {
  test("finds no mismatch in the host's engine, and nine calls in ten are conclusive", () => {
    const { status, verdict, features, calls, conclusive, cwd } = fuzz('host', 80);
    expect({ status, verdict, saved: readdirSync(cwd) }).toEqual({ status: 0, verdict: 'clean', saved: [] });
    expect(features).toEqual(expect.arrayContaining(['simd', 'reference-types']));
    expect(conclusive / calls).toBeGreaterThan(0.9);
  });

  test('names the instruction of a wrong result, groups its duplicates, and saves a short script that checks itself', () => {
    const fault = engine('$irotl_: (...args) => standard.$irotr_(...args)');
    const { status, findings, mismatches, cwd } = fuzz('js:engine.mjs', 60, simple, fault);
    expect(status).toBe(1);
    expect(findings.length).toBeLessThan(mismatches);
    for (const { instruction, rule, file } of findings) {
      expect([instruction.slice(4), rule]).toEqual(['rotl', 'Step_pure/binop-val']);
      expect(readFileSync(join(cwd, file), 'utf8').split('\n').length).toBeLessThan(30);
    }
    expect(vdash(['wast', 'vdash-findings'], { cwd }).status).toBe(0);
    const again = vdash([...findings[0].replay.split(' ').slice(1), '--timeout', timeout, '--json'], { cwd });
    expect(JSON.parse(again.stdout).findings[0].file).toBe(findings[0].file);
  });

  test('does not call an engine wrong that chooses otherwise where the standard lets it', () => {
    const choices =
      '$R_fmadd: () => 1, $R_fmin: () => 2, $R_swizzle: () => 1, $R_laneselect: () => 1, $growtable: () => false';
    const { verdict, features } = fuzz('js:engine.mjs', 40, [], engine(choices, 'caps: { memoryPages: 3 }'));
    expect([verdict, features.includes('relaxed-simd')]).toEqual(['clean', true]);
  });

  test('a wrong answer of memory.grow is not taken for a refusal to grow', () => {
    const rule = "'Step/memory.grow'";
    const seven = engine(
      `${rule}: (instr, site) => (m) => { m.result = (name) => (delete m.result, m.result(name, 7)); return standard[${rule}](instr, site)(m); }`,
    );
    const { findings } = fuzz('js:engine.mjs', 40, ['--features', 'none'], seven);
    expect(findings.map(({ instruction }) => instruction)).toContain('memory.grow');
  });

  test('survives an engine that crashes', () => {
    const { findings, programs } = fuzz(
      'js:engine.mjs',
      6,
      simple,
      onPopcnt('process.kill(process.pid, "SIGSEGV")'),
    );
    expect(programs).toBe(6);
    expect(findings[0]).toMatchObject({ kind: 'crash', actual: expect.stringContaining('SIGSEGV') });
  });

  test('uses only what an engine has, and finds at least three wrong results in polywasm', () => {
    const { features, lacks, findings } = fuzz('js:polywasm', 60);
    expect([features.includes('simd'), lacks.includes('invalid-modules')]).toEqual([false, true]);
    const wrong = findings.filter(({ kind }) => ['result', 'global', 'memory', 'table'].includes(kind));
    expect(wrong.length).toBeGreaterThanOrEqual(3);
  });

  test("drives any command that runs a script, and finds a wrong answer in one of an ability's probes", () => {
    const against = `wast:"${process.execPath}" "${builtCommand()}" wast --amend wrong.mjs`;
    const entry = '$fsqrt_: (N) => (z) => (z === -1 ? standard.$fabs_ : standard.$fsqrt_)(N)(z)';
    const files = { 'wrong.mjs': `export const format = 1; export default (standard) => ({ ${entry} });` };
    expect(fuzz(against, 2, ['--features', 'simd'], files)).toMatchObject({
      programs: 2,
      lacks: [],
      findings: [{ probe: 'nan-patterns', instruction: 'f32.sqrt' }],
    });
  });
});
