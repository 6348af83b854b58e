/**
 * Builds a module one definition at a time, from nothing or onto another, and keeps count of the indices.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import { DefType, sameValType } from '../syntax/defined-types.js';
import type { Expr } from '../syntax/instructions.js';
import { emptyModule } from '../syntax/modules.js';
import type { DataMode, ElemMode, Module } from '../syntax/modules.js';
import { optionsCheck } from '../syntax/options.js';
import type {
  CompType,
  ExternKind,
  ExternType,
  GlobalType,
  Limits,
  MemType,
  RecType,
  RefType,
  ResultType,
  TableType,
  TypeIdx,
} from '../syntax/types.js';
import { argument, kindNames } from './arguments.js';
import type { Signature } from './functions.js';
import { sealedCopy } from './sealing.js';
import { u64 } from './shapes/combinators.js';
import { TypeSection } from './type-section.js';

/** Limits from plain numbers or bigints. */
export function limits(min: number | bigint, max?: number | bigint): Limits {
  return { min: argument('min', u64, min), ...(max === undefined ? {} : { max: argument('max', u64, max) }) };
}

/** A function for {@link ModuleBuilder.func}. */
export interface FuncDefinition {
  /** A type index, or a signature or a closed type to find or add a type for. */
  readonly type: TypeIdx | Signature | DefType;
  readonly locals?: ResultType;
  /** Its instructions. To call itself, a function can take its own index. */
  readonly body: Expr | ((index: number) => Expr);
  /** For the name section. */
  readonly name?: string;
}

const checkDefinition = optionsCheck<FuncDefinition>({ type: true, locals: true, body: true, name: true });
const checkTypeOptions = optionsCheck<Omit<RecType[number], 'comp'>>({ final: true, supers: true });

type Lists = Exclude<keyof Module, 'start' | 'names'>;

const sameTypes = (a: ResultType, b: ResultType): boolean =>
  a.length === b.length && a.every((t, i) => sameValType(t, b[i]!));

const spaces = { tag: 'tags', global: 'globals', mem: 'mems', table: 'tables', func: 'funcs' } as const;

/**
 * Each method that defines something gives its index. Nothing is validated until the module is used. A type may be
 * closed, as `moduleImports` or `funcType` give it: the module then gets the definitions that it lacks.
 */
export class ModuleBuilder {
  readonly #base: Module;
  readonly #lists: { readonly [K in Lists]: Module[K][number][] };
  readonly #funcNames: Map<number, string>;
  readonly #imported = { tag: 0, global: 0, mem: 0, table: 0, func: 0 };
  readonly #types: TypeSection;
  #start: number | undefined;

  /** Starts from `base`, whose definitions keep their indices. */
  constructor(base: Module = emptyModule()) {
    const m = (this.#base = sealedCopy(base));
    this.#types = new TypeSection(m.types);
    // prettier-ignore
    this.#lists = {
      types: this.#types.rectypes, imports: [...m.imports], tags: [...m.tags], globals: [...m.globals], mems: [...m.mems],
      tables: [...m.tables], funcs: [...m.funcs], datas: [...m.datas], elems: [...m.elems], exports: [...m.exports],
      customs: [...m.customs],
    };
    this.#funcNames = new Map(m.names.funcs);
    this.#start = m.start;
    for (const { type } of m.imports) this.#imported[type.kind]++;
  }

  /** Adds a group of types that may refer to each other, and gives the index of the first. */
  rec(rectype: RecType): TypeIdx {
    return this.#types.add(rectype);
  }

  /** Adds one type. It is final and has no supertype, unless told otherwise. */
  type(comp: CompType, options: { final?: boolean; supers?: readonly (TypeIdx | DefType)[] } = {}): TypeIdx {
    const { final = true, supers = [] } = checkTypeOptions('ModuleBuilder.type', options);
    return this.rec([{ final, supers, comp }]);
  }

  /** The index of the plain function type with this signature, which is added if the module lacks it. */
  signature(signature: Signature): TypeIdx {
    const { params, results } = this.#types.opened(signature);
    let x = 0;
    for (const rectype of this.#lists.types) {
      const [only] = rectype;
      const plain = rectype.length === 1 && only?.final && only.supers.length === 0 ? only.comp : undefined;
      if (plain?.kind === 'func' && sameTypes(plain.params, params) && sameTypes(plain.results, results))
        return x;
      x += rectype.length;
    }
    return this.type({ kind: 'func', params, results });
  }

  /** The index for a signature or a closed type, as an instruction needs it. What the module lacks is added. */
  typeIndex(type: TypeIdx | Signature | DefType): TypeIdx {
    if (type instanceof DefType) return this.#types.indexOf(type);
    return typeof type === 'number' ? type : this.signature(type);
  }

  /** Adds an import. Imports take the first indices, so it must come before any definition of its kind. */
  import(module: string, name: string, type: ExternType): number {
    if (this.#lists[spaces[type.kind]].length > 0)
      throw new UsageError(
        `import after ${kindNames[type.kind]}: it would move the indices already given out`,
      );
    this.#lists.imports.push({ module, name, type: this.#types.opened(type) });
    return this.#imported[type.kind]++;
  }

  /** Imports a function by its type index, its signature or its closed type. */
  importFunc(module: string, name: string, type: TypeIdx | Signature | DefType): number {
    return this.import(module, name, { kind: 'func', type: this.typeIndex(type) });
  }

  /** Adds a function. */
  func(definition: FuncDefinition): number {
    const { type, locals = [], body, name } = checkDefinition('ModuleBuilder.func', definition);
    const { funcs } = this.#lists;
    const head = { type: this.typeIndex(type), locals: this.#types.opened(locals) };
    // Its place is taken first, in case making the body defines further functions.
    const at = funcs.push({ ...head, body: [] }) - 1;
    const index = this.#imported.func + at;
    funcs[at] = { ...head, body: typeof body === 'function' ? body(index) : body };
    if (name !== undefined) this.#funcNames.set(index, name);
    return index;
  }

  /** Adds a tag. */
  tag(type: TypeIdx | Signature | DefType): number {
    return this.#imported.tag + this.#lists.tags.push({ type: this.typeIndex(type) }) - 1;
  }

  /** Adds a global. */
  global(type: GlobalType, init: Expr): number {
    return this.#imported.global + this.#lists.globals.push({ type: this.#types.opened(type), init }) - 1;
  }

  /** Adds a memory. */
  memory(type: MemType): number {
    return this.#imported.mem + this.#lists.mems.push({ type }) - 1;
  }

  /** Adds a table, of nulls by default. */
  table(
    type: TableType,
    init: Expr = [{ op: 'ref.null', heap: this.#types.opened(type.element.heap) }],
  ): number {
    return this.#imported.table + this.#lists.tables.push({ type: this.#types.opened(type), init }) - 1;
  }

  /** Adds a data segment, passive by default. */
  data(bytes: Uint8Array, mode: DataMode = { kind: 'passive' }): number {
    return this.#lists.datas.push({ bytes, mode }) - 1;
  }

  /** Adds an element segment, passive by default. */
  elem(type: RefType, inits: readonly Expr[], mode: ElemMode = { kind: 'passive' }): number {
    return this.#lists.elems.push({ type: this.#types.opened(type), inits, mode }) - 1;
  }

  /** Exports what has this index. */
  export(name: string, kind: ExternKind, index: number): this {
    this.#lists.exports.push({ name, kind, index });
    return this;
  }

  /** Sets the start function. */
  start(func: number): this {
    this.#start = func;
    return this;
  }

  /**
   * The module so far, frozen. The builder can go on.
   *
   * @throws {@link MalformedError} if a part is not abstract syntax, such as an `f32.rotl`.
   */
  build(): Module {
    const names = { ...this.#base.names, funcs: this.#funcNames };
    return sealedCopy({
      ...this.#lists,
      ...(this.#start === undefined ? {} : { start: this.#start }),
      names,
    });
  }
}
