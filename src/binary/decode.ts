/**
 * From the binary format to the abstract syntax.
 *
 * @module
 */
import { readByTable } from '../syntax/instruction-table.js';
import { MalformedError } from '../syntax/errors.js';
import { checkLimit } from '../syntax/implementation-limits.js';
import { emptyModule, importsOf, sectionNames } from '../syntax/modules.js';
import type { Custom, Func, Module, SectionName } from '../syntax/modules.js';
import type { Span } from '../syntax/positions.js';
import { hasSection, settleCustoms } from '../syntax/sections.js';
import { ExprReader } from './instructions.js';
import {
  localsOf,
  readCode,
  readData,
  readElem,
  readExport,
  readGlobal,
  readImport,
  readMem,
  readTable,
  readTag,
} from './modules.js';
import type { Code } from './modules.js';
import { findNameMarker, findNameSection, hasNames, readNameSection } from './names.js';
import { Reader } from './reader.js';
import type { Bytes } from './reader.js';
import { readCustomName, readSections } from './sections.js';
import { readIndex, readRecType, readSubType } from './types.js';

export type { Bytes } from './reader.js';
export { listSections } from './sections.js';
export type { Section } from './sections.js';
export { binarySourceMap } from './source-map.js';

export interface DecodeOptions {
  /**
   * Refuses a malformed name section, with an error whose `custom` is true. Otherwise it is kept as a
   * custom section like any other, as the standard asks.
   */
  readonly strictCustom?: boolean;
}

/** What the sections have given, before those that depend on each other are put together. */
interface Parts {
  readonly module: { -readonly [K in keyof Module]: Module[K] };
  readonly customs: Custom[];
  /** Where the content of each of `customs` begins. */
  readonly customOffsets: number[];
  readonly spans: Partial<Record<SectionName, Span>>;
  funcTypes: readonly number[];
  codes: readonly Code[];
  dataCount?: number;
}

/**
 * @grammar Btypesec
 * @grammar Bimportsec
 * @grammar Bfuncsec
 * @grammar Btablesec
 * @grammar Bmemsec
 * @grammar Btagsec
 * @grammar Bglobalsec
 * @grammar Bexportsec
 * @grammar Bstartsec
 * @grammar Bstart
 * @grammar Belemsec
 * @grammar Bdatacntsec
 * @grammar Bdatacnt
 * @grammar Bdatasec
 * @syntax startopt
 * @syntax nopt
 */
const sectionReaders: Record<SectionName, (parts: Parts, code: ExprReader) => unknown> = {
  type: ({ module }, { r }) => (module.types = readTypes(r)),
  import: ({ module }, { r }) => (module.imports = r.list(readImport, 'imports')),
  func: (parts, { r }) => (parts.funcTypes = r.list(readIndex, 'functions')),
  table: ({ module }, code) => (module.tables = code.r.list(() => readTable(code), 'tables')),
  memory: ({ module }, { r }) => (module.mems = r.list(readMem, 'memories')),
  tag: ({ module }, { r }) => (module.tags = r.list(readTag, 'tags')),
  global: ({ module }, code) => (module.globals = code.r.list(() => readGlobal(code), 'globals')),
  export: ({ module }, { r }) => (module.exports = r.list(readExport, 'exports')),
  start: ({ module }, { r }) => (module.start = r.u32()),
  elem: ({ module }, code) => (module.elems = code.r.list(() => readElem(code), 'element segments')),
  datacount: (parts, { r }) => (parts.dataCount = r.u32()),
  code: (parts, code) => (parts.codes = readCodes(code, importsOf(parts.module, 'func').length)),
  data: ({ module }, code) => (module.datas = code.r.list(() => readData(code), 'data segments')),
};

/** The limit holds for the groups, and for their members together. */
function readTypes(r: Reader): Module['types'] {
  let count = 0;
  return r.list(() => {
    const start = r.position;
    const group = readRecType(r, readSubType);
    checkLimit('types', (count += group.length), r.spanFrom(start));
    return group;
  }, 'types');
}

/** @grammar Bcodesec */
function readCodes(code: ExprReader, firstIndex: number): Code[] {
  const { r } = code;
  let locals = 0;
  const codes = r.list((_, i) => {
    const start = r.position;
    r.func = firstIndex + i;
    const entry = readCode(code);
    checkLimit('locals of all functions', (locals += entry.localCount), r.spanFrom(start));
    return entry;
  }, 'functions');
  r.func = undefined;
  return codes;
}

/**
 * @grammar Bcustomsec
 * @grammar Bcustom
 */
function readCustom(parts: Parts, r: Reader, end: number, after: SectionName | null): void {
  const name = readCustomName(r, end);
  parts.customOffsets.push(r.position);
  parts.customs.push({ name, bytes: r.take(end - r.position), after });
}

// #region agreement
/** The side conditions of `Bmodule`, which tie one section to another. */
function checkAgreement({ module, spans, funcTypes, codes, dataCount }: Parts, code: ExprReader): void {
  const agree = (what: string, declared: number, found: number, span = code.r.spanFrom(0)): void => {
    if (declared === found) return;
    throw new MalformedError(
      `${what} have inconsistent lengths: ${declared} declared, ${found} defined`,
      span,
    );
  };
  agree('function and code section', funcTypes.length, codes.length, spans.code ?? spans.func);
  if (dataCount !== undefined)
    agree('data count and data section', dataCount, module.datas.length, spans.datacount);
  else if (code.dataUse !== undefined) {
    const { span, func } = code.dataUse;
    throw new MalformedError('data count section required: a function names a data segment', span, { func });
  }
}
// #endregion agreement

function checkNameSections({ customs, customOffsets }: Parts): void {
  customs.forEach(({ name, bytes }, i) => {
    const fault = name === 'name' ? readNameSection(bytes) : undefined;
    if (!(fault instanceof MalformedError)) return;
    const offset = customOffsets[i] ?? 0;
    const span = { start: offset + fault.span.start, end: offset + fault.span.end };
    throw new MalformedError(`${fault.message}, in the name section`, span, { custom: true });
  });
}

/**
 * Moves the names out of the name section. What is left of the section marks its place, unless the
 * encoder would write just that section there unasked.
 */
function withNames(module: Module): Module {
  const found = findNameSection(module.customs);
  if (found === undefined) return module;
  const { names, unknown, custom } = found;
  const others = module.customs.filter((each) => each !== custom);
  const later = sectionNames.slice(custom.after === null ? 0 : sectionNames.indexOf(custom.after) + 1);
  const isLast =
    custom === module.customs.at(-1) &&
    // A data count is written only with a code section, and asking about it would walk every function.
    !later.some((section) => section !== 'datacount' && hasSection(module, section));
  if (isLast && unknown.length === 0 && hasNames(names) && findNameMarker(others) === undefined)
    return { ...module, names, customs: others };
  const customs = module.customs.map((each) => (each === custom ? { ...custom, bytes: unknown } : each));
  return { ...module, names, customs };
}

/**
 * The module that the bytes stand for, valid or not. It shares no memory with them, though
 * its data segments may be views of one buffer, and equal instructions may be one frozen object.
 *
 * @throws MalformedError if they are not in the binary format.
 * @throws LimitError if they declare more of something than vdash allows.
 * @grammar Bmodule
 */
export function decode(bytes: Bytes, options: DecodeOptions = {}): Module {
  const r = new Reader(bytes);
  const code = new ExprReader(r);
  const parts: Parts = {
    module: emptyModule(),
    customs: [],
    customOffsets: [],
    spans: {},
    funcTypes: [],
    codes: [],
  };
  readSections(r, (kind, end, after) => {
    if (kind === 'custom') return readCustom(parts, r, end, after);
    parts.spans[kind] = { start: r.position, end };
    sectionReaders[kind](parts, code);
  });
  checkAgreement(parts, code);
  if (options.strictCustom) checkNameSections(parts);

  const { module, funcTypes, codes, customs } = parts;
  module.funcs = codes.map((entry, i): Func => ({
    type: funcTypes[i] ?? 0,
    locals: localsOf(entry),
    body: entry.body,
  }));
  readByTable.add(module.funcs);
  module.customs = customs;
  const named = withNames(module);
  return { ...named, customs: settleCustoms(named) };
}
