/**
 * Validation of value types and external types. A judgment of this kind answers by returning, and
 * refuses by throwing.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import { DefType } from '../syntax/defined-types.js';
import { showCompType, showHeapType, showResultType } from '../syntax/show.js';
import { size } from '../syntax/types.js';
import type {
  CompType,
  ExternType,
  GlobalType,
  HeapType,
  Limits,
  MemType,
  NumType,
  RefType,
  ResultType,
  TableType,
  TagType,
  TypeUse,
  ValType,
  VecType,
} from '../syntax/types.js';
import type { Context, InstrType, LocalType } from './context.js';

/** For what a module built by hand may hold, though the abstract syntax has no such thing. */
export const outsideSyntax = (C: Context, what: string) => (): never =>
  C.fail(`malformed ${what}: the abstract syntax has no such form`);

/** @rule Numtype_ok `C ⊢ nt : ok`. A number type names nothing that could be missing. */
export const numtypeOk = (C: Context, _nt: NumType): void => void C.axiom('Numtype_ok');

/** @rule Vectype_ok `C ⊢ vt : ok`. A vector type names nothing that could be missing. */
export const vectypeOk = (C: Context, _vt: VecType): void => void C.axiom('Vectype_ok');

// prettier-ignore
const abstract = P.union(
  'any', 'eq', 'i31', 'struct', 'array', 'none', 'func', 'nofunc', 'exn', 'noexn', 'extern', 'noextern',
);

/**
 * @rule Heaptype_ok/abs `C ⊢ absheaptype : ok`. The abstract heap types exist in every module.
 * @rule Heaptype_ok/typeuse `C ⊢ yy : ok` if `Typeuse_ok`. A concrete heap type must name a type that exists.
 * @rule Heaptype_ok/bot `C ⊢ bot : ok`. Neither format can write it, but derivations use it for unreachable
 * code.
 */
export function heaptypeOk(C: Context, ht: HeapType): void {
  match(ht)
    .with(abstract, () => C.axiom('Heaptype_ok/abs'))
    .with(P.number, { kind: P.string }, (yy) => C.by('Heaptype_ok/typeuse', () => C.rules.Typeuse_ok(C, yy)))
    .with('bot', () => C.axiom('Heaptype_ok/bot'))
    .exhaustive(outsideSyntax(C, 'heap type'));
}

/**
 * @rule Reftype_ok `C ⊢ ref null? ht : ok` if `C ⊢ ht : ok`. Any valid heap type can be referred to, with or
 * without null.
 */
export const reftypeOk = (C: Context, rt: RefType): void =>
  C.by('Reftype_ok', () => C.rules.Heaptype_ok(C, rt.heap));

/**
 * @rule Valtype_ok/num `C ⊢ nt : ok` if `Numtype_ok`. Every number type is a type of values.
 * @rule Valtype_ok/vec `C ⊢ vt : ok` if `Vectype_ok`. Every vector type is a type of values.
 * @rule Valtype_ok/ref `C ⊢ rt : ok` if `Reftype_ok`. Only references can name other types, and so be
 * invalid.
 * @rule Valtype_ok/bot `C ⊢ bot : ok`. Neither format can write it, but derivations use it for unreachable
 * code.
 */
export function valtypeOk(C: Context, t: ValType): void {
  match(t)
    .with('i32', 'i64', 'f32', 'f64', (nt) => C.by('Valtype_ok/num', () => C.rules.Numtype_ok(C, nt)))
    .with('v128', (vt) => C.by('Valtype_ok/vec', () => C.rules.Vectype_ok(C, vt)))
    .with({ nullable: P.boolean }, (rt) => C.by('Valtype_ok/ref', () => C.rules.Reftype_ok(C, rt)))
    .with('bot', () => C.axiom('Valtype_ok/bot'))
    .exhaustive(outsideSyntax(C, 'value type'));
}

/**
 * @rule Localtype_ok `C ⊢ init t : ok` if `C ⊢ t : ok`. A local of any valid type may be set or still unset.
 */
export const localtypeOk = (C: Context, lct: LocalType): void =>
  C.by('Localtype_ok', () => C.rules.Valtype_ok(C, lct.type));

/** @rule Resulttype_ok `C ⊢ t* : ok` if `(C ⊢ t : ok)*`. Any number of valid types make a valid sequence. */
export const resulttypeOk = (C: Context, ts: ResultType): void =>
  C.by('Resulttype_ok', () => ts.forEach((t) => C.rules.Valtype_ok(C, t)));

/**
 * @rule Instrtype_ok `C ⊢ t1* →x* t2* : ok` if `C ⊢ t1* : ok`, `C ⊢ t2* : ok` and `(C.locals[x] = lct)*`. It keeps a
 *   derivation from guessing types that make no sense in the context.
 */
export const instrtypeOk = (C: Context, { params, results, sets = [] }: InstrType): void =>
  C.by('Instrtype_ok', () => {
    C.rules.Resulttype_ok(C, params);
    C.rules.Resulttype_ok(C, results);
    for (const x of sets) C.local(x);
  });

/**
 * @rule Expand `dt ≈ ct` if `unroll(dt) = sub final? yy* ct`. Instructions care for a type's structure, not
 * for its group or its supertypes.
 */
export function expandDeftype(C: Context, dt: DefType): CompType {
  C.axiom('Expand');
  return dt.unrolled.comp;
}

/**
 * @rule Expand_use/deftype `dt ≈_C ct` if `dt ≈ ct`. A closed type needs no context to be opened up.
 * @rule Expand_use/typeidx `x ≈_C ct` if `C.types[x] ≈ ct`. An index is first looked up in the context.
 */
export function expandUse(C: Context, yy: TypeUse): CompType {
  return match(yy)
    .with(P.instanceOf(DefType), (dt) => C.by('Expand_use/deftype', () => C.rules.Expand(C, dt)))
    .with(P.number, (x) => C.by('Expand_use/typeidx', () => C.rules.Expand(C, C.type(x))))
    .otherwise(() => C.fail(`unknown type ${showHeapType(yy)}: it is outside its recursive type`));
}

const kindNames = { func: 'function', struct: 'structure', array: 'array' } as const;

/** The premise `yy ≈ ct`, for a composite type `ct` of a given kind. */
export function expandAs<Kind extends CompType['kind']>(
  C: Context,
  yy: TypeUse,
  kind: Kind,
): Extract<CompType, { kind: Kind }> {
  const dt = typeof yy === 'number' ? C.type(yy) : yy;
  const ct = dt.kind === 'def' ? C.rules.Expand(C, dt) : C.rules.Expand_use(C, dt);
  return ofKind(C, yy, ct, kind);
}

/** The same for the premise `yy ≈C ct`. */
export const expandUseAs = <Kind extends CompType['kind']>(
  C: Context,
  yy: TypeUse,
  kind: Kind,
): Extract<CompType, { kind: Kind }> => ofKind(C, yy, C.rules.Expand_use(C, yy), kind);

function ofKind<Kind extends CompType['kind']>(C: Context, yy: TypeUse, ct: CompType, kind: Kind) {
  // A comparison with a type parameter does not narrow.
  if (ct.kind === kind) return ct as Extract<CompType, { kind: Kind }>;
  return C.fail(
    (names) => `non-${kindNames[kind]} type ${showHeapType(yy, names)}: it is ${showCompType(ct, names)}`,
  );
}

/**
 * @rule Typeuse_ok/typeidx `C ⊢ x : ok` if `C.types[x] = dt`. A type sees those before it and its own group, and no
 *   later ones.
 * @rule Typeuse_ok/rec `C ⊢ rec i : ok` if `C.recs[i] = st`. Inside a rolled group, a member is named by its place
 *   there.
 * @rule Typeuse_ok/deftype `C ⊢ dt : ok` if `Deftype_ok`. At run time the type itself stands where its index
 * stood.
 */
export function typeuseOk(C: Context, yy: TypeUse): void {
  match(yy)
    .with(P.number, (x) => C.by('Typeuse_ok/typeidx', () => C.type(x)))
    .with({ kind: 'rec' }, ({ index }) =>
      C.by(
        'Typeuse_ok/rec',
        () => C.recs[index] ?? C.fail(`unknown type rec.${index}: its group has no such member`),
      ),
    )
    .with(P.instanceOf(DefType), (dt) => C.by('Typeuse_ok/deftype', () => C.rules.Deftype_ok(C, dt)))
    .exhaustive(outsideSyntax(C, 'type use'));
}

/**
 * `what` is for the message.
 *
 * @rule Limits_ok `C ⊢ [n .. m?] : k` if `n ≤ k`, `(n ≤ m)?` and `(m ≤ k)?`. Some size must satisfy both bounds, and
 *   every such size must be within reach of an address.
 */
export const limitsOk = (
  C: Context,
  { min: n, max: m }: Limits,
  k: bigint,
  what?: 'memory' | 'table',
): void =>
  C.by('Limits_ok', () => {
    for (const bound of m === undefined ? [n] : [n, m]) {
      if (bound >= 0n && bound <= k) continue;
      const unit = what === undefined ? '' : what === 'memory' ? ' pages' : ' elements';
      C.fail(
        `${what ?? 'a'} size must be ${bound < 0n ? 'at least 0' : `at most ${k}`}${unit}, but is ${bound}`,
      );
    }
    if (m !== undefined && n > m)
      C.fail(`size minimum must not be greater than maximum: ${n} is more than ${m}`);
  });

/**
 * @rule Tagtype_ok `C ⊢ yy : ok` if `C ⊢ yy : ok` and `yy ≈_C func t* → ε`. The parameters are what an exception
 *   carries; a throw never comes back, so there are no results.
 */
export const tagtypeOk = (C: Context, jt: TagType): void =>
  C.by('Tagtype_ok', () => {
    C.rules.Typeuse_ok(C, jt);
    const { results } = expandUseAs(C, jt, 'func');
    if (results.length > 0) C.fail((names) => `non-empty tag result type ${showResultType(results, names)}`);
  });

/**
 * @rule Globaltype_ok `C ⊢ mut? t : ok` if `C ⊢ t : ok`. A global may have any valid type, since it has an
 * initialiser.
 */
export const globaltypeOk = (C: Context, gt: GlobalType): void =>
  C.by('Globaltype_ok', () => C.rules.Valtype_ok(C, gt.type));

const addressBits = (C: Context, { addr }: MemType): bigint =>
  addr === 'i32' || addr === 'i64' ? BigInt(size(addr)) : outsideSyntax(C, 'address type')();

/**
 * @rule Memtype_ok `C ⊢ at lim page : ok` if `C ⊢ lim : 2^(|at| - 16)`. A page has 2^16 bytes, and every byte
 * must have an address.
 */
export const memtypeOk = (C: Context, mt: MemType): void =>
  C.by('Memtype_ok', () => C.rules.Limits_ok(C, mt.limits, 2n ** (addressBits(C, mt) - 16n), 'memory'));

/**
 * @rule Tabletype_ok `C ⊢ at lim rt : ok` if `C ⊢ lim : 2^|at| - 1` and `C ⊢ rt : ok`. The size itself must
 * fit the address type, which is how `table.size` gives it.
 */
export const tabletypeOk = (C: Context, tt: TableType): void =>
  C.by('Tabletype_ok', () => {
    C.rules.Limits_ok(C, tt.limits, 2n ** addressBits(C, tt) - 1n, 'table');
    C.rules.Reftype_ok(C, tt.element);
  });

/**
 * @rule Externtype_ok/tag `C ⊢ tag jt : ok` if `Tagtype_ok`. An imported tag is held to the same as a defined
 * one.
 * @rule Externtype_ok/global `C ⊢ global gt : ok` if `Globaltype_ok`. An imported global is held to the same
 * as a defined one.
 * @rule Externtype_ok/mem `C ⊢ mem mt : ok` if `Memtype_ok`. An imported memory is held to the same bounds as
 * a defined one.
 * @rule Externtype_ok/table `C ⊢ table tt : ok` if `Tabletype_ok`. An imported table is held to the same
 * bounds as a defined one.
 * @rule Externtype_ok/func `C ⊢ func yy : ok` if `C ⊢ yy : ok` and `yy ≈_C func t1* → t2*`. An index could as well name
 *   a structure or an array, which cannot be called.
 */
export function externtypeOk(C: Context, xt: ExternType): void {
  match(xt)
    .with({ kind: 'tag' }, ({ type }) => C.by('Externtype_ok/tag', () => C.rules.Tagtype_ok(C, type)))
    .with({ kind: 'global' }, ({ type }) =>
      C.by('Externtype_ok/global', () => C.rules.Globaltype_ok(C, type)),
    )
    .with({ kind: 'mem' }, ({ type }) => C.by('Externtype_ok/mem', () => C.rules.Memtype_ok(C, type)))
    .with({ kind: 'table' }, ({ type }) => C.by('Externtype_ok/table', () => C.rules.Tabletype_ok(C, type)))
    .with({ kind: 'func' }, ({ type }) =>
      C.by('Externtype_ok/func', () => {
        C.rules.Typeuse_ok(C, type);
        expandUseAs(C, type, 'func');
      }),
    )
    .exhaustive(outsideSyntax(C, 'external type'));
}

/**
 * @rule Defaultable `⊢ t defaultable` if `default(t) ≠ ε`. Numbers and vectors can start as zero, and
 * nullable references as null.
 */
export const defaultable = (C: Context, t: ValType): boolean =>
  C.rules.$default_(t) !== undefined && C.axiom('Defaultable');

/**
 * @rule Nondefaultable `⊢ t nondefaultable` if `default(t) = ε`. A reference that excludes null has no value
 * to start from.
 */
export const nondefaultable = (C: Context, t: ValType): boolean =>
  C.rules.$default_(t) === undefined && C.axiom('Nondefaultable');
