/**
 * The text format of modules. An identifier may be used before it is bound, so a module is read in three
 * passes: one that binds identifiers and skips the rest, one for the types, and one for all other fields.
 *
 * @module
 */
import { checkLimit } from '../syntax/implementation-limits.js';
import type { Module, Names } from '../syntax/modules.js';
import type { SourceMap, Span } from '../syntax/positions.js';
import { settleCustoms } from '../syntax/sections.js';
import type { ExternKind, SubType } from '../syntax/types.js';
import { anonymous, atAnnotation, binder, customAnnotation } from './annotations.js';
import type { PlacedCustom } from './annotations.js';
import { IdContext } from './context.js';
import { Cursor } from './cursor.js';
import { Definitions, enterExtern } from './definitions.js';
import { isScriptWord } from './keywords.js';
import { checkCharacters } from './lexer.js';
import { SpanRecord } from './source-map.js';
import { subtype } from './types.js';

/** What the first pass finds. */
interface Outline {
  /** The type definitions, by recursive group. */
  readonly groups: Span[][];
  readonly fields: Span[];
  readonly customs: PlacedCustom[];
  /** The kind of the latest definition that takes an index, after which no import may come. */
  defined: ExternKind | undefined;
}

const kindWords = { func: 'function', table: 'table', mem: 'memory', global: 'global', tag: 'tag' } as const;

const limitWords = {
  type: 'types', func: 'functions', table: 'tables', mem: 'memories', global: 'globals', tag: 'tags',
  data: 'data segments', elem: 'element segments',
} as const; // prettier-ignore

/** Refuses what comes next, and says so if it shows that the text is a script. */
function notAField(p: Cursor, expected: string): never {
  const word = p.head ?? p.atom ?? '';
  const script = word === 'module' || isScriptWord(word);
  return p.unexpected(expected, script ? 'this looks like a script, which `vdash wast` runs' : undefined);
}

function bindType(p: Cursor, I: IdContext): Span {
  const span = p.group(p.token);
  p.enter('type');
  I.type.bind(p, binder(p));
  p.seek(span.end);
  return span;
}

/**
 * Imports take the first indices, so they must be written first.
 *
 * @def $ordered
 */
function checkImportOrder(p: Cursor, { defined }: Outline, span: Span): void {
  if (defined !== undefined)
    p.fail(`import after ${kindWords[defined]} definition: all imports must come before it`, span);
}

/** Binds a function, table, memory, global or tag, and the segment that it may hold. */
function bindExtern(p: Cursor, I: IdContext, outline: Outline, span: Span): void {
  if (p.head === 'module' || isScriptWord(p.head ?? '')) notAField(p, 'a module field');
  const kind = enterExtern(p, 'a module field');
  I[kind].bind(p, binder(p));
  while (p.head === 'export') p.skip();
  if (p.head === 'import') return checkImportOrder(p, outline, span);
  outline.defined = kind;
  if (kind !== 'mem' && kind !== 'table') return;
  const segment = kind === 'mem' ? 'data' : 'elem';
  for (; !p.at('close'); p.skip()) if (p.head === segment) I[segment].bind(p, anonymous);
}

/** @grammar Tdecldots_ */
function bindFields(p: Cursor, I: IdContext): Outline {
  const outline: Outline = { groups: [], fields: [], customs: [], defined: undefined };
  for (;;) {
    if (atAnnotation(p, 'custom')) outline.customs.push(customAnnotation(p));
    else if (!p.at('open')) return outline;
    else if (p.head === 'type') outline.groups.push([bindType(p, I)]);
    else if (p.enter('rec')) {
      const group: Span[] = [];
      while (p.head === 'type') group.push(bindType(p, I));
      outline.groups.push(p.closing(group));
    } else {
      const span = p.group(p.token);
      const keyword = p.enterAny(['data', 'elem', 'import', 'export', 'start'] as const);
      if (keyword === undefined) bindExtern(p, I, outline, span);
      else if (keyword === 'data' || keyword === 'elem') I[keyword].bind(p, binder(p));
      else if (keyword === 'import') {
        p.name();
        p.name();
        I[enterExtern(p)].bind(p, binder(p));
        checkImportOrder(p, outline, span);
      }
      outline.fields.push(span);
      p.seek(span.end);
    }
  }
}

/**
 * @grammar Ttype_
 * @grammar Trectype_
 * @grammar Ttypedef_
 * @def $typesd
 */
function defineTypes(p: Cursor, I: IdContext, groups: Outline['groups']): void {
  let x = 0;
  const typedef = ({ start }: Span): SubType => {
    p.seek(start);
    p.enter('type');
    binder(p);
    return p.closing(subtype(p, I, x++));
  };
  for (const group of groups) I.typedefs.define(group.map(typedef), group);
}

function namesOf(I: IdContext, definitions: Definitions, module: string | undefined): Names {
  return {
    ...(module !== undefined && { module }),
    types: I.type.names,
    funcs: I.func.names,
    tags: I.tag.names,
    globals: I.global.names,
    mems: I.mem.names,
    tables: I.table.names,
    datas: I.data.names,
    elems: I.elem.names,
    locals: definitions.localNames,
    labels: definitions.labelNames,
    fields: new Map(Array.from(I.fields, ([x, space]) => [x, space.names])),
  };
}

// #region module
/** @grammar Tmodule */
function readModule(source: string, record?: SpanRecord): Module {
  checkCharacters(source);
  const p = new Cursor(source);
  const I = new IdContext();
  const wrapped = p.enter('module');
  const { name } = wrapped ? binder(p) : anonymous;
  if (name !== undefined && atAnnotation(p, 'name'))
    p.fail('@name annotation: multiple module names: a module has at most one', p.token, true);
  const { groups, fields, customs } = bindFields(p, I);
  if (wrapped && !p.at('close')) notAField(p, 'a module field or `)`');
  if (wrapped) p.take();
  if (!p.at('end')) notAField(p, wrapped ? 'the end of the input' : 'a module field');
  for (const space of ['type', 'func', 'table', 'mem', 'global', 'tag', 'data', 'elem'] as const)
    checkLimit(limitWords[space], I[space].count);

  defineTypes(p, I, groups);
  const readFields = (): Definitions => {
    const definitions = new Definitions(p, I, record);
    for (const field of fields) definitions.read(field);
    I.typesComplete = true;
    return definitions;
  };
  const firstReading = readFields();
  const definitions = I.typesPending ? readFields() : firstReading;
  I.typedefs.spans.forEach((span, x) => record?.define('types', x, span));

  const module: Module = {
    types: I.typedefs.rectypes,
    ...definitions.lists,
    ...(definitions.start !== undefined && { start: definitions.start }),
    customs: customs.sort((a, b) => a.rank - b.rank).map(({ custom }) => custom),
    names: namesOf(I, definitions, name),
  };
  return { ...module, customs: settleCustoms(module) };
}
// #endregion module

/**
 * The module that `source` spells. Identifiers and `@name` annotations become its names.
 *
 * @throws MalformedError if `source` is not in the text format.
 * @throws LimitError if the module is past one of vdash's limits.
 */
export const parse = (source: string): Module => readModule(source);

/**
 * The source map of the module that `source` spells, which is read again when the map is first asked. An
 * instruction is found at its mnemonic, and an `else` or `end` that is not written at the parenthesis or
 * `end` that closes its block.
 */
export function textSourceMap(source: string): SourceMap {
  let record: SpanRecord | undefined;
  return (place) => {
    if (record === undefined) readModule(source, (record = new SpanRecord()));
    return record.locate(place);
  };
}

/** Like {@link parse}, with a {@link textSourceMap | map} back to the text. */
export function parseWithSource(source: string): { module: Module; locate: SourceMap } {
  return { module: parse(source), locate: textSourceMap(source) };
}
