/**
 * The counterparts of the defs on types: substitution, rolling, unrolling and closing.
 *
 * @module
 */
import { DefType, RecGroup, defineType, defineTypes, rolldt } from '../../../syntax/defined-types.js';
import * as subst from '../../../syntax/substitution.js';
import type { Substitution } from '../../../syntax/substitution.js';
import { diffrt, isDefType, ref, refNull } from '../../../syntax/types.js';
import type {
  ExternKind,
  ExternType,
  HeapType,
  ModuleType,
  RecType,
  TypeUse,
} from '../../../syntax/types.js';
import { refTypeKeywords } from '../../../text/keywords.js';
import { before } from '../../../validation/matching.js';
import { ofKind } from '../../../validation/modules.js';
import { type } from '../../bridge/modules.js';
import { listOf, refuse } from '../../bridge/translation.js';
import type { Translation } from '../../bridge/translation.js';
import * as T from '../../bridge/types.js';
import { nat } from '../../bridge/values.js';
import { Struct, equal } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { same, via } from './counterpart.js';
import type { Counterpart, Counterparts } from './counterpart.js';

const [deftypes, typeuses] = [listOf(T.deftype), listOf(T.typeuse)];
const isRecIndex = (tu: TypeUse): boolean => typeof tu === 'object' && tu.kind === 'rec';

/** A group binds its own `REC i`. */
const inRecType = (qt: RecType, s: Substitution): RecType =>
  qt.map((st) => subst.substSubType(st, (tu) => (isRecIndex(tu) ? tu : s(tu))));

/** vdash's defined types are closed, so it never substitutes inside one. The text's may be open. */
function deeply(s: Substitution): Substitution {
  const deep: Substitution = (tu) =>
    tu instanceof DefType ? RecGroup.define(inRecType(tu.group.subtypes, deep))[tu.index]! : s(tu);
  return deep;
}

/** Each variable stands for the type use in its place, and the first of equal variables counts. */
function replacing(variables: readonly TypeUse[], uses: readonly TypeUse[]): Substitution {
  if (variables.length !== uses.length) refuse('substitution', typeuses.to(uses));
  return deeply((tu) => uses[variables.findIndex((tv) => equal(T.typeuse.to(tv), T.typeuse.to(tu)))] ?? tu);
}

const inModuleType = ({ imports, exports }: ModuleType, s: Substitution): ModuleType => ({
  imports: imports.map((xt) => subst.substExternType(xt, s)),
  exports: exports.map((xt) => subst.substExternType(xt, s)),
});

/** Each type closed by those before it. */
function closed(dts: readonly DefType[]): DefType[] {
  const done: DefType[] = [];
  for (const dt of dts) done.push(T.deftype.from(T.typeuse.to(deeply(subst.byIndex(done))(dt))));
  return done;
}

/** The `TYPES` of a context or a module instance. */
const typesOf = {
  from: (t: Term) =>
    deftypes.from((t instanceof Struct ? t.fields['TYPES'] : undefined) ?? refuse('types', t)),
};

/** The defs that substitute in each of these syntaxes. The text has only some of them. */
function substituting<X>(
  syntaxes: string,
  translation: Translation<X>,
  apply: (x: X, s: Substitution) => X,
): Counterparts {
  const named = (prefix: string): string => syntaxes.replace(/\b(?=\w)/g, prefix);
  const variables = (uses: readonly TypeUse[]): number[] => uses.map((_, i) => i);
  return [
    [
      named('$$subst_'),
      via([translation, typeuses, typeuses], translation, (x, tvs, tus) => apply(x, replacing(tvs, tus))),
    ],
    [
      named('$$subst_all_'),
      via([translation, typeuses], translation, (x, tus) => apply(x, replacing(variables(tus), tus))),
    ],
    [
      named('$$inst_'),
      via([typesOf, translation], translation, (dts, x) => apply(x, deeply(subst.byIndex(dts)))),
    ],
    [
      named('$$clos_'),
      via([typesOf, translation], translation, (dts, x) => apply(x, deeply(subst.byIndex(closed(dts))))),
    ],
  ];
}

/** vdash rolls and closes in one go. Stand-ins for the earlier types keep their indices apart, and are taken out again. */
function rolled(x: number, qt: RecType): RecType {
  const earlier = Array.from({ length: x < 16 ? x : refuse('short type section', x) }, () =>
    defineType({ kind: 'struct', fields: [] }),
  );
  const subtypes = rolldt(earlier, qt)[0]?.group.subtypes ?? [];
  return inRecType(subtypes, (tu) => (tu instanceof DefType ? earlier.indexOf(tu) : tu));
}

function selecting<X>(
  kind: ExternKind,
  translation: Translation<X>,
  select: (xts: readonly ExternType[]) => X[],
): Counterparts[number] {
  return [`$${kind}sxt`, via([listOf(T.externtype)], listOf(translation), select)];
}

const onlyDefined = (tu: TypeUse): DefType => (isDefType(tu) ? tu : refuse('deftype', T.typeuse.to(tu)));
const inHeapType = (ht: HeapType, s: Substitution): HeapType => subst.substRefType(ref(ht), s).heap;
const written = (counterpart: Counterpart): Counterpart => ({ ...counterpart, written: true });

export const typeCounterparts: Counterparts = [
  ...substituting('typevar typeuse heaptype deftype tagtype', T.heaptype, inHeapType),
  ...substituting(
    'addrtype numtype vectype packtype reftype valtype storagetype',
    T.storagetype,
    subst.substValType,
  ),
  ...substituting('fieldtype', T.fieldtype, (ft, s) => ({ ...ft, type: subst.substValType(ft.type, s) })),
  ...substituting('comptype', T.comptype, subst.substCompType),
  ...substituting('subtype', T.subtype, subst.substSubType),
  ...substituting('rectype', T.rectype, inRecType),
  ...substituting('globaltype', T.globaltype, subst.substGlobalType),
  ...substituting('memtype', T.memtype, (mt) => mt),
  ...substituting('tabletype', T.tabletype, subst.substTableType),
  ...substituting('externtype', T.externtype, subst.substExternType),
  ...substituting('moduletype', T.moduletype, inModuleType),
  ['$clos_deftypes', via([deftypes], deftypes, closed)],

  ['$rollrt', written(via([nat, T.rectype], T.rectype, rolled))],
  ['$rolldt', written(via([nat, T.rectype], deftypes, (x, qt) => RecGroup.define(rolled(x, qt))))],
  ['$alloctypes', written(via([listOf(type)], deftypes, defineTypes))],
  ['$unrollrt', via([T.rectype], T.rectype, (qt) => RecGroup.define(qt).map((dt) => dt.unrolled))],
  ['$unrolldt', via([T.deftype], T.subtype, (dt) => dt.unrolled)],
  ['$as_deftype', via([T.typeuse], T.deftype, onlyDefined)],
  ['$before', via([T.typeuse, nat], same, before)],
  ['$diffrt', via([T.reftype, T.reftype], T.reftype, diffrt)],

  selecting('tag', T.typeuse, (xts) => ofKind(xts, 'tag')),
  selecting('global', T.globaltype, (xts) => ofKind(xts, 'global')),
  selecting('mem', T.memtype, (xts) => ofKind(xts, 'mem')),
  selecting('table', T.tabletype, (xts) => ofKind(xts, 'table')),
  selecting('func', T.deftype, (xts) => ofKind(xts, 'func').map(onlyDefined)),
  ...Array.from(
    refTypeKeywords,
    ([keyword, heap]) => [`$${keyword.toUpperCase()}`, via([], T.reftype, () => refNull(heap))] as const,
  ),
];
