/**
 * Identifier contexts: what each `$name` stands for while a module is read.
 *
 * @module
 */
import type { Row } from '../syntax/instruction-table.js';
import type { Instr } from '../syntax/instructions.js';
import type { Span } from '../syntax/positions.js';
import { showHeapType, showId } from '../syntax/show.js';
import type { FuncType, RecType, SubType, TypeIdx, ValType } from '../syntax/types.js';
import type { Binder } from './annotations.js';
import type { Cursor } from './cursor.js';
import { suggestion } from './keywords.js';
import type { Token } from './lexer.js';

/** Among more identifiers than this, no near one is looked for. */
const mostCandidates = 10_000;

function nearId({ text }: Token, bound: ReadonlyMap<string, number | undefined>): string {
  if (bound.size > mostCandidates) return '';
  const inScope = [...bound.keys()].filter((id) => bound.get(id) !== undefined);
  const remark = suggestion(text, inScope, showId);
  return remark === undefined ? '' : `; ${remark}`;
}

/** One index space. */
export class Space {
  /** How many indices are taken. */
  count = 0;
  readonly names = new Map<number, string>();
  readonly #indices = new Map<string, number>();
  readonly #what: string;
  readonly #expected: string;

  /** `what` is the word for a member in the official suite's messages. */
  constructor(what: string) {
    this.#what = what;
    this.#expected = `${what === 'elem' ? 'an' : 'a'} ${what} index`;
  }

  /**
   * Gives a definition the next index.
   *
   * @rule Idctxt_ok `⊢ I : ok` if `distinct(present(I.types))`, `distinct(present(I.tags))`,
   *   `distinct(present(I.globals))`, `distinct(present(I.mems))`, `distinct(present(I.tables))`,
   *   `distinct(present(I.funcs))`, `distinct(present(I.datas))`, `distinct(present(I.elems))`,
   *   `distinct(present(I.locals))`, `distinct(present(I.labels))`, `I.fields = field**` and
   *   `distinct(present(field*))*`. An identifier must stand for one index; the spaces are separate, so a function and
   *   a global may share one.
   */
  bind(p: Cursor, { id, name }: Binder): number {
    if (id !== undefined) {
      const earlier = this.#indices.get(id.text);
      if (earlier !== undefined)
        p.fail(`duplicate ${this.#what} ${p.show(id)}: it already stands for ${this.#what} ${earlier}`, id);
      this.#indices.set(id.text, this.count);
    }
    if (name !== undefined) this.names.set(this.count, name);
    return this.count++;
  }

  /**
   * Reads an index. A number may be out of range, which is for validation to say.
   *
   * @grammar Tidx_
   * @grammar Ttypeidx_
   * @grammar Ttagidx_
   * @grammar Tglobalidx_
   * @grammar Tmemidx_
   * @grammar Ttableidx_
   * @grammar Tfuncidx_
   * @grammar Tdataidx_
   * @grammar Telemidx_
   * @grammar Tlocalidx_
   * @grammar Tfieldidx__
   */
  index(p: Cursor): number {
    const id = p.id();
    if (id === undefined) return p.u32(this.#expected);
    const what = this.#what === 'func' ? 'function' : this.#what;
    return (
      this.#indices.get(id.text) ??
      p.fail(`unknown ${what} ${p.show(id)}: no ${what} has this identifier${nearId(id, this.#indices)}`, id)
    );
  }
}

// #region labels
/**
 * The labels in scope. An inner one hides an outer one of the same name.
 *
 * @grammar Tlabel_
 */
export class Labels {
  /** By block, in the order in which they open. */
  readonly names = new Map<number, string>();
  readonly #depths = new Map<string, number | undefined>();
  readonly #open: { readonly id: string | undefined; readonly hidden: number | undefined }[] = [];
  #opened = 0;

  open({ id, name }: Binder): void {
    if (name !== undefined) this.names.set(this.#opened, name);
    this.#opened++;
    this.#open.push({ id: id?.text, hidden: id && this.#depths.get(id.text) });
    if (id !== undefined) this.#depths.set(id.text, this.#open.length);
  }

  close(): void {
    const label = this.#open.pop();
    if (label?.id !== undefined) this.#depths.set(label.id, label.hidden);
  }

  /** @grammar Tlabelidx_ */
  index(p: Cursor): number {
    const id = p.id();
    if (id === undefined) return p.u32('a label');
    const depth = this.#depths.get(id.text);
    if (depth === undefined)
      p.fail(
        `unknown label ${p.show(id)}: no enclosing block has this identifier${nearId(id, this.#depths)}`,
        id,
      );
    return this.#open.length - depth;
  }
}
// #endregion labels

/** The same text for function types that are written alike. */
export function signatureKey({ params, results }: FuncType): string {
  const key = (t: ValType): string => (typeof t === 'string' ? t : `${t.nullable} ${showHeapType(t.heap)}`);
  return `${params.map(key).join()} -> ${results.map(key).join()}`;
}

/** The types that a module defines, and those that its inline signatures add after them. */
export class TypeDefinitions {
  readonly rectypes: RecType[] = [];
  readonly subtypes: SubType[] = [];
  /** Where each is defined, or first used. */
  readonly spans: Span[] = [];
  readonly #plain = new Map<string, TypeIdx>();

  define(rectype: RecType, spans: readonly Span[]): void {
    const [only] = rectype;
    if (rectype.length === 1 && only?.final && only.supers.length === 0 && only.comp.kind === 'func') {
      const key = signatureKey(only.comp);
      if (!this.#plain.has(key)) this.#plain.set(key, this.subtypes.length);
    }
    this.rectypes.push(rectype);
    for (const subtype of rectype) this.subtypes.push(subtype);
    for (const span of spans) this.spans.push(span);
  }

  /** The first type that is just this signature: final, without supertypes, and alone in its group. */
  find(comp: FuncType): TypeIdx | undefined {
    return this.#plain.get(signatureKey(comp));
  }

  /** Like {@link find}, but adds the type if there is none. */
  findOrAdd(comp: FuncType, span: Span): TypeIdx {
    const found = this.find(comp);
    if (found === undefined) this.define([{ final: true, supers: [], comp }], [span]);
    return found ?? this.subtypes.length - 1;
  }

  funcType(x: TypeIdx): FuncType | undefined {
    const comp = this.subtypes[x]?.comp;
    return comp?.kind === 'func' ? comp : undefined;
  }
}

/**
 * @syntax idctxt
 * @syntax I
 * @def $concat_idctxt
 */
export class IdContext {
  readonly type = new Space('type');
  readonly tag = new Space('tag');
  readonly global = new Space('global');
  readonly mem = new Space('memory');
  readonly table = new Space('table');
  readonly func = new Space('func');
  readonly data = new Space('data');
  readonly elem = new Space('elem');
  readonly fields = new Map<TypeIdx, Space>();
  readonly typedefs = new TypeDefinitions();
  /** Instructions that have been read, by row and immediate, for equal ones to share. */
  readonly instrs = new Map<Row, Map<unknown, Instr>>();
  local = new Space('local');
  labels = new Labels();
  /**
   * Whether a type use has named a type that is not there yet. An inline signature further on may add it,
   * so the definitions are then read again, with `typesComplete` set.
   */
  typesPending = false;
  typesComplete = false;

  /** Takes the locals out of scope. */
  leaveFunc(): void {
    this.local = new Space('local');
  }
}
