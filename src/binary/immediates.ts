/**
 * The binary format of each kind of immediate that the instruction table names.
 *
 * @module
 */
import type { ImmediateKind, Row } from '../syntax/instruction-table.js';
import type { BlockType, Catch, InstrOf, MemArg } from '../syntax/instructions.js';
import type { RefType, TypeUse } from '../syntax/types.js';
import type { Reader } from './reader.js';
import {
  atTypeCode,
  Codes,
  indexOfType,
  readHeapType,
  readIndex,
  readSignedTypeIdx,
  readValType,
  writeHeapType,
  writeIndex,
  writeValType,
} from './types.js';
import { UnencodableError } from './writer.js';
import type { Writer } from './writer.js';

/** How one kind of immediate is read and written. */
export interface Format<T = unknown> {
  read(r: Reader, row: Row): T;
  write(w: Writer, value: T): void;
  /** Whether the value is several fields of the instruction, and not the one that the row names. */
  readonly spread?: true;
  /** How many LEB128 numbers it usually consists of. Absent where the value is not worth sharing. */
  readonly numbers?: number;
}

// #region blocktype
/** @grammar Bblocktype */
export function readBlockType(r: Reader): BlockType {
  if (r.accept(0x40)) return null;
  return atTypeCode(r) ? readValType(r) : readSignedTypeIdx(r, 'block type');
}

function writeBlockType(w: Writer, bt: BlockType): void {
  if (bt === null) w.byte(0x40);
  else if (typeof bt === 'number') w.s33(bt);
  else writeValType(w, bt);
}
// #endregion blocktype

const catchKinds = new Codes<Catch['kind']>(0x00, ['catch', 'catch_ref', 'catch_all', 'catch_all_ref']);

/** @grammar Bcatch */
export function readCatch(r: Reader): Catch {
  const kind = catchKinds.read(r, 'malformed catch clause');
  return kind === 'catch' || kind === 'catch_ref'
    ? { kind, tag: r.u32(), label: r.u32() }
    : { kind, label: r.u32() };
}

function writeCatch(w: Writer, clause: Catch): void {
  catchKinds.write(w, clause.kind);
  if ('tag' in clause) w.u32(clause.tag);
  w.u32(clause.label);
}

const hasMemIdx = 0x40;

// #region memarg
/**
 * Bit 6 of the alignment says that a memory index follows.
 *
 * @grammar Bmemarg
 * @syntax memidxop
 */
const memarg: Format<MemArg> = {
  spread: true,
  numbers: 2,
  read(r) {
    const start = r.position;
    const n = r.u32();
    if (n >= 2 * hasMemIdx) r.fail(`malformed memop flags: expected a number below 128, found ${n}`, start);
    return { mem: n & hasMemIdx ? r.u32() : 0, align: n & ~hasMemIdx, offset: r.u64() };
  },
  write(w, { mem, align, offset }) {
    if (align < 0 || align >= hasMemIdx)
      throw new UnencodableError(`the alignment 2^${align}`, 'one from 2^0 to 2^63');
    w.u32(mem === 0 ? align : align + hasMemIdx);
    if (mem !== 0) w.u32(mem);
    w.u64(offset);
  },
};
// #endregion memarg

/**
 * One byte says which of the two types are nullable.
 *
 * @grammar Bcastop
 * @syntax castop
 */
const cast: Format<Omit<InstrOf<'br_on_cast'>, 'op'>> = {
  spread: true,
  read(r) {
    const flags = r.byte();
    if (flags > 3) r.refuseByte('malformed br_on_cast flags', '0x00 to 0x03');
    return {
      label: r.u32(),
      source: { nullable: (flags & 1) !== 0, heap: readHeapType(r) },
      target: { nullable: (flags & 2) !== 0, heap: readHeapType(r) },
    };
  },
  write(w, { label, source, target }) {
    w.byte((source.nullable ? 1 : 0) | (target.nullable ? 2 : 0));
    w.u32(label);
    writeHeapType(w, source.heap);
    writeHeapType(w, target.heap);
  },
};

/** The opcode of a test or cast says whether its type is nullable. */
const reftype: Format<RefType> = {
  read: (r, row) => ({ nullable: row.variant, heap: readHeapType(r) }),
  write: (w, rt) => writeHeapType(w, rt.heap),
};

const lanes: Format<readonly number[]> = {
  read: (r) => Array.from(r.take(16)),
  write(w, indices) {
    if (indices.length !== 16) throw new UnencodableError(`a shuffle of ${indices.length} lanes`, '16');
    for (const lane of indices) w.byte(lane);
  },
};

const index: Format<number> = { numbers: 1, read: readIndex, write: writeIndex };
const typeIndex: Format<TypeUse> = { numbers: 1, read: readIndex, write: (w, x) => w.u32(indexOfType(x)) };

const format = <T>(
  read: (r: Reader) => T,
  write: (w: Writer, value: T) => void,
  numbers?: number,
): Format<T> => ({
  numbers,
  read,
  write,
});

const listOf = <T>(read: (r: Reader) => T, write: (w: Writer, item: T) => void): Format<readonly T[]> => ({
  read: (r) => r.list(read),
  write: (w, items) => w.list(items, write),
});

// prettier-ignore
export const formats: Readonly<Record<ImmediateKind, Format>> = {
  typeidx: typeIndex, typeuse: typeIndex,
  funcidx: index, globalidx: index, tableidx: index, memidx: index, tagidx: index, elemidx: index,
  dataidx: index, localidx: index, labelidx: index, fieldidx: index, u32: index,
  memarg, cast, reftype, lanes,
  laneidx: format((r) => r.byte(), (w, lane) => w.byte(lane), 1),
  zero: format((r) => (r.byte() === 0 ? 0 : r.refuseByte('zero byte expected', '0x00')), (w) => w.byte(0)),
  heaptype: format(readHeapType, writeHeapType, 1),
  blocktype: format(readBlockType, writeBlockType),
  labels: listOf(readIndex, writeIndex),
  valtypes: listOf(readValType, writeValType),
  catches: listOf(readCatch, writeCatch),
  i32: format((r) => r.i32(), (w, c) => w.i32(c), 1),
  i64: format((r) => r.i64(), (w, c) => w.i64(c), 1),
  f32: format((r) => r.f32(), (w, c) => w.f32(c)),
  f64: format((r) => r.f64(), (w, c) => w.f64(c)),
  v128: format((r) => r.v128(), (w, c) => w.v128(c)),
};
