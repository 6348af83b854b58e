/**
 * Instances, frames and the store as terms. Their lists are views, so a term costs the same however large its
 * store is, and it is good only until that store changes.
 *
 * @module
 */
import type { Frame, Unboxed } from '../../../execution/machine/stack.js';
import type { AnyInst, ExportInst, FieldVal, ModuleInst } from '../../../execution/runtime.js';
import type { Store } from '../../../execution/store.js';
import { view } from '../../spectec/lists.js';
import type { List, Source } from '../../spectec/lists.js';
import { Struct, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { func } from '../modules.js';
import { deftype, globaltype, memtype, reftype, tabletype } from '../types.js';
import { bytes, name } from '../values.js';
import { addressOf, kinds, registryOf } from './addresses.js';
import type { Kind } from './addresses.js';
import { externaddrTerm, slotTerm, valueTerm } from './values.js';

/** An array of vdash's, each of whose elements becomes a term when it is read. */
class Elements<T> implements Source<Term> {
  readonly #array: readonly T[];
  readonly #to: (element: T) => Term;

  constructor(array: readonly T[], to: (element: T) => Term) {
    this.#array = array;
    this.#to = to;
  }

  at(index: number): Term | undefined {
    return index < this.#array.length ? this.#to(this.#array[index]!) : undefined;
  }
}

const listOf = <T>(array: readonly T[], to: (element: T) => Term): List<Term> =>
  view(new Elements(array, to), array.length);

/** Each array has one source, so that what a rule leaves alone is known by where it comes from. */
const sources = new WeakMap<readonly FieldVal[], Source<Term>>();

function valuesOf(store: Store, values: readonly FieldVal[]): List<Term> {
  let source = sources.get(values);
  if (source === undefined)
    sources.set(values, (source = new Elements(values, (fv) => valueTerm(store, fv))));
  return view(source, values.length);
}

export const exportinstTerm = (xi: ExportInst): Struct =>
  new Struct({ NAME: name.to(xi.name), ADDR: externaddrTerm(xi.addr) });

// prettier-ignore
const noModule = new Struct({
  TYPES: [], TAGS: [], GLOBALS: [], MEMS: [], TABLES: [], FUNCS: [], DATAS: [], ELEMS: [], EXPORTS: [],
});

/** An instance is filled in while it is made, so its term is kept with what would show that it has grown. */
const moduleTerms = new WeakMap<ModuleInst, { term: Struct; globals: number; exports: unknown }>();
const modules = new WeakMap<Struct, ModuleInst>();

export function moduleinstTerm(module: ModuleInst): Struct {
  const known = moduleTerms.get(module);
  if (known?.globals === module.globals.length && known.exports === module.exports) return known.term;
  const made = new Struct({
    TYPES: listOf(module.types, deftype.to),
    TAGS: listOf(module.tags, addressOf),
    GLOBALS: listOf(module.globals, addressOf),
    MEMS: listOf(module.mems, addressOf),
    TABLES: listOf(module.tables, addressOf),
    FUNCS: listOf(module.funcs, addressOf),
    DATAS: listOf(module.datas, addressOf),
    ELEMS: listOf(module.elems, addressOf),
    EXPORTS: listOf(module.exports, exportinstTerm),
  });
  moduleTerms.set(module, { term: made, globals: module.globals.length, exports: module.exports });
  modules.set(made, module);
  return made;
}

/** The instance that a term was made from, if it was. */
export const moduleinstOf = (t: Term | undefined): ModuleInst | undefined =>
  t instanceof Struct ? modules.get(t) : undefined;

/** The text's one `hostfunc`. */
export const hostfunc = term('...');

/** The text's `taginst`, `globalinst` and so on. */
export function instanceTerm(inst: AnyInst): Struct {
  const { store } = inst;
  switch (inst.kind) {
    case 'tag':
      return new Struct({ TYPE: deftype.to(inst.type) });
    case 'global':
      return new Struct({ TYPE: globaltype.to(inst.type), VALUE: valueTerm(store, inst.value) });
    case 'mem':
      return new Struct({ TYPE: memtype.to(inst.type), BYTES: bytes.to(inst.bytes) });
    case 'table':
      return new Struct({ TYPE: tabletype.to(inst.type), REFS: valuesOf(store, inst.refs) });
    case 'func':
      return new Struct({
        TYPE: deftype.to(inst.type),
        MODULE: inst.module === undefined ? noModule : moduleinstTerm(inst.module),
        CODE: inst.module === undefined ? hostfunc : func.to(inst.code),
      });
    case 'data':
      return new Struct({ BYTES: bytes.to(inst.bytes) });
    case 'elem':
      return new Struct({ TYPE: reftype.to(inst.type), REFS: valuesOf(store, inst.refs) });
    case 'struct':
    case 'array':
      return new Struct({ TYPE: deftype.to(inst.type), FIELDS: valuesOf(store, inst.fields) });
    case 'exn':
      return new Struct({ TAG: addressOf(inst.tag), FIELDS: valuesOf(store, inst.fields) });
  }
}

const instanceSources = new WeakMap<Store, readonly Source<Term>[]>();

function instancesOf(store: Store): readonly Source<Term>[] {
  let found = instanceSources.get(store);
  if (found === undefined) {
    const { find } = registryOf(store);
    const termAt = (kind: Kind, address: number): Term | undefined => {
      const inst = find(kind, address);
      return inst && instanceTerm(inst);
    };
    instanceSources.set(store, (found = kinds.map((kind) => ({ at: (address) => termAt(kind, address) }))));
  }
  return found;
}

let views = 0;

/**
 * The store as it is now. `counts` leaves out the latest instances of a kind.
 *
 * Two views read alike once the store has changed, so each has a hash of its own: an answer that the interpreter
 * has kept for one is not given for another.
 */
export function storeTerm(store: Store, counts?: Partial<Record<Kind, number>>): Struct {
  const instances = instancesOf(store);
  const list = (i: number, kind: Kind) => view(instances[i]!, counts?.[kind] ?? store.count(kind));
  // prettier-ignore
  const s = new Struct({
    TAGS: list(0, 'tag'), GLOBALS: list(1, 'global'), MEMS: list(2, 'mem'), TABLES: list(3, 'table'), FUNCS: list(4, 'func'),
    DATAS: list(5, 'data'), ELEMS: list(6, 'elem'), STRUCTS: list(7, 'struct'), ARRAYS: list(8, 'array'), EXNS: list(9, 'exn'),
  });
  s.hash = views = (views % 0x3fffffff) + 1;
  return s;
}

/** The text's `frame`. Its locals are a view of these. */
export function frameTerm({ locals, module }: Pick<Frame, 'locals' | 'module'>): Struct {
  const local = (slot: Unboxed | undefined): Term =>
    slot === undefined ? [] : [slotTerm(module.store, slot)];
  return new Struct({ LOCALS: listOf(locals, local), MODULE: moduleinstTerm(module) });
}
