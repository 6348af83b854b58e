/**
 * The text format of a module's fields other than types, read once every identifier is bound.
 *
 * @module
 */
import { checkLimit } from '../syntax/implementation-limits.js';
import { inGroup } from '../syntax/import-groups.js';
import type { Expr } from '../syntax/instructions.js';
import { pageSizeOf } from '../syntax/mem-fields.js';
import type {
  Data,
  DataMode,
  Elem,
  ElemMode,
  Export,
  Func,
  Global,
  Import,
  Mem,
  NameMap,
  Table,
  Tag,
} from '../syntax/modules.js';
import type { ModuleField, Span } from '../syntax/positions.js';
import { ref } from '../syntax/types.js';
import type { AddrType, ExternKind, ExternType, RefType } from '../syntax/types.js';
import { binder } from './annotations.js';
import { Space } from './context.js';
import type { IdContext } from './context.js';
import { isIndex } from './cursor.js';
import type { Cursor, ImportItem } from './cursor.js';
import { expr } from './instructions.js';
import { externKeywords } from './keywords.js';
import type { SpanRecord } from './source-map.js';
import {
  addrtype,
  atRefType,
  globaltype,
  memFields,
  members,
  memtype,
  reftype,
  tabletype,
  typeuse,
  valtype,
} from './types.js';

const externKinds = ['func', 'table', 'mem', 'global', 'tag'] as const;

/** Takes `(func`, `(table`, `(memory`, `(global` or `(tag`. */
export function enterExtern(
  p: Cursor,
  expected = '(func ...), (table ...), (memory ...), (global ...) or (tag ...)',
): ExternKind {
  return externKinds.find((kind) => p.enter(externKeywords[kind])) ?? p.unexpected(expected);
}

/** The imports of a field, from after its module's name: one, unless the book has further forms. */
export function importItems(p: Cursor): ImportItem[] {
  const items = p.added.Timports_?.(p);
  if (items !== undefined) return items;
  if (p.head === 'item') p.unexpected('a string', undefined, 'compact-imports');
  return [{ name: p.name(), type: p.token.start }];
}

const zero = (addr: AddrType): Expr => [
  addr === 'i32' ? { op: 'const', type: addr, value: 0 } : { op: 'const', type: addr, value: 0n },
];

interface Members {
  imports: Import;
  tags: Tag;
  globals: Global;
  mems: Mem;
  tables: Table;
  funcs: Func;
  datas: Data;
  elems: Elem;
  exports: Export;
}

/**
 * Reads fields one by one, and sorts them into the lists of a module.
 *
 * @def $importsd
 * @def $tagsd
 * @def $globalsd
 * @def $memsd
 * @def $tablesd
 * @def $funcsd
 * @def $datasd
 * @def $elemsd
 * @def $startsd
 * @def $exportsd
 */
export class Definitions {
  // prettier-ignore
  readonly lists: { readonly [Field in keyof Members]: Members[Field][] } = {
    imports: [], tags: [], globals: [], mems: [], tables: [], funcs: [], datas: [], elems: [], exports: [],
  };
  start: number | undefined;
  readonly localNames = new Map<number, NameMap>();
  readonly labelNames = new Map<number, NameMap>();
  readonly #p: Cursor;
  readonly #I: IdContext;
  readonly #record: SpanRecord | undefined;
  readonly #counts = { func: 0, table: 0, mem: 0, global: 0, tag: 0 };
  /** The field that is being read. */
  #span: Span = { start: 0, end: 0 };

  constructor(p: Cursor, I: IdContext, record: SpanRecord | undefined) {
    this.#p = p;
    this.#I = I;
    this.#record = record;
  }

  /**
   * @grammar Tdecl_
   * @syntax decl
   */
  read(span: Span): void {
    const p = this.#p;
    this.#span = span;
    p.seek(span.start);
    if (p.enter('import')) this.#import();
    else if (p.enter('export')) this.#export();
    else if (p.enter('start')) this.#start();
    else if (p.enter('data')) this.#data();
    else if (p.enter('elem')) this.#elem();
    else this.#extern(enterExtern(p));
    p.close();
    if (p.func !== undefined) this.#leaveFunc(p.func);
  }

  #add<Field extends keyof Members>(field: Field, member: Members[Field], span = this.#span): void {
    this.#record?.define(field, this.lists[field].length, span);
    this.lists[field].push(member);
  }

  /** An expression of the definition that will be added to `field` next. */
  #expr(field: keyof Members & ModuleField, single = false, item?: number): Expr {
    return expr(this.#p, this.#I, this.#record?.positions(field, this.lists[field].length, item), single);
  }

  /**
   * `(keyword instr*)`, or one folded instruction.
   *
   * @grammar Toffsetexpr_
   * @grammar Telemexpr_
   */
  #wrappedExpr(keyword: 'offset' | 'item', field: 'datas' | 'elems', item?: number): Expr {
    const p = this.#p;
    if (p.enter(keyword)) return p.closing(this.#expr(field, false, item));
    return p.at('open')
      ? this.#expr(field, true, item)
      : p.unexpected(`(${keyword} ...) or a folded instruction`);
  }

  /** Passes the identifier of a definition or import, and gives its index. */
  #next(kind: ExternKind): number {
    binder(this.#p);
    if (kind === 'func') this.#p.func = this.#counts.func;
    return this.#counts[kind]++;
  }

  #leaveFunc(index: number): void {
    const I = this.#I;
    if (I.local.names.size > 0) this.localNames.set(index, I.local.names);
    I.leaveFunc();
    this.#p.func = undefined;
  }

  /** @grammar Texterntype_ */
  #externtype(kind: ExternKind): ExternType {
    const [p, I] = [this.#p, this.#I];
    switch (kind) {
      case 'func':
        return { kind, type: typeuse(p, I, I.local) };
      case 'table':
        return { kind, type: tabletype(p, I) };
      case 'mem':
        return { kind, type: memtype(p) };
      case 'global':
        return { kind, type: globaltype(p, I) };
      case 'tag':
        return { kind, type: typeuse(p, I, new Space('local')) };
    }
  }

  /** @grammar Timport_ */
  #import(): void {
    const p = this.#p;
    const [module, items] = [p.name(), importItems(p)];
    const end = p.token.start;
    for (const { name, type, group } of items) {
      p.seek(type);
      const kind = enterExtern(p);
      this.#next(kind);
      this.#add('imports', p.closing(inGroup({ module, name, type: this.#externtype(kind) }, group)));
      if (p.func !== undefined) this.#leaveFunc(p.func);
    }
    if (p.token.start < end) p.seek(end);
  }

  /**
   * @grammar Texport_
   * @grammar Texternidx_
   */
  #export(): void {
    const p = this.#p;
    const [name, kind] = [p.name(), enterExtern(p)];
    this.#add('exports', p.closing({ name, kind, index: this.#I[kind].index(p) }));
  }

  /** @grammar Tstart_ */
  #start(): void {
    if (this.start !== undefined)
      this.#p.fail('multiple start sections: a module has at most one start function', this.#span);
    this.start = this.#I.func.index(this.#p);
    this.#record?.define('start', 0, this.#span);
  }

  /**
   * A definition that may have inline exports, or be an inline import.
   *
   * @grammar Ttag_
   * @grammar Tglobal_
   * @grammar Texportdots
   * @grammar Timportdots
   * @grammar Texporttag_
   * @grammar Texportglobal_
   * @grammar Texportmem_
   * @grammar Texporttable_
   * @grammar Texportfunc_
   * @grammar Texporttagdots_
   * @grammar Texportglobaldots_
   * @grammar Texportmemdots_
   * @grammar Texporttabledots_
   * @grammar Texportfuncdots_
   */
  #extern(kind: ExternKind): void {
    const [p, I] = [this.#p, this.#I];
    const index = this.#next(kind);
    for (let { start } = p.token; p.enter('export'); { start } = p.token)
      this.#add('exports', { name: p.name(), kind, index }, { start, end: p.close().end });
    if (p.enter('import')) {
      const [module, name] = p.closing([p.name(), p.name()] as const);
      this.#add('imports', { module, name, type: this.#externtype(kind) });
    } else if (kind === 'func') this.#func(index);
    else if (kind === 'table') this.#table(index);
    else if (kind === 'mem') this.#mem(index);
    else if (kind === 'global') this.#add('globals', { type: globaltype(p, I), init: this.#expr('globals') });
    else this.#add('tags', { type: typeuse(p, I, new Space('local')) });
  }

  /** @grammar Tfunc_ */
  #func(index: number): void {
    const [p, I] = [this.#p, this.#I];
    const type = typeuse(p, I, I.local);
    const locals = members(p, I, 'local', valtype, I.local);
    checkLimit('locals of a function', locals.length, this.#span);
    this.#add('funcs', { type, locals, body: this.#expr('funcs') });
    if (I.labels.names.size > 0) this.labelNames.set(index, I.labels.names);
  }

  // #region memory
  /**
   * @grammar Tmem_
   * @grammar Tdatamem_
   */
  #mem(mem: number): void {
    const p = this.#p;
    const addr = addrtype(p);
    if (!p.at('open')) return this.#add('mems', { type: memtype(p, addr) });
    const type = memFields(p, { addr, limits: { min: 0n } });
    if (!p.enter('data')) p.unexpected('limits, or (data ...)');
    const bytes = p.closing(p.bytes());
    const pages = BigInt(Math.ceil(bytes.length / pageSizeOf(type)));
    this.#add('mems', { type: { ...type, limits: { min: pages, max: pages } } });
    this.#add('datas', { bytes, mode: { kind: 'active', mem, offset: zero(addr) } });
  }
  // #endregion memory

  /**
   * An inline segment without a type of its own has that of the table.
   *
   * @grammar Ttable_
   * @grammar Telemtable_
   */
  #table(table: number): void {
    const [p, I] = [this.#p, this.#I];
    const addr = addrtype(p);
    if (!atRefType(p)) {
      const type = tabletype(p, I, addr);
      const written = p.at('close') ? undefined : this.#expr('tables');
      return this.#add('tables', { type, init: written ?? [{ op: 'ref.null', heap: type.element.heap }] });
    }
    const element = reftype(p, I);
    if (!p.enter('elem')) p.unexpected('(elem ...), or limits before the type');
    const { type, inits } = p.closing(
      this.#elemlist(() => [element, p.at('open') ? this.#items() : this.#funcItems()]),
    );
    const limits = { min: BigInt(inits.length), max: BigInt(inits.length) };
    this.#add('tables', { type: { addr, limits, element }, init: [{ op: 'ref.null', heap: element.heap }] });
    this.#add('elems', { type, inits, mode: { kind: 'active', table, offset: zero(addr) } });
  }

  /**
   * @grammar Tdata_
   * @grammar Tmemuse_
   */
  #data(): void {
    const p = this.#p;
    binder(p);
    let mode: DataMode = { kind: 'passive' };
    if (p.at('open')) {
      const mem = p.enter('memory') ? p.closing(this.#I.mem.index(p)) : 0;
      mode = { kind: 'active', mem, offset: this.#wrappedExpr('offset', 'datas') };
    }
    this.#add('datas', { bytes: p.bytes(), mode });
  }

  /**
   * @grammar Telem_
   * @grammar Ttableuse_
   */
  #elem(): void {
    const p = this.#p;
    binder(p);
    const table = p.enter('table') ? p.closing(this.#I.table.index(p)) : undefined;
    let mode: ElemMode;
    if (table !== undefined || (p.at('open') && !atRefType(p)))
      mode = { kind: 'active', table: table ?? 0, offset: this.#wrappedExpr('offset', 'elems') };
    else mode = { kind: p.accept('declare') ? 'declare' : 'passive' };
    const mayOmitFunc = mode.kind === 'active' && table === undefined;
    const list = this.#elemlist(() =>
      mayOmitFunc ? [ref('func'), this.#funcItems()] : p.unexpected('`func` or a reference type'),
    );
    this.#add('elems', { ...list, mode });
  }

  /**
   * `untyped` reads a list that begins with neither `func` nor a type.
   *
   * @grammar Telemlist_
   */
  #elemlist(untyped: () => [RefType, Expr[]]): Pick<Elem, 'type' | 'inits'> {
    const p = this.#p;
    if (p.accept('func')) return { type: ref('func'), inits: this.#funcItems() };
    const [type, inits] = atRefType(p) ? [reftype(p, this.#I), this.#items()] : untyped();
    return { type, inits };
  }

  #items(): Expr[] {
    const inits: Expr[] = [];
    while (!this.#p.at('close')) inits.push(this.#wrappedExpr('item', 'elems', inits.length));
    return inits;
  }

  #funcItems(): Expr[] {
    const p = this.#p;
    const inits: Expr[] = [];
    while (isIndex(p.token)) {
      this.#record?.positions('elems', this.lists.elems.length, inits.length).push(p.token, p.token);
      inits.push([{ op: 'ref.func', func: this.#I.func.index(p) }]);
    }
    return inits;
  }
}
