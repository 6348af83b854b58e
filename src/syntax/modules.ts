/**
 * The abstract syntax of modules, with the custom sections and names that the standard's appendix adds.
 *
 * @module
 */
import type { Expr } from './instructions.js';
import type {
  ExternKind,
  ExternType,
  GlobalType,
  MemType,
  RecType,
  RefType,
  TableType,
  TypeIdx,
  ValType,
} from './types.js';

/** @syntax tag */
export interface Tag {
  readonly type: TypeIdx;
}

/** @syntax global */
export interface Global {
  readonly type: GlobalType;
  readonly init: Expr;
}

/** @syntax mem */
export interface Mem {
  readonly type: MemType;
}

/**
 * A table written without an initialiser has `ref.null` of its element's heap type.
 *
 * @syntax table
 */
export interface Table {
  readonly type: TableType;
  readonly init: Expr;
}

/**
 * @syntax func
 * @syntax local
 */
export interface Func {
  readonly type: TypeIdx;
  readonly locals: readonly ValType[];
  readonly body: Expr;
}

/** @syntax datamode */
export type DataMode =
  { readonly kind: 'active'; readonly mem: number; readonly offset: Expr } | { readonly kind: 'passive' };

/** @syntax data */
export interface Data {
  readonly bytes: Uint8Array;
  readonly mode: DataMode;
}

/** @syntax elemmode */
export type ElemMode =
  | { readonly kind: 'active'; readonly table: number; readonly offset: Expr }
  | { readonly kind: 'passive' }
  | { readonly kind: 'declare' };

/** @syntax elem */
export interface Elem {
  readonly type: RefType;
  readonly inits: readonly Expr[];
  readonly mode: ElemMode;
}

/** @syntax import */
export interface Import {
  readonly module: string;
  readonly name: string;
  readonly type: ExternType;
}

/**
 * @syntax export
 * @syntax externidx
 */
export interface Export {
  readonly name: string;
  readonly kind: ExternKind;
  readonly index: number;
}

/** The sections of the binary format in their order, as the text format's `@custom` names them. */
// prettier-ignore
export const sectionNames = [
  'type', 'import', 'func', 'table', 'memory', 'tag', 'global', 'export', 'start', 'elem', 'datacount', 'code', 'data',
] as const;
export type SectionName = (typeof sectionNames)[number];

/**
 * A custom section. A well-formed name section is held in {@link Module.names} and written last. Where it
 * stands elsewhere, or has subsections that vdash does not know, a custom section called `name` marks its
 * place and holds only those subsections. The offsets in a section of code metadata, such as branch hints, are
 * those of the module as vdash encodes it.
 */
export interface Custom {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The section that it follows; `null` puts it before them all. */
  readonly after: SectionName | null;
}

export type NameMap = ReadonlyMap<number, string>;

/** Names for debugging, by index. A map inside `locals`, `labels` or `fields` is never empty. */
export interface Names {
  readonly module?: string;
  readonly types: NameMap;
  readonly funcs: NameMap;
  readonly tags: NameMap;
  readonly globals: NameMap;
  readonly mems: NameMap;
  readonly tables: NameMap;
  readonly datas: NameMap;
  readonly elems: NameMap;
  /** By function, then local. */
  readonly locals: ReadonlyMap<number, NameMap>;
  /** By function, then block, counting the function's blocks in the order in which they open. */
  readonly labels: ReadonlyMap<number, NameMap>;
  /** By type, then field. */
  readonly fields: ReadonlyMap<number, NameMap>;
}

// #region module
/**
 * @syntax module
 * @syntax type
 * @syntax start
 */
export interface Module {
  readonly types: readonly RecType[];
  readonly imports: readonly Import[];
  readonly tags: readonly Tag[];
  readonly globals: readonly Global[];
  readonly mems: readonly Mem[];
  readonly tables: readonly Table[];
  readonly funcs: readonly Func[];
  readonly datas: readonly Data[];
  readonly elems: readonly Elem[];
  readonly start?: number;
  readonly exports: readonly Export[];
  readonly customs: readonly Custom[];
  readonly names: Names;
}
// #endregion module

export function emptyNames(): Names {
  // prettier-ignore
  return {
    types: new Map(), funcs: new Map(), tags: new Map(), globals: new Map(), mems: new Map(), tables: new Map(),
    datas: new Map(), elems: new Map(), locals: new Map(), labels: new Map(), fields: new Map(),
  };
}

export const hasNames = ({ module, ...maps }: Names): boolean =>
  module !== undefined || Object.values(maps).some((map) => map.size > 0);

export function emptyModule(): Module {
  // prettier-ignore
  return {
    types: [], imports: [], tags: [], globals: [], mems: [], tables: [], funcs: [], datas: [], elems: [],
    exports: [], customs: [], names: emptyNames(),
  };
}

/** The imports of one kind, which take the first indices of that kind. */
export const importsOf = (module: Module, kind: ExternKind): Import[] =>
  module.imports.filter(({ type }) => type.kind === kind);
