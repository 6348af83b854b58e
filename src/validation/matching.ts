/**
 * Matching: when something of one type may stand where another is asked for. This file has value,
 * result and defined types; `matching-externals.ts` has the types of imports.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import { DefType, sameDefType, sameHeapType } from '../syntax/defined-types.js';
import { showCompType, showHeapType, showValType } from '../syntax/show.js';
import type {
  AbsHeapType,
  CompType,
  FieldType,
  HeapType,
  NumType,
  PackType,
  RecIdx,
  RefType,
  ResultType,
  StorageType,
  TypeUse,
  ValType,
  VecType,
} from '../syntax/types.js';
import type { Context, InstrType } from './context.js';

/** @rule Numtype_sub `C ⊢ nt <: nt`. A number type matches only itself: nothing is ever widened unasked. */
export const numtypeSub = (C: Context, nt1: NumType, nt2: NumType): boolean =>
  nt1 === nt2 && C.axiom('Numtype_sub');

/** @rule Vectype_sub `C ⊢ vt <: vt`. There is one vector type, and it matches itself. */
export const vectypeSub = (C: Context, vt1: VecType, vt2: VecType): boolean =>
  vt1 === vt2 && C.axiom('Vectype_sub');

/** @rule Packtype_sub `C ⊢ pt <: pt`. Packed fields of different widths have different layouts. */
export const packtypeSub = (C: Context, pt1: PackType, pt2: PackType): boolean =>
  pt1 === pt2 && C.axiom('Packtype_sub');

const def = P.instanceOf(DefType);
const rec = { kind: 'rec' } as const;
const concrete = P.union(def, rec);
const anyHeap = P._;

/**
 * Heap types form four hierarchies, under `any`, `func`, `exn` and `extern`, each with a bottom of its own.
 *
 * @rule Heaptype_sub/refl `C ⊢ ht <: ht`. Whatever has a type can be used at that very type.
 * @absorbs Heaptype_sub/trans `C ⊢ ht1 <: ht2` if `C ⊢ ht : ok`, `C ⊢ ht1 <: ht` and `C ⊢ ht <: ht2`. The type in the
 *   middle need not be guessed: above a type there is one way up, through its declared supertypes, then its kind, then
 *   `eq`, so the next on that way is the one to try.
 * @rule Heaptype_sub/eq-any `C ⊢ eq <: any`. What can be compared is a part of all internal references.
 * @rule Heaptype_sub/i31-eq `C ⊢ i31 <: eq`. Unboxed integers can be compared, by their value.
 * @rule Heaptype_sub/struct-eq `C ⊢ struct <: eq`. Structures can be compared, by their identity.
 * @rule Heaptype_sub/array-eq `C ⊢ array <: eq`. Arrays can be compared, by their identity.
 * @rule Heaptype_sub/struct `C ⊢ dt <: struct` if `dt ≈ struct ft*`. A structure may forget which fields it
 * has.
 * @rule Heaptype_sub/array `C ⊢ dt <: array` if `dt ≈ array ft`. An array may forget its element type, and
 * still has a length.
 * @rule Heaptype_sub/func `C ⊢ dt <: func` if `dt ≈ func t1* → t2*`. A function may forget its signature; to
 * call it then takes a cast.
 * @rule Heaptype_sub/def `C ⊢ dt1 <: dt2` if `Deftype_sub`. Between defined types only declarations count.
 * @rule Heaptype_sub/typeidx-l `C ⊢ x <: ht` if `C ⊢ C.types[x] <: ht`. An index stands for the type it
 * names.
 * @rule Heaptype_sub/typeidx-r `C ⊢ ht <: x` if `C ⊢ ht <: C.types[x]`. An index stands for the type it
 * names.
 * @rule Heaptype_sub/rec-struct `C ⊢ rec i <: struct` if `C.recs[i] = sub final? ε (struct ft*)`. Inside a rolled group
 *   a member is named by its place, and is of the kind that it is defined as.
 * @rule Heaptype_sub/rec-array `C ⊢ rec i <: array` if `C.recs[i] = sub final? ε (array ft)`. As for structures, the
 *   group's own definition tells the kind.
 * @rule Heaptype_sub/rec-func `C ⊢ rec i <: func` if `C.recs[i] = sub final? ε (func t1* → t2*)`. As for structures,
 *   the group's own definition tells the kind.
 * @rule Heaptype_sub/rec-sub `C ⊢ rec i <: yy*[j]` if `C.recs[i] = sub final? yy* ct`. A declaration may be relied on
 *   while its own group is still being checked.
 * @rule Heaptype_sub/none `C ⊢ none <: ht` if `C ⊢ ht <: any` and `ht ≠ bot`. No object has this type, so a
 * null of it fits every nullable internal reference.
 * @rule Heaptype_sub/nofunc `C ⊢ nofunc <: ht` if `C ⊢ ht <: func` and `ht ≠ bot`. No function has this type,
 * so a null of it fits every nullable function reference.
 * @rule Heaptype_sub/noexn `C ⊢ noexn <: ht` if `C ⊢ ht <: exn` and `ht ≠ bot`. No exception has this type,
 * so it is the bottom of that hierarchy.
 * @rule Heaptype_sub/noextern `C ⊢ noextern <: ht` if `C ⊢ ht <: extern` and `ht ≠ bot`. No external
 * reference has this type, so it is the bottom of that hierarchy.
 * @rule Heaptype_sub/bot `C ⊢ bot <: ht`. Below all four hierarchies lies the type of what unreachable code
 * finds on the stack, and of null at run time.
 */
export function heaptypeSub(C: Context, ht1: HeapType, ht2: HeapType): boolean {
  const sub = (a: HeapType | undefined, b: HeapType | undefined): boolean =>
    a !== undefined && b !== undefined && C.rules.Heaptype_sub(C, a, b);
  const through = (middle: HeapType | undefined): boolean =>
    C.by(
      'Heaptype_sub/trans',
      () =>
        middle !== undefined && C.isImplied('Heaptype_ok', middle) && sub(ht1, middle) && sub(middle, ht2),
    );
  const kindOf = (yy: DefType | RecIdx): CompType['kind'] | undefined =>
    (yy.kind === 'def' ? C.rules.Expand(C, yy) : C.recs[yy.index]?.comp)?.kind;
  const ofKind = (rule: string, yy: DefType | RecIdx): boolean => C.by(rule, () => kindOf(yy) === ht2);
  const recOfKind = (rule: string, yy: RecIdx, supers = C.recs[yy.index]?.supers ?? []): boolean =>
    supers.length === 0
      ? ofKind(rule, yy)
      : supers.some((above) => before(above, yy.index) && through(above));
  const below = (rule: string, top: AbsHeapType): boolean => C.by(rule, () => sub(ht2, top) && ht2 !== 'bot');

  // prettier-ignore
  return match<[HeapType, HeapType], boolean>([ht1, ht2])
    .when(() => !(ht1 instanceof DefType) && sameHeapType(ht1, ht2), () => C.axiom('Heaptype_sub/refl'))
    .with(['i31', 'any'], ['struct', 'any'], ['array', 'any'], () => through('eq'))
    .with([concrete, 'eq'], [concrete, 'any'], ([yy]) => through(kindOf(yy)))
    .with(['eq', 'any'], () => C.axiom('Heaptype_sub/eq-any'))
    .with(['i31', 'eq'], () => C.axiom('Heaptype_sub/i31-eq'))
    .with(['struct', 'eq'], () => C.axiom('Heaptype_sub/struct-eq'))
    .with(['array', 'eq'], () => C.axiom('Heaptype_sub/array-eq'))
    .with([def, 'struct'], ([dt]) => ofKind('Heaptype_sub/struct', dt))
    .with([def, 'array'], ([dt]) => ofKind('Heaptype_sub/array', dt))
    .with([def, 'func'], ([dt]) => ofKind('Heaptype_sub/func', dt))
    .with([def, def], ([dt1, dt2]) => C.by('Heaptype_sub/def', () => C.rules.Deftype_sub(C, dt1, dt2)))
    .with([P.number, anyHeap], ([x]) => C.by('Heaptype_sub/typeidx-l', () => sub(C.types[x], ht2)))
    .with([anyHeap, P.number], ([, x]) => C.by('Heaptype_sub/typeidx-r', () => sub(ht1, C.types[x])))
    .with([rec, 'struct'], ([yy]) => recOfKind('Heaptype_sub/rec-struct', yy))
    .with([rec, 'array'], ([yy]) => recOfKind('Heaptype_sub/rec-array', yy))
    .with([rec, 'func'], ([yy]) => recOfKind('Heaptype_sub/rec-func', yy))
    .with([rec, concrete], ([{ index }]) =>
      (C.recs[index]?.supers ?? []).some((yy) =>
        sameHeapType(yy, ht2) ? C.axiom('Heaptype_sub/rec-sub') : before(yy, index) && through(yy)))
    .with(['none', anyHeap], () => below('Heaptype_sub/none', 'any'))
    .with(['nofunc', anyHeap], () => below('Heaptype_sub/nofunc', 'func'))
    .with(['noexn', anyHeap], () => below('Heaptype_sub/noexn', 'exn'))
    .with(['noextern', anyHeap], () => below('Heaptype_sub/noextern', 'extern'))
    .with(['bot', anyHeap], () => C.axiom('Heaptype_sub/bot'))
    .otherwise(() => false);
}

/**
 * Whether a rolled type use names a type that is defined earlier than member `i` of its group.
 *
 * @def $before
 */
export const before = (yy: TypeUse, i: number): boolean =>
  typeof yy === 'number' || yy.kind === 'def' || yy.index < i;

/**
 * @rule Reftype_sub/nonnull `C ⊢ ref ht1 <: ref ht2` if `C ⊢ ht1 <: ht2`. Where null is ruled out, only a
 * reference that cannot be null will do.
 * @rule Reftype_sub/null `C ⊢ ref null? ht1 <: ref null ht2` if `C ⊢ ht1 <: ht2`. Code that is ready for null
 * is ready for its absence too.
 */
export function reftypeSub(C: Context, rt1: RefType, rt2: RefType): boolean {
  const heapsMatch = (): boolean => C.rules.Heaptype_sub(C, rt1.heap, rt2.heap);
  return match([rt1.nullable, rt2.nullable])
    .with([false, false], () => C.by('Reftype_sub/nonnull', heapsMatch))
    .with([P._, true], () => C.by('Reftype_sub/null', heapsMatch))
    .with([true, false], () =>
      C.no((names) => `${showValType(rt1, names)} may be null, and ${showValType(rt2, names)} may not`),
    )
    .exhaustive();
}

/** Patterns for the classes of storage types. */
const num = P.union('i32', 'i64', 'f32', 'f64');
const reference = { nullable: P.boolean };
const packed = P.union('i8', 'i16');
const value = P.not(packed);

/**
 * @rule Valtype_sub/num `C ⊢ nt1 <: nt2` if `Numtype_sub`. Numbers stand only for other numbers.
 * @rule Valtype_sub/vec `C ⊢ vt1 <: vt2` if `Vectype_sub`. Vectors stand only for other vectors.
 * @rule Valtype_sub/ref `C ⊢ rt1 <: rt2` if `Reftype_sub`. All proper subtyping of values is between
 * references.
 * @rule Valtype_sub/bot `C ⊢ bot <: t`. No value has this type, so unreachable code may use it as any.
 */
export function valtypeSub(C: Context, t1: ValType, t2: ValType): boolean {
  return match<[ValType, ValType], boolean>([t1, t2])
    .with([num, num], ([nt1, nt2]) => C.by('Valtype_sub/num', () => C.rules.Numtype_sub(C, nt1, nt2)))
    .with(['v128', 'v128'], ([vt1, vt2]) => C.by('Valtype_sub/vec', () => C.rules.Vectype_sub(C, vt1, vt2)))
    .with([reference, reference], ([rt1, rt2]) =>
      C.by('Valtype_sub/ref', () => C.rules.Reftype_sub(C, rt1, rt2)),
    )
    .with(['bot', P._], () => C.axiom('Valtype_sub/bot'))
    .otherwise(() => false);
}

/**
 * @rule Resulttype_sub `C ⊢ t1* <: t2*` if `(C ⊢ t1 <: t2)*`. Sequences match place by place, so their
 * lengths must agree.
 */
export const resulttypeSub = (C: Context, ts1: ResultType, ts2: ResultType): boolean =>
  C.by('Resulttype_sub', () =>
    ts1.length === ts2.length
      ? ts1.every((t1, i) => C.rules.Valtype_sub(C, t1, ts2[i]!))
      : C.no(() => `the lengths differ: ${ts1.length} and ${ts2.length}`),
  );

/**
 * @rule Instrtype_sub `C ⊢ t11* →x1* t12* <: t21* →x2* t22*` if `C ⊢ t21* <: t11*`, `C ⊢ t12* <: t22*`,
 *   `x* = x2* \ x1*` and `(C.locals[x] = set t)*`. Code may be given more than it needs, and may promise less than it
 *   does.
 */
export const instrtypeSub = (C: Context, it1: InstrType, it2: InstrType): boolean =>
  C.by(
    'Instrtype_sub',
    () =>
      C.rules.Resulttype_sub(C, it2.params, it1.params) &&
      C.rules.Resulttype_sub(C, it1.results, it2.results) &&
      (it2.sets ?? []).every(
        (x) => it1.sets?.includes(x) || C.locals[x]?.set || C.no(() => `local ${x} is not set`),
      ),
  );

/**
 * @rule Storagetype_sub/val `C ⊢ t1 <: t2` if `Valtype_sub`. A field that holds whole values matches as they
 * do.
 * @rule Storagetype_sub/pack `C ⊢ pt1 <: pt2` if `Packtype_sub`. A packed field never matches an unpacked
 * one, though both are read as `i32`.
 */
export function storagetypeSub(C: Context, zt1: StorageType, zt2: StorageType): boolean {
  return match<[StorageType, StorageType], boolean>([zt1, zt2])
    .with([value, value], ([t1, t2]) => C.by('Storagetype_sub/val', () => C.rules.Valtype_sub(C, t1, t2)))
    .with([packed, packed], ([pt1, pt2]) =>
      C.by('Storagetype_sub/pack', () => C.rules.Packtype_sub(C, pt1, pt2)),
    )
    .otherwise(() => false);
}

/**
 * @rule Fieldtype_sub/const `C ⊢ zt1 <: zt2` if `Storagetype_sub`. What is only read may be read at a
 * supertype.
 * @rule Fieldtype_sub/var `C ⊢ mut zt1 <: mut zt2` if `C ⊢ zt1 <: zt2` and `C ⊢ zt2 <: zt1`. A write through the
 *   supertype must leave a value that readers of the subtype can take.
 */
export function fieldtypeSub(C: Context, ft1: FieldType, ft2: FieldType): boolean {
  const sub = (zt1: StorageType, zt2: StorageType): boolean => C.rules.Storagetype_sub(C, zt1, zt2);
  return match([ft1.mutable, ft2.mutable])
    .with([false, false], () => C.by('Fieldtype_sub/const', () => sub(ft1.type, ft2.type)))
    .with([true, true], () =>
      C.by('Fieldtype_sub/var', () => sub(ft1.type, ft2.type) && sub(ft2.type, ft1.type)),
    )
    .with([true, false], [false, true], () => C.no(() => 'one field is mutable and the other is not'))
    .exhaustive();
}

/**
 * @rule Comptype_sub/struct `C ⊢ struct ft1* ft'* <: struct ft2*` if `(C ⊢ ft1 <: ft2)*`. A subtype may add
 * fields at the end, where code for the supertype never looks.
 * @rule Comptype_sub/array `C ⊢ array ft1 <: array ft2` if `C ⊢ ft1 <: ft2`. All the elements are one field,
 * mutable or not.
 * @rule Comptype_sub/func `C ⊢ func t11* → t12* <: func t21* → t22*` if `C ⊢ t21* <: t11*` and
 * `C ⊢ t12* <: t22*`. A function may accept more than its callers pass, and return less than they allow for.
 */
export function comptypeSub(C: Context, ct1: CompType, ct2: CompType): boolean {
  return match([ct1, ct2])
    .with([{ kind: 'struct' }, { kind: 'struct' }], ([{ fields: fts1 }, { fields: fts2 }]) =>
      C.by('Comptype_sub/struct', () =>
        fts1.length >= fts2.length
          ? fts2.every((ft2, i) => C.rules.Fieldtype_sub(C, fts1[i]!, ft2))
          : C.no(() => `the subtype has fewer fields than the supertype: ${fts1.length} and ${fts2.length}`),
      ),
    )
    .with([{ kind: 'array' }, { kind: 'array' }], ([{ element: ft1 }, { element: ft2 }]) =>
      C.by('Comptype_sub/array', () => C.rules.Fieldtype_sub(C, ft1, ft2)),
    )
    .with([{ kind: 'func' }, { kind: 'func' }], ([f1, f2]) =>
      C.by(
        'Comptype_sub/func',
        () =>
          C.rules.Resulttype_sub(C, f2.params, f1.params) &&
          C.rules.Resulttype_sub(C, f1.results, f2.results),
      ),
    )
    .otherwise(() =>
      C.no((names) => `${showCompType(ct1, names)} and ${showCompType(ct2, names)} are of different kinds`),
    );
}

/**
 * A supertype that is declared out of order is not followed, so the search ends even in a group that will
 * turn out to be invalid.
 *
 * @rule Deftype_sub/refl `C ⊢ dt1 <: dt2` if `clos(dt1) = clos(dt2)`. Types are the same when they have the
 * same place in groups of the same structure, whichever modules define them.
 * @rule Deftype_sub/super `C ⊢ dt1 <: dt2` if `unroll(dt1) = sub final? yy* ct` and `C ⊢ yy*[i] <: dt2`. A fitting
 *   structure is not enough, so a cast at run time only has to walk up a chain.
 */
export function deftypeSub(C: Context, dt1: DefType, dt2: DefType): boolean {
  const inOrder = (yy: TypeUse): boolean =>
    yy instanceof DefType && (yy.group !== dt1.group || yy.index < dt1.index);
  return match(sameDefType(dt1, dt2))
    .with(true, () => C.axiom('Deftype_sub/refl'))
    .with(false, () =>
      C.by(
        'Deftype_sub/super',
        () =>
          dt1.unrolled.supers.some((yy) => inOrder(yy) && C.rules.Heaptype_sub(C, yy, dt2)) ||
          C.no(
            (names) =>
              `${showHeapType(dt1, names)} is neither ${showHeapType(dt2, names)} nor declared as its subtype`,
          ),
      ),
    )
    .exhaustive();
}
