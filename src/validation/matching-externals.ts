/**
 * Matching of external types, which decides whether an export can be given for an import. The export's
 * type is on the left.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import { DefType } from '../syntax/defined-types.js';
import type {
  AddrType,
  ExternType,
  GlobalType,
  Limits,
  MemType,
  TableType,
  TagType,
  TypeUse,
  ValType,
} from '../syntax/types.js';
import type { Context } from './context.js';

const amount = (n: bigint, unit: string | undefined): string =>
  unit === undefined ? `${n}` : `${n} ${unit}${n === 1n ? '' : 's'}`;

/**
 * @rule Limits_sub/max `C ⊢ [n1 .. m1] <: [n2 .. m2?]` if `n1 ≥ n2` and `(m1 ≤ m2)?`. The importer gets at
 * least the size that it asks for, and never sees more than it allows.
 * @rule Limits_sub/eps `C ⊢ [n1 .. ε] <: [n2 .. ε]` if `n1 ≥ n2`. What may grow without bound fits only an
 * import that sets no bound.
 */
export function limitsSub(C: Context, { min: n1, max: m1 }: Limits, { min: n2, max: m2 }: Limits): boolean {
  const largeEnough = (): boolean =>
    n1 >= n2 || C.no((_, unit) => `the import needs at least ${amount(n2, unit)}, the export has ${n1}`);
  const bounded = (): boolean =>
    m2 === undefined ||
    (m1 !== undefined && m1 <= m2) ||
    C.no((_, unit) => {
      const actual = m1 === undefined ? 'has no maximum' : `may grow to ${m1}`;
      return `the import allows at most ${amount(m2, unit)}, the export ${actual}`;
    });
  return match([m1, m2])
    .with([P.bigint, P._], [undefined, P.bigint], () =>
      C.by('Limits_sub/max', () => largeEnough() && bounded()),
    )
    .with([undefined, undefined], () => C.by('Limits_sub/eps', largeEnough))
    .exhaustive();
}

/** The standard matches external types only once they are closed. */
const definedSub = (C: Context, yy1: TypeUse, yy2: TypeUse): boolean =>
  yy1 instanceof DefType && yy2 instanceof DefType && C.rules.Deftype_sub(C, yy1, yy2);

/**
 * @rule Tagtype_sub `C ⊢ dt1 <: dt2` if `C ⊢ dt1 <: dt2` and `C ⊢ dt2 <: dt1`. Either module may throw what the other
 *   catches, so values flow both ways.
 */
export const tagtypeSub = (C: Context, jt1: TagType, jt2: TagType): boolean =>
  C.by('Tagtype_sub', () => definedSub(C, jt1, jt2) && definedSub(C, jt2, jt1));

/**
 * @rule Globaltype_sub/const `C ⊢ t1 <: t2` if `Valtype_sub`. A global that never changes may be read at a
 * supertype.
 * @rule Globaltype_sub/var `C ⊢ mut t1 <: mut t2` if `C ⊢ t1 <: t2` and `C ⊢ t2 <: t1`. The importer can write what the
 *   exporter will read, so neither may know less than the other.
 */
export function globaltypeSub(C: Context, gt1: GlobalType, gt2: GlobalType): boolean {
  const sub = (t1: ValType, t2: ValType): boolean => C.rules.Valtype_sub(C, t1, t2);
  return match([gt1.mutable, gt2.mutable])
    .with([false, false], () => C.by('Globaltype_sub/const', () => sub(gt1.type, gt2.type)))
    .with([true, true], () =>
      C.by('Globaltype_sub/var', () => sub(gt1.type, gt2.type) && sub(gt2.type, gt1.type)),
    )
    .with([false, true], () => C.no(() => 'the import is mutable, the export is not'))
    .with([true, false], () => C.no(() => 'the import is immutable, the export is mutable'))
    .exhaustive();
}

const sameAddress = (C: Context, at1: AddrType, at2: AddrType): boolean =>
  at1 === at2 || C.no(() => `the import has ${at2} addresses, the export has ${at1}`);

/**
 * @rule Memtype_sub `C ⊢ at lim1 page <: at lim2 page` if `C ⊢ lim1 <: lim2`. The address type is that of
 * every access's operand, so it cannot differ.
 */
export const memtypeSub = (C: Context, mt1: MemType, mt2: MemType): boolean =>
  C.by(
    'Memtype_sub',
    () => sameAddress(C, mt1.addr, mt2.addr) && C.rules.Limits_sub(C, mt1.limits, mt2.limits),
  );

/**
 * @rule Tabletype_sub `C ⊢ at lim1 rt1 <: at lim2 rt2` if `C ⊢ lim1 <: lim2`, `C ⊢ rt1 <: rt2` and `C ⊢ rt2 <: rt1`.
 *   Every table can be written, so its element type is invariant.
 */
export const tabletypeSub = (C: Context, tt1: TableType, tt2: TableType): boolean =>
  C.by(
    'Tabletype_sub',
    () =>
      sameAddress(C, tt1.addr, tt2.addr) &&
      C.rules.Limits_sub(C, tt1.limits, tt2.limits) &&
      C.rules.Reftype_sub(C, tt1.element, tt2.element) &&
      C.rules.Reftype_sub(C, tt2.element, tt1.element),
  );

const kindNames = { tag: 'tag', global: 'global', mem: 'memory', table: 'table', func: 'function' } as const;

/**
 * @rule Externtype_sub/tag `C ⊢ tag jt1 <: tag jt2` if `Tagtype_sub`. Only a tag can be given for a tag
 * import.
 * @rule Externtype_sub/global `C ⊢ global gt1 <: global gt2` if `Globaltype_sub`. Only a global can be given
 * for a global import.
 * @rule Externtype_sub/mem `C ⊢ mem mt1 <: mem mt2` if `Memtype_sub`. Only a memory can be given for a memory
 * import.
 * @rule Externtype_sub/table `C ⊢ table tt1 <: table tt2` if `Tabletype_sub`. Only a table can be given for a
 * table import.
 * @rule Externtype_sub/func `C ⊢ func dt1 <: func dt2` if `Deftype_sub`. A function may be imported at a
 * declared supertype, and keeps its own type for casts.
 */
export function externtypeSub(C: Context, xt1: ExternType, xt2: ExternType): boolean {
  return match([xt1, xt2])
    .with([{ kind: 'tag' }, { kind: 'tag' }], ([a, b]) =>
      C.by('Externtype_sub/tag', () => C.rules.Tagtype_sub(C, a.type, b.type)),
    )
    .with([{ kind: 'global' }, { kind: 'global' }], ([a, b]) =>
      C.by('Externtype_sub/global', () => C.rules.Globaltype_sub(C, a.type, b.type)),
    )
    .with([{ kind: 'mem' }, { kind: 'mem' }], ([a, b]) =>
      C.by('Externtype_sub/mem', () => C.rules.Memtype_sub(C, a.type, b.type)),
    )
    .with([{ kind: 'table' }, { kind: 'table' }], ([a, b]) =>
      C.by('Externtype_sub/table', () => C.rules.Tabletype_sub(C, a.type, b.type)),
    )
    .with([{ kind: 'func' }, { kind: 'func' }], ([a, b]) =>
      C.by('Externtype_sub/func', () => definedSub(C, a.type, b.type)),
    )
    .otherwise(() =>
      C.no(() => `the import is a ${kindNames[xt2.kind]}, the export is a ${kindNames[xt1.kind]}`),
    );
}
