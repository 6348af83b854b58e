/**
 * The maker of each kind of instruction. The type checker sees to it that none is missing.
 *
 * @module
 */
import type { Row } from '../../../../syntax/instruction-table.js';
import type { Instr, NumericInstr, VectorInstr } from '../../../../syntax/instructions.js';
import { aggregateMakers } from './aggregates.js';
import { branchMakers } from './branches.js';
import { callMakers } from './calls.js';
import { controlMakers } from './control.js';
import { exceptionMakers } from './exceptions.js';
import type { Maker, Makers } from './maker.js';
import { memoryMakers } from './memories.js';
import { compute } from './numeric.js';
import { referenceMakers } from './references.js';
import { tableMakers } from './tables.js';
import { variableMakers } from './variables.js';

const makers: Partial<Makers<Instr>> = {
  ...controlMakers,
  ...branchMakers,
  ...callMakers,
  ...exceptionMakers,
  ...variableMakers,
  ...tableMakers,
  ...memoryMakers,
  ...referenceMakers,
  ...aggregateMakers,
} satisfies Makers<Exclude<Instr, NumericInstr | VectorInstr>>;

export const make: Maker = (b, row) => makers[row.fixed.op]?.(b, row) ?? [compute(b, row, b.dares())];
