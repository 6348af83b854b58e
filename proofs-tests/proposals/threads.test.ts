import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { generateProgram, runProgram, showObservation } from 'vdash/generator';
import { rulesWith } from '../../src/embedding/enabling.js';
import { translationsOf } from '../../src/proposals/translations.js';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { compiledEngine } from '../../src/tools/compiler/engine.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { showResult } from '../../src/tools/script/verdict.js';

const rules = rulesWith('all');
const compiled = () => compiledEngine({ translations: translationsOf(rules.enabled) });
const engines = [
  ['the machine', () => ({ rules, observer: new SoundnessChecker() })],
  ['the compiled engine', () => ({ rules, engine: compiled() })],
] as const;

const failures = (text: string, settings: object = { rules }) =>
  [...runScript(parseScript(text), { settings })]
    .filter(({ passed }) => !passed)
    .map(
      ({ command, result }) =>
        `${text.slice(command.span.start, command.span.end).slice(0, 150)}: ${showResult(result)}`,
    );

describe('memory types', () => {
  test('a shared memory needs a maximum, and links only to a shared import', () => {
    const script = `
      (assert_invalid (module (memory 1 shared)) "shared memory must have maximum")
      (assert_invalid (module (memory i64 1 shared (pagesize 1))) "shared memory must have maximum")
      (assert_invalid (module (memory 2 1 shared)) "size minimum must not be greater than maximum")
      (module (memory (export "s") 1 2 shared) (memory (export "u") 1 2) (memory (export "b") 1 2 shared (pagesize 1)))
      (register "m")
      (module (memory (import "m" "s") 0 3 shared) (memory (import "spectest" "shared_memory") 1 2 shared))
      (assert_unlinkable (module (memory (import "m" "s") 1 2)) "incompatible import type")
      (assert_unlinkable (module (memory (import "m" "u") 1 2 shared)) "incompatible import type")
      (assert_unlinkable (module (memory (import "m" "s") 1 1 shared)) "incompatible import type")
      (assert_unlinkable (module (memory (import "m" "b") 1 2 shared)) "incompatible import type")`;
    expect(failures(script)).toEqual([]);
  });
});

describe('the formats', () => {
  const options = { enable: 'threads' } as const;
  const codeOf = (instr: string) =>
    Buffer.from(v.moduleEncode(v.moduleParse(`(module (func ${instr}))`, options))).toString('hex');

  test.each([
    ['memory.atomic.notify', 'fe000200'],
    ['memory.atomic.wait64 offset=5', 'fe020305'],
    ['atomic.fence', 'fe0300'],
    ['i64.atomic.load32_u', 'fe160200'],
    ['i32.atomic.store16 1', 'fe1a410100'],
    ['i32.atomic.rmw8.add_u', 'fe200000'],
    ['i64.atomic.rmw.xchg', 'fe420300'],
    ['i64.atomic.rmw32.cmpxchg_u', 'fe4e0200'],
  ])('%s is %s, and is printed as it was written', (instr, hex) => {
    expect(codeOf(instr)).toMatch(new RegExp(`00${hex}0b$`));
    expect(v.modulePrint(v.moduleDecode(Buffer.from(codeOf(instr), 'hex'), options))).toContain(instr);
  });

  test('the byte after a fence must be zero, and an alignment must be the natural one', () => {
    const fence = Buffer.from(codeOf('atomic.fence').replace(/fe0300/, 'fe0301'), 'hex');
    expect(() => v.moduleDecode(fence, options)).toThrow(/^zero byte expected/);
    const aligned = (
      n,
    ) => `(assert_invalid (module (memory 1) (func (drop (i32.atomic.load align=${n} (i32.const 0)))))
      "atomic alignment must be natural")`;
    expect(failures(aligned(2) + aligned(8))).toEqual([]);
  });
});

describe.each(engines)('on %s', (_, settings) => {
  test('each update gives the old value and changes only its own bytes', () => {
    const [old, operand] = [0xf1e2d3c4b5a69788n, 0x8899aabbccddeeffn];
    const models = {
      add: old + operand,
      sub: old - operand,
      and: old & operand,
      or: old | operand,
      xor: old ^ operand,
      xchg: operand,
    };
    const widths = [[32, 32], [32, 8], [32, 16], [64, 64], [64, 8], [64, 16], [64, 32]]; // prettier-ignore
    const cases = widths.flatMap(([T, N]) => {
      const [t, mask] = [`i${T}`, 2n ** BigInt(N) - 1n];
      const c = (n) => `(${t}.const ${BigInt.asUintN(T, n)})`;
      const name = (op) => (T === N ? `${t}.atomic.rmw.${op}` : `${t}.atomic.rmw${N}.${op}_u`);
      return [
        ...Object.entries(models).map(([op, after]) => [name(op), c(operand), after]),
        // The bits of the expected value above the width do not count.
        [name('cmpxchg'), c(old ^ ~mask) + c(operand), operand],
        [name('cmpxchg'), c(old ^ 1n) + c(operand), old],
      ].map(([instr, operands, after]) => ({
        t,
        code: `(${instr} 1 offset=3 (i64.const 5) ${operands})`,
        results: `${c(old & mask)} (i64.const ${(old & ~mask) | (after & mask)})`,
      }));
    });
    const funcs = cases.map(
      ({ t, code }, i) => `(func (export "${i}") (result ${t} i64)
        (i64.atomic.store 1 (i64.const 8) (i64.const ${old})) ${code} (atomic.fence) (i64.atomic.load 1 (i64.const 8)))`,
    );
    const asserts = cases.map(({ results }, i) => `(assert_return (invoke "${i}") ${results})`);
    expect(
      failures(
        `(module (memory 0) (memory i64 17 17 shared (pagesize 1)) ${funcs.join('')}) ${asserts.join('')}`,
        settings(),
      ),
    ).toEqual([]);
  });

  test('alignment is that of the whole address, and is checked before sharing and bounds', () => {
    const script = `
      (module (memory $s i64 14 30 shared (pagesize 1)) (memory $u 1)
        (func (export "load") (param i64) (result i32) (i32.atomic.load $s offset=1 (local.get 0)))
        (func (export "grow") (result i64) (memory.grow $s (i64.const 2)))
        (func (export "wait") (param i32) (result i32) (memory.atomic.wait32 $u (local.get 0) (i32.const 1) (i64.const 0))))
      (assert_return (invoke "load" (i64.const 7)) (i32.const 0))
      (assert_trap (invoke "load" (i64.const 8)) "unaligned atomic")
      (assert_trap (invoke "load" (i64.const 11)) "out of bounds memory access")
      (assert_return (invoke "grow") (i64.const 14))
      (assert_return (invoke "load" (i64.const 11)) (i32.const 0))
      (assert_trap (invoke "load" (i64.const -1)) "out of bounds memory access")
      (assert_trap (invoke "load" (i64.const -2)) "unaligned atomic")
      (assert_trap (invoke "wait" (i32.const 1)) "unaligned atomic")
      (assert_trap (invoke "wait" (i32.const 65536)) "expected shared memory")`;
    expect(failures(script, settings())).toEqual([]);
  });

  test('alone, a wait times out however long its timeout, and one without a timeout is a deadlock', () => {
    const script = `
      (module (memory 1 1 shared) (data (i32.const 4) "\\01")
        (func (export "wait") (param i64 i64) (result i32) (memory.atomic.wait64 (i32.const 0) (local.get 0) (local.get 1))))
      (assert_return (invoke "wait" (i64.const 0) (i64.const -1)) (i32.const 1))
      (assert_return (invoke "wait" (i64.const 0x100000000) (i64.const 0x7fffffffffffffff)) (i32.const 2))
      (invoke "wait" (i64.const 0x100000000) (i64.const -1))`;
    expect(failures(script, settings())).toEqual([expect.stringMatching(/^\(invoke.*: deadlock/)]);
  });
});

test('generated programs use every kind of atomic instruction, never block, and end alike on both engines', () => {
  const ops = [...new Set(rulesWith('threads').rows.map(({ fixed }) => fixed.op))];
  const options = {
    enable: 'all',
    size: 0.5,
    weights: { instructions: Object.fromEntries(ops.map((op) => [op, 15])) },
  } as const;
  const taken = new Set<string>();
  for (let seed = 0; seed < Number(process.env.VDASH_RUNS ?? 1) * 15; seed++) {
    const program = generateProgram(seed, options);
    const expected = runProgram(program, { rules, observer: { step: (rule) => taken.add(rule) } });
    expect(
      expected.filter(({ ending }) => ['invalid', 'unlinkable', 'out-of-fuel'].includes(ending?.kind)),
    ).toEqual([]);
    expect(runProgram(program, { rules, engine: compiled() }).map(showObservation)).toEqual(
      expected.map(showObservation),
    );
  }
  const ends = [
    'load-val',
    'store-val',
    'rmw-val',
    'cmpxchg-succeed',
    'cmpxchg-fail',
    'wait-differs',
    'wait-timeout',
    'notify-val',
    'fence',
    '-unaligned',
  ];
  expect(
    ends.filter((end) => ![...taken].some((rule) => rule.includes('atomic') && rule.endsWith(end))),
  ).toEqual([]);
});
