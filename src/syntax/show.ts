/**
 * Types in the notation of the text format, for messages. What is shown is bounded in size, however large
 * the type, and safe for a terminal.
 *
 * Given the type names of its module, even none, a defined type is shown by name or index. Without them
 * an index would say nothing, so it is shown by its structure, as in `(ref (struct (field i32)))`.
 *
 * @module
 */
import type { DefType } from './defined-types.js';
import { showMemFields } from './mem-fields.js';
import type { NameMap } from './modules.js';
import type {
  CompType,
  ExternType,
  FieldType,
  GlobalType,
  HeapType,
  Limits,
  MemType,
  RecType,
  StorageType,
  SubType,
  TableType,
  TypeUse,
} from './types.js';

const longestName = 64;
const longestList = 16;
/** How many parts of one type are shown, and how deep defined types are opened inside each other. */
const mostParts = 64;
const deepest = 2;

/** A name as a string of the text format, with control characters escaped and a long one cut short. */
export function showName(name: string): string {
  const escaped = name
    .slice(0, longestName)
    .replace(/["\\]/g, '\\$&')
    .replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (c) => `\\u{${c.codePointAt(0)?.toString(16)}}`);
  return `"${escaped}${name.length > longestName ? '…' : ''}"`;
}

/** A name as an identifier, such as `$add`. */
export function showId(name: string): string {
  const plain = name.length <= longestName && /^[\w!#$%&'*+\-./:<=>?@\\^`|~]+$/.test(name);
  return `$${plain ? name : showName(name)}`;
}

/** An index by its name, such as `$add`, or else as a number. */
export function showIndex(index: number, names?: NameMap): string {
  const name = names?.get(index);
  return name === undefined ? String(index) : showId(name);
}

const abbreviations: Partial<Record<string, string>> = {
  any: 'anyref', eq: 'eqref', i31: 'i31ref', struct: 'structref', array: 'arrayref', none: 'nullref',
  func: 'funcref', nofunc: 'nullfuncref', exn: 'exnref', noexn: 'nullexnref',
  extern: 'externref', noextern: 'nullexternref',
}; // prettier-ignore

const words = (...parts: (string | false)[]): string => parts.filter(Boolean).join(' ');
const form = (...parts: (string | false)[]): string => `(${words(...parts)})`;

/** Shows one type, within one budget. */
class TypePrinter {
  #partsLeft: number;
  readonly #longestList: number;
  readonly #open: DefType[] = [];
  readonly #names: NameMap | undefined;

  constructor(names: NameMap | undefined, room = 1) {
    this.#partsLeft = mostParts * room;
    this.#longestList = longestList * room;
    this.#names = names;
  }

  list<T>(items: readonly T[], show: (item: T) => string): string {
    const shown: string[] = [];
    for (const item of items) {
      if (shown.length === this.#longestList || this.#partsLeft-- <= 0) break;
      shown.push(show(item));
    }
    return words(...shown, shown.length < items.length && `… ${items.length - shown.length} more`);
  }

  heap(ht: HeapType): string {
    if (typeof ht === 'string') return ht;
    if (typeof ht === 'number') return showIndex(ht, this.#names);
    if (ht.kind === 'rec') return `rec.${ht.index}`;
    return this.#names && ht.typeIdx !== undefined ? showIndex(ht.typeIdx, this.#names) : this.def(ht);
  }

  def(dt: DefType): string {
    if (this.#open.includes(dt)) return `rec.${dt.index}`;
    if (this.#open.length >= deepest) return form(dt.unrolled.comp.kind, '…');
    this.#open.push(dt);
    const shown = this.sub(dt.unrolled);
    this.#open.pop();
    const count = dt.group.subtypes.length;
    return count === 1
      ? shown
      : `${form('rec', dt.index > 0 && '…', shown, dt.index < count - 1 && '…')}.${dt.index}`;
  }

  value(zt: StorageType): string {
    if (typeof zt === 'string') return zt;
    const short = zt.nullable && typeof zt.heap === 'string' && abbreviations[zt.heap];
    return short || form('ref', zt.nullable && 'null', this.heap(zt.heap));
  }

  field({ mutable, type }: FieldType): string {
    return mutable ? form('mut', this.value(type)) : this.value(type);
  }

  comp(ct: CompType): string {
    const group = (keyword: string, ts: readonly StorageType[]): string | false =>
      ts.length > 0 && form(keyword, this.list(ts, this.value.bind(this)));
    switch (ct.kind) {
      case 'struct':
        return form('struct', this.list(ct.fields, (ft) => form('field', this.field(ft)))); // prettier-ignore
      case 'array':
        return form('array', this.field(ct.element));
      case 'func':
        return form('func', group('param', ct.params), group('result', ct.results));
    }
  }

  sub({ final, supers, comp }: SubType): string {
    if (final && supers.length === 0) return this.comp(comp);
    return form('sub', final && 'final', this.list(supers, this.heap.bind(this)), this.comp(comp));
  }

  /** A function or tag, with its signature spelled out where its type is closed. */
  use(keyword: string, tu: TypeUse): string {
    if (typeof tu === 'number' || tu.kind === 'rec') return form(keyword, form('type', this.heap(tu)));
    const shown = this.def(tu);
    return shown.startsWith('(func')
      ? `(${keyword}${shown.slice('(func'.length)}`
      : form(keyword, form('type', shown));
  }
}

/** Such as `func` or `$point`. */
export const showHeapType = (ht: HeapType, names?: NameMap): string => new TypePrinter(names).heap(ht);

/** A value or storage type, such as `i32`, `funcref` or `(ref null $point)`. */
export const showValType = (t: StorageType, names?: NameMap): string => new TypePrinter(names).value(t);

/** Such as `[i32 i64]`. */
export function showResultType(ts: readonly StorageType[], names?: NameMap): string {
  const printer = new TypePrinter(names);
  return `[${printer.list(ts, (t) => printer.value(t))}]`;
}

/** Such as `(mut i8)`. */
export const showFieldType = (ft: FieldType, names?: NameMap): string => new TypePrinter(names).field(ft);

/** Such as `(func (param i32) (result i64))`. */
export const showCompType = (ct: CompType, names?: NameMap): string => new TypePrinter(names).comp(ct);

/** Such as `(sub $shape (struct (field f64)))`. */
export const showSubType = (st: SubType, names?: NameMap): string => new TypePrinter(names).sub(st);

/** Such as `(rec (struct) (array i8))`. */
export function showRecType(rectype: RecType, names?: NameMap): string {
  const printer = new TypePrinter(names);
  return form('rec', printer.list(rectype, printer.sub.bind(printer)));
}

/** The definition of a defined type; a member of a larger group is shown as `(rec … (struct) …).1`. */
export const showDefType = (dt: DefType, names?: NameMap): string => new TypePrinter(names).def(dt);

/** Such as `1 10`, or `1` without a maximum. */
export const showLimits = ({ min, max }: Limits): string => (max === undefined ? `${min}` : `${min} ${max}`);

/** Such as `(mut i32)`. */
export const showGlobalType = (gt: GlobalType, names?: NameMap): string => showFieldType(gt, names);

/** Such as `1 10` or `i64 1`. */
export const showMemType = (mt: MemType): string =>
  words(mt.addr === 'i64' && mt.addr, showLimits(mt.limits), ...showMemFields(mt));

/** Such as `1 10 funcref`. */
export const showTableType = (tt: TableType, names?: NameMap): string =>
  words(showMemType(tt), showValType(tt.element, names));

/** As an import writes it, such as `(func (param i32))` or `(memory 1 10)`. `room` multiplies the bounds. */
export function showExternType(xt: ExternType, names?: NameMap, room = 1): string {
  switch (xt.kind) {
    case 'tag':
    case 'func':
      return new TypePrinter(names, room).use(xt.kind, xt.type);
    case 'global':
      return form('global', showGlobalType(xt.type, names));
    case 'mem':
      return form('memory', showMemType(xt.type));
    case 'table':
      return form('table', showTableType(xt.type, names));
  }
}

/** For a listing: a signature is whole up to the JavaScript API's 1,000 parameters and results. */
export const showExternTypeInFull = (xt: ExternType, names?: NameMap): string =>
  showExternType(xt, names, 64);
