/**
 * For each grammar of the binary format that vdash's decoder has a function for, that function, giving a term.
 *
 * @module
 */
import { decode } from '../../../binary/decode.js';
import { readBlockType, readCatch } from '../../../binary/immediates.js';
import type { DecodeOptions } from '../../../binary/decode.js';
import { ExprReader } from '../../../binary/instructions.js';
import * as definitions from '../../../binary/modules.js';
import { Reader } from '../../../binary/reader.js';
import * as types from '../../../binary/types.js';
import { LimitError, MalformedError } from '../../../syntax/errors.js';
import { blocktype, catchClause, expr, instr } from '../../bridge/instructions.js';
import * as M from '../../bridge/modules.js';
import { listOf } from '../../bridge/translation.js';
import type { Translation } from '../../bridge/translation.js';
import * as T from '../../bridge/types.js';
import * as V from '../../bridge/values.js';
import { term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';

/** What all of the bytes stand for. It throws a `MalformedError` if they stand for nothing. */
type Read = (bytes: Uint8Array, added: DecodeOptions) => Term;

const whole =
  <X>(read: (r: Reader) => X, { to }: Pick<Translation<X>, 'to'>): Read =>
  (bytes, added) => {
    const r = new Reader(bytes).knowing(added);
    const x = read(r);
    return r.atEnd ? to(x) : r.fail(`${bytes.length - r.position} bytes are left over`, r.position);
  };

const withCode = <X>(read: (code: ExprReader) => X, translation: Pick<Translation<X>, 'to'>): Read =>
  whole((r) => read(new ExprReader(r)), translation);

/** The decoder reads instructions only as parts of an expression. */
function readInstr(bytes: Uint8Array, added: DecodeOptions): Term {
  const r = new Reader(Uint8Array.of(...bytes, 0x0b)).knowing(added);
  const [only, another] = new ExprReader(r).expr();
  return only !== undefined && another === undefined && r.atEnd
    ? instr.to(only)
    : r.fail('this is not one instruction', 0);
}

const index = whole(types.readIndex, V.u32);
const spaces = ['type', 'tag', 'global', 'mem', 'table', 'func', 'data', 'elem', 'local', 'field', 'label'];
const code = {
  to: (entry: definitions.Code) => term('', definitions.localsOf(entry).map(M.local.to), expr.to(entry.body)),
};

export const readers: ReadonlyMap<string, Read> = new Map([
  ['Bbyte', whole((r) => r.byte(), V.u8)],
  ['Blaneidx', whole((r) => r.byte(), V.u8)],
  ['Bu32', index],
  ['Bu64', whole((r) => r.u64(), V.u64)],
  ['Bs33', whole((r) => r.s33(), V.nat)],
  ['Bi32', whole((r) => r.i32(), V.i32)],
  ['Bi64', whole((r) => r.i64(), V.i64)],
  ['Bf32', whole((r) => r.f32(), V.f32)],
  ['Bf64', whole((r) => r.f64(), V.f64)],
  ['Bname', whole((r) => r.name(), V.name)],
  ...spaces.map((space) => [`B${space}idx`, index] as const),
  ['Bheaptype', whole(types.readHeapType, T.heaptype)],
  ['Breftype', whole((r) => types.readRefType(r), T.reftype)],
  ['Bvaltype', whole(types.readValType, T.valtype)],
  ['Bsubtype', whole(types.readSubType, T.subtype)],
  ['Brectype', whole((r) => types.readRecType(r, types.readSubType), T.rectype)],
  ['Btagtype', whole(types.readTagType, T.typeIndex)],
  ['Bglobaltype', whole(types.readGlobalType, T.globaltype)],
  ['Bmemtype', whole(types.readMemType, T.memtype)],
  ['Btabletype', whole(types.readTableType, T.tabletype)],
  ['Bexterntype', whole(types.readExternType, T.externtype)],
  ['Bblocktype', whole(readBlockType, blocktype)],
  ['Bcatch', whole(readCatch, catchClause)],
  ['Binstr', readInstr],
  ['Bexpr', withCode((reader) => reader.expr(), expr)],
  ['Bimport', whole(definitions.readImport, M.import_)],
  ['Bimports', whole(definitions.readImports, listOf(M.import_))],
  ['Btable', withCode(definitions.readTable, M.table)],
  ['Bmem', whole(definitions.readMem, M.mem)],
  ['Btag', whole(definitions.readTag, M.tag)],
  ['Bglobal', withCode(definitions.readGlobal, M.global)],
  ['Bexport', whole(definitions.readExport, M.export_)],
  ['Belem', withCode(definitions.readElem, M.elem)],
  ['Bcode', withCode((code) => definitions.readCode(code.r, () => code.expr()), code)],
  ['Bdata', withCode(definitions.readData, M.data)],
  ['Bmodule', (bytes, added) => M.module.to(decode(bytes, added))],
]);

/** vdash's answer for a grammar that has a reader. */
export function vdashReads(
  grammar: string,
  bytes: Uint8Array,
  added: DecodeOptions,
): Term | MalformedError | LimitError {
  try {
    return readers.get(grammar)!(bytes, added);
  } catch (error) {
    if (error instanceof MalformedError || error instanceof LimitError) return error;
    throw error;
  }
}
