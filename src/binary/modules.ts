/**
 * The binary format of a module's definitions: the entries of its sections.
 *
 * @module
 */
import { funcIndices, hasImpliedInit } from '../syntax/abbreviations.js';
import { sameValType } from '../syntax/defined-types.js';
import { admitParts } from '../syntax/heap.js';
import { checkLimit } from '../syntax/implementation-limits.js';
import { importRuns } from '../syntax/import-groups.js';
import type { Expr } from '../syntax/instructions.js';
import type {
  Data,
  Elem,
  ElemMode,
  Export,
  Func,
  Global,
  Import,
  Mem,
  Table,
  Tag,
} from '../syntax/modules.js';
import { ref, refNull } from '../syntax/types.js';
import type { RefType, ValType } from '../syntax/types.js';
import { writeExpr } from './instructions.js';
import type { ExprReader } from './instructions.js';
import { proposalOfImportCode } from './proposals.js';
import type { Reader } from './reader.js';
import {
  externKinds,
  readExternType,
  readGlobalType,
  readMemType,
  readRefType,
  readTableType,
  readTagType,
  readValType,
  writeExternType,
  writeFieldType,
  writeIndex,
  writeRefType,
  writeTableType,
  writeValType,
} from './types.js';
import type { Writer } from './writer.js';

/** @grammar Bimport */
export function readImport(r: Reader, module = r.name()): Import {
  const name = r.name();
  const proposal = name === '' ? proposalOfImportCode(r.peek()) : undefined;
  return { module, name, type: readExternType(r, proposal) };
}

/** The imports in one entry of the section: one, unless the book has further forms. */
export function readImports(r: Reader): Import[] {
  const module = r.name();
  return r.added.Bimports?.(r, module) ?? [readImport(r, module)];
}

/** What the encoder asks of a group of imports. */
export interface BinaryImportGroup {
  write(w: Writer, imports: readonly Import[]): void;
}

export const writeImports = (w: Writer, all: readonly Import[]): void =>
  w.list(importRuns<BinaryImportGroup>(all), (_, { group, imports }) =>
    group ? group.write(w, imports) : writeImport(w, imports[0]!),
  );

function writeImport(w: Writer, { module, name, type }: Import): void {
  w.name(module);
  w.name(name);
  writeExternType(w, type);
}

/** @grammar Btable */
export function readTable(code: ExprReader): Table {
  const { r } = code;
  if (r.accept(0x40)) {
    if (r.byte() !== 0x00) r.refuseByte('zero byte expected', '0x00 before a table with an initialiser');
    return { type: readTableType(r), init: code.expr() };
  }
  const type = readTableType(r);
  return { type, init: [{ op: 'ref.null', heap: type.element.heap }] };
}

export function writeTable(w: Writer, table: Table): void {
  const { type, init } = table;
  const implied = hasImpliedInit(table);
  if (!implied) w.bytes([0x40, 0x00]);
  writeTableType(w, type);
  if (!implied) writeExpr(w, init);
}

/** @grammar Bmem */
export const readMem = (r: Reader): Mem => ({ type: readMemType(r) });

/** @grammar Btag */
export const readTag = (r: Reader): Tag => ({ type: readTagType(r) });

/** @grammar Bglobal */
export const readGlobal = (code: ExprReader): Global => ({ type: readGlobalType(code.r), init: code.expr() });

export function writeGlobal(w: Writer, { type, init }: Global): void {
  writeFieldType(w, type);
  writeExpr(w, init);
}

/** @grammar Bexport */
export function readExport(r: Reader): Export {
  return { name: r.name(), kind: externKinds.read(r, 'malformed export kind'), index: r.u32() };
}

export function writeExport(w: Writer, { name, kind, index }: Export): void {
  w.name(name);
  externKinds.write(w, kind);
  w.u32(index);
}

/** The low two bits of a segment's flags give its mode. Only an element segment can be declarative. */
const [activeInFirst, passive, activeInIndexed, declarative] = [0, 1, 2, 3];
/** The third bit says that the elements are expressions, and not function indices. */
const hasExprs = 4;

function readFlags(r: Reader, what: string, last: number): number {
  const start = r.position;
  const flags = r.u32();
  if (flags > last) r.fail(`malformed ${what} segment kind: expected 0 to ${last}, found ${flags}`, start);
  return flags;
}

/** @grammar Belemkind */
function readElemKind(r: Reader): RefType {
  return r.byte() === 0x00 ? ref('func') : r.refuseByte('malformed element kind', '0x00');
}

function readElemMode(code: ExprReader, form: number): ElemMode {
  if (form === passive) return { kind: 'passive' };
  if (form === declarative) return { kind: 'declare' };
  return { kind: 'active', table: form === activeInIndexed ? code.r.u32() : 0, offset: code.expr() };
}

// #region elem
/** @grammar Belem */
export function readElem(code: ExprReader): Elem {
  const { r } = code;
  const flags = readFlags(r, 'elements', hasExprs | declarative);
  const form = flags & ~hasExprs;
  const mode = readElemMode(code, form);
  if (flags & hasExprs) {
    const type = form === activeInFirst ? refNull('func') : readRefType(r);
    return { type, inits: r.list(() => code.expr(), 'elements in a segment'), mode };
  }
  const type = form === activeInFirst ? ref('func') : readElemKind(r);
  return { type, inits: r.list(() => code.funcRef(), 'elements in a segment'), mode };
}
// #endregion elem

export function writeElem(w: Writer, elem: Elem): void {
  const { type, inits, mode } = elem;
  const indices = funcIndices(elem);
  const impliedType = indices !== undefined || (type.nullable && type.heap === 'func');
  let form = mode.kind === 'passive' ? passive : declarative;
  if (mode.kind === 'active') form = mode.table === 0 && impliedType ? activeInFirst : activeInIndexed;
  w.u32(indices === undefined ? form | hasExprs : form);
  if (mode.kind === 'active') {
    if (form === activeInIndexed) w.u32(mode.table);
    writeExpr(w, mode.offset);
  }
  if (indices === undefined) {
    if (form !== activeInFirst) writeRefType(w, type);
    w.list(inits, writeExpr);
  } else {
    if (form !== activeInFirst) w.byte(0x00);
    w.list(indices, writeIndex);
  }
}

/** So many locals of one type. */
interface Run {
  count: number;
  readonly type: ValType;
}

/**
 * A function's entry in the code section. Its locals stay in runs until the whole module is known to be
 * within the limits, because a few bytes can declare billions.
 *
 * @syntax code
 */
export interface Code<Body = Expr> {
  readonly runs: readonly Run[];
  readonly localCount: number;
  readonly body: Body;
}

/** @grammar Blocals */
export const readRun = (r: Reader): Run => ({ count: r.u32(), type: readValType(r) });

// #region code
/**
 * @grammar Bcode
 * @grammar Bfunc
 */
export function readCode<Body>(r: Reader, readBody: (end: number) => Body): Code<Body> {
  return r.sized('function', (end) => {
    const start = r.position;
    const runs = r.list(readRun);
    const localCount = runs.reduce((sum, { count }) => sum + count, 0);
    if (localCount >= 2 ** 32)
      r.fail(`too many locals: expected fewer than 2^32, found ${localCount}`, start);
    checkLimit('locals of a function', localCount, r.spanFrom(start));
    return { runs, localCount, body: readBody(end) };
  });
}
// #endregion code

/** One entry for each local. */
export function localsOf({ runs, localCount }: Code<unknown>): ValType[] {
  admitParts(localCount);
  const locals: ValType[] = [];
  for (const { count, type } of runs) for (let i = 0; i < count; i++) locals.push(type);
  return locals;
}

export function writeCode(w: Writer, { locals, body }: Func): void {
  const runs: Run[] = [];
  for (const type of locals) {
    const last = runs.at(-1);
    if (last !== undefined && sameValType(last.type, type)) last.count++;
    else runs.push({ count: 1, type });
  }
  w.sized(() => {
    w.list(runs, (_, { count, type }) => {
      w.u32(count);
      writeValType(w, type);
    });
    writeExpr(w, body);
  });
}

/** @grammar Bdata */
export function readData(code: ExprReader): Data {
  const { r } = code;
  const form = readFlags(r, 'data', activeInIndexed);
  const mode: Data['mode'] =
    form === passive
      ? { kind: 'passive' }
      : { kind: 'active', mem: form === activeInIndexed ? r.u32() : 0, offset: code.expr() };
  return { bytes: r.takePooled(r.length()), mode };
}

export function writeData(w: Writer, { bytes, mode }: Data): void {
  if (mode.kind === 'passive') w.u32(passive);
  else {
    w.u32(mode.mem === 0 ? activeInFirst : activeInIndexed);
    if (mode.mem !== 0) w.u32(mode.mem);
    writeExpr(w, mode.offset);
  }
  w.byteList(bytes);
}
