/**
 * Allocation: new instances in the store. All types here are closed.
 *
 * @module
 */
import type { DefType } from '../../syntax/defined-types.js';
import type { Export, Module } from '../../syntax/modules.js';
import { byIndex, substRefType, substTableType } from '../../syntax/substitution.js';
import { pageSizeOf } from '../../syntax/mem-fields.js';
import type { ExternKind, GlobalType, MemType, RefType, TableType } from '../../syntax/types.js';
import { admitFields, admitSize, exhaust, inUsualPages, tryBuffer } from '../choices/resources.js';
import { undefinedFor } from '../outcomes.js';
import type {
  DataInst,
  ElemInst,
  ExportInst,
  ExternAddr,
  FuncInst,
  GlobalInst,
  MemInst,
  ModuleInst,
  Ref,
  TableInst,
  TagInst,
  Val,
} from '../runtime.js';
import type { FuncCode } from '../signatures.js';
import { allocated } from '../state.js';
import type { Store } from '../store.js';

/**
 * Each allocation makes a tag of its own, which no other equals, whatever their types.
 *
 * @def $alloctag
 * @def $alloctags
 */
export function alloctag(store: Store, type: DefType): TagInst {
  return allocated({ kind: 'tag', store, address: store.nextAddress('tag'), type });
}

/**
 * @def $allocglobal
 * @def $allocglobals
 */
export function allocglobal(store: Store, type: GlobalType, value: Val): GlobalInst {
  return allocated({ kind: 'global', store, address: store.nextAddress('global'), type, value });
}

/**
 * A memory starts at the minimum of its type, all zeros.
 *
 * @def $allocmem
 * @def $allocmems
 */
export function allocmem(store: Store, type: MemType): MemInst {
  const pages = type.limits.min;
  admitSize(store, 'memoryPages', inUsualPages(type, pages));
  const buffer =
    tryBuffer(Number(pages) * pageSizeOf(type)) ??
    exhaust(store, 'memoryPages', `memory too large: the host has no room for ${pages} pages`);
  const [bytes, view, address] = [new Uint8Array(buffer), new DataView(buffer), store.nextAddress('mem')];
  return allocated({ kind: 'mem', store, address, type, bytes, view, exact: false, watchers: new Set() });
}

/**
 * A table starts at the minimum of its type, with `ref` in every element.
 *
 * @def $alloctable
 * @def $alloctables
 */
export function alloctable(store: Store, type: TableType, ref: Ref): TableInst {
  admitSize(store, 'tableSize', type.limits.min);
  const i = Number(type.limits.min);
  admitFields(store, i);
  return allocated({
    kind: 'table',
    store,
    address: store.nextAddress('table'),
    type,
    refs: Array<Ref>(i).fill(ref),
  });
}

/**
 * A function keeps the instance of its module, which gives the indices in its body their meaning.
 *
 * @def $allocfunc
 * @def $allocfuncs
 */
export function allocfunc(store: Store, type: DefType, code: FuncCode): FuncInst {
  const address = store.nextAddress('func');
  if (typeof code === 'function')
    return allocated({ kind: 'func', store, address, type, module: undefined, code });
  const { func, module, index } = code;
  return allocated({
    kind: 'func',
    store,
    address,
    type,
    module,
    code: func,
    index,
    activation: undefined,
    entry: undefined,
  });
}

/**
 * No rule writes to a segment's bytes, so all instances of a module share them.
 *
 * @def $allocdata
 * @def $allocdatas
 */
export function allocdata(store: Store, bytes: Uint8Array): DataInst {
  return allocated({ kind: 'data', store, address: store.nextAddress('data'), bytes });
}

/**
 * @def $allocelem
 * @def $allocelems
 */
export function allocelem(store: Store, type: RefType, refs: readonly Ref[]): ElemInst {
  return allocated({ kind: 'elem', store, address: store.nextAddress('elem'), type, refs });
}

const spaces = { tag: 'tags', global: 'globals', mem: 'mems', table: 'tables', func: 'funcs' } as const;

/**
 * An export is the address at its index, so a re-export is the very thing that was imported.
 *
 * @def $allocexport
 * @def $allocexports
 */
export function allocexport(moduleinst: ModuleInst, { name, kind, index }: Export): ExportInst {
  const addr = moduleinst[spaces[kind]][index];
  return {
    name,
    addr: addr ?? undefinedFor(`no export can be made of ${kind} ${index}, which does not exist`),
  };
}

/**
 * The addresses of one kind, in their order.
 *
 * @def $tagsxa
 * @def $globalsxa
 * @def $memsxa
 * @def $tablesxa
 * @def $funcsxa
 */
export function addrsOf<K extends ExternKind>(
  kind: K,
  externaddrs: readonly ExternAddr[],
): Extract<ExternAddr, { kind: K }>[] {
  return externaddrs.filter((xa): xa is Extract<ExternAddr, { kind: K }> => xa.kind === kind);
}

/** `dt*[x]`, which only an invalid module leaves undefined. */
export const definedType = ({ types }: ModuleInst, x: number): DefType =>
  types[x] ?? undefinedFor(`nothing can be allocated at type ${x}, which does not exist`);

/**
 * Completes a module instance. Its types, functions and globals are in it already, because the
 * initialisers refer to them; the standard guesses those addresses instead, and allocates globals twice.
 * `refT` has the initial value of each table, and `refE` the contents of each element segment.
 *
 * @def $allocmodule
 */
export function allocmodule(
  moduleinst: ModuleInst,
  module: Module,
  externaddrs: readonly ExternAddr[],
  refT: readonly Ref[],
  refE: readonly (readonly Ref[])[],
): ModuleInst {
  const s = moduleinst.store;
  const { rules } = s;
  const close = byIndex(moduleinst.types);
  const aa = module.tags.map(({ type }) => rules.$alloctag(s, definedType(moduleinst, type)));
  const ma = module.mems.map(({ type }) => rules.$allocmem(s, type));
  const ta = module.tables.map(({ type }, i) => rules.$alloctable(s, substTableType(type, close), refT[i]!));
  moduleinst.tags = addrsOf('tag', externaddrs).concat(aa);
  moduleinst.mems = addrsOf('mem', externaddrs).concat(ma);
  moduleinst.tables = addrsOf('table', externaddrs).concat(ta);
  moduleinst.datas = module.datas.map(({ bytes }) => rules.$allocdata(s, bytes));
  moduleinst.elems = module.elems.map(({ type }, i) =>
    rules.$allocelem(s, substRefType(type, close), refE[i]!),
  );
  moduleinst.exports = module.exports.map((each) => rules.$allocexport(moduleinst, each));
  return moduleinst;
}
