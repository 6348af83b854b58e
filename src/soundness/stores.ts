/**
 * The typing of a whole store. A store keeps no lists, so "all its instances" are those that can be reached.
 *
 * @module
 */
import { isRef } from '../execution/runtime.js';
import type { AnyInst, FieldVal, ModuleInst } from '../execution/runtime.js';
import { showAddress } from '../execution/show.js';
import type { Context } from '../validation/context.js';
import { isMutable } from './extension.js';
import { instanceOk } from './instances.js';
import type { ContextOf } from './instances.js';
import { obey, typingOf } from './replacements.js';
import type { Replacements } from './replacements.js';

/**
 * The instance that a value refers to, if any.
 *
 * @rule ImmutReachable/ref.extern `(ref.extern ref) ≫_s ref`. A wrapper is made once around its reference and never
 *   changes, so it hides no cycle.
 */
export function referent(fv: FieldVal): AnyInst | undefined {
  let inner = fv;
  while (inner.type === 'ref.extern') inner = inner.ref;
  return isRef(inner) && 'addr' in inner ? inner.addr : undefined;
}

const referents = (fvs: readonly FieldVal[]): AnyInst[] => fvs.flatMap((fv) => referent(fv) ?? []);

/**
 * What an instance leads to in one step that no write can change.
 *
 * @rule ImmutReachable/ref.struct `(ref.struct a) ≫_s s.structs[a].fields[i]` if `s.structs[a].type ≈ struct ft*` and
 *   `ft*[i] = zt`. Such a field was filled at allocation, with something that was there before.
 * @rule ImmutReachable/ref.array `(ref.array a) ≫_s s.arrays[a].fields[i]` if `s.arrays[a].type ≈ array zt`. The array
 *   is immutable, and its elements were all there before it was made.
 * @rule ImmutReachable/ref.exn `(ref.exn a) ≫_s s.exns[a].fields[i]`. All that an exception carries is fixed when it is
 *   thrown.
 */
function immutablyNext(inst: AnyInst): AnyInst[] {
  if (inst.kind === 'exn') return referents(inst.fields);
  return 'fields' in inst ? referents(inst.fields.filter((_, i) => !isMutable(inst, i))) : [];
}

const refuseCycle = (C: Context, inst: AnyInst): never =>
  C.by('NotImmutReachable', () => C.fail(`${showAddress(inst)} reaches itself through immutable fields`));

/** A new instance refers only to older ones, which cannot lead back to it immutably, or else to itself. */
export function notImmediatelyCyclic(C: Context, inst: AnyInst): void {
  if (!('fields' in inst) || !inst.fields.some((fv) => referent(fv) === inst)) return;
  if (immutablyNext(inst).includes(inst)) refuseCycle(C, inst);
}

/**
 * @rule NotImmutReachable `¬ fv1 ≫_s fv2` if `unreachable(fv1, s, fv2)`. Asked of each object and itself, it says that
 *   immutable data is a finite tree, as no program could have built it otherwise.
 * @absorbs ImmutReachable/trans `fv1 ≫_s fv2` if `fv1 ≫_s fv` and `fv ≫_s fv2`. A search in depth follows every path,
 *   and a path that comes back to an object still being searched is a chain of single steps from that object to itself.
 * @def $NotImmutReachable
 */
function noImmutableCycles(C: Context, insts: Iterable<AnyInst>): void {
  const searched = new Map<AnyInst, 'begun' | 'done'>();
  const path: { inst: AnyInst | undefined; next: AnyInst[] }[] = [{ inst: undefined, next: [...insts] }];
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    const inst = top.next.pop();
    if (inst === undefined) {
      if (top.inst !== undefined) searched.set(top.inst, 'done');
      path.pop();
    } else if (searched.get(inst) === 'begun') refuseCycle(C, inst);
    else if (!searched.has(inst)) {
      searched.set(inst, 'begun');
      path.push({ inst, next: immutablyNext(inst) });
    }
  }
}

/** Every address in a module instance. */
export const addressesOf = ({ tags, globals, mems, tables, funcs, datas, elems }: ModuleInst): AnyInst[] =>
  [tags, globals, mems, tables, funcs, datas, elems].flat();

/** `roots`, and all that they lead to. */
export function reachable(roots: Iterable<AnyInst>): Set<AnyInst> {
  const found = new Set(roots);
  const modules = new Set<ModuleInst>();
  const add = (insts: readonly AnyInst[]): void => insts.forEach((inst) => found.add(inst));
  // A set's iteration also visits what is added on the way.
  for (const inst of found) {
    if (inst.kind === 'global') add(referents([inst.value]));
    if (inst.kind === 'exn') found.add(inst.tag);
    if ('refs' in inst) add(referents(inst.refs));
    if ('fields' in inst) add(referents(inst.fields));
    if (inst.kind !== 'func' || inst.module === undefined || modules.has(inst.module)) continue;
    modules.add(inst.module);
    add(addressesOf(inst.module));
  }
  return found;
}

/** A function cannot be typed until its module instance is complete. */
function typeInstance(C: Context, inst: AnyInst, contextOf: ContextOf, replaced: Replacements): void {
  const judgment = typingOf(inst.kind);
  const other = replaced[judgment];
  if (other === undefined) instanceOk(C, inst, contextOf);
  else if (inst.kind !== 'func' || inst.module === undefined || contextOf(inst.module) !== undefined)
    obey(C, judgment, showAddress(inst), other(inst));
}

function refuseCycles(
  C: Context,
  insts: Iterable<AnyInst>,
  { NotImmutReachable: other }: Replacements,
): void {
  if (other === undefined) return noImmutableCycles(C, insts);
  for (const inst of insts)
    if ('fields' in inst) obey(C, 'NotImmutReachable', showAddress(inst), other(inst));
}

/**
 * @rule Store_ok `⊢ s : ok` if `s = {tags taginst*, globals globalinst*, mems mi*, tables ti*, funcs fi*, datas
 *   datainst*, elems eleminst*, structs si*, arrays ai*, exns exn*}`, `(s ⊢ taginst : jt)*`, `(s ⊢ globalinst : gt)*`,
 *   `(s ⊢ mi : mt)*`, `(s ⊢ ti : tt)*`, `(s ⊢ fi : dt)*`, `(s ⊢ datainst : ok)*`, `(s ⊢ eleminst : rt)*`,
 *   `(s ⊢ si : ok)*`, `(s ⊢ ai : ok)*`, `(s ⊢ exn : ok)*`, `(¬ ref.struct a ≫_s ref.struct a)^(a<|si*|)`,
 *   `(¬ ref.array a ≫_s ref.array a)^(a<|ai*|)` and `(¬ ref.exn a ≫_s ref.exn a)^(a<|exn*|)`. Each step may rely on
 *   this, and must leave it true.
 */
export const storeOk = (
  C: Context,
  insts: ReadonlySet<AnyInst>,
  contextOf: ContextOf,
  replaced: Replacements = {},
): void =>
  C.by('Store_ok', () => {
    for (const inst of insts) typeInstance(C, inst, contextOf, replaced);
    refuseCycles(C, insts, replaced);
  });
