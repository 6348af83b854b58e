import { expect, test } from 'vitest';
import { instructionTable, rowOf } from '../../src/syntax/instruction-table.js';
import { walk } from '../../src/syntax/positions.js';

test('no two rows share an opcode', () => {
  const opcodes = new Set(instructionTable.map((row) => `${row.prefix} ${row.opcode}`));
  expect(opcodes.size).toBe(instructionTable.length);
});

test('every instruction finds its own row', () => {
  for (const row of instructionTable) {
    const types = row.variant ? { types: ['i32'] } : {};
    expect(rowOf({ ...row.fixed, ...types, target: { nullable: row.variant, heap: 'any' } })).toBe(row);
  }
});

test('a combination that the language lacks has no row', () => {
  expect(rowOf({ op: 'binop', type: 'f32', operator: 'rotl' })).toBeUndefined();
});

test('positions count instructions, every else and every end', () => {
  const seen = [];
  walk([{ op: 'if', blockType: null, body: [{ op: 'nop' }], elseBody: [] }, { op: 'drop' }], {
    instr: ({ op }, position) => seen.push(`${position} ${op}`),
    else: (_, position) => seen.push(`${position} else`),
    end: (_, position) => seen.push(`${position} end`),
  });
  expect(seen).toEqual(['0 if', '1 nop', '2 else', '3 end', '4 drop', '5 end']);
});
