/**
 * The typing of instances. In each judgment `C` is the empty context `{}`, and the store is the instance's
 * own.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type {
  AnyInst,
  ArrayInst,
  ElemInst,
  ExnInst,
  FuncInst,
  GlobalInst,
  MemInst,
  ModuleInst,
  StructInst,
  TableInst,
  TagInst,
} from '../execution/runtime.js';
import { showAddress } from '../execution/show.js';
import { showDefType } from '../syntax/show.js';
import { pageSizeOf } from '../syntax/mem-fields.js';
import type { Context } from '../validation/context.js';
import { expandAs } from '../validation/types.js';
import { mustHold } from './values.js';

/** The context of a module instance; nothing while it is still being made. */
export type ContextOf = (module: ModuleInst) => Context | undefined;

const part =
  (noun: string, inst: AnyInst) =>
  (i: number): string =>
    `${noun} ${i} of ${showAddress(inst)}`;

/**
 * @rule Taginst_ok `s ⊢ {type jt} : jt` if `{} ⊢ jt : ok by Tagtype_ok`. The type must make sense without any module,
 *   since any may import the tag.
 */
const taginstOk = (C: Context, { type: jt }: TagInst): void =>
  C.by('Taginst_ok', () => C.rules.Tagtype_ok(C, jt));

/**
 * @rule Globalinst_ok `s ⊢ {type mut? t, value val} : mut? t` if `{} ⊢ mut? t : ok` and `s ⊢ val : t`. This
 * is what lets `global.get` promise a `t`, whoever wrote the value.
 */
function globalinstOk(C: Context, inst: GlobalInst): void {
  C.by('Globalinst_ok', () => C.rules.Globaltype_ok(C, inst.type));
  contentsOk(C, inst);
}

/**
 * @rule Meminst_ok `s ⊢ {type at [n .. m?] page, bytes b*} : at [n .. m?] page` if `{} ⊢ at [n .. m?] page : ok` and
 *   `|b*| = n · 64 · Ki`. The minimum is the current size, so growth past the maximum makes the type itself invalid.
 */
export const meminstOk = (C: Context, inst: MemInst): void =>
  C.by('Meminst_ok', () => {
    const { type: mt, bytes } = inst;
    C.rules.Memtype_ok(C, mt);
    if (BigInt(bytes.length) !== mt.limits.min * BigInt(pageSizeOf(mt)))
      C.fail(`${showAddress(inst)} has ${bytes.length} bytes, and its type says ${mt.limits.min} pages`);
  });

/**
 * The elements before `from` are known to be well typed.
 *
 * @rule Tableinst_ok `s ⊢ {type at [n .. m?] rt, refs ref*} : at [n .. m?] rt` if `{} ⊢ at [n .. m?] rt : ok`,
 *   `|ref*| = n` and `(s ⊢ ref : rt)*`. This is what lets `table.get` promise an `rt`, whichever module filled the
 *   slot.
 */
export function tableinstOk(C: Context, inst: TableInst, from = 0): void {
  const { type: tt, refs } = inst;
  C.by('Tableinst_ok', () => {
    C.rules.Tabletype_ok(C, tt);
    if (BigInt(refs.length) !== tt.limits.min)
      C.fail(`${showAddress(inst)} has ${refs.length} elements, and its type says ${tt.limits.min}`);
  });
  contentsOk(C, inst, from);
}

/**
 * A host function is only asked to have a function type. What it does is checked each time that it is called,
 * as a step like any other.
 *
 * @rule Funcinst_ok `s ⊢ {type dt, module moduleinst, code func} : dt` if `{} ⊢ dt : ok`,
 * `s ⊢ moduleinst : C`, `C ⊢ func : dt'` and `C ⊢ dt' <: dt`. The body must be valid for what its indices
 * really lead to, not only for what its module expected.
 */
const funcinstOk = (C: Context, inst: FuncInst, contextOf: ContextOf): void =>
  C.by('Funcinst_ok', () => {
    C.rules.Deftype_ok(C, inst.type);
    expandAs(C, inst.type, 'func');
    if (inst.module === undefined) return;
    const inner = contextOf(inst.module);
    if (inner === undefined) return;
    const place = { field: 'funcs', index: inst.index - inst.module.importedFuncs } as const;
    const dt = inner.at(place, () => inner.rules.Func_ok(inner, inst.code));
    if (!inner.rules.Deftype_sub(inner, dt, inst.type))
      C.fail(`${showAddress(inst)} has type ${showDefType(inst.type)}, and its code has ${showDefType(dt)}`);
  });

/**
 * @rule Eleminst_ok `s ⊢ {type rt, refs ref*} : rt` if `{} ⊢ rt : ok` and `(s ⊢ ref : rt)*`. Its references
 * are copied into tables and arrays on the strength of this type alone.
 */
function eleminstOk(C: Context, inst: ElemInst): void {
  C.by('Eleminst_ok', () => C.rules.Reftype_ok(C, inst.type));
  contentsOk(C, inst);
}

/** The premise that there is one value for each type. */
export function mustNumber(
  C: Context,
  inst: StructInst | ArrayInst | ExnInst,
  types: readonly unknown[],
): void {
  if (inst.fields.length === types.length) return;
  C.fail(`${showAddress(inst)} has ${inst.fields.length} fields, and its type has ${types.length}`);
}

/**
 * @rule Structinst_ok `s ⊢ {type dt, fields fv*} : ok` if `dt ≈ struct (mut? zt)*` and `(s ⊢ fv : zt)*`. The
 * fields answer to the type that the structure was made with, not to the type of some reference to it.
 */
const structinstOk = (C: Context, inst: StructInst, from?: number, to?: number): void =>
  C.by('Structinst_ok', () => {
    const { fields: fts } = expandAs(C, inst.type, 'struct');
    mustNumber(C, inst, fts);
    mustHold(C, inst, inst.fields, (i) => fts[i]!.type, part('field', inst), from, to);
  });

/**
 * @rule Arrayinst_ok `s ⊢ {type dt, fields fv*} : ok` if `dt ≈ array (mut? zt)` and `(s ⊢ fv : zt)*`. Every
 * element answers to the type that the array was made with; its length is free.
 */
const arrayinstOk = (C: Context, inst: ArrayInst, from?: number, to?: number): void =>
  C.by('Arrayinst_ok', () => {
    const { type: zt } = expandAs(C, inst.type, 'array').element;
    mustHold(C, inst, inst.fields, () => zt, part('element', inst), from, to);
  });

/**
 * @rule Exninst_ok `s ⊢ {tag a, fields val*} : ok` if `s.tags[a].type = dt`, `dt ≈ func t* → ε` and `(s ⊢ val : t)*`. A
 *   handler that recognises the tag takes the fields at these types, unchecked.
 */
const exninstOk = (C: Context, inst: ExnInst): void =>
  C.by('Exninst_ok', () => {
    if (inst.tag.store !== inst.store) C.fail(`the tag of ${showAddress(inst)} is of another store`);
    const { params: ts, results } = expandAs(C, inst.tag.type, 'func');
    if (results.length > 0) C.fail(`the tag of ${showAddress(inst)} has results`);
    mustNumber(C, inst, ts);
    mustHold(C, inst, inst.fields, (i) => ts[i]!, part('field', inst));
  });

/** The premises about the values in an instance, from `from` up to `to`: all that a write can make false. */
export function contentsOk(
  C: Context,
  inst: GlobalInst | TableInst | ElemInst | StructInst | ArrayInst,
  from?: number,
  to?: number,
): void {
  switch (inst.kind) {
    case 'global':
      return C.by('Globalinst_ok', () =>
        mustHold(
          C,
          inst,
          [inst.value],
          () => inst.type.type,
          () => showAddress(inst),
        ),
      );
    case 'table':
      return C.by('Tableinst_ok', () =>
        mustHold(C, inst, inst.refs, () => inst.type.element, part('element', inst), from, to),
      );
    case 'elem':
      return C.by('Eleminst_ok', () =>
        mustHold(C, inst, inst.refs, () => inst.type, part('element', inst), from, to),
      );
    case 'struct':
      return structinstOk(C, inst, from, to);
    case 'array':
      return arrayinstOk(C, inst, from, to);
  }
}

/**
 * Types an instance of any kind.
 *
 * @rule Datainst_ok `s ⊢ {bytes b*} : ok`. Any bytes will do, so a segment stays valid when it is dropped.
 */
export function instanceOk(C: Context, inst: AnyInst, contextOf: ContextOf): void {
  match(inst)
    .with({ kind: 'struct' }, (inst) => structinstOk(C, inst))
    .with({ kind: 'array' }, (inst) => arrayinstOk(C, inst))
    .with({ kind: 'exn' }, (inst) => exninstOk(C, inst))
    .with({ kind: 'tag' }, (inst) => taginstOk(C, inst))
    .with({ kind: 'global' }, (inst) => globalinstOk(C, inst))
    .with({ kind: 'mem' }, (inst) => meminstOk(C, inst))
    .with({ kind: 'table' }, (inst) => tableinstOk(C, inst))
    .with({ kind: 'func' }, (inst) => funcinstOk(C, inst, contextOf))
    .with({ kind: 'data' }, () => C.axiom('Datainst_ok'))
    .with({ kind: 'elem' }, (inst) => eleminstOk(C, inst))
    .exhaustive();
}
