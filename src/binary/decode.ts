/**
 * From the binary format to the abstract syntax.
 *
 * @module
 */
import { MalformedError, orMalformed } from '../syntax/errors.js';
import { checkLimit } from '../syntax/implementation-limits.js';
import { readByTable } from '../syntax/instruction-table.js';
import type { Expr } from '../syntax/instructions.js';
import { emptyModule, importsOf } from '../syntax/modules.js';
import type { Custom, Func, Module, SectionName } from '../syntax/modules.js';
import type { Span } from '../syntax/positions.js';
import { settleCustoms } from '../syntax/sections.js';
import { malformedCustoms } from './custom-faults.js';
import { DeferredFunc, skipBody } from './deferred.js';
import type { UnreadBody } from './deferred.js';
import { ExprReader } from './instructions.js';
import {
  localsOf,
  readCode,
  readData,
  readElem,
  readExport,
  readGlobal,
  readImports,
  readMem,
  readTable,
  readTag,
} from './modules.js';
import type { Code } from './modules.js';
import { findNameSection, withNames } from './names.js';
import { Reader } from './reader.js';
import type { BinaryAdditions, Bytes } from './reader.js';
import { readCustomName, readSections } from './sections.js';
import { readIndex, readRecType, readSubType } from './types.js';

export type { Bytes } from './reader.js';
export { listSections } from './sections.js';
export type { Section } from './sections.js';
export { binarySourceMap } from './source-map.js';

export interface DecodeOptions extends BinaryAdditions {
  /**
   * Refuses a malformed name section or section of branch hints, with an error whose `custom` is true.
   * Otherwise what is malformed in them is passed over, as the standard asks.
   */
  readonly strictCustom?: boolean;
  /** A book's own binary grammar. It knows nothing of custom sections, so `strictCustom` goes without it. */
  readonly Bmodule?: (bytes: Uint8Array) => Module;
}

/** What the sections have given, before those that depend on each other are put together. */
interface Parts {
  readonly module: { -readonly [K in keyof Module]: Module[K] };
  readonly customs: Custom[];
  readonly spans: Partial<Record<SectionName, Span>>;
  funcTypes: readonly number[];
  codes: readonly Code<Expr | UnreadBody>[];
  readonly bodies: 'read' | 'deferred';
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
  import: ({ module }, { r }) => (module.imports = readImportSection(r)),
  func: (parts, { r }) => (parts.funcTypes = r.list(readIndex, 'functions')),
  table: ({ module }, code) => (module.tables = code.r.list(() => readTable(code), 'tables')),
  memory: ({ module }, { r }) => (module.mems = r.list(readMem, 'memories')),
  tag: ({ module }, { r }) => (module.tags = r.list(readTag, 'tags')),
  global: ({ module }, code) => (module.globals = code.r.list(() => readGlobal(code), 'globals')),
  export: ({ module }, { r }) => (module.exports = r.list(readExport, 'exports')),
  start: ({ module }, { r }) => (module.start = r.u32()),
  elem: ({ module }, code) => (module.elems = code.r.list(() => readElem(code), 'element segments')),
  datacount: (parts, { r }) => (parts.dataCount = r.u32()),
  code: (parts, code) => (parts.codes = readCodes(code, parts)),
  data: ({ module }, code) => (module.datas = code.r.list(() => readData(code), 'data segments')),
};

/** A book with further forms of imports says what is wrong with a form before it says that the section is cut short. */
function faultOfForm(
  { message, span }: MalformedError,
  bytes: Bytes,
  added: BinaryAdditions,
): MalformedError | undefined {
  const r = new Reader(bytes, span.end).knowing(added);
  const isOfSection =
    message.startsWith('length out of bounds') && r.bytes[span.start - 1] === importSectionId;
  const fault = added.Bimports && isOfSection ? orMalformed(() => readImportSection(r)) : undefined;
  return fault instanceof MalformedError && fault.message.startsWith('malformed import kind')
    ? fault
    : undefined;
}

const importSectionId = 2;

function readImportSection(r: Reader): Module['imports'] {
  const start = r.position;
  const imports = r.list(readImports, 'imports').flat();
  checkLimit('imports', imports.length, r.spanFrom(start));
  return imports;
}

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
function readCodes(code: ExprReader, { module, bodies }: Parts): Parts['codes'] {
  const { r } = code;
  const firstIndex = importsOf(module, 'func').length;
  const readBody = (end: number) => (bodies === 'read' ? code.expr() : skipBody(code, end));
  let locals = 0;
  const codes = r.list((_, i) => {
    const start = r.position;
    r.func = firstIndex + i;
    const entry = readCode(r, readBody);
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
function readCustom(r: Reader, end: number, after: SectionName | null): Custom {
  return { name: readCustomName(r, end), bytes: r.take(end - r.position), after };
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

/** A fault in a function's code, with the name that a later name section gives the function, if one can be found. */
function withFuncName(error: MalformedError, bytes: Bytes): MalformedError {
  const r = new Reader(bytes);
  const customs: Custom[] = [];
  orMalformed(() =>
    readSections(r, (kind, end, after) => {
      if (kind === 'custom') customs.push(readCustom(r, end, after));
      else r.skip(end - r.position);
    }),
  );
  const { message, span, func = -1, proposal } = error;
  const funcName = findNameSection(customs)?.names.funcs.get(func);
  return funcName === undefined ? error : new MalformedError(message, span, { func, funcName, proposal });
}

/**
 * The module that the bytes stand for, valid or not. It shares no memory with them, though
 * its data segments may be views of one buffer, and equal instructions may be one frozen object. The offsets in its
 * custom sections are still those of the bytes; `withTrueOffsets` makes it fit to be written again.
 *
 * With `deferred` bodies the module keeps the bytes, and it is the caller's task to see that the bodies are well-formed.
 *
 * @throws MalformedError if they are not in the binary format.
 * @throws LimitError if they declare more of something than vdash allows.
 * @grammar Bmodule
 */
export function decode(bytes: Bytes, options: DecodeOptions = {}, bodies: Parts['bodies'] = 'read'): Module {
  const r = new Reader(bytes).knowing(options);
  if (options.Bmodule && !options.strictCustom) return options.Bmodule(r.bytes);
  const code = new ExprReader(r);
  const parts: Parts = {
    module: emptyModule(),
    customs: [],
    spans: {},
    funcTypes: [],
    codes: [],
    bodies,
  };
  const fault = orMalformed(() => {
    readSections(r, (kind, end, after) => {
      if (kind === 'custom') return void parts.customs.push(readCustom(r, end, after));
      parts.spans[kind] = { start: r.position, end };
      sectionReaders[kind](parts, code);
    });
    checkAgreement(parts, code);
    return options.strictCustom ? malformedCustoms(bytes)[0] : undefined;
  });
  if (fault !== undefined)
    throw fault.func === undefined
      ? (faultOfForm(fault, bytes, options) ?? fault)
      : withFuncName(fault, bytes);

  const { module, funcTypes, codes, customs } = parts;
  module.funcs = codes.map((entry, i): Func => {
    const [type, locals, { body }] = [funcTypes[i] ?? 0, localsOf(entry), entry];
    return 'code' in body ? new DeferredFunc(type, locals, body) : { type, locals, body };
  });
  readByTable.set(module.funcs, r.rows);
  module.customs = customs;
  const named = withNames(module);
  return { ...named, customs: settleCustoms(named) };
}
