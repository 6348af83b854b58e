/**
 * The one table of instructions: opcode, mnemonic and immediates. The decoder, encoder, parser, printer
 * and generator all read it.
 *
 * @module
 */
import type { Instr, InstrOf } from './instructions.js';
import { scalarRows } from './table/scalar.js';
import type { Fixed, Row } from './table/row.js';
import { vectorRows } from './table/vector.js';
import { size } from './types.js';

export type { Fixed, Immediate, ImmediateKind, Row } from './table/row.js';

/**
 * Every instruction of the language. `select`, `ref.test` and `ref.cast` have two rows each.
 *
 * @grammar Binstr
 * @grammar Tplaininstr_
 */
export const instructionTable: readonly Row[] = [...scalarRows, ...vectorRows];

const keyOf = (f: Fixed, variant: boolean): string =>
  `${f.op} ${f.type} ${f.shape} ${f.from} ${f.operator} ${f.form} ${f.size} ${f.sx} ${variant}`;

let rowsByKey: ReadonlyMap<string, Row> | undefined;

/** The row of an instruction, or nothing for a combination that the language lacks, such as `f32.rotl`. */
export function rowOf(instr: Instr): Row | undefined {
  rowsByKey ??= new Map(instructionTable.map((row) => [keyOf(row.fixed, row.variant), row]));
  const variant =
    instr.op === 'select'
      ? instr.types !== undefined
      : (instr.op === 'ref.test' || instr.op === 'ref.cast') && instr.target.nullable;
  return rowsByKey.get(keyOf(instr, variant));
}

/** The name of an instruction in the text format. */
export const mnemonicOf = (instr: Instr): string => rowOf(instr)?.mnemonic ?? instr.op;

/** The instructions that have a memory argument. */
export type MemoryAccess = InstrOf<'load' | 'store' | 'vload' | 'vstore' | 'vload_lane' | 'vstore_lane'>;

/** How many bytes a load or store touches, which is also its natural alignment. */
export function accessWidth(access: Fixed): number {
  if (access.form === 'pack') return 8;
  return (access.size ?? size(access.type ?? 'v128')) / 8;
}
