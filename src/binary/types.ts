/**
 * The binary format of types. Each production's reader stands beside its writer.
 *
 * @module
 */
import { memFieldsOf, pageSizeOf, withMemField } from '../syntax/mem-fields.js';
import type { MemField } from '../syntax/mem-fields.js';
import type { KnownProposal } from '../syntax/proposal-names.js';
import { isRefType, ref, refNull } from '../syntax/types.js';
import type {
  AbsHeapType,
  CompType,
  ExternKind,
  ExternType,
  FieldType,
  GlobalType,
  HeapType,
  MemType,
  NumType,
  RecType,
  RefType,
  StorageType,
  SubType,
  TableType,
  TypeIdx,
  TypeUse,
  ValType,
  VecType,
} from '../syntax/types.js';
import { proposalOfLimitsFlags, proposalOfTypeCode } from './proposals.js';
import type { Counted, Reader } from './reader.js';
import { UnencodableError } from './writer.js';
import type { Writer } from './writer.js';

/** Names that have consecutive one-byte codes. */
export class Codes<Name extends string> {
  private readonly first: number;
  private readonly names: readonly Name[];

  constructor(first: number, names: readonly Name[]) {
    this.first = first;
    this.names = names;
  }

  /** Reads the next byte only if it is one of these codes. */
  accept(r: Reader): Name | undefined {
    const place = r.peek() - this.first;
    if (place < 0 || place >= this.names.length) return undefined;
    r.byte();
    return this.names[place];
  }

  read(r: Reader, wording: string, proposal?: KnownProposal): Name {
    const name = this.accept(r);
    if (name !== undefined) return name;
    r.byte();
    return r.refuseByte(wording, `the code of one of ${this.names.join(', ')}`, proposal);
  }

  write(w: Writer, name: string): void {
    const names: readonly string[] = this.names;
    if (!names.includes(name)) throw new UnencodableError(name, `one of ${names.join(', ')}`);
    w.byte(this.first + names.indexOf(name));
  }
}

/**
 * @grammar Bnumtype
 * @grammar Bvectype
 */
const plainTypes = new Codes<NumType | VecType>(0x7b, ['v128', 'f64', 'f32', 'i64', 'i32']);

/** @grammar Bpacktype */
const packTypes = new Codes(0x77, ['i16', 'i8']);

/** @grammar Babsheaptype */
// prettier-ignore
const absHeapTypes = new Codes<AbsHeapType>(0x69, [
  'exn', 'array', 'struct', 'i31', 'eq', 'any', 'extern', 'func', 'none', 'noextern', 'nofunc', 'noexn',
]);

/** @grammar Bexternidx */
export const externKinds = new Codes<ExternKind>(0x00, ['func', 'table', 'mem', 'global', 'tag']);

function refuseTypeCode(r: Reader, what: string): never {
  return r.refuseByte(`malformed ${what}`, `a ${what}`, proposalOfTypeCode(r.typeCode()));
}

/** Whether a type's code comes next, and not an index: the codes are the negative numbers of one byte. */
export const atTypeCode = (r: Reader): boolean => (r.peek() & 0xc0) === 0x40;

/**
 * A type index where the code of a type could also stand.
 *
 * @def $s33_to_u32
 */
export function readSignedTypeIdx(r: Reader, what: string): TypeIdx {
  const start = r.position;
  const x = r.s33();
  return x >= 0 ? x >>> 0 : r.fail(`malformed ${what}: expected a type index, found ${x}`, start);
}

/** A module names types by index alone. */
export function indexOfType(use: TypeUse): TypeIdx {
  if (typeof use !== 'number') throw new UnencodableError('a closed type', 'a type index');
  return use;
}

/** @grammar Bheaptype */
export function readHeapType(r: Reader): HeapType {
  if (!atTypeCode(r)) return readSignedTypeIdx(r, 'heap type');
  return absHeapTypes.accept(r) ?? refuseTypeCode(r, 'heap type');
}

export function writeHeapType(w: Writer, ht: HeapType): void {
  if (typeof ht === 'string') absHeapTypes.write(w, ht);
  else w.s33(indexOfType(ht));
}

// #region reference-types
/** @grammar Breftype */
export function readRefType(r: Reader, what = 'reference type'): RefType {
  if (r.accept(0x63)) return refNull(readHeapType(r));
  if (r.accept(0x64)) return ref(readHeapType(r));
  return refNull(absHeapTypes.accept(r) ?? refuseTypeCode(r, what));
}

export function writeRefType(w: Writer, { nullable, heap }: RefType): void {
  if (!nullable) w.byte(0x64);
  else if (typeof heap !== 'string') w.byte(0x63);
  writeHeapType(w, heap);
}
// #endregion reference-types

/** @grammar Bvaltype */
export function readValType(r: Reader): ValType {
  return plainTypes.accept(r) ?? readRefType(r, 'value type');
}

export function writeValType(w: Writer, t: ValType): void {
  if (isRefType(t)) writeRefType(w, t);
  else plainTypes.write(w, t);
}

/** @grammar Bresulttype */
const readResultType = (r: Reader, counted: Counted): ValType[] => r.list(readValType, counted);

/** @grammar Bmut */
function readMut(r: Reader): boolean {
  const b = r.byte();
  return b <= 1 ? b === 1 : r.refuseByte('malformed mutability', '0x00 or 0x01');
}

/** @grammar Bstoragetype */
function readStorageType(r: Reader): StorageType {
  return packTypes.accept(r) ?? plainTypes.accept(r) ?? readRefType(r, 'storage type');
}

/** @grammar Bfieldtype */
function readFieldType(r: Reader): FieldType {
  const type = readStorageType(r);
  return { mutable: readMut(r), type };
}

/** A global's type is written as a field's is. */
export function writeFieldType(w: Writer, { mutable, type }: FieldType): void {
  if (type === 'i8' || type === 'i16') packTypes.write(w, type);
  else writeValType(w, type);
  w.byte(mutable ? 1 : 0);
}

/** @grammar Bcomptype */
function readCompType(r: Reader): CompType {
  if (r.accept(0x5e)) return { kind: 'array', element: readFieldType(r) };
  if (r.accept(0x5f)) return { kind: 'struct', fields: r.list(readFieldType, 'fields of a struct') };
  if (!r.accept(0x60)) refuseTypeCode(r, 'definition type');
  const params = readResultType(r, 'parameters of a function type');
  return { kind: 'func', params, results: readResultType(r, 'results of a function type') };
}

function writeCompType(w: Writer, ct: CompType): void {
  switch (ct.kind) {
    case 'array':
      w.byte(0x5e);
      return writeFieldType(w, ct.element);
    case 'struct':
      w.byte(0x5f);
      return w.list(ct.fields, writeFieldType);
    case 'func':
      w.byte(0x60);
      w.list(ct.params, writeValType);
      return w.list(ct.results, writeValType);
  }
}

export const readIndex = (r: Reader): number => r.u32();
export const writeIndex = (w: Writer, x: number): void => w.u32(x);

/** @grammar Bsubtype */
export function readSubType(r: Reader): SubType {
  const open = r.accept(0x50);
  const supers = open || r.accept(0x4f) ? r.list(readIndex) : [];
  return { final: !open, supers, comp: readCompType(r) };
}

function writeSubType(w: Writer, { final, supers, comp }: SubType): void {
  if (!final || supers.length > 0) {
    w.byte(final ? 0x4f : 0x50);
    w.list(supers.map(indexOfType), writeIndex);
  }
  writeCompType(w, comp);
}

/**
 * A group of types, each read by `member`.
 *
 * @grammar Brectype
 * @grammar Btype
 */
export function readRecType<T>(r: Reader, member: (r: Reader) => T): T[] {
  return r.accept(0x4e) ? r.list(member, 'types') : [member(r)];
}

export function writeRecType(w: Writer, group: RecType): void {
  if (group.length !== 1) {
    w.byte(0x4e);
    w.u32(group.length);
  }
  for (const st of group) writeSubType(w, st);
}

const hasMax = 0x01;
const is64 = 0x04;

// #region limits
/** @grammar Blimits */
function readLimits(r: Reader, of: 'memory' | 'table'): MemType {
  const flags = r.byte();
  const fields = (of === 'memory' && r.added.memFields?.filter(({ flag }) => flags & flag)) || [];
  const unknown = fields.reduce((left, { flag }) => left & ~flag, flags & ~(hasMax | is64));
  if (unknown !== 0)
    r.refuseByte('malformed limits flags', '0x00, 0x01, 0x04 or 0x05', proposalOfLimitsFlags(unknown, of));
  const min = r.u64();
  const limits = flags & hasMax ? { min, max: r.u64() } : { min };
  return fields.reduce<MemType>((mt, field) => readMemField(r, mt, field), {
    addr: flags & is64 ? 'i64' : 'i32',
    limits,
  });
}
// #endregion limits

function readMemField(r: Reader, mt: MemType, field: MemField): MemType {
  if (field.kind === 'mark') return withMemField(mt, field);
  const [start, exponent] = [r.position, r.u32()];
  if (exponent > 64) r.fail(`invalid custom page size: expected at most 2^64, found 2^${exponent}`, start);
  return withMemField(mt, field, 2 ** exponent);
}

/** @grammar Bmemtype */
export const readMemType = (r: Reader): MemType => readLimits(r, 'memory');

export function writeLimits(w: Writer, mt: MemType): void {
  const [{ min, max }, fields] = [mt.limits, memFieldsOf(mt)];
  const own = (mt.addr === 'i64' ? is64 : 0) | (max === undefined ? 0 : hasMax);
  w.byte(fields.reduce((flags, { flag }) => flags | flag, own));
  w.u64(min);
  if (max !== undefined) w.u64(max);
  if (fields.some(({ kind }) => kind === 'page size')) w.u32(Math.log2(pageSizeOf(mt)));
}

/** @grammar Btagtype */
export function readTagType(r: Reader): TypeIdx {
  if (r.byte() !== 0x00) r.refuseByte('zero byte expected', "a tag's attribute 0x00");
  return r.u32();
}

export function writeTagType(w: Writer, jt: TypeUse): void {
  w.byte(0x00);
  w.u32(indexOfType(jt));
}

/** @grammar Bglobaltype */
export function readGlobalType(r: Reader): GlobalType {
  const type = readValType(r);
  return { mutable: readMut(r), type };
}

/** @grammar Btabletype */
export function readTableType(r: Reader): TableType {
  const element = readRefType(r);
  const { addr, limits } = readLimits(r, 'table');
  return { addr, limits, element };
}

export function writeTableType(w: Writer, tt: TableType): void {
  writeRefType(w, tt.element);
  writeLimits(w, tt);
}

/** @grammar Bexterntype */
export function readExternType(r: Reader, proposal?: KnownProposal): ExternType {
  const kind = externKinds.read(r, 'malformed import kind', proposal);
  switch (kind) {
    case 'func':
      return { kind, type: r.u32() };
    case 'table':
      return { kind, type: readTableType(r) };
    case 'mem':
      return { kind, type: readMemType(r) };
    case 'global':
      return { kind, type: readGlobalType(r) };
    case 'tag':
      return { kind, type: readTagType(r) };
  }
}

export function writeExternType(w: Writer, xt: ExternType): void {
  externKinds.write(w, xt.kind);
  switch (xt.kind) {
    case 'func':
      return w.u32(indexOfType(xt.type));
    case 'table':
      return writeTableType(w, xt.type);
    case 'mem':
      return writeLimits(w, xt.type);
    case 'global':
      return writeFieldType(w, xt.type);
    case 'tag':
      return writeTagType(w, xt.type);
  }
}
