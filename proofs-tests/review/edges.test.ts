import { expect, test } from 'vitest';
import { amend, standardRules } from '../../src/execution/book.js';
import { instructionTable, rowOf } from '../../src/syntax/instruction-table.js';
import { constantEdges } from '../../src/tools/generator/edges/constants.js';
import { programAt } from '../../src/tools/generator/edges/edge.js';
import { operationEdges } from '../../src/tools/generator/edges/operations.js';
import { typeIfValid } from '../../src/tools/generator/run.js';
import { tryEdge } from '../../src/tools/review/trial.js';
import { metered } from '../../src/tools/review/reach.js';

test('each instruction that needs no function around it stands in a well-typed initialiser', () => {
  const modules = constantEdges().map((edge) => programAt(edge).modules.at(-1).module);
  let asked = [];
  const lax = amend(() => ({ Instr_const: (_, instr) => void asked.push(rowOf(instr)) }));
  const typed = new Set(modules.flatMap((module) => ((asked = []), typeIfValid(module, lax) ? asked : [])));
  const missing = instructionTable.filter((row) => !typed.has(row)).map(({ mnemonic }) => mnemonic);
  expect(missing).toEqual(
    instructionTable.map(({ mnemonic }) => mnemonic).filter((name) => /^(br|return|local)/.test(name)),
  );
});

test('each edge case that runs an instruction is valid', () => {
  const isValid = (edge) => typeIfValid(programAt(edge).modules[0].module, standardRules) !== undefined;
  expect(operationEdges().filter((edge) => !isValid(edge))).toEqual([]);
});

const sum = '(func (export "run0") (drop (i32.add (i32.const 1) (i32.const 2))))';
const as = (entry, other) => ({ [entry]: standardRules[other] });
const restated = (entry) => ({ [entry]: (...args) => standardRules[entry](...args) });
const nine = { op: 'const', type: 'i32', value: 9 };

test.each([
  ['an operator', as('$iadd_', '$isub_'), sum],
  [
    'a reduction',
    {
      'Step_pure/binop': (instr, site) =>
        standardRules['Step_pure/binop']({ ...instr, operator: 'mul' }, site),
    },
    sum,
  ],
  ['a judgment', { Limits_ok() {} }, '(memory 2 1) (func (drop))'],
  ['a function on segments', { $rundata_: () => [nine, { op: 'drop' }] }, '(data "a")'],
  [
    'an allocation',
    { $allocglobal: (s, type) => standardRules.$allocglobal(s, type, { type: 'i32', value: 9 }) },
    '(global i32 (i32.const 1))',
  ],
])(
  '%s is seen to answer otherwise where nothing comes of it, and not where it is restated',
  (_, entries, fields) => {
    const [entry] = Object.keys(entries);
    const probe = (book) => tryEdge([fields], metered(amend(() => book)), undefined);
    expect(probe(entries)).toMatchObject({ found: undefined, otherwise: [entry] });
    expect(probe(restated(entry))).toMatchObject({ uses: { [entry]: expect.any(Number) }, otherwise: [] });
  },
);
