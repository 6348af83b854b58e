/**
 * The one table of instructions: opcode, mnemonic and immediates. The decoder, encoder, parser, printer
 * and generator all read it.
 *
 * @module
 */
import type { Instr, InstrOf, Op } from './instructions.js';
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

/** By constructor and then by operator, which leaves a handful of rows at most. */
let families: ReadonlyMap<Op, ReadonlyMap<string | undefined, readonly Row[]>> | undefined;

function sortIntoFamilies(): NonNullable<typeof families> {
  const byOp = new Map<Op, Map<string | undefined, Row[]>>();
  for (const row of instructionTable) {
    const { op, operator } = row.fixed;
    const family = byOp.get(op) ?? new Map<string | undefined, Row[]>();
    byOp.set(op, family.set(operator, [...(family.get(operator) ?? []), row]));
  }
  return byOp;
}

/** The row of an instruction, or nothing for a combination that the language lacks, such as `f32.rotl`. */
export function rowOf(instr: Instr): Row | undefined {
  const given: Fixed = instr;
  const variant =
    instr.op === 'select'
      ? instr.types !== undefined
      : (instr.op === 'ref.test' || instr.op === 'ref.cast') && instr.target.nullable;
  const rows = (families ??= sortIntoFamilies()).get(given.op)?.get(given.operator);
  return rows?.find(
    (row) =>
      row.fixed.type === given.type &&
      row.fixed.size === given.size &&
      row.fixed.sx === given.sx &&
      row.fixed.from === given.from &&
      row.fixed.shape === given.shape &&
      row.fixed.form === given.form &&
      row.variant === variant,
  );
}

/** An instruction while its immediates are filled in. */
export type Draft = Record<string, unknown>;

/** A draft starts empty and gains its fields in the table's order, so each kind has one object shape. */
export const draftOf = (fixed: Fixed): Draft => Object.assign<Draft, object>({}, fixed);

/** The instruction of a draft that has all the immediates of its row. It is frozen, so it may be shared. */
export function finished(draft: Draft): Instr {
  // The table gives each row the fields of its instruction, which the types cannot see.
  return Object.freeze(draft) as Instr;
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

/** The lists of functions that a reader has made by this table, in which every instruction has a form that exists. */
export const readByTable = new WeakSet<readonly unknown[]>();
