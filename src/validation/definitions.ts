/**
 * Validation of the definitions, imports and exports of a module. Each judgment yields a closed type.
 *
 * @module
 */
import { match } from 'ts-pattern';
import { rolldt } from '../syntax/defined-types.js';
import type { DefType } from '../syntax/defined-types.js';
import { checkLimit } from '../syntax/implementation-limits.js';
import type {
  Data,
  DataMode,
  Elem,
  ElemMode,
  Export,
  Func,
  Global,
  Import,
  Mem,
  Table,
  Tag,
} from '../syntax/modules.js';
import { showCompType } from '../syntax/show.js';
import { byIndex, substExternType, substGlobalType, substTableType } from '../syntax/substitution.js';
import type {
  ExternKind,
  ExternType,
  GlobalType,
  MemType,
  RecType,
  RefType,
  TableType,
  TagType,
  ValType,
} from '../syntax/types.js';
import type { Context, LocalType } from './context.js';
import { mustMatch } from './instructions/typing.js';
import { checkChains } from './type-definitions.js';
import { expandAs, outsideSyntax } from './types.js';

/**
 * @rule Type_ok `C ⊢ type rectype : dt*` if `x = |C.types|`, `dt* = roll(x, rectype)` and
 *   `C ++ {types dt*} ⊢ rectype : ok(x)`. The group is in scope in its own definition, which is what makes it
 *   recursive.
 */
export const typeOk = (C: Context, rectype: RecType): readonly DefType[] =>
  C.by('Type_ok', () => {
    const x = C.types.length;
    const dts = rolldt(C.types, rectype);
    checkChains(C, dts);
    C.withMoreTypes(dts, () => C.rules.Rectype_ok(C, rectype, x));
    return dts;
  });

/**
 * @rule Tag_ok `C ⊢ tag jt : clos(jt)` if `C ⊢ jt : ok by Tagtype_ok`. A tag is nothing but a fresh identity with a
 *   type.
 * @def $clos_tagtype
 */
export const tagOk = (C: Context, { type: jt }: Tag): TagType =>
  C.by('Tag_ok', () => {
    C.rules.Tagtype_ok(C, jt);
    return byIndex(C.types)(jt);
  });

/**
 * @rule Global_ok `C ⊢ global gt expr : gt` if `C ⊢ gt : ok`, `gt = mut? t` and `C ⊢ expr : t const`. A
 * global has a value of its type before any code can read it.
 */
export const globalOk = (C: Context, { type: gt, init }: Global): GlobalType =>
  C.by('Global_ok', () => {
    C.rules.Globaltype_ok(C, gt);
    C.rules.Expr_ok_const(C, init, gt.type);
    return substGlobalType(gt, byIndex(C.types));
  });

/**
 * @rule Mem_ok `C ⊢ memory mt : mt` if `C ⊢ mt : ok`. A memory starts as zeros, so its type is all there is
 * to check.
 */
export const memOk = (C: Context, { type: mt }: Mem): MemType =>
  C.by('Mem_ok', () => {
    C.rules.Memtype_ok(C, mt);
    return mt;
  });

/**
 * @rule Table_ok `C ⊢ table tt expr : tt` if `C ⊢ tt : ok`, `tt = at lim rt` and `C ⊢ expr : rt const`. Every
 * slot starts with that value, which is how a table can exclude null.
 */
export const tableOk = (C: Context, { type: tt, init }: Table): TableType =>
  C.by('Table_ok', () => {
    C.rules.Tabletype_ok(C, tt);
    C.rules.Expr_ok_const(C, init, tt.element);
    return substTableType(tt, byIndex(C.types));
  });

/**
 * @rule Local_ok/set `C ⊢ local t : set t` if `C ⊢ t : ok` and `⊢ t defaultable`. It starts as zero or null, and so can
 *   be read at once.
 * @rule Local_ok/unset `C ⊢ local t : unset t` if `C ⊢ t : ok` and `⊢ t nondefaultable`. It starts without a value, and
 *   must be written before it is read.
 */
export function localOk(C: Context, t: ValType): LocalType {
  const local = (set: boolean): LocalType => {
    C.rules.Valtype_ok(C, t);
    if (!set && !C.rules.Nondefaultable(C, t)) C.fail('type mismatch: a local is neither set nor unset');
    return { set, type: C.close(t) };
  };
  return match(C.rules.Defaultable(C, t))
    .with(true, () => C.by('Local_ok/set', () => local(true)))
    .with(false, () => C.by('Local_ok/unset', () => local(false)))
    .exhaustive();
}

/**
 * @rule Func_ok `C ⊢ func x local* expr : C.types[x]` if `C.types[x] ≈ func t1* → t2*`, `(C ⊢ local : lct)*` and
 *   `C ++ {locals (set t1)* lct*, labels t2*, return t2*} ⊢ expr : t2*`. Parameters are the first locals, and the body
 *   is a block that a branch can leave.
 */
export const funcOk = (C: Context, { type: x, locals: declared, body }: Func): DefType =>
  C.by('Func_ok', () => {
    const { params, results } = expandAs(C, x, 'func');
    checkLimit('locals of a function', declared.length);
    const locals = params.map((type): LocalType => ({ set: true, type }));
    // Locals come in runs of one type, and a run needs one derivation.
    declared.forEach((t, i) => locals.push(t === declared[i - 1] ? locals.at(-1)! : C.rules.Local_ok(C, t)));
    C.rules.Expr_ok(C.with({ locals, labels: [results], return: results }), body, results);
    return C.type(x);
  });

/**
 * @rule Data_ok `C ⊢ data b* mode : ok` if `C ⊢ mode : ok`. Any bytes will do; only where they go can be
 * wrong.
 */
export const dataOk = (C: Context, { mode }: Data): void =>
  C.by('Data_ok', () => C.rules.Datamode_ok(C, mode));

/**
 * @rule Elem_ok `C ⊢ elem rt expr* mode : rt` if `C ⊢ rt : ok`, `(C ⊢ expr : rt const)*` and `C ⊢ mode : rt`.
 * The elements are evaluated once, at instantiation, and copied unchecked from then on.
 */
export const elemOk = (C: Context, { type: rt, inits, mode }: Elem): RefType =>
  C.by('Elem_ok', () => {
    C.rules.Reftype_ok(C, rt);
    checkLimit('elements in a segment', inits.length);
    const segment = C.proof.definition;
    inits.forEach((expr, item) =>
      C.at(segment && { ...segment, item }, () => C.rules.Expr_ok_const(C, expr, rt)),
    );
    C.rules.Elemmode_ok(C, mode, rt);
    return C.close(rt);
  });

/**
 * @rule Datamode_ok/passive `C ⊢ passive : ok`. The bytes wait for an instruction, which is checked where it
 * stands.
 * @rule Datamode_ok/active `C ⊢ active x expr : ok` if `C.mems[x] = at lim page` and `C ⊢ expr : at const`.
 * Instantiation runs a `memory.init` with this offset, so it must be an address of that memory.
 */
export function datamodeOk(C: Context, mode: DataMode): void {
  match(mode)
    .with({ kind: 'passive' }, () => C.axiom('Datamode_ok/passive'))
    .with({ kind: 'active' }, ({ mem: x, offset }) =>
      C.by('Datamode_ok/active', () => C.rules.Expr_ok_const(C, offset, C.mem(x).addr)),
    )
    .exhaustive(outsideSyntax(C, 'data segment'));
}

/**
 * @rule Elemmode_ok/passive `C ⊢ passive : rt`. The elements wait for an instruction, which is checked where
 * it stands.
 * @rule Elemmode_ok/declare `C ⊢ declare : rt`. The segment only announces functions for `ref.func`, and goes
 * nowhere.
 * @rule Elemmode_ok/active `C ⊢ active x expr : rt` if `C.tables[x] = at lim rt'`, `C ⊢ rt <: rt'` and
 * `C ⊢ expr : at const`. Instantiation runs a `table.init` with this offset, so the same is asked as of that
 * instruction.
 */
export function elemmodeOk(C: Context, mode: ElemMode, rt: RefType): void {
  match(mode)
    .with({ kind: 'passive' }, () => C.axiom('Elemmode_ok/passive'))
    .with({ kind: 'declare' }, () => C.axiom('Elemmode_ok/declare'))
    .with({ kind: 'active' }, ({ table: x, offset }) =>
      C.by('Elemmode_ok/active', () => {
        const { addr: at, element } = C.table(x);
        mustMatch(C, rt, element, "the segment's type", `the element type of table ${x}`);
        C.rules.Expr_ok_const(C, offset, at);
      }),
    )
    .exhaustive(outsideSyntax(C, 'element segment'));
}

/**
 * @rule Start_ok `C ⊢ start x : ok` if `C.funcs[x] ≈ func ε → ε`. Instantiation has no arguments to give, and
 * nowhere to put results.
 */
export const startOk = (C: Context, x: number): void =>
  C.by('Start_ok', () => {
    const ft = expandAs(C, C.func(x), 'func');
    if (ft.params.length + ft.results.length === 0) return;
    C.fail((names) => `start function must have no parameters or results, but is ${showCompType(ft, names)}`);
  });

/**
 * @rule Import_ok `C ⊢ import name1 name2 xt : clos(xt)` if `C ⊢ xt : ok`. The type is closed because linking
 * compares it with types of other modules. The names need not be distinct.
 * @def $clos_externtype
 */
export const importOk = (C: Context, { type: xt }: Import): ExternType =>
  C.by('Import_ok', () => {
    C.rules.Externtype_ok(C, xt);
    return substExternType(xt, byIndex(C.types));
  });

/**
 * @rule Export_ok `C ⊢ export name externidx : name xt` if `C ⊢ externidx : xt`. Whatever has an index can be
 * exported, at the type that it has inside.
 */
export const exportOk = (C: Context, { kind, index }: Export): ExternType =>
  C.by('Export_ok', () => C.rules.Externidx_ok(C, kind, index));

/**
 * @rule Externidx_ok/tag `C ⊢ tag x : tag jt` if `C.tags[x] = jt`. The index must name an imported or defined
 * tag.
 * @rule Externidx_ok/global `C ⊢ global x : global gt` if `C.globals[x] = gt`. The index must name an
 * imported or defined global, mutable or not.
 * @rule Externidx_ok/mem `C ⊢ mem x : mem mt` if `C.mems[x] = mt`. The limits are the declared ones, though the memory
 *   may since have grown.
 * @rule Externidx_ok/table `C ⊢ table x : table tt` if `C.tables[x] = tt`. The limits are the declared ones,
 * though the table may since have grown.
 * @rule Externidx_ok/func `C ⊢ func x : func dt` if `C.funcs[x] = dt`. For an import this is the declared
 * type, and the function's own may be a subtype.
 */
export function externidxOk(C: Context, kind: ExternKind, x: number): ExternType {
  return match<ExternKind, ExternType>(kind)
    .with('tag', (kind) => C.by('Externidx_ok/tag', () => ({ kind, type: C.tag(x) })))
    .with('global', (kind) => C.by('Externidx_ok/global', () => ({ kind, type: C.global(x) })))
    .with('mem', (kind) => C.by('Externidx_ok/mem', () => ({ kind, type: C.mem(x) })))
    .with('table', (kind) => C.by('Externidx_ok/table', () => ({ kind, type: C.table(x) })))
    .with('func', (kind) => C.by('Externidx_ok/func', () => ({ kind, type: C.func(x) })))
    .exhaustive(outsideSyntax(C, 'export'));
}
