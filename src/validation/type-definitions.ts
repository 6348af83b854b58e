/**
 * Validation of type definitions: as a module writes them, with indices, and as a store holds them,
 * rolled and closed (the judgments whose names end in 2).
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import { DefType } from '../syntax/defined-types.js';
import type { RecGroup } from '../syntax/defined-types.js';
import { checkLimit } from '../syntax/implementation-limits.js';
import { showHeapType } from '../syntax/show.js';
import { substSubType } from '../syntax/substitution.js';
import type {
  CompType,
  FieldType,
  PackType,
  RecType,
  StorageType,
  SubType,
  TypeUse,
} from '../syntax/types.js';
import type { Context } from './context.js';
import { because } from './derivation.js';
import { before } from './matching.js';
import { outsideSyntax } from './types.js';

/** @rule Packtype_ok `C ⊢ pt : ok`. A packed type names nothing that could be missing. */
export const packtypeOk = (C: Context, _pt: PackType): void => void C.axiom('Packtype_ok');

/**
 * @rule Storagetype_ok/val `C ⊢ t : ok` if `Valtype_ok`. A field can hold a value of any valid type.
 * @rule Storagetype_ok/pack `C ⊢ pt : ok` if `Packtype_ok`. A field can also hold 8 or 16 bits, as no operand
 * can.
 */
export function storagetypeOk(C: Context, zt: StorageType): void {
  match(zt)
    .with('i8', 'i16', (pt) => C.by('Storagetype_ok/pack', () => C.rules.Packtype_ok(C, pt)))
    .otherwise((t) => C.by('Storagetype_ok/val', () => C.rules.Valtype_ok(C, t)));
}

/** @rule Fieldtype_ok `C ⊢ mut? zt : ok` if `C ⊢ zt : ok`. Any valid storage may be mutable or not. */
export const fieldtypeOk = (C: Context, ft: FieldType): void =>
  C.by('Fieldtype_ok', () => C.rules.Storagetype_ok(C, ft.type));

/**
 * @rule Comptype_ok/struct `C ⊢ struct ft* : ok` if `(C ⊢ ft : ok)*`. A structure has any number of valid
 * fields, even none.
 * @rule Comptype_ok/array `C ⊢ array ft : ok` if `C ⊢ ft : ok`. One field type serves for all the elements.
 * @rule Comptype_ok/func `C ⊢ func t1* → t2* : ok` if `C ⊢ t1* : ok` and `C ⊢ t2* : ok`. A function may take and give
 *   any number of values.
 */
export function comptypeOk(C: Context, ct: CompType): void {
  match(ct)
    .with({ kind: 'struct' }, ({ fields }) =>
      C.by('Comptype_ok/struct', () => {
        checkLimit('fields of a struct', fields.length);
        for (const ft of fields) C.rules.Fieldtype_ok(C, ft);
      }),
    )
    .with({ kind: 'array' }, ({ element }) =>
      C.by('Comptype_ok/array', () => C.rules.Fieldtype_ok(C, element)),
    )
    .with({ kind: 'func' }, ({ params, results }) =>
      C.by('Comptype_ok/func', () => {
        checkLimit('parameters of a function type', params.length);
        checkLimit('results of a function type', results.length);
        C.rules.Resulttype_ok(C, params);
        C.rules.Resulttype_ok(C, results);
      }),
    )
    .exhaustive(outsideSyntax(C, 'composite type'));
}

/**
 * The premises that both judgments on sub types have. `definitionOf` finds a supertype, if it comes earlier.
 */
function extendsItsSupertypes(
  C: Context,
  self: TypeUse,
  { supers, comp }: SubType,
  definitionOf: (yy: TypeUse) => SubType | undefined,
): void {
  const refuse = (problem: string, yy?: TypeUse, reason = ''): never =>
    C.fail((names) => {
      const other = yy === undefined ? '' : ` ${showHeapType(yy, names)}`;
      return `sub type ${showHeapType(self, names)} ${problem}${other}${reason}`;
    });
  if (supers.length > 1) refuse(`has ${supers.length} supertypes, and may have at most one`);
  const extended = supers.map((yy) => {
    const st = definitionOf(yy) ?? refuse('must come after its supertype', yy);
    return st.final ? refuse('extends the final type', yy) : st.comp;
  });
  C.rules.Comptype_ok(C, comp);
  extended.forEach((ct, i) => {
    const matches = (C: Context): boolean => C.rules.Comptype_sub(C, comp, ct);
    if (!matches(C)) refuse('does not match its supertype', supers[i], because(C, matches));
  });
}

/**
 * @rule Subtype_ok `C ⊢ sub final? x* ct : ok(x0)` if `|x*| ≤ 1`, `(x < x0)*`, `(unroll(C.types[x]) = sub yy* ct')*`,
 *   `C ⊢ ct : ok` and `(C ⊢ ct <: ct')*`. Matching trusts declarations, so this is where they are earned; the order
 *   rules out cycles.
 */
export const subtypeOk = (C: Context, st: SubType, x0: number): void =>
  C.by('Subtype_ok', () =>
    extendsItsSupertypes(C, x0, st, (x) => {
      if (typeof x !== 'number') return outsideSyntax(C, 'supertype')();
      const { unrolled } = C.type(x);
      return x < x0 ? unrolled : undefined;
    }),
  );

/** @def $unrollht_ */
const unrollht = (C: Context, yy: TypeUse): SubType | undefined =>
  match(yy)
    .with(P.instanceOf(DefType), (dt) => dt.unrolled)
    .with(P.number, (x) => C.type(x).unrolled)
    .with({ kind: 'rec' }, ({ index }) => C.recs[index])
    .exhaustive();

/**
 * @rule Subtype_ok2 `C ⊢ sub final? yy* ct : ok(i)` if `|yy*| ≤ 1`, `(C ⊢ yy : ok)*`, `before(yy, i)*`,
 *   `(unroll(C, yy) = sub yy'* ct')*`, `C ⊢ ct : ok` and `(C ⊢ ct <: ct')*`. The same demands as in a module, made of a
 *   type that has left its module behind.
 */
export const subtypeOk2 = (C: Context, st: SubType, i: number): void =>
  C.by('Subtype_ok2', () =>
    extendsItsSupertypes(C, { kind: 'rec', index: i }, st, (yy) => {
      C.rules.Typeuse_ok(C, yy);
      return before(yy, i) ? unrollht(C, yy) : undefined;
    }),
  );

/**
 * @rule Rectype_ok/empty `C ⊢ rec ε : ok(x)`. A group may be empty, and then defines nothing.
 * @rule Rectype_ok/cons `C ⊢ rec st1 st* : ok(x)` if `C ⊢ st1 : ok(x)` and `C ⊢ rec st* : ok(x + 1)`. Each
 * member is checked at the index that it gets.
 */
export const rectypeOk = (C: Context, rectype: RecType, x: number): void =>
  C.by(rectype.length === 0 ? 'Rectype_ok/empty' : 'Rectype_ok/cons', () =>
    rectype.forEach((st, i) =>
      C.at({ field: 'types', index: x + i }, () => C.rules.Subtype_ok(C, st, x + i)),
    ),
  );

/**
 * @rule Rectype_ok2/empty `C ⊢ rec ε : ok(i)`. With no members left there is nothing to check.
 * @rule Rectype_ok2/cons `C ⊢ rec st1 st* : ok(i)` if `C ⊢ st1 : ok(i)` and `C ⊢ rec st* : ok(i + 1)`. Each
 * member of a rolled group is checked at its place in the group.
 */
export const rectypeOk2 = (C: Context, rectype: RecType, i: number): void =>
  C.by(rectype.length === 0 ? 'Rectype_ok2/empty' : 'Rectype_ok2/cons', () =>
    rectype.forEach((st, j) => C.rules.Subtype_ok2(C, st, i + j)),
  );

/** The other groups that a group mentions. */
function groupsUsedBy({ subtypes }: RecGroup): RecGroup[] {
  const used: RecGroup[] = [];
  for (const st of subtypes) {
    substSubType(st, (yy) => {
      if (yy instanceof DefType) used.push(yy.group);
      return yy;
    });
  }
  return used;
}

/**
 * A group is checked once for each book, after the groups that it uses: chains of types are long.
 *
 * @rule Deftype_ok `C ⊢ rectype.i : ok` if `rectype = rec st^n`, `{recs st^n} ++ C ⊢ rectype : ok(0)` and `i < n`. A
 *   defined type carries its whole group, so it can be checked far from the module that defined it.
 */
export const deftypeOk = (C: Context, dt: DefType): void =>
  C.by('Deftype_ok', () => {
    const { validGroups } = C.book;
    const waiting: RecGroup[] = [dt.group];
    for (let group = waiting.pop(); group !== undefined; group = waiting.pop()) {
      if (validGroups.has(group)) continue;
      const unchecked = groupsUsedBy(group).filter((used) => !validGroups.has(used));
      if (unchecked.length > 0) {
        waiting.push(group);
        for (const used of unchecked) waiting.push(used);
      } else {
        checkChains(C, group.members);
        C.rules.Rectype_ok2(C.with({ types: [], recs: group.subtypes }), group.subtypes, 0);
        validGroups.add(group);
      }
    }
    if (dt.group.subtypes[dt.index] === undefined)
      C.fail(`unknown type: its group has no member ${dt.index}`);
  });

/** Holds the members of a group to the limit on supertypes, which bounds how deep matching goes. */
export function checkChains(C: Context, members: readonly DefType[]): void {
  const { ancestors } = C.book;
  for (const dt of members) {
    let count = 0;
    for (const yy of dt.unrolled.supers) count += 1 + (yy instanceof DefType ? (ancestors.get(yy) ?? 0) : 0);
    checkLimit('supertypes in a chain', count);
    if (count > 0) ancestors.set(dt, count);
  }
}
