/**
 * Makes in vdash's store the difference that a rule of the text has made, so that observers hear of it.
 * The text has decided what happens. All that can refuse it here are the store's caps.
 *
 * @module
 */
import { admitFields, admitSize, exhaust, tryBuffer } from '../../../execution/choices/resources.js';
import {
  allocdata,
  allocelem,
  allocfunc,
  allocglobal,
  alloctag,
} from '../../../execution/modules/allocation.js';
import type { AnyInst, MemInst, Ref, TableInst } from '../../../execution/runtime.js';
import type { FuncCode } from '../../../execution/signatures.js';
import * as state from '../../../execution/state.js';
import type { Store } from '../../../execution/store.js';
import { pageSize } from '../../../syntax/types.js';
import { Copies, spansOf, toArray } from '../../spectec/lists.js';
import type { List } from '../../spectec/lists.js';
import type { Struct, Term } from '../../spectec/terms.js';
import { refuse } from '../translation.js';
import { deftype, globaltype, memtype, reftype, tabletype } from '../types.js';
import { bytes, nat, u8 } from '../values.js';
import { addressOf, registryOf } from './addresses.js';
import type { Finder, Kind } from './addresses.js';
import { asList, fieldOf } from './difference.js';
import type { Allocation, Difference, Write } from './difference.js';
import { fieldvalFrom, refFrom, valFrom } from './values.js';

/** Each element of a list, translated. One that is repeated is translated once. */
function eachFrom<T>(list: List<Term>, from: (t: Term) => T): T[] {
  let [last, value]: [Term?, T?] = [];
  // The first element sets both.
  return toArray(list).map((t) => (t === last ? value! : (value = from((last = t)))));
}

/** Writes bytes from `at` on. From `zeroFrom` on the memory holds zeros, which are not written again. */
function writeBytes(target: Uint8Array, at: number, list: List<Term>, zeroFrom: number): void {
  for (const { source, start, length } of spansOf(list)) {
    if (!(source instanceof Copies))
      for (let i = 0; i < length; i++) target[at + i] = u8.from(source.at(start + i)!);
    else if (source.element !== 0 || at < zeroFrom) target.fill(u8.from(source.element), at, at + length);
    at += length;
  }
}

const pagesOf = (list: List<Term>): number =>
  list.length % pageSize === 0 ? list.length / pageSize : refuse('memory of this many bytes', list.length);

function newMem(store: Store, inst: Struct): MemInst {
  const [type, contents] = [memtype.from(fieldOf(inst, 'TYPE')), asList(fieldOf(inst, 'BYTES'))];
  const pages = pagesOf(contents);
  admitSize(store, 'memoryPages', pages);
  const buffer =
    tryBuffer(contents.length) ??
    exhaust(store, 'memoryPages', `memory too large: the host has no room for ${pages} pages`);
  const [array, view, address] = [new Uint8Array(buffer), new DataView(buffer), store.nextAddress('mem')];
  writeBytes(array, 0, contents, 0);
  const watchers = new Set<never>();
  return state.allocated({ kind: 'mem', store, address, type, bytes: array, view, exact: false, watchers });
}

function newTable(store: Store, inst: Struct, find: Finder): TableInst {
  const [type, contents] = [tabletype.from(fieldOf(inst, 'TYPE')), asList(fieldOf(inst, 'REFS'))];
  admitSize(store, 'tableSize', contents.length);
  admitFields(store, contents.length);
  const refs = eachFrom(contents, (t) => refFrom(store, t, find));
  return state.allocated({ kind: 'table', store, address: store.nextAddress('table'), type, refs });
}

/** What a new function runs. Its term does not say which function of the host, nor whose index. */
export type CodeOf = (func: Allocation) => FuncCode;

function allocate(store: Store, allocation: Allocation, find: Finder, codeOf?: CodeOf): AnyInst {
  const { kind, inst } = allocation;
  const field = (name: string): Term => fieldOf(inst, name);
  const all = <T>(name: string, from: (store: Store, t: Term, find: Finder) => T): T[] =>
    eachFrom(asList(field(name)), (t) => from(store, t, find));
  switch (kind) {
    case 'tag':
      return alloctag(store, deftype.from(field('TYPE')));
    case 'global':
      return allocglobal(store, globaltype.from(field('TYPE')), valFrom(store, field('VALUE'), find));
    case 'mem':
      return newMem(store, inst);
    case 'table':
      return newTable(store, inst, find);
    case 'func':
      return allocfunc(
        store,
        deftype.from(field('TYPE')),
        codeOf?.(allocation) ?? refuse('new function', inst),
      );
    case 'data':
      return allocdata(store, bytes.from(field('BYTES')));
    case 'elem':
      return allocelem(store, reftype.from(field('TYPE')), all('REFS', refFrom));
    case 'struct':
      return state.addStruct(store, deftype.from(field('TYPE')), all('FIELDS', fieldvalFrom));
    case 'array':
      admitSize(store, 'arrayLength', asList(field('FIELDS')).length);
      return state.addArray(store, deftype.from(field('TYPE')), all('FIELDS', fieldvalFrom));
    case 'exn':
      return state.addExn(
        store,
        find('tag', nat.from(field('TAG'))) ?? refuse('exninst', inst),
        all('FIELDS', valFrom),
      );
  }
}

/** Allocates each kind in the order of its addresses, and an instance before any that refers to it. */
function allocateAll(store: Store, allocations: readonly Allocation[], codeOf?: CodeOf): void {
  const waiting = new Map<Kind, Allocation[]>();
  for (const allocation of allocations.toReversed()) {
    if (!waiting.has(allocation.kind)) waiting.set(allocation.kind, []);
    waiting.get(allocation.kind)?.push(allocation);
  }
  const find: Finder = (kind, address) => {
    const queue = waiting.get(kind) ?? [];
    // One that is out of its turn refers to itself, or to a later one of its kind.
    while (address >= store.count(kind) && queue.at(-1)?.address === store.count(kind))
      addressOf(allocate(store, queue.pop()!, find, codeOf));
    return registryOf(store).find(kind, address);
  };
  for (const { kind, address } of allocations) find(kind, address);
}

/** Gives a memory or a table its new type and length, unless the store refuses. */
function resize(inst: MemInst | TableInst, writes: readonly Write[]): boolean {
  const written = (field: string) =>
    writes.find((write) => write.inst === inst && write.field === field)?.value;
  const [type, list] = [written('TYPE'), written(inst.kind === 'mem' ? 'BYTES' : 'REFS')];
  const contents = list === undefined ? undefined : asList(list);
  const length = inst.kind === 'mem' ? inst.bytes.length : inst.refs.length;
  const more = (contents?.length ?? length) - length;
  if (more < 0) refuse(`${inst.kind} that shrinks`, list);
  if (more === 0 && type === undefined) return true;
  if (inst.kind === 'mem') {
    const pages = contents === undefined ? 0 : pagesOf(contents) - length / pageSize;
    return state.withMemInst(inst, type === undefined ? inst.type : memtype.from(type), pages);
  }
  const refAt = (i: number): Ref => refFrom(inst.store, contents!.at(i)!);
  return state.withTableInst(inst, type === undefined ? inst.type : tabletype.from(type), more, refAt);
}

/** `length` is the one that the instance's list had before any growth. */
function write({ inst, field, value, stretches }: Write, length: number): void {
  const { store } = inst;
  const each = (set: (i: number, t: Term) => void): void => {
    for (const { at, elements } of stretches)
      for (let i = at; i < Math.min(at + elements.length, length); i++) set(i, elements.at(i - at)!);
  };
  if (inst.kind === 'global' && field === 'VALUE') state.withGlobal(inst, valFrom(store, value));
  else if (inst.kind === 'data') state.withData(inst, bytes.from(value));
  else if (inst.kind === 'elem' && field === 'REFS')
    state.withElem(
      inst,
      eachFrom(asList(value), (t) => refFrom(store, t)),
    );
  else if (inst.kind === 'table') each((i, t) => state.withTable(inst, i, refFrom(store, t)));
  else if (inst.kind === 'mem')
    for (const { at, elements } of stretches) {
      writeBytes(inst.bytes, at, elements, length);
      if (at < length) state.wroteMem(inst, at, elements.length);
    }
  else if (
    (inst.kind === 'struct' || inst.kind === 'array') &&
    field === 'FIELDS' &&
    asList(value).length === length
  )
    each((i, t) => state.withField(inst, i, fieldvalFrom(store, t)));
  else refuse(`change to the ${field} of a ${inst.kind}`, value);
}

function lengthOf(inst: AnyInst): number {
  if ('bytes' in inst) return inst.bytes.length;
  return 'refs' in inst ? inst.refs.length : 'fields' in inst ? inst.fields.length : 0;
}

/** Answers whether the store has made it. If it refuses growth, nothing has been written. */
export function makeDifference(store: Store, { writes, allocations }: Difference, codeOf?: CodeOf): boolean {
  if (allocations.length > 0) allocateAll(store, allocations, codeOf);
  if (writes.length === 0) return true;
  const lengths = new Map(writes.map(({ inst }) => [inst, lengthOf(inst)]));
  for (const inst of lengths.keys())
    if ((inst.kind === 'mem' || inst.kind === 'table') && !resize(inst, writes)) return false;
  for (const each of writes) write(each, lengths.get(each.inst)!);
  return true;
}
