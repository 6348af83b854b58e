import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { abilities } from '../../src/tools/fuzz/trial.js';
import { root, scratch, vdash } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';
import { atInstance, fuzz, onExtend, timeout } from './engines.js';

describe('vdash fuzz', () => {
  function report(files, ...more) {
    const cwd = scratch(files);
    return {
      cwd,
      ...vdash(['fuzz', '--against', 'js:engine.mjs', '--jobs', '1', '--timeout', timeout, ...more], { cwd }),
    };
  }

  test('a feature that the engine refuses is no finding, and the summary names all that is left out', () => {
    // 0xfd begins a vector instruction.
    const files = atInstance('');
    files['engine.mjs'] += `WebAssembly.Module = function (bytes) {
      if (/\\xfd\\x0c/.test(Buffer.from(bytes).toString('latin1'))) throw new host.CompileError('no vectors');
      return new host.Module(bytes); };`;
    const { status, stdout, stderr } = report(files, '--runs', '3', '--without', 'bulk-memory,globals');
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /\nno mismatch; left out: bulk-memory, reference-types, simd, relaxed-simd, .*either, globals\n$/,
    );
    expect(stderr).toMatch(
      /refuses the probe: simd,.*\n.*beneath is left out: reference-types, relaxed-simd,/,
    );
  });

  /** The engine keeps a count of its own, in the length of a file. */
  const counting = (condition, action) =>
    atInstance(`if (${condition}) { fs.appendFileSync('count', '.'); ${action}; }`);
  const countIn = (cwd) => readFileSync(join(cwd, 'count')).length;

  test('crashes that a fresh process does not repeat are counted, and are a finding', () => {
    const files = counting('count === 15', 'process.kill(process.pid, "SIGKILL")');
    const { status, stdout, cwd } = report(files, '--runs', '50', '--features', 'none');
    expect([status, countIn(cwd) > 1]).toEqual([1, true]);
    expect(stdout).toMatch(/^crash that did not recur\n.*SIGKILL/s);
    expect(stdout).toContain(`; crashes that did not recur: ${countIn(cwd)};`);
  });

  test('a program on which the engine gives up is not conclusive, and the report says so', () => {
    const files = counting('true', 'throw new RangeError("out of memory")');
    const options = ['--features', 'none', '--without', abilities.join()];
    const { conclusive, lapses, cwd } = fuzz('js:engine.mjs', 3, options, files);
    expect([conclusive, lapses.exhausted]).toEqual([0, countIn(cwd)]);
  });

  test('a finding that cannot be saved is printed all the same', () => {
    const { status, stdout } = report(
      { ...onExtend('return 7'), plain: '' },
      '--runs',
      '1',
      '--out',
      'plain/sub',
    );
    expect(status).toBe(2);
    expect(stdout).toMatch(/^result at i32.extend8_s.*not saved; replay: vdash fuzz.*distinct: 1/s);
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
      ...JSON.parse(vdash(['generate', '--json', '--runs', '15', '--jobs', '1', ...args], { cwd }).stdout),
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
