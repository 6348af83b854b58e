import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { builtCommand, root, scratch, vdash } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';

function fuzz(against, runs, more = [], files = {}) {
  const cwd = scratch(files);
  const ran = vdash(
    ['fuzz', '--against', against, '--runs', String(runs), '--jobs', '1', '--json', ...more],
    { cwd },
  );
  return { cwd, status: ran.status, ...JSON.parse(ran.stdout) };
}

/** vdash's own JavaScript API under an amendment: an engine with just the fault that a test gives it. */
const engine = (entries, options = '') => ({
  'engine.mjs': `
    import { createWebAssembly } from ${JSON.stringify(pathToFileURL(join(root, 'dist/js-api.js')).href)};
    export const WebAssembly = createWebAssembly({ amendment: (standard) => ({ ${entries} }), ${options} });`,
});
const onPopcnt = (action) => engine(`$ipopcnt_: () => () => { ${action} }`);
const simple = ['--features', 'mutable-globals'];

describe('vdash fuzz', () => {
  test("finds no mismatch in the host's engine, and nine calls in ten are conclusive", () => {
    const { status, verdict, features, calls, conclusive, cwd } = fuzz('host', 300);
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
    const again = vdash([...findings[0].replay.split(' ').slice(1), '--json'], { cwd });
    expect(JSON.parse(again.stdout).findings[0].file).toBe(findings[0].file);
  });

  test('does not call an engine wrong that chooses otherwise where the standard lets it', () => {
    const choices =
      '$R_fmadd: () => 1, $R_fmin: () => 2, $R_swizzle: () => 1, $R_laneselect: () => 1, $growtable: () => false';
    const { verdict, features } = fuzz('js:engine.mjs', 100, [], engine(choices, 'caps: { memoryPages: 3 }'));
    expect([verdict, features.includes('relaxed-simd')]).toEqual(['clean', true]);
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
    const { features, lacks, findings } = fuzz('js:polywasm', 200);
    expect([features.includes('simd'), lacks.includes('invalid-modules')]).toEqual([false, true]);
    const wrong = findings.filter(({ kind }) => ['result', 'global', 'memory', 'table'].includes(kind));
    expect(wrong.length).toBeGreaterThanOrEqual(3);
  });

  test('drives any command that runs a script', () => {
    const against = `wast:"${process.execPath}" "${builtCommand()}" wast`;
    expect(fuzz(against, 3, ['--features', 'simd'])).toMatchObject({
      verdict: 'clean',
      programs: 3,
      lacks: [],
    });
  });

  needs(tool('wasm-shell')).test("finds out what Binaryen's shell has", () => {
    expect(fuzz('wast:wasm-shell', 1).features).toContain('sign-extension');
  });

  test.each([
    ['v8', 'is no engine'],
    ['js:absent.mjs', 'no such file'],
    ['runtime:./absent', 'no such program'],
    ['wast:true', 'exit status is 0 on a false assertion'],
  ])('refuses %s', (against, message) => {
    expect(fuzz(against, 1)).toMatchObject({
      status: 2,
      error: { message: expect.stringContaining(message) },
    });
  });

  test('holds the compiled engine to the machine', () => {
    const ran = vdash(['fuzz', '--engine', 'compiled', '--runs', '20', '--jobs', '1', '--json']);
    expect(JSON.parse(ran.stdout)).toMatchObject({ verdict: 'clean', programs: 20, against: null });
  });
});

describe('vdash generate', () => {
  const generate = (...args) => {
    const cwd = scratch();
    return {
      cwd,
      ...JSON.parse(vdash(['generate', '--json', '--runs', '30', '--jobs', '1', ...args], { cwd }).stdout),
    };
  };

  test.each([[[]], [['--binary']]])(
    '%j writes scripts that pass, and that fail under a wrong rule',
    (args) => {
      const { cwd, assertions } = generate(...args);
      expect(vdash(['wast', 'vdash-scripts'], { cwd }).stdout).toBe(`${assertions} passed, 0 failed\n`);
      expect(
        vdash(
          ['wast', 'vdash-scripts', '--amend', join(root, 'spec/amendments/array-get-sign-inverted.ts')],
          { cwd },
        ).status,
      ).toBe(1);
    },
  );

  test('leaves out what it is told to', () => {
    const { cwd, files } = generate('--without', 'simd,invalid-modules');
    expect(files.map((file) => readFileSync(join(cwd, file), 'utf8')).join('')).not.toMatch(
      /\(v128\.|assert_invalid/,
    );
    expect(vdash(['generate', '--without', 'smid'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('simd'),
    });
  });
});
