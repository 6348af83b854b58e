/**
 * How the printer spells indices: by identifier where one leads back to the index, or else as a number.
 *
 * @module
 */
import type { BlockType } from '../../syntax/instructions.js';
import { hasNames } from '../../syntax/modules.js';
import type { Custom, Module, NameMap, Names } from '../../syntax/modules.js';
import { showIndex } from '../../syntax/show.js';
import type { FuncType, SubType, TypeIdx } from '../../syntax/types.js';
import { TypeDefinitions } from '../context.js';
import { printId, printName } from '../strings.js';
import { checkTextLength, phrase } from './layout.js';

/** The index spaces of a module, as {@link Names} calls them. */
export type SpaceName = 'types' | 'funcs' | 'tags' | 'globals' | 'mems' | 'tables' | 'datas' | 'elems';

/** What is needed to spell a type or an instruction. */
export interface Scope {
  /** Whether to keep to the spellings that wabt and the reference interpreter read. */
  readonly portable?: boolean;
  index(space: SpaceName, x: number): string;
  local(x: number): string;
  label(l: number): string;
  field(x: TypeIdx, i: number): string;
}

/** For a reader, and not for the parser: a name is used even if it is not the only one of its kind. */
export const looseScope = (names: Names | undefined, func = -1): Scope => ({
  index: (space, x) => showIndex(x, names?.[space]),
  local: (x) => showIndex(x, names?.locals.get(func)),
  label: String,
  field: (x, i) => showIndex(i, names?.fields.get(x)),
});

/** What gives a name that cannot be an identifier. */
const annotation = (name: string): string => `(@name ${printName(name)})`;

/** What gives a name where a repeat does no harm. */
export const binderOf = (name: string | undefined): string =>
  name === undefined ? '' : name === '' ? annotation(name) : printId(name);

// #region identifiers
/** The identifiers of one index space. Of those who share a name, the first has it as its identifier. */
export class Identifiers {
  readonly #names: NameMap | undefined;
  readonly #ids = new Map<number, string>();
  readonly #explicit: boolean;

  /** Only the indices below `count` are defined, so only they can be bound. With `explicit`, each has its `@name` too. */
  constructor(names: NameMap | undefined, count: number, explicit = false) {
    this.#explicit = explicit;
    this.#names = names;
    const taken = new Set(['']);
    for (const [x, name] of [...(names ?? [])].sort(([x], [y]) => x - y)) {
      if (x < count && !taken.has(name)) this.#ids.set(x, printId(name));
      taken.add(name);
    }
  }

  use(x: number): string {
    return this.#ids.get(x) ?? String(x);
  }

  namesAnyBelow(count: number): boolean {
    return [...(this.#names?.keys() ?? [])].some((x) => x < count);
  }

  /** What follows the keyword of a definition; empty if it has no name. */
  binder(x: number): string {
    const name = this.#names?.get(x);
    const id = this.#ids.get(x);
    return phrase(id, name !== undefined && (id === undefined || this.#explicit) && annotation(name));
  }
}
// #endregion identifiers

/** The custom section that only marks the place of the names. It is not printed: to others it would be a second name section. */
export function silentMarker({ customs, names }: Module): Custom | undefined {
  const last = customs.findLast(({ name }) => name === 'name');
  return last?.bytes.length === 0 && hasNames(names) ? last : undefined;
}

const nameless = new Identifiers(undefined, 0);

/** An open block. `hidden` is the depth of the outer one whose identifier it takes over. */
interface Label {
  readonly id: string | undefined;
  readonly hidden: number | undefined;
}

/** The scope of a module's text, which the parser will read back to the same indices. */
export class ModuleScope implements Scope {
  readonly module: Module;
  readonly typedefs = new TypeDefinitions();
  readonly spaces: Readonly<Record<SpaceName, Identifiers>>;
  /** The types that have been referred to by index or identifier. */
  readonly mentionedTypes = new Set<TypeIdx>();
  /** The type index of each function and tag, imports first. */
  readonly typeOf: Readonly<Record<'func' | 'tag', TypeIdx[]>> = { func: [], tag: [] };
  portable = false;
  locals = nameless;
  /** The branch hints of the function that is being printed, by position. */
  hints: ReadonlyMap<number, boolean> | undefined;
  readonly #fields = new Map<TypeIdx, Identifiers>();
  readonly #labels: Label[] = [];
  readonly #depths = new Map<string, number | undefined>();
  #labelNames: NameMap | undefined;
  #blocks = 0;
  #spelled = 0;

  constructor(module: Module) {
    this.module = module;
    for (const rectype of module.types) this.typedefs.define(rectype, []);
    const imported = { func: 0, table: 0, mem: 0, global: 0, tag: 0 };
    for (const { type } of module.imports) {
      imported[type.kind]++;
      if (type.kind === 'func' || type.kind === 'tag') this.typeOf[type.kind].push(Number(type.type));
    }
    for (const { type } of module.funcs) this.typeOf.func.push(type);
    for (const { type } of module.tags) this.typeOf.tag.push(type);
    // Identifiers alone would join a second name section, which only an `@name` keeps apart.
    const explicit =
      module.customs.filter(({ name }) => name === 'name').length > (silentMarker(module) ? 1 : 0);
    const space = (name: Exclude<SpaceName, 'types'>, imports = 0): Identifiers =>
      new Identifiers(module.names[name], imports + module[name].length, explicit);
    this.spaces = {
      types: new Identifiers(module.names.types, this.typedefs.subtypes.length, explicit),
      funcs: space('funcs', imported.func),
      tags: space('tags', imported.tag),
      globals: space('globals', imported.global),
      mems: space('mems', imported.mem),
      tables: space('tables', imported.table),
      datas: space('datas'),
      elems: space('elems'),
    };
    for (const [x, names] of module.names.fields) {
      const comp = this.subtype(x)?.comp;
      if (comp?.kind === 'struct') this.#fields.set(x, new Identifiers(names, comp.fields.length));
    }
  }

  subtype(x: TypeIdx): SubType | undefined {
    return this.typedefs.subtypes[x];
  }

  /** The signature of a type index or block type, if it has one. */
  signature(bt: BlockType | undefined): Omit<FuncType, 'kind'> | undefined {
    if (bt === undefined) return undefined;
    return typeof bt === 'number' ? this.typedefs.funcType(bt) : { params: [], results: bt ? [bt] : [] };
  }

  fields(x: TypeIdx): Identifiers {
    return this.#fields.get(x) ?? nameless;
  }

  /** One long name used often is refused before its copies fill the memory. */
  #counted(spelling: string): string {
    checkTextLength((this.#spelled += spelling.length));
    return spelling;
  }

  index(space: SpaceName, x: number): string {
    if (space === 'types') this.mentionedTypes.add(x);
    return this.#counted(this.spaces[space].use(x));
  }

  local(x: number): string {
    return this.#counted(this.locals.use(x));
  }

  field(x: TypeIdx, i: number): string {
    return this.#counted(this.fields(x).use(i));
  }

  label(l: number): string {
    const depth = this.#labels.length - 1 - l;
    const id = this.#labels[depth]?.id;
    return id !== undefined && this.#depths.get(id) === depth ? this.#counted(id) : String(l);
  }

  /** Prints the parts of function `x`, which has `declared` locals beside its parameters. */
  inFunc<T>(x: number, declared: number, print: () => T): T {
    const { locals, labels } = this.module.names;
    const params = this.signature(this.typeOf.func[x])?.params.length ?? 0;
    this.locals = new Identifiers(locals.get(x), params + declared);
    this.#labelNames = labels.get(x);
    this.#blocks = 0;
    const printed = print();
    this.locals = nameless;
    this.#labelNames = undefined;
    return printed;
  }

  /** The name of the block that opens next. */
  get nextLabel(): string | undefined {
    return this.#labelNames?.get(this.#blocks);
  }

  openBlock(): void {
    const id = this.nextLabel ? printId(this.nextLabel) : undefined;
    this.#blocks++;
    this.#labels.push({ id, hidden: id === undefined ? undefined : this.#depths.get(id) });
    if (id !== undefined) this.#depths.set(id, this.#labels.length - 1);
  }

  closeBlock(): void {
    const label = this.#labels.pop();
    if (label?.id !== undefined) this.#depths.set(label.id, label.hidden);
  }
}
