/**
 * The context that a module instance stands for, and what makes a context valid.
 *
 * @module
 */
import type { ExportInst, ExternAddr, ModuleInst } from '../execution/runtime.js';
import { showAddress } from '../execution/show.js';
import { externaddrOk, leastExternType } from '../execution/values.js';
import type { DefType } from '../syntax/defined-types.js';
import { showExternType, showName } from '../syntax/show.js';
import type { ExternKind, ExternType } from '../syntax/types.js';
import type { Components, Context } from '../validation/context.js';
import { expandAs } from '../validation/types.js';
import type { Store } from '../execution/store.js';
import { instanceOk } from './instances.js';

/**
 * @rule Context_ok `⊢ C : ok` if `C = {types dt^n, tags jt*, globals gt*, mems mt*, tables tt*, funcs dtF*, datas ok*,
 *   elems et*, locals lct*, labels resulttype*, return resulttype'?, refs x*, recs st^m}`, `C0 = {types dt^n}`,
 *   `({types dt^n[0 : i]} ⊢ dt : ok)^(i<n)`, `({types dt^n, recs st^m} ⊢ st : ok(i))^(i<m)`,
 *   `(C0 ⊢ jt : ok by Tagtype_ok)*`, `(C0 ⊢ gt : ok)*`, `(C0 ⊢ mt : ok)*`, `(C0 ⊢ tt : ok)*`, `(C0 ⊢ dtF : ok)*`,
 *   `(dtF ≈ func t1* → t2*)*`, `(C0 ⊢ et : ok)*`, `(C0 ⊢ lct : ok)*`, `(C0 ⊢ resulttype : ok)*`,
 *   `(C0 ⊢ resulttype' : ok)?` and `(x < |dtF*|)*`. The theorems about typing hold only of contexts that make sense.
 */
export const contextOk = (C: Context): void =>
  C.by('Context_ok', () => {
    const { rules } = C;
    for (const dt of C.types) rules.Deftype_ok(C, dt);
    C.recs.forEach((st, i) => rules.Subtype_ok2(C, st, i));
    const C0 = C.with({ recs: [] });
    for (const jt of C.tags) rules.Tagtype_ok(C0, jt);
    for (const gt of C.globals) rules.Globaltype_ok(C0, gt);
    for (const mt of C.mems) rules.Memtype_ok(C0, mt);
    for (const tt of C.tables) rules.Tabletype_ok(C0, tt);
    for (const dt of C.funcs) {
      rules.Deftype_ok(C0, dt);
      expandAs(C0, dt, 'func');
    }
    for (const rt of C.elems) rules.Reftype_ok(C0, rt);
    for (const lct of C.locals) rules.Localtype_ok(C0, lct);
    for (const ts of C.labels) rules.Resulttype_ok(C0, ts);
    if (C.return !== undefined) rules.Resulttype_ok(C0, C.return);
    // A module instance's references are no set that could be listed, but all the indices below some bound.
    const xs: Iterable<number> = C.refs instanceof Set ? C.refs : [C.funcs.length];
    for (const x of xs)
      if (x >= C.funcs.length && C.refs.has(x)) C.fail(`unknown function ${x} is declared for reference`);
  });

const spaces = { tag: 'tags', global: 'globals', mem: 'mems', table: 'tables', func: 'funcs' } as const;

/** The index spaces of a context, while they are being filled. A function's type is a defined one. */
type Spaces = { [Space in (typeof spaces)[ExternKind]]: Components[Space][number][] };

/** No instruction's typing looks at limits, so a memory or a table may be given those that it has now. */
function withLimitsOf(xa: ExternAddr, xt: ExternType): ExternType | undefined {
  if (xa.kind === 'mem' && xt.kind === 'mem') return { ...xt, type: { ...xt.type, limits: xa.type.limits } };
  if (xa.kind === 'table' && xt.kind === 'table')
    return { ...xt, type: { ...xt.type, limits: xa.type.limits } };
  return undefined;
}

/** The standard's `Externaddr_ok` says so by an axiom, even under a book whose matching is not reflexive. */
const hasItsOwnType = (s: Store, xa: ExternAddr): boolean =>
  s.rules.Externaddr_ok === externaddrOk ? xa.store === s : s.rules.Externaddr_ok(s, xa, leastExternType(xa));

/**
 * The context of a module instance, which follows it while instantiation is still filling it in.
 *
 * `Externaddr_ok/sub` lets an address be given any supertype. An import is given the type that its module
 * declared, for which the code was validated; everything else has the type of its instance.
 */
export class InstanceContext {
  readonly context: Context;
  readonly #module: ModuleInst;
  readonly #spaces: Spaces = { tags: [], globals: [], mems: [], tables: [], funcs: [] };

  constructor(empty: Context, module: ModuleInst) {
    const funcs: readonly DefType[] = this.#spaces.funcs;
    this.#module = module;
    this.context = empty.with({
      types: module.types,
      ...this.#spaces,
      datas: module.datas.map(() => 'ok'),
      elems: module.elems.map(({ type }) => type),
      refs: { has: (x) => x < funcs.length },
    });
  }

  /** Types the addresses that the instance has gained. */
  catchUp(): Context {
    for (const kind of ['tag', 'global', 'mem', 'table', 'func'] as const) {
      const addrs: readonly ExternAddr[] = this.#module[spaces[kind]];
      const types: ExternType['type'][] = this.#spaces[spaces[kind]];
      if (types.length === addrs.length) continue;
      const { importTypes } = this.#module;
      const declared = types.length < importTypes.length ? importTypes.filter((xt) => xt.kind === kind) : [];
      for (let x = types.length; x < addrs.length; x++) types.push(this.#typed(addrs[x]!, declared[x]).type);
    }
    return this.context;
  }

  #typed(xa: ExternAddr, declared: ExternType | undefined): ExternType {
    const { store: s } = this.#module;
    const xt = declared ?? leastExternType(xa);
    if (declared === undefined ? hasItsOwnType(s, xa) : s.rules.Externaddr_ok(s, xa, xt)) return xt;
    const grown = withLimitsOf(xa, xt);
    if (grown !== undefined && s.rules.Externaddr_ok(s, xa, grown)) return grown;
    const C = this.context;
    return C.by('Moduleinst_ok', () =>
      C.fail(`${showAddress(xa)} does not have the type ${showExternType(xt)}`),
    );
  }
}

/**
 * @rule Exportinst_ok `s ⊢ {name nm, addr xa} : ok` if `s ⊢ xa : xt`. An export may have any type, but must
 * be something that exists in this store.
 */
export const exportinstOk = (C: Context, { store: s }: ModuleInst, { name, addr }: ExportInst): void =>
  C.by('Exportinst_ok', () => {
    if (!hasItsOwnType(s, addr)) C.fail(`export ${showName(name)} has no type`);
  });

/**
 * Every function may be named by `ref.func`: that they are declared is a courtesy to compilers, on which
 * safety does not rest.
 *
 * @rule Moduleinst_ok
 *   `s ⊢ {types dt*, tags a1*, globals a2*, mems a3*, tables a4*, funcs a5*, datas a6*, elems a7*, exports xi*}
 *   : {types dt*, tags jt*, globals gt*, mems mt*, tables tt*, funcs dtF*, datas ok*, elems rt*, refs i^(i<k)}` if
 *   `({} ⊢ dt : ok)*`, `(s ⊢ tag a1 : tag jt)*`, `(s ⊢ global a2 : global gt)*`, `(s ⊢ mem a3 : mem mt)*`,
 *   `(s ⊢ table a4 : table tt)*`, `(s ⊢ func a5 : func dtF)*`, `(s ⊢ s.datas[a6] : ok)*`, `(s ⊢ s.elems[a7] : rt)*`,
 *   `(s ⊢ xi : ok)*`, `distinct((xi.name)*)`, `(xi.addr ∈ (tag a1)* (global a2)* (mem a3)* (table a4)* (func a5)*)*`
 *   and `k ≤ |a5*|`. It is the run-time counterpart of the context in which the module was validated.
 */
export const moduleinstOk = (C: Context, module: ModuleInst): Context =>
  C.by('Moduleinst_ok', () => {
    for (const dt of module.types) C.rules.Deftype_ok(C, dt);
    const context = new InstanceContext(C, module).catchUp();
    for (const segment of [...module.datas, ...module.elems]) {
      if (segment.store !== module.store) C.fail(`${showAddress(segment)} is of another store`);
      instanceOk(C, segment, () => undefined);
    }
    const names = new Set<string>();
    const own = new Set<ExternAddr>(
      Object.values(spaces).flatMap((space): readonly ExternAddr[] => module[space]),
    );
    for (const exported of module.exports) {
      const { name, addr } = exported;
      exportinstOk(C, module, exported);
      if (names.has(name)) C.fail(`duplicate export name ${showName(name)}`);
      if (!own.has(addr))
        C.fail(`export ${showName(name)} is ${showAddress(addr)}, which has no index in its module`);
      names.add(name);
    }
    return context;
  });
