/**
 * The first two passes over a module's text: the one that binds identifiers, and the one that reads the types.
 *
 * @module
 */
import type { Span } from '../syntax/positions.js';
import type { ExternKind, SubType, TypeIdx } from '../syntax/types.js';
import { anonymous, atAnnotation, binder, customAnnotation } from './annotations.js';
import type { PlacedCustom } from './annotations.js';
import type { IdContext } from './context.js';
import type { Cursor } from './cursor.js';
import { enterExtern, importItems } from './definitions.js';
import { isScriptWord } from './keywords.js';
import { subtype } from './types.js';

/** What the first pass finds. */
export interface Outline {
  /** The type definitions, by recursive group. */
  readonly groups: Span[][];
  readonly fields: Span[];
  readonly customs: PlacedCustom[];
  /** The kind of the latest definition that takes an index, after which no import may come. */
  defined: ExternKind | undefined;
}

export const emptyOutline = (): Outline => ({ groups: [], fields: [], customs: [], defined: undefined });

const kindWords = { func: 'function', table: 'table', mem: 'memory', global: 'global', tag: 'tag' } as const;

/** Refuses what comes next, and says so if it shows that the text is a script. */
export function notAField(p: Cursor, expected: string): never {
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
  for (; !p.at('close') && !p.at('end'); p.skip()) if (p.head === segment) I[segment].bind(p, anonymous);
}

/** Binds what the field that comes next defines, and passes it. `known` is its span, if that has been found. */
export function bindField(p: Cursor, I: IdContext, outline: Outline, known?: Span): void {
  if (p.head === 'type') return void outline.groups.push([bindType(p, I)]);
  if (p.enter('rec')) {
    const group: Span[] = [];
    outline.groups.push(group);
    while (p.head === 'type') group.push(bindType(p, I));
    return void p.close();
  }
  const span = known ?? p.group(p.token);
  const keyword = p.enterAny(['data', 'elem', 'import', 'export', 'start'] as const);
  if (keyword === undefined) bindExtern(p, I, outline, span);
  else if (keyword === 'data' || keyword === 'elem') I[keyword].bind(p, binder(p));
  else if (keyword === 'import') {
    p.name();
    for (const { type } of importItems(p)) {
      p.seek(type);
      I[enterExtern(p)].bind(p, binder(p));
    }
    checkImportOrder(p, outline, span);
  }
  outline.fields.push(span);
  p.seek(span.end);
}

/** @grammar Tdecldots_ */
export function bindFields(p: Cursor, I: IdContext): Outline {
  const outline = emptyOutline();
  for (;;) {
    if (atAnnotation(p, 'custom')) outline.customs.push(customAnnotation(p));
    else if (p.at('open')) bindField(p, I, outline);
    else return outline;
  }
}

/**
 * The definition of type `x`, which is at `span`.
 *
 * @grammar Ttypedef_
 */
export function typedef(p: Cursor, I: IdContext, { start }: Span, x: TypeIdx): SubType {
  p.seek(start);
  p.enter('type');
  binder(p);
  return p.closing(subtype(p, I, x));
}

/**
 * @grammar Ttype_
 * @grammar Trectype_
 * @def $typesd
 */
export function defineTypes(p: Cursor, I: IdContext, groups: Outline['groups']): void {
  let x = 0;
  for (const group of groups)
    I.typedefs.define(
      group.map((span) => typedef(p, I, span, x++)),
      group,
    );
}
