import { expect, test } from 'vitest';
import { instructionTable } from '../../src/syntax/instruction-table.js';

// prettier-ignore
const families = [
  'parametric', 'blocks', 'branches', 'calls', 'exceptions', 'variables',
  'tables', 'memories', 'references', 'aggregates', 'numeric', 'vector',
];
const ops = new Set(instructionTable.map(({ fixed }) => fixed.op));

/** For each kind of instruction that a folder's tables have, the family whose file has it. */
async function filesIn(folder, table) {
  const files = {};
  for (const family of families) {
    const exports = await import(/* @vite-ignore */ `../../src/${folder}/${family}.ts`);
    for (const key of Object.keys(exports[table] ?? {})) {
      const op = key.replace(/^\w+\//, '');
      if (ops.has(op)) files[op] = family;
    }
  }
  return files;
}

const typed = await filesIn('validation/instructions', 'typings');

const misplaced = (files) => Object.keys(files).filter((op) => files[op] !== typed[op]);

test('every kind of instruction has its typing rule in the file of a family', () => {
  expect(Object.keys(typed).sort()).toEqual([...ops].sort());
});

test.each([
  // A constant is a value, and takes no step.
  ['execution/instructions', 'reductions', (op) => /^v?const$/.test(op)],
  // These are made from their rows.
  ['tools/generator/build/instructions', 'makers', (op) => ['numeric', 'vector'].includes(typed[op])],
  ['tools/compiler/emit', 'translators', () => false],
])('src/%s has each instruction in a file of the same name', async (folder, table, needsNone) => {
  const files = await filesIn(folder, table);
  expect(misplaced(files)).toEqual([]);
  expect([...ops].filter((op) => !(op in files) && !needsNone(op))).toEqual([]);
});

test("an instruction in another family's file is found", () => {
  expect(misplaced({ ...typed, try_table: 'blocks' })).toEqual(['try_table']);
});
