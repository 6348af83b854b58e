/**
 * Reading and changing the state. Every change to the store goes through here, and is told to the observer.
 *
 * @module
 */
import { expand } from '../syntax/defined-types.js';
import type { DefType } from '../syntax/defined-types.js';
import { mostPages, pageSizeOf, pagesOf } from '../syntax/mem-fields.js';
import { pageSize, size } from '../syntax/types.js';
import type { CompType, Limits, MemType, StorageType, TableType } from '../syntax/types.js';
import { admitFields, chooseGrowth, tryBuffer, tryResize } from './choices/resources.js';
import type { StaticState } from './machine/code.js';
import { lacks } from './machine/machine.js';
import type {
  AnyInst,
  ArrayInst,
  DataInst,
  ElemInst,
  ExnInst,
  FieldVal,
  FuncInst,
  GlobalInst,
  MemInst,
  Ref,
  StructInst,
  TableInst,
  TagInst,
  Val,
} from './runtime.js';
import type { Store } from './store.js';

/** @def $type */
export const typeAt = (z: StaticState, x: number): DefType => z.module.types[x] ?? lacks(`type ${x}`);
/** @def $tag */
export const tagAt = (z: StaticState, x: number): TagInst => z.module.tags[x] ?? lacks(`tag ${x}`);
/** @def $global */
export const globalAt = (z: StaticState, x: number): GlobalInst =>
  z.module.globals[x] ?? lacks(`global ${x}`);
/** @def $mem */
export const memAt = (z: StaticState, x: number): MemInst => z.module.mems[x] ?? lacks(`memory ${x}`);
/** @def $table */
export const tableAt = (z: StaticState, x: number): TableInst => z.module.tables[x] ?? lacks(`table ${x}`);
/** @def $func */
export const funcAt = (z: StaticState, x: number): FuncInst => z.module.funcs[x] ?? lacks(`function ${x}`);
/** @def $data */
export const dataAt = (z: StaticState, x: number): DataInst =>
  z.module.datas[x] ?? lacks(`data segment ${x}`);
/** @def $elem */
export const elemAt = (z: StaticState, x: number): ElemInst =>
  z.module.elems[x] ?? lacks(`element segment ${x}`);

/** `dt ≈ ct` by the store's book, unheard by its observer; nothing if the book refuses. */
export function expandIn({ context: C }: Store, dt: DefType): CompType | undefined {
  return C.book.standardMatching ? expand(dt) : C.attempt(() => C.book.quiet.Expand(C, dt));
}

/** The premise `dt ≈ kind …`. Only what goes by no rule book, such as compiled code, may leave out the store. */
export function expandAs<K extends CompType['kind']>(
  kind: K,
  dt: DefType,
  s?: Store,
): Extract<CompType, { kind: K }> {
  const comp = s === undefined ? expand(dt) : expandIn(s, dt);
  // The comparison does not narrow by a type parameter.
  return comp?.kind === kind ? (comp as Extract<CompType, { kind: K }>) : lacks(`a ${kind} type`);
}

/** The `zt` of the premise that type `x` is `array (mut? zt)`. */
export const elementOf = (z: StaticState, x: number): StorageType =>
  expandAs('array', typeAt(z, x), z.module.store).element.type;

/** Tells the observer of a new instance. */
export function allocated<I extends AnyInst>(inst: I): I {
  inst.store.observer?.changed?.({ kind: 'allocated', inst });
  return inst;
}

/** @def $with_global */
export function withGlobal(inst: GlobalInst, val: Val): void {
  const before = inst.value;
  inst.value = val;
  inst.store.observer?.changed?.({ kind: 'global', inst, before });
}

/** @def $with_table */
export function withTable(inst: TableInst, index: number, ref: Ref): void {
  const before = inst.refs[index]!;
  inst.refs[index] = ref;
  inst.store.observer?.changed?.({ kind: 'table', inst, index, before });
}

/**
 * Tells the observer of bytes that have just been written.
 *
 * @def $with_mem
 */
export function wroteMem(inst: MemInst, offset: number, length: number): void {
  inst.store.observer?.changed?.({ kind: 'mem', inst, offset, length });
}

/** @def $with_elem */
export function withElem(inst: ElemInst, refs: readonly Ref[]): void {
  const before = inst.refs;
  inst.refs = refs;
  inst.store.observer?.changed?.({ kind: 'elem', inst, before });
}

/** @def $with_data */
export function withData(inst: DataInst, bytes: Uint8Array): void {
  const before = inst.bytes;
  inst.bytes = bytes;
  inst.store.observer?.changed?.({ kind: 'data', inst, before });
}

/**
 * @def $with_struct
 * @def $with_array
 */
export function withField(inst: StructInst | ArrayInst, index: number, fv: FieldVal): void {
  const before = inst.fields[index] ?? lacks(`field ${index}`);
  inst.fields[index] = fv;
  inst.store.observer?.changed?.({ kind: 'field', inst, index, before });
}

/** @def $add_structinst */
export function addStruct(store: Store, type: DefType, fields: FieldVal[]): StructInst {
  admitFields(store, fields.length);
  return allocated({ kind: 'struct', store, address: store.nextAddress('struct'), type, fields });
}

/** @def $add_arrayinst */
export function addArray(store: Store, type: DefType, fields: FieldVal[]): ArrayInst {
  admitFields(store, fields.length);
  return allocated({ kind: 'array', store, address: store.nextAddress('array'), type, fields });
}

/** @def $add_exninst */
export function addExn(store: Store, tag: TagInst, fields: readonly Val[]): ExnInst {
  admitFields(store, fields.length);
  return allocated({ kind: 'exn', store, address: store.nextAddress('exn'), tag, fields });
}

/** Whether a size stays within the maximum of its limits and the bound of its address type. */
const fits = (i: number, { max }: Limits, bound: number): boolean =>
  i <= bound && (max === undefined || i <= max);

const withMin = <T extends MemType | TableType>(type: T, min: number): T => ({
  ...type,
  limits: { ...type.limits, min: BigInt(min) },
});

/**
 * Grows a table in place by `n` copies of `ref`, if it can, and raises the minimum of its type to match.
 *
 * @def $growtable
 */
export function growTable(inst: TableInst, n: number, ref: Ref): boolean {
  const { type, refs } = inst;
  const i = refs.length + n;
  return (
    fits(i, type.limits, 2 ** size(type.addr) - 1) && withTableInst(inst, withMin(type, i), n, () => ref)
  );
}

/**
 * Gives a table a new type and `n` more elements, unless the store refuses them.
 *
 * @def $with_tableinst
 */
export function withTableInst(
  inst: TableInst,
  type: TableType,
  n: number,
  refAt: (i: number) => Ref,
): boolean {
  const { type: before, refs, store } = inst;
  if (!chooseGrowth(inst, refs.length, n, () => true)) return false;
  admitFields(store, n);
  for (let k = 0; k < n; k++) refs.push(refAt(refs.length));
  inst.type = type;
  store.observer?.changed?.({ kind: 'table grown', inst, before });
  return true;
}

/** A buffer for `length` bytes that begins with the memory's. It is the same one while there is room. */
function roomFor(inst: MemInst, length: number): ArrayBuffer | undefined {
  if (inst.bytes.buffer.resizable) return tryResize(inst.bytes.buffer, length);
  const lengthened = inst.lengthen?.(length);
  if (lengthened !== undefined) {
    seeThrough(inst, lengthened, Number(inst.type.limits.min) * pageSizeOf(inst.type)); // The old buffer may be detached.
    return lengthened;
  }
  if (inst.immovable) return undefined;
  if (!inst.exact && length <= inst.bytes.buffer.byteLength) return inst.bytes.buffer;
  const ample = Math.max(length, Math.min(2 * inst.bytes.length, inst.store.caps.memoryPages * pageSize));
  const buffer = (inst.exact ? undefined : tryBuffer(ample)) ?? tryBuffer(length);
  if (buffer !== undefined) new Uint8Array(buffer).set(inst.bytes);
  return buffer;
}

function seeThrough(inst: MemInst, buffer: ArrayBuffer, length: number): void {
  inst.bytes = new Uint8Array(buffer, 0, length);
  inst.view = new DataView(buffer, 0, length);
}

/** Moves a memory's bytes to the start of another buffer. No rule can tell. */
export function moveMem(inst: MemInst, buffer: ArrayBuffer): void {
  new Uint8Array(buffer).set(inst.bytes);
  seeThrough(inst, buffer, inst.bytes.length);
}

/**
 * Grows a memory in place by `n` pages of zeros, if it can, and raises the minimum of its type to match.
 *
 * @def $growmem
 */
export function growMem(inst: MemInst, n: number): boolean {
  const { type } = inst;
  const i = pagesOf(inst) + n;
  return fits(i, type.limits, Number(mostPages(type))) && withMemInst(inst, withMin(type, i), n);
}

/**
 * Gives a memory a new type and `n` more pages of zeros, unless the store refuses them.
 *
 * @def $with_meminst
 */
export function withMemInst(inst: MemInst, type: MemType, n: number): boolean {
  const { type: before, bytes } = inst;
  const i = pagesOf(inst);
  const length = (i + n) * pageSizeOf(before);
  let buffer: ArrayBuffer | undefined;
  if (!chooseGrowth(inst, i, n, () => (buffer = roomFor(inst, length)) !== undefined) || !buffer)
    return false;
  seeThrough(inst, buffer, length);
  inst.type = type;
  for (const watcher of inst.watchers) watcher(bytes.buffer);
  inst.store.observer?.changed?.({ kind: 'mem grown', inst, before });
  return true;
}
