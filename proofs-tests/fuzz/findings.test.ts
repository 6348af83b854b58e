import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { amend } from '../../src/execution/book.js';
import { Differential } from '../../src/tools/fuzz/differential.js';
import { expectProgram } from '../../src/tools/fuzz/expect.js';
import { keyOf } from '../../src/tools/fuzz/finding.js';
import { programOf } from '../../src/tools/fuzz/probe-programs.js';
import { scriptOf } from '../../src/tools/fuzz/script.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { printScript } from '../../src/tools/script/print.js';
import { runScript } from '../../src/tools/script/run.js';
import { tally } from '../../src/tools/script/verdict.js';
import { scratch } from '../support/cli.js';
import { needs, tool } from '../support/needs.js';
import { frontEndWith } from './planted/faults.js';
import { inlineEngine } from './planted/inline.js';

const f = (body, fields = '') => `${fields} (func (export "f") (result i32) ${body})`;

/** What one fuzzer makes of these programs in turn. Each is the text of one module, or of several. */
async function found(engine, ...programs) {
  const differential = new Differential(engine, []);
  const all = [];
  for (const texts of programs) all.push(...(await differential.compare(programOf(...[texts].flat()))).found);
  return all;
}

const withFaults = (...names) =>
  inlineEngine({ frontEnd: (module) => names.reduce((m, name) => frontEndWith(name)(m), module) });

describe('a finding', () => {
  const roundTrip = f(
    '(i64.store32 (i32.const 0) (i64.const -1)) (i32.clz (i32.load8_s (i32.const 3)))',
    '(memory 1)',
  );

  test.each([
    ['load', 'i32.load8_s'],
    ['store', 'i64.store32'],
  ])('blames the %s where a value goes through a memory', async (fault, instruction) => {
    expect(await found(withFaults(fault), roundTrip)).toMatchObject([{ instruction, confirmed: true }]);
  });

  test('blames a wrong value, and not the instruction that then fails to trap', async () => {
    const rotated = (type) =>
      `(${type}.eq (${type}.rotl (${type}.const 2) (${type}.const 1)) (${type}.const 1))`;
    const [first, ...later] = await found(
      withFaults('rotation'),
      f(`(i32.rem_u (i32.const 1) ${rotated('i32')})`),
      f(rotated('i64')),
      f(rotated('i32')),
    );
    expect(first).toMatchObject({ kind: 'result', instruction: 'i32.rotl' });
    expect(later).toEqual([keyOf(first), keyOf(first)]);
  });

  test('does not hide another fault in the same program', async () => {
    const both = f(
      '(i32.add (i32.rotl (i32.const 2) (i32.const 1)) (i32.load8_s (i32.const 0)))',
      '(memory 1) (data (i32.const 0) "\\ff")',
    );
    const instructions = (await found(withFaults('rotation', 'load'), both)).map(
      ({ instruction }) => instruction,
    );
    expect(instructions).toEqual(['i32.rotl', 'i32.load8_s']);
  });

  /** Once it has seen an `i32.popcnt`, this engine refuses every module until it is restarted. */
  function spoiling() {
    let isSpoilt = false;
    const check = ({ steps }) => {
      isSpoilt ||= steps.some(({ module }) =>
        module?.funcs?.some(({ body }) => body.some(({ operator }) => operator === 'popcnt')),
      );
      return Promise.resolve(
        isSpoilt && steps.length > 0 ? { kind: 'validity', step: 0, actual: 'no' } : undefined,
      );
    };
    return { ...inlineEngine({}), check, restart: () => (isSpoilt = false), spoil: () => (isSpoilt = true) };
  }

  test('is shrunk in fresh processes if the engine has state', async () => {
    const [finding] = await found(spoiling(), f('(i32.rotr (i32.popcnt (i32.const 3)) (i32.const 1))'));
    expect(finding).toMatchObject({
      instruction: 'i32.popcnt',
      confirmed: true,
      script: expect.not.stringContaining('rotr'),
    });
  });

  test('blames nothing where only earlier programs are the cause', async () => {
    const engine = spoiling();
    engine.spoil();
    expect(await found(engine, f('(i32.clz (i32.const 3))'))).toMatchObject([
      { instruction: null, actual: expect.stringContaining('a fresh process did not') },
    ]);
  });

  test.each([
    ['links too much', () => true, ['3 5', '2 4']],
    ['links too little', (_, a, b) => a.min === b.min && a.max === b.max, ['1 5', '2 6']],
  ])('tells the premises apart where an engine %s', async (_, Limits_sub, limits) => {
    const engine = inlineEngine({ rules: amend(() => ({ Limits_sub })) });
    const programs = limits.map((each) => [
      '(memory (export "m") 2 5)',
      `(import "m0" "m" (memory ${each}))`,
    ]);
    const premises = (await found(engine, ...programs)).map(({ premise }) => premise);
    expect(premises).toEqual(['the minimum of a memory', 'the maximum of a memory']);
  });
});

describe('a saved script', () => {
  const saved = (...texts) =>
    printScript(
      scriptOf(expectProgram(programOf(...texts), { javascript: false, lacks: [] }), {
        binary: false,
        messages: true,
      }),
    );
  const awkward = saved(
    '(func (export "g") (param i32))',
    `(type (func (param i32))) (type (func (param i32))) (import "m0" "g" (func (type 1))) (table 1 funcref)
     ${f('(if (param i32) (result i32) (table.size) (i32.const 1) (then) (else))')}`,
  );
  const throwing = saved('(tag) (func (throw 0)) (start 0)');

  test('passes, and has nothing that the grammar of the reference interpreter lacks', () => {
    expect(tally(runScript(parseScript(awkward + throwing)))).toEqual({ passed: 2, failed: 0 });
    expect(awkward).toContain('(func (import "m0" "g") (type 1) (param i32))');
    expect(throwing).toContain('(assert_exception (invoke');
  });

  needs(tool('wast2json')).test('is read by wabt', () => {
    expect(
      spawnSync('wast2json', ['a.wast'], { cwd: scratch({ 'a.wast': awkward }), encoding: 'utf8' }).stderr,
    ).toBe('');
  });
});
