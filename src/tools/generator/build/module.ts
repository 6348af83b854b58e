/**
 * A module under construction. Its imports come first; everything else is defined when code first
 * wants it, so no instruction is ever passed over for want of a table or a type.
 *
 * @module
 */
import type { Expr } from '../../../syntax/instructions.js';
import { pageSizeOf } from '../../../syntax/mem-fields.js';
import type { Data, Elem, Export, Func, Global, Import, Table } from '../../../syntax/modules.js';
import { isRefType, ref, refNull } from '../../../syntax/types.js';
import type {
  AddrType, GlobalType, Limits, MemType, RefType, TableType, TypeIdx, ValType,
} from '../../../syntax/types.js'; // prettier-ignore
import type { Random } from '../random.js';
import { Body } from './body.js';
import type { ProgramConfig } from './config.js';
import { defineLike, someType, typeWhere } from './definitions.js';
import { Rank } from './entities.js';
import type { Entity, FuncEntity, GlobalEntity, MemEntity, TableEntity, TagEntity } from './entities.js';
import { constantValue, notConstant } from './initialisers.js';
import type { AddedMakers, Maker } from './instructions/maker.js';
import { otherAddr } from './types.js';
import type { Types } from './types.js';

/** The globals that generated code keeps for itself: two checksums, and what is left for recursion. */
export type Register = 'sum32' | 'sum64' | 'fuel';

export class ModuleBuilder {
  readonly config: ProgramConfig;
  readonly random: Random;
  readonly types: Types;
  /** Only the last module may fail to instantiate, since no other imports from it. */
  readonly last: boolean;
  /** Makes any instruction. It is handed in, because the makers are written in terms of this class. */
  readonly make: Maker;
  /** The same for the proposals that are enabled. */
  readonly added: readonly AddedMakers[];

  /** The index spaces, imports included. */
  readonly funcs: FuncEntity[] = [];
  readonly globals: GlobalEntity[] = [];
  readonly tables: TableEntity[] = [];
  readonly mems: MemEntity[] = [];
  readonly tags: TagEntity[] = [];
  readonly datas: Data[] = [];
  readonly elems: Elem[] = [];

  readonly imports: Import[] = [];
  readonly exports: Export[] = [];
  /** The definitions, by index. */
  readonly code = new Map<number, Func>();
  readonly globalDefinitions: Global[] = [];
  readonly tableDefinitions: Table[] = [];
  /** The functions to which code takes references. */
  readonly referenced = new Set<number>();
  readonly registers = new Map<Register, number>();
  start: number | undefined;
  readonly #unwritten: number[] = [];

  constructor(types: Types, last: boolean, make: Maker, added: readonly AddedMakers[]) {
    this.added = added;
    this.make = make;
    this.last = last;
    this.types = types;
    this.config = types.config;
    this.random = types.random;
  }

  /** The index space of a kind. */
  space(kind: Entity['kind']): Entity[] {
    return this[`${kind}s`];
  }

  /** Defines a function whose body `write` makes at once. `rank` says who may call it. */
  addFunc(type: TypeIdx, rank: Rank, write: (b: Body) => void): number {
    const x = this.funcs.push({ kind: 'func', type, rank }) - 1;
    this.#write(x, write);
    return x;
  }

  #write(x: number, write: (b: Body) => void): void {
    const { type, rank } = this.funcs[x]!;
    const b = new Body(this, this.types.func(type), rank);
    write(b);
    this.code.set(x, { type, locals: b.declaredLocals(), body: b.code });
  }

  /** Defines a function whose body is left to {@link writePromised}: it may want a reference to itself. */
  promiseFunc(type: TypeIdx, rank: Rank): number {
    this.#unwritten.push(this.funcs.length);
    return this.funcs.push({ kind: 'func', type, rank }) - 1;
  }

  writePromised(): void {
    for (let x = this.#unwritten.shift(); x !== undefined; x = this.#unwritten.shift()) {
      const crowded = this.funcs.length > 8 * this.config.size;
      const statements = crowded
        ? 0
        : this.funcs[x]!.rank === Rank.leaf
          ? this.config.amount(0, 1)
          : this.config.amount(1, 3);
      this.#write(x, (b) => b.wholeFunction(statements));
    }
  }

  /** A function to which a reference of this heap type may be taken. */
  leafOf(heap: TypeIdx | 'func'): number {
    const { random, types } = this;
    const found = random.indexWhere(
      this.funcs,
      (f) => f.rank === Rank.leaf && types.heapMatches(f.type, heap),
    );
    if (found !== undefined && (this.funcs.length > 6 || random.chance(0.7))) return found;
    if (heap === 'func') return this.promiseFunc(someType(types, 'func'), Rank.leaf);
    const below = random.indexWhere(types.defined, (t, x) => t.kind === 'func' && types.heapMatches(x, heap));
    return this.promiseFunc(below ?? heap, Rank.leaf);
  }

  register(name: Register): number {
    let x = this.registers.get(name);
    if (x === undefined) {
      const type = { mutable: true, type: name === 'sum64' ? 'i64' : 'i32' } as const;
      const b = new Body(this);
      b.integer(type.type, name === 'fuel' ? 4 : 0, false);
      this.globalDefinitions.push({ type, init: b.code });
      this.registers.set(name, (x = this.globals.push({ kind: 'global', type, reserved: true }) - 1));
    }
    return x;
  }

  /** A constant expression. That of a table may read no global but an imported one. */
  initialiser(t: ValType, importsOnly = false): Expr {
    const b = new Body(this);
    b.importsOnly = importsOnly || !this.config.has('gc');
    if (this.config.mutates('initialiser that is not constant', 0.6)) notConstant(b, t);
    else b.value(this.config.mutates('initialiser of another type', 0.6) ? this.types.notBelow(t) : t);
    return b.code;
  }

  addGlobal(type: GlobalType, init = this.initialiser(type.type)): number {
    this.globalDefinitions.push({ type, init });
    return this.globals.push({ kind: 'global', type }) - 1;
  }

  someGlobal(mutable = this.random.chance(0.6)): number {
    const found = this.random.indexWhere(this.globals, (g) => !g.reserved && g.type.mutable === mutable);
    if (found !== undefined && this.random.chance(0.7)) return found;
    return this.addGlobal({ mutable, type: this.types.someValue() });
  }

  #limits(min: number, greatest: bigint): Limits {
    const form = this.random.below(10);
    if (form < 3) return { min: BigInt(min) };
    return { min: BigInt(min), max: form < 8 ? BigInt(min + this.random.below(4)) : greatest };
  }

  /** The offset of an active segment. */
  #offset(at: AddrType, n: number): Expr {
    const b = new Body(this);
    const type = this.config.mutates('offset of another type', 0.7) ? otherAddr(at) : at;
    if (this.config.mutates('initialiser that is not constant', 0.2)) notConstant(b, type);
    else constantValue(b, type, this.last && this.random.chance(0.006) ? -1 : n);
    return b.code;
  }

  addMem(): number {
    const { random, config } = this;
    const addr = this.types.someAddr();
    const pages = random.chance(0.05) ? random.pick([0, 2]) : 1;
    const greatest = addr === 'i32' ? 2n ** 16n : config.javascript ? 2n ** 18n : 2n ** 48n;
    const usual: MemType = { addr, limits: this.#limits(pages, greatest) };
    const type = this.added.reduce((mt, { memType }) => memType?.(this, mt) ?? mt, usual);
    const x = this.mems.push({ kind: 'mem', type, size: Number(type.limits.min) * pageSizeOf(type) }) - 1;
    for (let n = random.between(0, 2); n > 0; n--) this.fillMem(x);
    return x;
  }

  someMem(): number {
    const another = this.mems.length === 1 && this.config.has('multi-memory') && this.random.chance(0.2);
    return this.mems.length === 0 || another ? this.addMem() : this.random.below(this.mems.length);
  }

  /** Adds an active data segment at one end of a memory, which is where code looks. */
  fillMem(mem: number): void {
    const { type, size } = this.mems[mem]!;
    const length = Math.min(size, this.random.between(0, 32));
    const at = size > 0 && this.random.chance(0.7) ? this.random.below(16) : size - length;
    this.addData(length, { kind: 'active', mem, offset: this.#offset(type.addr, at) });
  }

  addData(length: number, mode: Data['mode'] = { kind: 'passive' }): number {
    const bytes = new Uint8Array(length);
    for (let i = 0; i < length; i++) bytes[i] = this.random.word();
    return this.datas.push({ bytes, mode }) - 1;
  }

  addTable(element: RefType): number {
    const { random, config, types } = this;
    const addr = types.someAddr();
    const size = random.between(4, 7);
    const greatest = addr === 'i32' || config.javascript ? 2n ** 32n - 1n : 2n ** 64n - 1n;
    const type: TableType = { addr, limits: this.#limits(size, greatest), element };
    const bare = !config.has('function-references') || (element.nullable && random.chance(0.5));
    const init = bare ? [{ op: 'ref.null', heap: element.heap } as const] : this.initialiser(element, true);
    this.tableDefinitions.push({ type, init });
    const { heap } = element;
    const holdsFuncs = heap === 'func' || (typeof heap === 'number' && types.top(heap) === 'func');
    const funcs = holdsFuncs ? random.list(1, 2, () => this.leafOf(heap)) : [];
    const pinned = funcs.map((f) => this.funcs[f]!.type);
    const table = this.tables.push({ kind: 'table', type, size, pinned }) - 1;
    if (holdsFuncs) {
      const inits = funcs.map((func): Expr => [{ op: 'ref.func', func }]);
      this.elems.push({
        type: ref(heap),
        inits,
        mode: { kind: 'active', table, offset: this.#offset(addr, 0) },
      });
    }
    if (random.chance(0.4)) this.fillTable(table);
    return table;
  }

  /** A table that passes, or a new one of the given element type. */
  tableWhere(passes: (element: RefType) => boolean, element: () => RefType): number {
    if (!this.config.has('reference-types'))
      return this.tables.length > 0 ? 0 : this.addTable(refNull('func'));
    const found = this.random.indexWhere(this.tables, ({ type }) => passes(type.element));
    return found !== undefined && this.random.chance(0.85) ? found : this.addTable(element());
  }

  someTable(): number {
    return this.tableWhere(() => true, () => this.types.someRef()); // prettier-ignore
  }

  /** Adds an active element segment beyond a table's pinned slots. */
  fillTable(table: number): void {
    const { type, size, pinned } = this.tables[table]!;
    const length = this.random.between(0, size - pinned.length);
    const offset = this.#offset(type.addr, this.random.chance(0.5) ? pinned.length : size - length);
    const element = this.config.mutates('active segment of another type')
      ? this.types.refNotBelow(type.element)
      : this.types.narrower(type.element);
    this.addElem(element, length, { kind: 'active', table, offset });
  }

  addElem(element: RefType, length: number, mode: Elem['mode'] = { kind: 'passive' }): number {
    const indices = !this.config.has('reference-types');
    const item = (): Expr =>
      indices ? [{ op: 'ref.func', func: this.leafOf('func') }] : this.initialiser(element);
    const inits = this.random.list(length, length, item);
    return this.elems.push({ type: indices ? ref('func') : element, inits, mode }) - 1;
  }

  addTag(type: TypeIdx): number {
    return this.tags.push({ kind: 'tag', type }) - 1;
  }

  someTag(): number {
    const { random, types } = this;
    const params = (): ValType[] => random.list(0, 2, () => types.someValue());
    if (this.config.mutates('tag with results'))
      return this.addTag(types.signature(params(), types.someResults(1)));
    if (this.tags.length > 0 && random.chance(0.75)) return random.below(this.tags.length);
    const make = () => ({ kind: 'func', params: params(), results: [] }) as const;
    if (random.chance(0.5)) return this.addTag(defineLike(types, make()));
    return this.addTag(typeWhere(types, 'func', (x) => types.func(x).results.length === 0, make));
  }

  /** A tag whose payload needs no reference, so that throwing it cannot call for another exception. */
  simpleTag(): number {
    const simple = ({ type }: TagEntity): boolean => !this.types.func(type).params.some(isRefType);
    return this.random.indexWhere(this.tags, simple) ?? this.addTag(this.types.signature([], []));
  }
}
