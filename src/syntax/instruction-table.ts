/**
 * The one table of instructions: opcode, mnemonic, immediates and arity. The decoder, encoder, parser, printer,
 * generator and oracle all read it.
 *
 * A rule book may add rows. The decoder and the parser are given those; an instruction that they make from one carries
 * its row, so that nothing else has to be told.
 *
 * @module
 */
import type { Instr, InstrOf, Op } from './instructions.js';
import { entry } from './table/row.js';
import type { Arity, Field, Fixed, Immediate, Row } from './table/row.js';
import { scalarRows } from './table/scalar.js';
import { vectorRows } from './table/vector.js';
import type { MemField } from './mem-fields.js';
import type { ProposalName } from './proposal-names.js';
import { size } from './types.js';

export type { Arity, Fixed, Immediate, ImmediateKind, Row } from './table/row.js';

/**
 * Every instruction of the language. `select`, `ref.test` and `ref.cast` have two rows each.
 *
 * @grammar Binstr
 * @grammar Tplaininstr_
 */
export const instructionTable: readonly Row[] = [...scalarRows, ...vectorRows];

/** A row beside its fixed fields. Unlike those of rows, these objects are all alike, which makes them quick to compare. */
type Member = Omit<Fixed, 'op' | 'operator'> & { readonly row: Row };

/** By constructor and then by operator, which leaves a handful of rows at most. */
let families: ReadonlyMap<Op, ReadonlyMap<string | undefined, readonly Member[]>> | undefined;

function sortIntoFamilies(): NonNullable<typeof families> {
  const byOp = new Map<Op, Map<string | undefined, Member[]>>();
  for (const row of instructionTable) {
    const { op, operator, type, size, sx, from, shape, form } = row.fixed;
    const family = byOp.get(op) ?? new Map<string | undefined, Member[]>();
    byOp.set(
      op,
      family.set(operator, [...(family.get(operator) ?? []), { type, size, sx, from, shape, form, row }]),
    );
  }
  return byOp;
}

/** What a book adds to the abstract syntax. Each format's reader is given it, most often as the book itself. */
export interface Additions {
  /** The rows that the book adds to 3.0's instruction table. Each new kind has entries as 3.0's kinds do. */
  readonly rows?: readonly Row[];
  /** The fields that it adds to memory types. */
  readonly memFields?: readonly MemField[];
  /** The proposals that it has. */
  readonly enabled?: readonly ProposalName[];
}

const addedRow = Symbol('row');

/** A row that 3.0 lacks. Its instructions are `{ op, ...fields, ...immediates }`, and `op` is the mnemonic by default. */
export interface RowDefinition extends Pick<Row, 'diverges' | 'access' | 'firstBody' | 'part'> {
  readonly mnemonic: string;
  readonly prefix?: number;
  readonly opcode: number;
  readonly arity: Arity;
  /** In binary order: the usual field of each, such as `'mem'` or `'memarg'`, or its field and kind. */
  readonly immediates?: readonly Field[];
  /** The same, if the text format has them in another order. */
  readonly inText?: readonly Immediate[];
  readonly op?: string;
  /** What tells it from other rows of the same `op`, such as `{ type: 'i32' }`. */
  readonly fields?: object;
}

/** Makes a row for the `rows` of an amendment. */
export function defineRow({
  mnemonic,
  prefix,
  opcode,
  arity,
  immediates = [],
  inText,
  op = mnemonic,
  fields,
  ...rest
}: RowDefinition): Row {
  // The type of instructions knows only the kinds of 3.0.
  const row = {
    ...entry(mnemonic, { op: op as Op, ...fields }, arity, ...immediates),
    prefix,
    opcode,
    inText,
    ...rest,
  };
  Object.freeze(Object.assign(row.fixed, { [addedRow]: row }));
  return Object.freeze(row);
}

/** The row of an instruction, or of its fixed fields, if {@link defineRow} made it. */
export const addedRowOf = (instr: { readonly op: string }): Row | undefined =>
  (instr as { [addedRow]?: Row })[addedRow];

let arities: ReadonlyMap<string, Arity> | undefined;

/** The arity in an instruction's row. All the rows of one kind in 3.0 have the same. */
export function rowArity(instr: { readonly op: string }): Arity {
  arities ??= new Map(instructionTable.map(({ fixed, arity }) => [fixed.op, arity]));
  return addedRowOf(instr)?.arity ?? arities.get(instr.op) ?? [0, 0];
}

/** The row of an instruction, or nothing for a combination that the language lacks, such as `f32.rotl`. */
export function rowOf(instr: Instr): Row | undefined {
  const given: Fixed = instr;
  const added = addedRowOf(instr);
  if (added !== undefined) return added;
  const { op, operator, type, size, sx, from, shape, form } = given;
  const variant =
    instr.op === 'select'
      ? instr.types !== undefined
      : (instr.op === 'ref.test' || instr.op === 'ref.cast') && instr.target.nullable;
  for (const each of (families ??= sortIntoFamilies()).get(op)?.get(operator) ?? [])
    if (
      each.type === type &&
      each.size === size &&
      each.sx === sx &&
      each.from === from &&
      each.shape === shape &&
      each.form === form &&
      each.row.variant === variant
    )
      return each.row;
  return undefined;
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

/** The lists of functions that a reader has made, with the added rows that it had. Every instruction in them has a form that exists. */
export const readByTable = new WeakMap<readonly unknown[], readonly Row[]>();
