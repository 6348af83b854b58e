/**
 * Contexts: what is known of the things that an index may name, and the rule book to judge by.
 *
 * @module
 */
import { DefType } from '../syntax/defined-types.js';
import { admitParts } from '../syntax/heap.js';
import type { Place } from '../syntax/positions.js';
import { byIndex, substValType } from '../syntax/substitution.js';
import type {
  GlobalType,
  MemType,
  RefType,
  ResultType,
  StorageType,
  SubType,
  TableType,
  TagType,
  ValType,
} from '../syntax/types.js';
import { InvalidError } from './errors.js';
import type { JudgmentObserver, Phrase } from './observer.js';
import type { PreparedBook } from './prepared.js';
import { ProofState } from './proof-state.js';
import type { ValidationRules } from './signatures.js';

/**
 * The type of a local, and whether it is sure to hold a value.
 *
 * @syntax localtype
 * @syntax init
 */
export interface LocalType {
  readonly set: boolean;
  readonly type: ValType;
}

/**
 * Takes `params` from the stack, leaves `results` there, and sets the locals `sets`.
 *
 * @syntax instrtype
 */
export interface InstrType {
  readonly params: ResultType;
  readonly results: ResultType;
  readonly sets?: readonly number[];
}

/** What a branch to a label carries. A book may flag a label, for rules of its own that ask for the flag. */
export type LabelType = ResultType & { readonly flag?: string };

/** The components of a context, by the standard's names. */
export type Components = Pick<
  Context,
  | 'types' | 'recs' | 'tags' | 'globals' | 'mems' | 'tables' | 'funcs' | 'datas' | 'elems'
  | 'locals' | 'labels' | 'return' | 'refs'
>; // prettier-ignore

type Validity = `${'Heap' | 'Ref' | 'Val' | 'Result' | 'Instr' | 'Extern'}type_ok`;
type Subject<Name extends Validity> = Parameters<ValidationRules[Name]>[1];

const nothing: Components = {
  types: [], recs: [], tags: [], globals: [], mems: [], tables: [], funcs: [], datas: [], elems: [],
  locals: [], labels: [], return: undefined, refs: new Set(),
}; // prettier-ignore

/**
 * The types in a context are closed. A judgment asks another as `C.rules.Valtype_sub(C, t1, t2)`, so that
 * amendments, caches and the observer all have their say.
 *
 * @syntax context
 */
export class Context {
  readonly rules: ValidationRules;
  readonly book: PreparedBook;
  readonly proof: ProofState;

  readonly types: readonly DefType[];
  readonly recs: readonly SubType[];
  readonly tags: readonly TagType[];
  readonly globals: readonly GlobalType[];
  readonly mems: readonly MemType[];
  readonly tables: readonly TableType[];
  readonly funcs: readonly DefType[];
  readonly datas: readonly 'ok'[];
  readonly elems: readonly RefType[];
  readonly locals: readonly LocalType[];
  /** The innermost is last: {@link label} counts as the standard does. */
  readonly labels: readonly LabelType[];
  readonly return: ResultType | undefined;
  readonly refs: Pick<ReadonlySet<number>, 'has'>;

  constructor(book: PreparedBook, proof: ProofState, base: Components, changes: Partial<Components>) {
    this.rules = proof.heard ? book.heard : book.quiet;
    this.book = book;
    this.proof = proof;
    this.types = changes.types ?? base.types;
    this.recs = changes.recs ?? base.recs;
    this.tags = changes.tags ?? base.tags;
    this.globals = changes.globals ?? base.globals;
    this.mems = changes.mems ?? base.mems;
    this.tables = changes.tables ?? base.tables;
    this.funcs = changes.funcs ?? base.funcs;
    this.datas = changes.datas ?? base.datas;
    this.elems = changes.elems ?? base.elems;
    this.locals = changes.locals ?? base.locals;
    this.labels = changes.labels ?? base.labels;
    this.return = changes.return ?? base.return;
    this.refs = changes.refs ?? base.refs;
  }

  /** @deprecated Use {@link proof}. */
  get trail(): ProofState {
    return this.proof;
  }

  static empty(book: PreparedBook, observer: JudgmentObserver | undefined): Context {
    return new Context(book, new ProofState(observer), nothing, { types: [] });
  }

  /** This context with some components replaced. */
  with(changes: Partial<Components>): Context {
    return new Context(this.book, this.proof, this, changes);
  }

  /**
   * Judges under `C ++ {types dts}`. The list is lengthened and put back, because a copy for each group
   * would take quadratic time.
   */
  withMoreTypes(dts: readonly DefType[], judge: () => void): void {
    // The list is as it was by the time that anyone else can look at it.
    const types = this.types as DefType[];
    const { length } = types;
    for (const dt of dts) types.push(dt);
    try {
      judge();
    } finally {
      types.length = length;
    }
  }

  /** This context under another observer, or none. */
  heardBy(observer: JudgmentObserver | undefined): Context {
    return new Context(this.book, new ProofState(observer), this, {});
  }

  /** This context for a search that is no part of the derivation. */
  get unheard(): Context {
    return this.proof.heard ? this.heardBy(undefined) : this;
  }

  /** Applies the named rule: checks its premises, and answers as they do. */
  by<T>(rule: string, premises: () => T): T {
    const { proof } = this;
    const outer = proof.rule;
    this.applying(rule);
    const answer = premises();
    proof.concluded = proof.rule;
    proof.rule = outer;
    return answer;
  }

  /** Says which rule is being applied, in an instruction's entry that has several. */
  applying(rule: string): void {
    this.proof.rule = rule;
    if (this.proof.heard) this.proof.note('rule', rule);
  }

  /** Checks ahead of time a premise of a rule that will be applied later. */
  blaming<T>(rule: string, premise: () => T): T {
    const outer = this.proof.rule;
    this.proof.rule = rule;
    const answer = premise();
    this.proof.rule = outer;
    return answer;
  }

  /** What `judge` yields, or nothing if it refuses. */
  attempt<T>(judge: () => T): T | undefined {
    const { rule } = this.proof;
    try {
      return judge();
    } catch (error) {
      if (!(error instanceof InvalidError)) throw error;
      this.proof.rule = rule;
      return undefined;
    }
  }

  /**
   * The premise that a type which the rule guesses is valid. The algorithm guesses only types that it has met,
   * so the standard's judgments would always agree, and only amended ones are asked.
   */
  implied<Name extends Validity>(judgment: Name, type: Subject<Name>): void {
    // The judgment's name decides the type of its subject, which a name in a variable hides.
    if (!this.book.standardValidity) this.rules[judgment](this, this.#asWritten(type) as never);
  }

  /** The same where a false premise is an answer, and no error. */
  isImplied<Name extends Validity>(judgment: Name, type: Subject<Name>): boolean {
    return this.book.standardValidity || (this.attempt(() => (this.implied(judgment, type), true)) ?? false);
  }

  /** A type with this context's defined types named by index again, as the standard's contexts have them. */
  #asWritten(type: unknown): unknown {
    if (type instanceof DefType) return this.types[type.typeIdx ?? -1] === type ? type.typeIdx : type;
    if (typeof type !== 'object' || type === null) return type;
    if (Array.isArray(type)) return type.map((part) => this.#asWritten(part));
    return Object.fromEntries(Object.entries(type).map(([key, part]) => [key, this.#asWritten(part)]));
  }

  /** Applies a rule that has no premises. */
  axiom(rule: string): true {
    if (this.proof.heard) this.proof.note('rule', rule);
    return true;
  }

  /** Answers no to a question of matching, and says why. */
  no(why: Phrase): false {
    if (this.proof.heard) this.proof.note('failure', why);
    return false;
  }

  /** Refuses what is being validated, because a premise of the current rule is false. */
  fail(why: string | Phrase): never {
    const { proof } = this;
    const message = typeof why === 'string' ? why : why(proof.names);
    this.no(() => message);
    throw new InvalidError(message, proof.rule, proof.place);
  }

  /** Judges one definition of a module. */
  at<T>(definition: Place | undefined, judge: () => T): T {
    const { proof } = this;
    const outer = proof.definition;
    admitParts(1);
    proof.definition = definition;
    try {
      return judge();
    } finally {
      proof.definition = outer;
      proof.position = -1;
    }
  }

  /**
   * `t` with its type indices replaced by the types that they name.
   *
   * @def $clos_valtype
   */
  close<T extends StorageType>(t: T): T | RefType {
    return typeof t === 'string' ? t : substValType(t, byIndex(this.types));
  }

  type(x: number): DefType {
    return this.types[x] ?? this.#unknown('type', x, this.types);
  }
  tag(x: number): TagType {
    return this.tags[x] ?? this.#unknown('tag', x, this.tags);
  }
  global(x: number): GlobalType {
    return this.globals[x] ?? this.#unknown('global', x, this.globals);
  }
  mem(x: number): MemType {
    return this.mems[x] ?? this.#unknown('memory', x, this.mems);
  }
  table(x: number): TableType {
    return this.tables[x] ?? this.#unknown('table', x, this.tables);
  }
  func(x: number): DefType {
    return this.funcs[x] ?? this.#unknown('function', x, this.funcs);
  }
  data(x: number): 'ok' {
    return this.datas[x] ?? this.#unknown('data segment', x, this.datas);
  }
  elem(x: number): RefType {
    return this.elems[x] ?? this.#unknown('elem segment', x, this.elems);
  }
  local(x: number): LocalType {
    return this.locals[x] ?? this.#unknown('local', x, this.locals);
  }
  label(l: number): LabelType {
    return this.labels[this.labels.length - 1 - l] ?? this.#unknown('label', l, this.labels);
  }

  #unknown(what: string, x: number, { length }: readonly unknown[]): never {
    const known =
      length === 0 ? 'none is' : length === 1 ? `only ${what} 0 is` : `only 0 to ${length - 1} are`;
    return this.fail(`unknown ${what} ${x}: ${known} in scope here`);
  }
}
