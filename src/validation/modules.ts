/**
 * Validation of a whole module: which definitions see which.
 *
 * @module
 */
import type { DefType } from '../syntax/defined-types.js';
import { checkLimit } from '../syntax/implementation-limits.js';
import { isBlockInstr } from '../syntax/instructions.js';
import type { Expr, Instr } from '../syntax/instructions.js';
import type { Export, Global, Module } from '../syntax/modules.js';
import { walk } from '../syntax/positions.js';
import type { ModuleField } from '../syntax/positions.js';
import { showHeapType, showName } from '../syntax/show.js';
import { byIndex, substExternType, substGlobalType } from '../syntax/substitution.js';
import { isDefType } from '../syntax/types.js';
import type { ExternKind, ExternType, GlobalType, ModuleType, RecType } from '../syntax/types.js';
import type { Context } from './context.js';

/** Judges each definition in one list of a module. */
const each = <D, T>(
  C: Context,
  field: ModuleField,
  definitions: readonly D[],
  judge: (definition: D) => T,
): T[] => definitions.map((definition, index) => C.at({ field, index }, () => judge(definition)));

/**
 * @rule Types_ok/empty `C ⊢ ε : ε`. A module need not define any types.
 * @rule Types_ok/cons `C ⊢ type1 type* : dt1* dt*` if `C ⊢ type1 : dt1*` and `C ++ {types dt1*} ⊢ type* : dt*`. A group
 *   sees only those before it, so all recursion is inside groups and equality can be decided group by group.
 */
export const typesOk = (C: Context, rectypes: readonly RecType[]): readonly DefType[] =>
  C.by(rectypes.length === 0 ? 'Types_ok/empty' : 'Types_ok/cons', () => {
    const types = C.types.slice();
    const soFar = C.with({ types });
    for (const rectype of rectypes) {
      checkLimit('types', types.length + rectype.length);
      const dts = C.at({ field: 'types', index: types.length }, () => C.rules.Type_ok(soFar, rectype));
      for (const dt of dts) types.push(dt);
    }
    return types.slice(C.types.length);
  });

/**
 * @rule Globals_ok/empty `C ⊢ ε : ε`. A module need not define any globals.
 * @rule Globals_ok/cons `C ⊢ global1 global* : gt1 gt*` if `C ⊢ global1 : gt1` and
 *   `C ++ {globals gt1} ⊢ global* : gt*`. Initialisers run in order, so each may read only the globals before it.
 */
export const globalsOk = (C: Context, definitions: readonly Global[]): readonly GlobalType[] =>
  C.by(definitions.length === 0 ? 'Globals_ok/empty' : 'Globals_ok/cons', () => {
    const globals = C.globals.slice();
    const soFar = C.with({ globals });
    each(C, 'globals', definitions, (global) =>
      globals.push(substGlobalType(C.rules.Global_ok(soFar, global), byIndex(C.types))),
    );
    return globals.slice(C.globals.length);
  });

/**
 * The functions that a module mentions outside its code, its data segments and its start function.
 *
 * @def $funcidx_nonfuncs
 */
export function funcidxNonfuncs({ globals, tables, elems, exports }: Module): ReadonlySet<number> {
  const xs = new Set<number>();
  const note = (instr: Instr): void => void ('func' in instr && xs.add(instr.func));
  const scan = (expr: Expr): void => {
    if (expr.some(isBlockInstr)) walk(expr, { instr: note });
    else expr.forEach(note);
  };
  for (const { init } of [...globals, ...tables]) scan(init);
  for (const { inits, mode } of elems) {
    inits.forEach(scan);
    if (mode.kind === 'active') scan(mode.offset);
  }
  for (const { kind, index } of exports) if (kind === 'func') xs.add(index);
  return xs;
}

type TypeOf<Kind> = Extract<ExternType, { kind: Kind }>['type'];

/**
 * The types of one kind among external types.
 *
 * @def $tagsxt
 * @def $globalsxt
 * @def $memsxt
 * @def $tablesxt
 * @def $funcsxt
 */
export function ofKind<Kind extends ExternKind>(xts: readonly ExternType[], kind: Kind): TypeOf<Kind>[] {
  // A comparison with a type parameter does not narrow.
  return xts.filter((xt) => xt.kind === kind).map((xt) => xt.type as TypeOf<Kind>);
}

function checkCounts(module: Module): void {
  checkLimit('imports', module.imports.length);
  checkLimit('tags', module.tags.length);
  checkLimit('globals', module.globals.length);
  checkLimit('memories', module.mems.length);
  checkLimit('tables', module.tables.length);
  checkLimit('functions', module.funcs.length);
  checkLimit('data segments', module.datas.length);
  checkLimit('element segments', module.elems.length);
  checkLimit('exports', module.exports.length);
}

/** The premise that the names of the exports are disjoint. */
function mustBeDistinct(C: Context, exports: readonly Export[]): void {
  const seen = new Set<string>();
  each(C, 'exports', exports, ({ name }) =>
    seen.has(name) ? C.fail(`duplicate export name ${showName(name)}`) : seen.add(name),
  );
}

/**
 * The standard's premises define the contexts and use them all at once. Here each comes after those whose
 * results it needs, and the types of functions are read off their declarations before any body is checked.
 *
 * @rule Module_ok
 *   `⊢ module type* import* tag* global* mem* table* func* data* elem* start? export* : clos(xtI* → xtE*)` if
 *   `{} ⊢ type* : dt'*`, `({types dt'*} ⊢ import : xtI)*`, `jtI* = tags(xtI*)`, `gtI* = globals(xtI*)`,
 *   `mtI* = mems(xtI*)`, `ttI* = tables(xtI*)`, `dtI* = funcs(xtI*)`,
 *   `x* = funcidx(global* mem* table* elem* export*)`, `C' = {types dt'*, globals gtI*, funcs dtI* dt*, refs x*}`,
 *   `(C' ⊢ tag : jt)*`, `C' ⊢ global* : gt*`, `(C' ⊢ mem : mt)*`, `(C' ⊢ table : tt)*`,
 *   `C = C' ++ {tags jtI* jt*, globals gt*, mems mtI* mt*, tables ttI* tt*, datas ok*, elems rt*}`, `(C ⊢ func : dt)*`,
 *   `(C ⊢ data : ok)*`, `(C ⊢ elem : rt)*`, `(C ⊢ start : ok)?`, `(C ⊢ export : nm xtE)*` and `distinct(nm*)`. Code and
 *   segments see everything. Tables and globals are initialised before most of the instance exists, so they see only
 *   types, functions and imported globals, and a global also the globals before it.
 * @def $clos_moduletype
 */
export const moduleOk = (empty: Context, module: Module): ModuleType =>
  empty.by('Module_ok', () => {
    const { rules } = empty;
    checkCounts(module);
    const typed = empty.with({ types: rules.Types_ok(empty, module.types) });
    const close = (xt: ExternType): ExternType => substExternType(xt, byIndex(typed.types));
    const imports = each(typed, 'imports', module.imports, (imported) =>
      close(rules.Import_ok(typed, imported)),
    );

    const initial = typed.with({
      globals: ofKind(imports, 'global'),
      funcs: [
        ...ofKind(imports, 'func').map((yy) =>
          isDefType(yy) ? yy : typed.fail(`unknown type ${showHeapType(yy)}`),
        ),
        ...each(typed, 'funcs', module.funcs, ({ type: x }) => typed.blaming('Func_ok', () => typed.type(x))),
      ],
      refs: rules.$funcidx_nonfuncs(module),
    });
    const tags = each(initial, 'tags', module.tags, (tag) => rules.Tag_ok(initial, tag));
    const globals = rules.Globals_ok(initial, module.globals);
    const mems = each(initial, 'mems', module.mems, (mem) => rules.Mem_ok(initial, mem));
    const tables = each(initial, 'tables', module.tables, (table) => rules.Table_ok(initial, table));

    const allocated = initial.with({
      tags: [...ofKind(imports, 'tag'), ...tags],
      globals: [...initial.globals, ...globals],
      mems: [...ofKind(imports, 'mem'), ...mems],
      tables: [...ofKind(imports, 'table'), ...tables],
      datas: module.datas.map(() => 'ok'),
      elems: module.elems.map(({ type }) => initial.close(type)),
    });
    each(allocated, 'datas', module.datas, (data) => rules.Data_ok(allocated, data));
    const C = allocated.with({
      elems: each(allocated, 'elems', module.elems, (elem) => rules.Elem_ok(allocated, elem)),
    });
    each(C, 'funcs', module.funcs, (func) => rules.Func_ok(C, func));
    each(C, 'start', module.start === undefined ? [] : [module.start], (x) => rules.Start_ok(C, x));
    const exports = each(C, 'exports', module.exports, (exported) => close(rules.Export_ok(C, exported)));
    mustBeDistinct(C, module.exports);
    return { imports, exports };
  });
