import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { amend, amendedEntries, defineRow } from 'vdash/rules';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { print } from '../../src/text/print.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { brief } from '../support/instances.js';

/** `global.bump x n` adds n to a global and gives its old value. It has a prefix that 3.0 lacks. */
const bump = defineRow({
  mnemonic: 'global.bump',
  prefix: 0xfe,
  opcode: 200,
  arity: [0, 1],
  immediates: ['global', 'count'],
});
const bumping = () => ({
  rows: [bump],
  'Instr_ok/global.bump': (C, { global: x }) =>
    C.global(x).mutable ? { params: [], results: ['i32'] } : C.fail(`immutable global ${x}`),
  'Step/global.bump': ({ global, count }, z) => {
    const get = z.derive({ op: 'global.get', global });
    const add = z.derive({ op: 'binop', type: 'i32', operator: 'add' });
    const instrs = [get, get, v.i32(count), add, z.derive({ op: 'global.set', global })];
    return (m) => m.reduceTo('Step/global.bump', z, instrs);
  },
});
/** A further row of a kind that 3.0 has. */
const nand = (standard) => ({
  rows: [
    defineRow({
      mnemonic: 'i32.nand',
      opcode: 0xc5,
      arity: [2, 1],
      op: 'binop',
      fields: { type: 'i32', operator: 'nand' },
    }),
  ],
  $binop_: (rules, nt, operator) =>
    operator === 'nand' ? (a, b) => ~(a & b) : standard.$binop_(rules, nt, operator),
});
const rules = amend(nand, amend(bumping));

const text = `(global $g (mut i32) (i32.const 6))
  (func (export "f") (result i32) (i32.nand (global.bump $g 4) (global.get $g)))`;
const module = v.moduleParse(text, { rules });

function run(given, observer?) {
  const store = v.storeInit({ rules, observer });
  const { instance } = v.moduleInstantiate(store, given, []);
  return brief(v.funcInvoke(store, v.instanceExport(instance, 'f', 'func')));
}

describe('an instruction that a book adds', () => {
  test('is parsed, validated and run, soundly', () => {
    expect(run(module)).toBe(`(i32.const ${~(6 & 10)})`);
    expect(run(module, new SoundnessChecker({ full: 'steps' }))).toBe(`(i32.const ${~(6 & 10)})`);
  });

  test('is encoded by its row, and decoded again', () => {
    const bytes = v.moduleEncode(module);
    expect(Buffer.from(bytes).toString('hex')).toContain('fe c801 00 04  2300 c5 0b'.replaceAll(' ', ''));
    expect(v.moduleDecode(bytes, { rules }).funcs).toEqual(module.funcs);
  });

  test('is printed with names, and folded by its arity', () => {
    expect(print(module, { folded: true })).toContain('(i32.nand (global.bump $g 4) (global.get $g))');
  });

  test('is refused by its own typing rule', () => {
    const immutable = v.moduleParse(text.replace('(mut i32)', 'i32'), { rules });
    expect(() => v.moduleValidate(immutable, { rules })).toThrow(
      expect.objectContaining({ message: 'immutable global 0', rule: 'Instr_ok/global.bump' }),
    );
  });

  test('can be built from its row, which checks its immediates', () => {
    const built = (count) => ({
      ...module,
      funcs: [{ ...module.funcs[0], body: [{ ...bump.fixed, global: 0, count }] }],
    });
    expect(run(built(1))).toBe('(i32.const 6)');
    expect(() => run(built(-1))).toThrow(/body\[0\]\.count: expected an unsigned 32-bit number/);
  });

  test('is known to a script that runs under the book', () => {
    const verdicts = [...runScript(parseScript(`(module ${text}) (invoke "f")`), { settings: { rules } })];
    expect(verdicts.at(-1).result).toEqual({ kind: 'returned', values: [v.i32(~(6 & 10))] });
  });

  test('stays unknown to the standard book in the same process', () => {
    const bytes = v.moduleEncode(module);
    v.moduleDecode(bytes, { rules });
    expect(() => v.moduleDecode(bytes)).toThrow('illegal opcode');
    expect(() => v.moduleParse(text)).toThrow('unknown operator');
    expect(() => v.moduleValidate(module)).toThrow('unknown operator');
    expect(() => v.moduleValidate(module, { rules: amend(bumping) })).toThrow(
      'unknown operator: there is no binop i32 nand',
    );
  });

  test('is listed among the amended entries', () => {
    expect(amendedEntries(rules)).toEqual(['$binop_', 'Instr_ok/global.bump', 'Step/global.bump']);
  });
});

test.each([
  [{ mnemonic: 'nop', opcode: 0xc6 }, 'the row nop has a mnemonic that is taken'],
  [{ mnemonic: 'new', opcode: 0x01 }, 'the row new has the opcode of nop'],
  [{ mnemonic: 'new', prefix: 0x01, opcode: 7 }, 'the row new has the opcode of nop'],
  [{ mnemonic: 'new', opcode: 0x0b }, 'has no opcode that an instruction can have'],
  [{ mnemonic: 'new', opcode: 0xc6, immediates: ['blockType'] }, 'is a block'],
  [{ mnemonic: 'new', opcode: 0xc6 }, 'needs exactly one entry Instr_ok/new'],
])('the row %j is refused: %s', (row, message) => {
  expect(() => amend(() => ({ rows: [defineRow({ arity: [0, 0], ...row })] }))).toThrow(message);
});
