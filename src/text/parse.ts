/**
 * The text format of modules. An identifier may be used before it is bound, so a module is read in three
 * passes: one that binds identifiers and skips the rest, one for the types, and one for all other fields.
 *
 * @module
 */
import { branchHint } from '../syntax/branch-hints.js';
import type { Hints } from '../syntax/branch-hints.js';
import { MalformedError } from '../syntax/errors.js';
import { checkLimit } from '../syntax/implementation-limits.js';
import { readByTable } from '../syntax/instruction-table.js';
import { hasNames } from '../syntax/modules.js';
import type { Module, Names } from '../syntax/modules.js';
import type { SourceMap } from '../syntax/positions.js';
import { settleCustoms } from '../syntax/sections.js';
import { anonymous, atAnnotation, binder, placed } from './annotations.js';
import type { PlacedCustom } from './annotations.js';
import { hintsIn, mayHaveHints } from './branch-hints.js';
import { IdContext } from './context.js';
import { Cursor } from './cursor.js';
import type { TextAdditions } from './cursor.js';
import { Definitions } from './definitions.js';
import { firstFault } from './first-fault.js';
import { annotationsIn, checkCharacters } from './lexer.js';
import { bindFields, defineTypes, notAField } from './outline.js';
import { SpanRecord } from './source-map.js';

/** What only the binary format knows of custom sections. Without it branch hints are checked but not kept. */
export interface SectionFormats {
  /** The content of the section that holds these hints. */
  readonly writeHints: (module: Module, hints: Hints) => Uint8Array;
  /** Joins the names of a module's name section to those that it has. */
  readonly withNames: (module: Module) => Module;
}

const limitWords = {
  type: 'types', func: 'functions', table: 'tables', mem: 'memories', global: 'globals', tag: 'tags',
  data: 'data segments', elem: 'element segments',
} as const; // prettier-ignore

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

/** The sections that the tool conventions put after the name section. */
const followsNames = ({ custom, rank }: PlacedCustom): boolean =>
  (custom.name === 'producers' || custom.name === 'target_features') &&
  rank === placed(custom, 'after', 'last').rank;

/**
 * Gives a module the custom sections of its text. Its identifiers join a name section that `@custom` spells out,
 * unless there is an `@name` too: then the appendix asks for two sections.
 */
function withCustoms(
  module: Module,
  source: string,
  written: PlacedCustom[],
  formats?: SectionFormats,
): Module {
  const named = hasNames(module.names);
  const spellsNames = written.some(({ custom }) => custom.name === 'name');
  const follower = named && !spellsNames ? written.findIndex(followsNames) : -1;
  if (follower >= 0)
    written.splice(follower, 0, placed({ name: 'name', bytes: new Uint8Array() }, 'after', 'last'));
  const customs = written.sort((a, b) => a.rank - b.rank).map(({ custom }) => custom);
  const hasContent = customs.some(({ name, bytes }) => name === 'name' && bytes.length > 0);
  const joins = named && hasContent && ![...annotationsIn(source)].some(({ text }) => text === 'name');
  const whole = joins && formats ? formats.withNames({ ...module, customs }) : { ...module, customs };
  return { ...whole, customs: settleCustoms(whole) };
}

// #region module
/** @grammar Tmodule */
function readModule(
  source: string,
  added: TextAdditions,
  record?: SpanRecord,
  formats?: SectionFormats,
): Module {
  checkCharacters(source);
  const p = new Cursor(source, 0, added);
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
    customs: [],
    names: namesOf(I, definitions, name),
  };
  readByTable.set(module.funcs, p.rows);
  const hints = record && mayHaveHints(source) ? hintsIn(source, module.funcs, record) : undefined;
  if (hints?.size && formats)
    customs.push(placed({ name: branchHint, bytes: formats.writeHints(module, hints) }, 'before', 'code'));
  return withCustoms(module, source, customs, formats);
}
// #endregion module

/**
 * The module that `source` spells. Identifiers and `@name` annotations become its names.
 *
 * @throws MalformedError for the first fault, if `source` is not in the text format.
 * @throws LimitError if the module is past one of vdash's limits.
 */
export function parse(source: string, formats?: SectionFormats, added: TextAdditions = {}): Module {
  try {
    return readModule(source, added, mayHaveHints(source) ? new SpanRecord() : undefined, formats);
  } catch (error) {
    throw error instanceof MalformedError ? firstFault(source, error, added) : error;
  }
}

/**
 * The source map of the module that `source` spells, which is read again when the map is first asked. An
 * instruction is found at its mnemonic, and an `else` or `end` that is not written at the parenthesis or
 * `end` that closes its block.
 */
export function textSourceMap(source: string, added: TextAdditions = {}): SourceMap {
  let record: SpanRecord | undefined;
  return (place) => {
    if (record === undefined) readModule(source, added, (record = new SpanRecord()));
    return record.locate(place);
  };
}

/** Like {@link parse}, with a {@link textSourceMap | map} back to the text. */
export function parseWithSource(source: string): { module: Module; locate: SourceMap } {
  return { module: parse(source), locate: textSourceMap(source) };
}
