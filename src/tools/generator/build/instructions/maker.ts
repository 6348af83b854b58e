/**
 * What the files of this folder have in common.
 *
 * @module
 */
import type { Row } from '../../../../syntax/instruction-table.js';
import type { Instr, Op } from '../../../../syntax/instructions.js';
import type { Import } from '../../../../syntax/modules.js';
import type { AddrType, MemType, ResultType } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import type { Mutation } from '../mutations.js';
import { otherAddr } from '../types.js';

/** Emits an instruction of the row's kind with all that it needs, and answers with the types that are left. */
export type Maker = (b: Body, row: Row) => ResultType;

/** The makers for one family of instructions. */
export type Makers<Family extends { readonly op: Op }> = Readonly<Record<Family['op'], Maker>>;

/** What a proposal gives the generator. An instruction without a maker is made from its typing rule. */
export interface AddedMakers {
  /** By the kind of instruction. */
  readonly instructions?: Readonly<Record<string, Maker>>;
  /** For a mutation, the added kinds of instruction whose makers have a place for it. */
  readonly mutated?: Partial<Record<Mutation, readonly string[]>>;
  /** The imports of a finished module, as they are to be written. */
  readonly imports?: (m: Body['m'], imports: readonly Import[]) => readonly Import[];
  /** The type of a new memory, given the one that 3.0 would have. */
  readonly memType?: (m: Body['m'], mt: MemType) => MemType;
  /** The type at which a memory is imported, given the one that 3.0 would have and the memory's own. */
  readonly importedMemType?: (mt: MemType, own: MemType) => MemType;
  /** A type that differs in the proposal's own field, for an import that just does not match. */
  readonly otherMemType?: (mt: MemType) => MemType;
}

/** The instruction of a row with these immediates. */
export const fromRow = (row: Row, immediates: object = {}): Instr =>
  ({ ...row.fixed, ...immediates }) as Instr; // By the table's contract: fixed fields and immediates make an instruction.

/** The result of an instruction that answers with an address. */
export const addressResult = (b: Body, at: AddrType): ResultType => [
  b.config.mutates('address taken at the other type') ? otherAddr(at) : at,
];

/** The positions from `low` up to `high` that an instruction may touch without a trap. */
export interface Extent {
  readonly at: AddrType;
  readonly low: number;
  readonly high: number;
}

/** Where `count` positions begin: near one end of the extent, or for a trap just or far beyond it. */
export function startIn(b: Body, { at, low, high }: Extent, count: number, trap: boolean): number {
  const { random } = b;
  const last = high - count;
  if (trap)
    return random.chance(0.7) ? last + 1 : random.pick([-1, -count, at === 'i64' ? 2 ** 32 : 2 ** 31]);
  const reach = random.below(Math.min(last - low, 24) + 1);
  return random.chance(0.65) ? low + reach : last - (random.chance(0.6) ? 0 : reach);
}

/** A small count of positions that fit in each extent. */
export function countIn(b: Body, ...extents: Extent[]): number {
  return Math.min(b.random.pick([0, 1, 2, 2, 3, 5]), ...extents.map(({ low, high }) => high - low));
}

/** The operands of a copy: where it goes, where it comes from, and how much. It answers with the first. */
export function copyOperands(b: Body, to: Extent, from: Extent, countType: AddrType, trap: boolean): number {
  const count = countIn(b, to, from);
  const spoiled = trap ? b.random.below(2) : -1;
  const start = startIn(b, to, count, spoiled === 0);
  b.integer(to.at, start);
  b.integer(from.at, startIn(b, from, count, spoiled === 1));
  b.integer(countType, count);
  return start;
}

/** The operand of a `grow`: a little, or more than any limit allows, so that no engine has a choice. */
export function growth(b: Body, at: AddrType): void {
  b.integer(at, b.random.pick([0, 1, 1, 1, 2, -1]));
}

/** Code that is never run, and that takes operands from the stack which is then polymorphic. */
export function deadCode(b: Body): void {
  const { config, random } = b;
  if (!random.chance(0.25)) return;
  const form = random.below(5);
  if (form === 0) return b.use(b.types.someValue(), 0);
  if (form === 1) b.emit({ op: 'select' });
  if (form === 2 && config.has('function-references')) b.emit({ op: 'ref.as_non_null' });
  if (form === 3) b.emit({ op: 'binop', type: 'i64', operator: 'add' });
  b.emit({ op: 'drop' });
}

/** Runs `write` under a few labels, handlers and spare operands, for it to leave them all behind. */
export function underLabels(b: Body, write: () => void): void {
  const form = b.random.below(8);
  if (form > 3) return write();
  const inner = (): void => underLabels(b, write);
  if (form === 0) {
    b.value(b.types.somePlain());
    inner();
    return b.emit({ op: 'drop' });
  }
  if (form === 1 || !b.config.has('exceptions')) b.block([], inner);
  else b.tryTable([], inner);
}
