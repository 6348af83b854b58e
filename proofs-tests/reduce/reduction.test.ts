import { describe, expect, test } from 'vitest';
import { moduleParse, moduleValidate } from '../../src/embedding/modules.js';
import { standardRules } from '../../src/execution/book.js';
import { print } from '../../src/text/print.js';
import { runProgram } from '../../src/tools/generator/run.js';
import { flawOf, moduleSubject } from '../../src/tools/reduce/modules.js';
import { Reduction } from '../../src/tools/reduce/reduction.js';
import { scriptSubject } from '../../src/tools/reduce/scripts.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { printScript } from '../../src/tools/script/print.js';
import { runScript } from '../../src/tools/script/run.js';
import { tally } from '../../src/tools/script/verdict.js';

async function reduced(subject, stillFails) {
  const reduction = new Reduction(subject);
  for await (const _ of reduction.run((candidate) => Promise.resolve(stillFails(candidate))));
  return reduction;
}

const oneLine = (module) => print(module, { compact: true }).replace(/\s+/g, ' ').trim();

async function reducedModule(text, stillFails) {
  const module = moduleParse(text);
  const { best, checks } = await reduced(
    moduleSubject(module, standardRules, flawOf(module, standardRules)),
    stillFails,
  );
  return { text: oneLine(best), checks };
}

const having = (mnemonic) => (module) => print(moduleValidate(module)).includes(mnemonic);

const returning = (value) => (module) => {
  const calls = module.exports.map(({ name }) => ({ module: 'm', name, args: [] }));
  const seen = runProgram({ hosts: [], modules: [{ name: 'm', module }], calls }, { fuel: 500 });
  return seen.some(({ ending }) => ending?.values?.[0]?.value === value);
};

describe('reducing a module', () => {
  test('finds one function among many in far fewer checks than there are functions', async () => {
    const func = (i) =>
      `(func $f${i} (export "f${i}") (result i32) (i32.${i === 77 ? 'popcnt' : 'clz'} (call $f${i >> 1})))`;
    const { text, checks } = await reducedModule(
      Array.from({ length: 300 }, (_, i) => func(i)).join(''),
      having('popcnt'),
    );
    expect(text).toMatch(/^\(module \(func [^]{0,40}i32\.popcnt[^]{0,20}$/);
    expect(checks).toBeLessThan(60);
  });

  test('takes blocks that lie deeper than the stack of JavaScript, many at a time', async () => {
    const deep = `(func ${'(block '.repeat(4000)} (br_if 3000 (i32.popcnt (i32.const 5))) ${')'.repeat(4000)})`;
    const { text, checks } = await reducedModule(deep, (module) => operatorsIn(module).includes('popcnt'));
    expect(text).toBe('(module (func (drop (i32.popcnt (i32.const 0)))))');
    expect(checks).toBeLessThan(60);
  });

  function operatorsIn({ funcs }) {
    const instrs = funcs.flatMap(({ body }) => body);
    for (const instr of instrs) instrs.push(...(instr.body ?? []));
    return instrs.map(({ operator }) => operator);
  }

  test('keeps the one byte of a segment that matters at its address, and does away with the way to it', async () => {
    const { text } = await reducedModule(
      `(memory 2 9) (table 3 funcref) (elem (i32.const 0) $other $other $read)
       (data (i32.const 10) "${'a'.repeat(40)}*${'b'.repeat(40)}")
       (func $other (param i32) (result i32) (i32.const 0))
       (func $read (param i32) (result i32) (i32.load8_u (local.get 0)))
       (func (export "main") (result i32) (call_indirect (param i32) (result i32) (i32.const 50) (i32.const 2)))`,
      returning(42),
    );
    expect(text).toBe(
      '(module (memory 1) (func (export "a") (result i32) (i32.load8_u (i32.const 50))) (data (i32.const 50) "*"))',
    );
  });

  test('keeps a name with its function, where the check needs the name', async () => {
    const { text } = await reducedModule(
      '(func $a) (func $b (call $c)) (func $c (drop (i32.clz (i32.const 0))))',
      (module) => /\$c[^$]*clz/.test(print(module)),
    );
    expect(text).toBe('(module (func $c (drop (i32.clz (i32.const 0)))))');
  });

  test('keeps an invalid module invalid by the same rule', async () => {
    const { text } = await reducedModule(
      '(memory 1) (func (nop) (drop (i32.add (i32.const 1) (f32.neg (f32.const 2)))))',
      () => true,
    );
    expect(flawOf(moduleParse(text), standardRules)).toBe('type mismatch (rule Instr_ok/binop)');
    expect(text).not.toMatch(/memory|nop|neg/);
  });
});

describe('reducing a script', () => {
  const script = parseScript(`
    (module $a (func (export "seven") (result i32) (i32.const 7))) (register "a")
    (assert_invalid (module (func (result i32))) "type mismatch")
    (module (import "a" "seven" (func (result i32)))
      (func (export "f") (param i32) (result i32) (i32.add (call 0) (i32.popcnt (local.get 0)))))
    (assert_return (invoke $a "seven") (i32.const 7))
    (assert_return (invoke "f" (i32.const 3)) (i32.const 9))`);

  test('asks only about scripts that pass, and lets an assertion follow its module', async () => {
    const { best } = await reduced(scriptSubject(script, standardRules), (candidate) => {
      expect(tally(runScript(parseScript(printScript(candidate)))).failed).toBe(0);
      return /popcnt[^]*invoke "f".*\) \(i32.const/.test(printScript(candidate));
    });
    expect(printScript(best).replace(/\s+/g, ' ')).toBe(
      '(module (func (export "f") (result i32) (i32.popcnt (i32.const 0)))) (assert_return (invoke "f") (i32.const 0)) ',
    );
  });

  test('says which commands fail on vdash too', () => {
    const wrong = parseScript('(module (func (export "f"))) (assert_trap (invoke "f") "no")');
    expect(scriptSubject(wrong, standardRules).failing).toEqual([wrong[1]]);
  });
});
