/**
 * The maker of each kind of instruction. The type checker sees to it that none is missing. Numeric and vector
 * instructions need none of their own.
 *
 * @module
 */
import { makersOf } from '../../../../proposals/makers.js';
import { addedRowOf } from '../../../../syntax/instruction-table.js';
import type { Instr, NumericInstr, VectorInstr } from '../../../../syntax/instructions.js';
import type { ProgramConfig } from '../config.js';
import { makeAdded } from './added.js';
import { makers as aggregates } from './aggregates.js';
import { makers as blocks } from './blocks.js';
import { makers as branches } from './branches.js';
import { makers as calls } from './calls.js';
import { makers as exceptions } from './exceptions.js';
import type { AddedMakers, Maker, Makers } from './maker.js';
import { makers as memories } from './memories.js';
import { compute } from './numeric.js';
import { makers as parametric } from './parametric.js';
import { makers as references } from './references.js';
import { makers as tables } from './tables.js';
import { makers as variables } from './variables.js';

const makers: Partial<Makers<Instr>> = {
  ...parametric,
  ...blocks,
  ...branches,
  ...calls,
  ...exceptions,
  ...variables,
  ...tables,
  ...memories,
  ...references,
  ...aggregates,
} satisfies Makers<Exclude<Instr, NumericInstr | VectorInstr>>;

export const addedMakers = ({ instructionSet }: ProgramConfig): AddedMakers[] =>
  makersOf(instructionSet.book?.enabled);

export const make: Maker = (b, row) => {
  const { book } = b.config.instructionSet;
  if (book && addedRowOf(row.fixed)) {
    const [own] = b.m.added.flatMap(({ instructions }) => instructions?.[row.fixed.op] ?? []);
    return own === undefined ? makeAdded(b, row, book) : own(b, row);
  }
  return makers[row.fixed.op]?.(b, row) ?? [compute(b, row, b.wantsTrap())];
};
