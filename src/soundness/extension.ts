/**
 * Store extension: how an instance may differ from what it was. The store changes in place, so the old
 * instance is a snapshot.
 *
 * @module
 */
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
  StructInst,
  TableInst,
  TagInst,
} from '../execution/runtime.js';
import { showAddress, showVal } from '../execution/show.js';
import { sameDefType, sameValType } from '../syntax/defined-types.js';
import { memFieldsOf, valueOfField } from '../syntax/mem-fields.js';
import { showLimits } from '../syntax/show.js';
import type { MemType } from '../syntax/types.js';
import type { Context } from '../validation/context.js';
import { expandAs } from '../validation/types.js';
import { mustNumber } from './instances.js';
import { extensionOf, obey } from './replacements.js';
import type { Replacements } from './replacements.js';
import { sameValue } from './values.js';
import { expandIn } from '../execution/state.js';

/**
 * An instance as it was. Of a memory's or table's contents only the length is kept, since any of them may
 * change.
 */
export type Snapshot<I extends AnyInst = AnyInst> = I & { readonly length: number };

const contentsOf = (inst: AnyInst): ArrayLike<unknown> =>
  'bytes' in inst ? inst.bytes : 'refs' in inst ? inst.refs : [];

export function snapshot<I extends AnyInst>(inst: I): Snapshot<I> {
  const known: AnyInst = inst;
  const copy = 'fields' in known ? Object.assign({}, inst, { fields: known.fields.slice() }) : { ...inst };
  return Object.assign(copy, { length: contentsOf(inst).length });
}

function mustKeep(C: Context, inst: AnyInst, what: string, same: boolean): void {
  if (!same) C.fail(`${showAddress(inst)} has changed its ${what}`);
}

const sameValues = (before: readonly FieldVal[], now: readonly FieldVal[]): boolean =>
  before.length === now.length && before.every((fv, i) => sameValue(fv, now[i]));

/**
 * @rule Extend_taginst `{type jt} ≤ {type jt}`. Nothing about a tag can change, so exceptions keep their
 * meaning.
 */
const extendTaginst = (C: Context, old: TagInst, now: TagInst): void =>
  C.by('Extend_taginst', () => mustKeep(C, now, 'type', sameDefType(old.type, now.type)));

/**
 * @rule Extend_globalinst `{type mut? t, value val} ≤ {type mut? t, value val'}` if `mut? = mut or val = val'`. An
 *   immutable global is a constant, which initialisers may already have copied.
 */
const extendGlobalinst = (C: Context, { type: gt, value }: GlobalInst, now: GlobalInst): void =>
  C.by('Extend_globalinst', () => {
    mustKeep(C, now, 'type', gt.mutable === now.type.mutable && sameValType(gt.type, now.type.type));
    if (gt.mutable || sameValue(value, now.value)) return;
    C.fail(`immutable ${showAddress(now)} has changed from ${showVal(value)} to ${showVal(now.value)}`);
  });

/** The premises that memories and tables share. */
function mustOnlyGrow(
  C: Context,
  old: MemType,
  oldLength: number,
  now: MemInst | TableInst,
  length: number,
): void {
  const { addr, limits } = now.type;
  mustKeep(C, now, 'address type', old.addr === addr);
  if (old.limits.max !== limits.max || old.limits.min > limits.min)
    C.fail(
      `${showAddress(now)} has changed its limits from ${showLimits(old.limits)} to ${showLimits(limits)}`,
    );
  if (oldLength > length) C.fail(`${showAddress(now)} has shrunk from ${oldLength} to ${length}`);
}

/**
 * @rule Extend_meminst `{type at [n .. m?] page, bytes b*} ≤ {type at [n' .. m?] page, bytes b'*}` if
 * `n ≤ n'` and `|b*| ≤ |b'*|`. A memory may be written and may grow, and so goes on matching every import
 * that it matched.
 */
const extendMeminst = (C: Context, old: Snapshot<MemInst>, now: MemInst): void =>
  C.by('Extend_meminst', () => {
    for (const field of [...memFieldsOf(old.type), ...memFieldsOf(now.type)])
      mustKeep(C, now, `\`${field.name}\``, valueOfField(old.type, field) === valueOfField(now.type, field));
    mustOnlyGrow(C, old.type, old.length, now, now.bytes.length);
  });

/**
 * @rule Extend_tableinst `{type at [n .. m?] rt, refs ref*} ≤ {type at [n' .. m?] rt, refs ref'*}` if
 * `n ≤ n'` and `|ref*| ≤ |ref'*|`. A table may be written and may grow, and so goes on matching every import
 * that it matched.
 */
const extendTableinst = (C: Context, old: Snapshot<TableInst>, now: TableInst): void =>
  C.by('Extend_tableinst', () => {
    mustKeep(C, now, 'element type', sameValType(old.type.element, now.type.element));
    mustOnlyGrow(C, old.type, old.length, now, now.refs.length);
  });

/**
 * @rule Extend_funcinst `{type dt, module mm, code fc} ≤ {type dt, module mm, code fc}`. Code is never
 * modified, so a function that was valid once stays valid.
 */
const extendFuncinst = (C: Context, old: FuncInst, now: FuncInst): void =>
  C.by('Extend_funcinst', () => {
    mustKeep(C, now, 'type', sameDefType(old.type, now.type));
    mustKeep(C, now, 'code', old.module === now.module && old.code === now.code);
  });

/**
 * @rule Extend_datainst `{bytes b*} ≤ {bytes b'*}` if `b* = b'* or b'* = ε`. A segment is never written, only dropped
 *   as a whole.
 */
const extendDatainst = (C: Context, { bytes: before }: DataInst, now: DataInst): void =>
  C.by('Extend_datainst', () => {
    const { bytes } = now;
    const same =
      bytes === before || (bytes.length === before.length && bytes.every((b, i) => b === before[i]));
    mustKeep(C, now, 'bytes', same || bytes.length === 0);
  });

/**
 * @rule Extend_eleminst `{type rt, refs ref*} ≤ {type rt, refs ref'*}` if `ref* = ref'* or ref'* = ε`. A segment is
 *   never written, only dropped as a whole, and keeps its type even then.
 */
const extendEleminst = (C: Context, old: ElemInst, now: ElemInst): void =>
  C.by('Extend_eleminst', () => {
    mustKeep(C, now, 'type', sameValType(old.type, now.type));
    mustKeep(C, now, 'references', now.refs.length === 0 || sameValues(old.refs, now.refs));
  });

const aggregateRules = { struct: 'Extend_structinst', array: 'Extend_arrayinst' } as const;

/** Whether field `i` of a structure or array may be written. */
export function isMutable({ store, type }: StructInst | ArrayInst, i: number): boolean {
  const ct = expandIn(store, type);
  return (
    (ct?.kind === 'struct' ? ct.fields[i] : ct?.kind === 'array' ? ct.element : undefined)?.mutable === true
  );
}

/** The premise about one field, which held `before`. */
export function extendField(C: Context, now: StructInst | ArrayInst, i: number, before: FieldVal): void {
  if (isMutable(now, i) || sameValue(before, now.fields[i])) return;
  C.by(aggregateRules[now.kind], () => mustKeep(C, now, `immutable field ${i}`, false));
}

/**
 * @rule Extend_structinst `{type dt, fields fv*} ≤ {type dt, fields fv'*}` if `dt ≈ struct (mut? zt)*` and
 *   `(mut? = mut or fv = fv')*`. A structure never changes its type, so a cast that has succeeded stays true.
 * @rule Extend_arrayinst `{type dt, fields fv*} ≤ {type dt, fields fv'*}` if `dt ≈ array (mut? zt)` and
 *   `(mut? = mut or fv = fv')*`. An array keeps its type and its length for as long as it lives.
 */
const extendAggregate = (C: Context, old: StructInst | ArrayInst, now: StructInst | ArrayInst): void =>
  C.by(aggregateRules[now.kind], () => {
    mustKeep(C, now, 'type', sameDefType(old.type, now.type));
    mustKeep(C, now, 'length', old.fields.length === now.fields.length);
    const ct = expandAs(C, now.type, now.kind);
    if (ct.kind === 'struct') mustNumber(C, now, ct.fields);
    old.fields.forEach((fv, i) => extendField(C, now, i, fv));
  });

/**
 * @rule Extend_exninst `{tag a, fields val*} ≤ {tag a, fields val*}`. An exception that is thrown again is
 * just what it was the first time.
 */
const extendExninst = (C: Context, old: ExnInst, now: ExnInst): void =>
  C.by('Extend_exninst', () =>
    mustKeep(C, now, 'contents', old.tag === now.tag && sameValues(old.fields, now.fields)),
  );

const byKind: { [Kind in AnyInst['kind']]: (C: Context, old: Snapshot<Of<Kind>>, now: Of<Kind>) => void } = {
  tag: extendTaginst,
  global: extendGlobalinst,
  mem: extendMeminst,
  table: extendTableinst,
  func: extendFuncinst,
  data: extendDatainst,
  elem: extendEleminst,
  struct: extendAggregate,
  array: extendAggregate,
  exn: extendExninst,
};
type Of<Kind> = Extract<AnyInst, { kind: Kind }>;

/** `old ≤ now`, for an instance of any kind. */
export function extendInstance<I extends AnyInst>(C: Context, old: Snapshot<I>, now: I): void {
  // Both have the one kind, which the lookup forgets.
  byKind[now.kind](C, old as never, now as never);
}

/**
 * @rule Extend_store `s ≤ s'` if `(s.tags[a] ≤ s'.tags[a])^(a<|s.tags|)`,
 *   `(s.globals[a] ≤ s'.globals[a])^(a<|s.globals|)`, `(s.mems[a] ≤ s'.mems[a])^(a<|s.mems|)`,
 *   `(s.tables[a] ≤ s'.tables[a])^(a<|s.tables|)`, `(s.funcs[a] ≤ s'.funcs[a])^(a<|s.funcs|)`,
 *   `(s.datas[a] ≤ s'.datas[a])^(a<|s.datas|)`, `(s.elems[a] ≤ s'.elems[a])^(a<|s.elems|)`,
 *   `(s.structs[a] ≤ s'.structs[a])^(a<|s.structs|)`, `(s.arrays[a] ≤ s'.arrays[a])^(a<|s.arrays|)` and
 *   `(s.exns[a] ≤ s'.exns[a])^(a<|s.exns|)`. Nothing is freed and nothing loses its type, so whatever was well typed in
 *   the old store is so in the new.
 */
export const extendStore = (
  C: Context,
  old: ReadonlyMap<AnyInst, Snapshot>,
  replaced: Replacements = {},
): void =>
  C.by('Extend_store', () =>
    old.forEach((before, now) => {
      const judgment = extensionOf(now.kind);
      const other = replaced[judgment];
      if (other === undefined) extendInstance(C, before, now);
      else obey(C, judgment, showAddress(now), other(before, now));
    }),
  );
