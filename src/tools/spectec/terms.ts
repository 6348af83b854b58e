/**
 * The values of SpecTec. A term does not carry its type, so a value of a subtype is a value of the supertype
 * as it stands. Terms are never changed once they are made.
 *
 * @module
 */
import { Copies, Rope, concat, isList, spansOf } from './lists.js';
import type { List } from './lists.js';
import { Ratio } from './numbers.js';
import type { Num } from './numbers.js';

/** An option is a list of at most one element. A text is a string. */
export type Term = boolean | Num | string | Case | Struct | readonly Term[] | Rope<Term>;

/**
 * A case of a variant or a notation, or a tuple. Its tag is the first atom of the notation, without a
 * subscript mark: `IF` for `IF bt instr* ELSE instr*`, `->` for `t* ->_(x*) t*`, `[` for `` `[n .. m?] ``.
 * A tuple, and a notation without atoms, has the empty tag. `args` has a term for each type in the notation.
 */
export class Case {
  readonly tag: string;
  readonly args: readonly Term[];
  /** Zero until {@link hash} is asked. */
  hash = 0;

  constructor(tag: string, args: readonly Term[]) {
    this.tag = tag;
    this.args = args;
  }
}

/** A record, with every field of its type. A field may be a getter, which makes its term when it is read. */
export class Struct {
  readonly fields: Readonly<Record<string, Term>>;
  hash = 0;

  constructor(fields: Readonly<Record<string, Term>>) {
    this.fields = fields;
  }
}

export const term = (tag: string, ...args: Term[]): Case => new Case(tag, args);

function equalLists(a: List<Term>, b: List<Term>): boolean {
  const { length } = a;
  if (length !== b.length) return false;
  if (!(a instanceof Rope || b instanceof Rope)) {
    for (let i = 0; i < length; i++) if (a[i] !== b[i] && !equal(a[i], b[i])) return false;
    return true;
  }
  // A stretch that both take from the same place is not read: it may be a whole memory.
  const [left, right] = [spansOf(a), spansOf(b)];
  for (let l = 0, r = 0, i = 0, j = 0; ;) {
    const [x, y] = [left[l], right[r]];
    if (x === undefined || y === undefined) return true;
    const shared = Math.min(x.length - i, y.length - j);
    const same = x.source === y.source && x.start + i === y.start + j;
    const constant = x.source instanceof Copies && y.source instanceof Copies;
    const toRead = same ? 0 : constant ? 1 : shared;
    for (let k = 0; k < toRead; k++)
      if (!equal(x.source.at(x.start + i + k), y.source.at(y.start + j + k))) return false;
    if ((i += shared) >= x.length) [l, i] = [l + 1, 0];
    if ((j += shared) >= y.length) [r, j] = [r + 1, 0];
  }
}

/** Whether two terms are the same. What is undefined is equal to nothing else. */
export function equal(a: Term | undefined, b: Term | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (a instanceof Case) {
    if (!(b instanceof Case) || a.tag !== b.tag) return false;
    return (a.hash === b.hash || a.hash === 0 || b.hash === 0) && equalLists(a.args, b.args);
  }
  if (a instanceof Struct) {
    if (!(b instanceof Struct)) return false;
    for (const name in a.fields) if (!equal(a.fields[name], b.fields[name])) return false;
    return true;
  }
  if (a instanceof Ratio) return b instanceof Ratio && a.over === b.over && a.under === b.under;
  return isList(b) && equalLists(a, b);
}

const mix = (h: number, next: number): number => (Math.imul(h, 0x01000193) ^ next ^ (h >>> 15)) | 0;

function hashText(text: string): number {
  let h = text.length;
  for (let i = 0; i < text.length; i++) h = mix(h, text.charCodeAt(i));
  return h;
}

/** Equal terms have equal hashes. Of a long list, only the ends are read. */
export function hash(t: Term | undefined): number {
  if (typeof t === 'number') return t | 0;
  if (t instanceof Case)
    return (t.hash ||= t.args.reduce<number>((h, a) => mix(h, hash(a)), hashText(t.tag)) || 1);
  if (t instanceof Struct)
    return (t.hash ||=
      Object.values(t.fields).reduce<number>((h, field) => (h + mix(7, hash(field))) | 0, 0) || 1);
  if (!isList(t)) return typeof t === 'object' ? 3 : hashText(String(t));
  let h = t.length | 0;
  for (let i = 0; i < Math.min(t.length, 4); i++)
    h = mix(mix(h, hash(t.at(i))), hash(t.at(t.length - 1 - i)));
  return h;
}

/** `a ++ b`: lists are joined, and records field by field. */
export function compose(a: Term | undefined, b: Term | undefined): Term | undefined {
  if (isList(a) && isList(b)) return concat([a, b]);
  if (!(a instanceof Struct && b instanceof Struct)) return undefined;
  const fields: Record<string, Term> = {};
  for (const name in a.fields) {
    const field = compose(a.fields[name], b.fields[name]);
    if (field === undefined) return undefined;
    fields[name] = field;
  }
  return new Struct(fields);
}

/** A term in a notation like SpecTec's, with what is past `room` characters left out. */
export function showTerm(t: Term | undefined, room = 400): string {
  let left = room;
  const spend = (text: string): string => ((left -= text.length + 1), text);
  function several(length: number, part: (i: number) => string, separator: string): string {
    const shown: string[] = [];
    while (shown.length < length && left > 0) shown.push(part(shown.length));
    return [...shown, ...(shown.length < length ? ['…'] : [])].join(separator);
  }
  function show(t: Term | undefined, nested: boolean): string {
    if (t instanceof Case) {
      const { tag, args } = t;
      if (args.length === 0) return spend(tag || '()');
      const word = /^\w/.test(tag);
      const separator = word ? ' ' : tag === '' ? ', ' : tag === '[' ? ' .. ' : ` ${tag} `;
      const inner =
        (word ? `${spend(tag)} ` : '') + several(args.length, (i) => show(args[i], true), separator);
      return nested || tag === '' ? `(${inner})` : inner;
    }
    if (t instanceof Struct) {
      const fields = Object.entries(t.fields).filter(([, field]) => !isList(field) || field.length > 0);
      const field = (i: number): string => `${spend(fields[i]?.[0] ?? '')} ${show(fields[i]?.[1], true)}`;
      return `{${several(fields.length, field, ', ')}}`;
    }
    if (isList(t)) return `[${several(t.length, (i) => show(t.at(i), t.length > 1), ' ')}]`;
    if (t instanceof Ratio) return spend(`${t.over}/${t.under}`);
    return spend(typeof t === 'string' ? JSON.stringify(t) : String(t));
  }
  return show(t, false);
}
