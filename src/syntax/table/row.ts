/**
 * What a row of the instruction table holds, and the shorthands that write rows.
 *
 * @module
 */
import type { Op } from '../instructions.js';
import type { Shape, Sx, Sz } from '../operators.js';
import type { NumType } from '../types.js';

/**
 * The fields of an instruction that its opcode decides. An instruction is these and its immediates.
 */
export interface Fixed {
  readonly op: Op;
  readonly type?: NumType;
  readonly shape?: Shape;
  readonly from?: NumType | Shape;
  readonly operator?: string;
  readonly form?: 'pack' | 'splat' | 'zero';
  readonly size?: Sz;
  readonly sx?: Sx;
}

/**
 * How an immediate is written. Most fill the one field that {@link Immediate} names. `memarg` fills
 * `mem`, `align` and `offset`; `cast` fills `label`, `source` and `target`. `typeuse` is a type index
 * that the text format may spell as a signature. `zero` is a reserved byte, which the text format leaves out.
 * The bodies of a block follow its immediates.
 */
export type ImmediateKind =
  | 'typeidx' | 'funcidx' | 'globalidx' | 'tableidx' | 'memidx' | 'tagidx' | 'elemidx' | 'dataidx'
  | 'localidx' | 'labelidx' | 'fieldidx' | 'laneidx' | 'typeuse' | 'u32' | 'zero'
  | 'labels' | 'lanes' | 'valtypes' | 'catches' | 'blocktype' | 'heaptype' | 'reftype' | 'memarg' | 'cast'
  | 'i32' | 'i64' | 'f32' | 'f64' | 'v128'; // prettier-ignore

export interface Immediate {
  readonly field: string;
  readonly kind: ImmediateKind;
}

/** How many operands an instruction takes and leaves. */
export type Arity = readonly [takes: number, leaves: number];

export interface BlockPart {
  readonly role: 'arm' | 'closer';
  /** The blocks and arms after whose bodies it may stand. */
  readonly after: readonly string[];
}

export interface Row {
  readonly mnemonic: string;
  /** The byte before the opcode, which is then a LEB128 number. */
  readonly prefix: number | undefined;
  readonly opcode: number;
  readonly fixed: Fixed;
  /** In binary order. The text format puts table and memory indices first, and may leave them out. */
  readonly immediates: readonly Immediate[];
  /** The immediates in the order of the text format, where an added row has another. */
  readonly inText?: readonly Immediate[];
  /** Apart from the operands that its label, its type or its count adds. */
  readonly arity: Arity;
  /** Marks the second row of a mnemonic: `select` with types, or a test or cast to a nullable type. */
  readonly variant: boolean;
  /** Whether control never goes on to the next instruction, where an added row says so. */
  readonly diverges?: boolean;
  /**
   * For an added row with a memory argument, whose first operand is the address: what it does there. An `update` reads,
   * may write, and gives what it read. A `wait` reads and may then block, until a `notify`.
   */
  readonly access?: 'load' | 'store' | 'update' | 'wait' | 'notify';
  /** For an added block: the keyword of the group that holds its first body in the folded form. */
  readonly firstBody?: string;
  /** For a row that is no instruction, but an arm or the closer of an added block. */
  readonly part?: BlockPart;
}

/** A row before it has its opcode. */
export type Entry = Omit<Row, 'prefix' | 'opcode'>;

const kinds = {
  typeIdx: 'typeidx', sourceTypeIdx: 'typeidx', func: 'funcidx', global: 'globalidx', table: 'tableidx',
  sourceTable: 'tableidx', mem: 'memidx', sourceMem: 'memidx', tag: 'tagidx', elem: 'elemidx', data: 'dataidx',
  local: 'localidx', label: 'labelidx', field: 'fieldidx', lane: 'laneidx', count: 'u32', labels: 'labels',
  lanes: 'lanes', types: 'valtypes', catches: 'catches', blockType: 'blocktype', heap: 'heaptype',
  target: 'reftype', memarg: 'memarg', cast: 'cast',
} as const satisfies Record<string, ImmediateKind>; // prettier-ignore

/** An immediate, or just its field where that has the usual kind. */
export type Field = keyof typeof kinds | Immediate;

export function entry(mnemonic: string, fixed: Fixed, arity: Arity, ...fields: Field[]): Entry {
  const immediates = fields.map((field) =>
    typeof field === 'string' ? { field, kind: kinds[field] } : field,
  );
  return { mnemonic, fixed, immediates, arity, variant: false };
}

/** An instruction whose mnemonic is its constructor. */
export const plain = (op: Op, arity: Arity, ...fields: Field[]): Entry => entry(op, { op }, arity, ...fields);

/** The arity of a numeric or vector operator, which the name of its kind tells. */
export const operatorArity = (op: Op): Arity => [
  /unop|testop|cvtop/.test(op) ? 1 : /ternop/.test(op) ? 3 : 2,
  1,
];

export const variant = (first: Entry): Entry => ({ ...first, variant: true });

/** The entries for `_s` and `_u`, in that order. */
export const signs = (make: (sx: Sx) => Entry): Entry[] => [make('s'), make('u')];

/** The mnemonic of a conversion: the operand's type goes before a trailing sign and `_zero`. */
export const conversionMnemonic = (to: string, operator: string, from: string): string =>
  `${to}.${operator.replace(/(_[su])?(_zero)?$/, `_${from}$&`)}`;

/** Gives entries consecutive opcodes, starting at `first`. */
export function at(prefix: Row['prefix'], first: number, ...entries: (Entry | Entry[])[]): Row[] {
  return entries.flat().map((each, i) => ({ ...each, prefix, opcode: first + i }));
}
