/**
 * From a place in a decoded module back to its bytes. The decoder records nothing: the map reads again
 * the section, and then the expression, that it is asked about.
 *
 * @module
 */
import { VdashError } from '../syntax/errors.js';
import type { SectionName } from '../syntax/modules.js';
import type { ModuleField, Place, SourceMap, Span } from '../syntax/positions.js';
import { ExprReader, positionOffsets } from './instructions.js';
import {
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
import { Reader } from './reader.js';
import type { BinaryAdditions, Bytes, ExprSpan } from './reader.js';
import { listSections } from './sections.js';
import { readRecType, readSubType } from './types.js';

/** The section that holds each field, and how to read one of its entries. */
const fields: Record<ModuleField, readonly [SectionName, (code: ExprReader) => unknown]> = {
  types: ['type', ({ r }) => readSubType(r)],
  imports: ['import', ({ r }) => readImports(r)],
  tags: ['tag', ({ r }) => readTag(r)],
  globals: ['global', readGlobal],
  mems: ['memory', ({ r }) => readMem(r)],
  tables: ['table', readTable],
  funcs: ['code', (code) => readCode(code.r, () => code.expr())],
  datas: ['data', readData],
  elems: ['elem', readElem],
  start: ['start', ({ r }) => r.u32()],
  exports: ['export', ({ r }) => readExport(r)],
};

function remembering<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.set(key, value);
    return value;
  };
}

/** One definition of a module, and the field that it belongs to. */
interface Entry extends Span {
  readonly field: ModuleField;
}

function entriesOf(code: ExprReader, field: ModuleField): Entry[] {
  const { r } = code;
  const [name, read] = fields[field];
  const section = listSections(r.bytes).find((each) => each.id !== 0 && each.name === name);
  if (section === undefined) return [];
  const entry = (): Entry => {
    const start = r.position;
    if (field === 'funcs') r.skip(r.length());
    else read(code);
    return { field, start, end: r.position };
  };
  r.position = section.offset;
  if (field === 'start') return [entry()];
  // An entry that holds several imports stands for each of them.
  if (field === 'imports')
    return r
      .list(() => {
        const start = r.position;
        return readImports(r).map(() => ({ field, start, end: r.position }));
      })
      .flat();
  return field === 'types' ? r.list(() => readRecType(r, entry)).flat() : r.list(entry);
}

/** The expressions of a definition: its own, and the initialisers of an element segment. */
interface Exprs {
  readonly own: ExprSpan | undefined;
  readonly items: readonly ExprSpan[];
}

function exprsOf(code: ExprReader, { field, start }: Entry): Exprs {
  const { r } = code;
  const items: ExprSpan[] = [];
  r.position = start;
  r.exprs = items;
  let hasOwn = true;
  if (field === 'elems') hasOwn = readElem(code).mode.kind === 'active';
  else fields[field][1](code);
  r.exprs = undefined;
  return { own: hasOwn ? items.shift() : undefined, items };
}

function locator(bytes: Bytes, added: BinaryAdditions): SourceMap {
  const code = new ExprReader(new Reader(bytes).knowing(added));
  const entries = remembering((field: ModuleField) => entriesOf(code, field));
  const exprs = remembering((entry: Entry) => exprsOf(code, entry));
  const offsets = remembering((expr: Span) => positionOffsets(bytes, expr, added));
  const plain = ({ start, end }: Span): Span => ({ start, end });

  return ({ field, index, item, position }: Place) => {
    const entry = entries(field)[index];
    if (entry === undefined) return undefined;
    if (item === undefined && position === undefined) return plain(entry);
    const expr = item === undefined ? exprs(entry).own : exprs(entry).items[item];
    // A table's initialiser may be left out, and then the table stands for it.
    if (expr === undefined) return field === 'tables' ? plain(entry) : undefined;
    if (position === undefined || expr.abbreviated) return plain(expr);
    const [start, end] = offsets(expr).slice(position, position + 2);
    return start === undefined || end === undefined ? undefined : { start, end };
  };
}

/**
 * The source map of the module that `bytes` decode to. It costs nothing until it is asked, so the bytes
 * must stay as they are. A place that they do not have has no span.
 */
export function binarySourceMap(bytes: Bytes, added: BinaryAdditions = {}): SourceMap {
  let locate: SourceMap | undefined;
  return (place) => {
    try {
      return (locate ??= locator(bytes, added))(place);
    } catch (error) {
      if (error instanceof VdashError) return undefined;
      throw error;
    }
  };
}
