import { expect, test } from 'vitest';
import { amend, standardRules } from '../../src/execution/book.js';
import { defineRow, instructionTable } from '../../src/syntax/instruction-table.js';
import { parse } from '../../src/text/parse.js';
import { expectProgram } from '../../src/tools/fuzz/expect.js';
import { generateDeadCode, generateNearMiss } from '../../src/tools/generator/near-miss.js';
import { withAdded } from '../../src/tools/generator/options.js';
import { typeIfValid } from '../../src/tools/generator/run.js';

const isValid = (module, rules = standardRules) => typeIfValid(module, rules) !== undefined;
const innermost = (module) => module.funcs[0].body[0].body[0].body;
const subjectOf = (module) => innermost(module).at(-1).op;

const modules = generateDeadCode(1, {}, 2500);
const invalid = modules.filter((module) => !isValid(module));

test('each kind of instruction has a near miss in dead code, unless it has nothing to get wrong', () => {
  const missed = new Set(instructionTable.map(({ fixed }) => fixed.op));
  for (const module of invalid) missed.delete(subjectOf(module));
  expect([...missed].filter((op) => op !== 'drop').sort()).toEqual(['nop', 'unreachable']);
});

test('the code is dead after each instruction that ends a block', () => {
  const before = new Set(modules.flatMap((module) => innermost(module).slice(0, -1)).map(({ op }) => op));
  const enders =
    'unreachable br br_table return return_call return_call_ref return_call_indirect throw throw_ref';
  expect(enders.split(' ').filter((op) => !before.has(op))).toEqual([]);
});

const anything = { params: [], results: ['bot'] };

test.each([
  ['ref.as_non_null', anything],
  ['br_on_non_null', { params: [], results: [] }],
  ['any.convert_extern', anything],
  ['select', anything],
  ['array.set', { params: [], results: [] }],
])('a validator that skips the checks of %s where it finds no operand accepts one', (op, typing) => {
  const entry = `Instr_ok/${op}`;
  const careless = amend((standard) => ({
    [entry]: (C, instr, operands) =>
      operands.peek(0) === 'bot' ? typing : standard[entry](C, instr, operands),
  }));
  expect(invalid.some((module) => subjectOf(module) === op && isValid(module, careless))).toBe(true);
});

test.each([
  ['unreachable ref.as_non_null nop', 'Instr_ok/ref.as_non_null'],
  ['(block unreachable br_on_null 0 i64.eqz) unreachable', 'Instr_ok/br_on_null'],
  ['unreachable f32.abs', 'Expr_ok'],
])('an engine that accepts `%s` as an i64 is reported under %s', (body, rule) => {
  const program = {
    hosts: [],
    modules: [{ name: 'm', module: parse(`(func (result i64) ${body})`) }],
    calls: [],
  };
  expect(expectProgram(program, { javascript: false, lacks: [] }).steps[0].expected.rule).toBe(rule);
});

test('where only operands are left out, the module is valid', () => {
  const options = { weights: { changes: { 'operands left out in dead code': 1e9 } } };
  const drawn = Array.from({ length: 200 }, (_, seed) => generateNearMiss(seed, options));
  expect(drawn.filter(({ program }) => !isValid(program.modules[0].module))).toEqual([]);
});

test('an instruction that a book adds is a subject, and ends blocks if its rule says so', () => {
  const rules = amend(() => ({
    rows: [
      defineRow({ mnemonic: 'i64.halve', prefix: 0xfc, opcode: 98, arity: [1, 1] }),
      defineRow({ mnemonic: 'halt', prefix: 0xfc, opcode: 99, arity: [1, 0] }),
    ],
    'Instr_ok/i64.halve': () => ({ params: ['i64'], results: ['i64'] }),
    'Instr_ok/halt': () => ({ params: ['i32'], results: [], diverges: true }),
    'Step_pure/i64.halve': () => (m) => m.result('Step_pure/i64.halve', m.popI64() >> 1n),
    'Step_pure/halt': (_, z) => (m) => m.trap('Step_pure/unreachable', z),
  }));
  const refused = generateDeadCode(1, withAdded({}, rules), 600).filter((module) => !isValid(module, rules));
  const halted = refused.filter((module) => innermost(module).some(({ op }) => op === 'halt'));
  expect(halted.map(subjectOf)).toContain('i64.halve');
});
