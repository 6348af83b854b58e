/**
 * Contexts of validation as terms. The types in vdash's contexts are closed, and the text takes those as they are.
 * What the text yields may name types by index, and is closed on the way back.
 *
 * @module
 */
import type { Context, InstrType, LocalType } from '../../../validation/context.js';
import { isList } from '../../spectec/lists.js';
import { Case, Struct, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { argsOf, caseOf, elementsOf, listOf, remembered, table } from '../translation.js';
import type { Translation } from '../translation.js';
import {
  deftype,
  globaltype,
  memtype,
  reftype,
  resulttype,
  subtype,
  tabletype,
  typeuse,
  valtype,
} from '../types.js';
import { u32 } from '../values.js';

const init = table<boolean>('init', [
  [true, term('SET')],
  [false, term('UNSET')],
]);

export const localtype = remembered(caseOf<LocalType>('', { set: init, type: valtype }));

const localidxs = listOf(u32);

export const instrtype: Translation<InstrType> = {
  to: ({ params, sets = [], results }) =>
    term('->', resulttype.to(params), localidxs.to(sets), resulttype.to(results)),
  from(t) {
    const [params = [], sets = [], results = []] = argsOf(t, '->', 3);
    return { params: resulttype.from(params), results: resulttype.from(results), sets: localidxs.from(sets) };
  },
};

/** vdash lengthens some lists in place, so a translation is used again only if the list is as it was. */
function component<T>(to: (x: T) => Term): (list: readonly T[]) => readonly Term[] {
  const known = new WeakMap<readonly T[], { readonly list: readonly T[]; readonly terms: readonly Term[] }>();
  return (list) => {
    const before = known.get(list);
    if (before?.list.length === list.length && list.every((x, i) => x === before.list[i]))
      return before.terms;
    const terms = list.map((x, i) => (x === before?.list[i] ? before.terms[i]! : to(x)));
    known.set(list, { list: [...list], terms });
    return terms;
  };
}

const [deftypes, tagtypes, subtypes] = [component(deftype.to), component(typeuse.to), component(subtype.to)];
const [globaltypes, memtypes, tabletypes] = [
  component(globaltype.to),
  component(memtype.to),
  component(tabletype.to),
];
const [datatypes, reftypes] = [component<'ok'>(() => term('OK')), component(reftype.to)];
const [localtypes, resulttypes] = [component(localtype.to), component(resulttype.to)];

export function contextTerm(C: Context): Struct {
  return new Struct({
    TYPES: deftypes(C.types),
    TAGS: tagtypes(C.tags),
    GLOBALS: globaltypes(C.globals),
    MEMS: memtypes(C.mems),
    TABLES: tabletypes(C.tables),
    FUNCS: deftypes(C.funcs),
    DATAS: datatypes(C.datas),
    ELEMS: reftypes(C.elems),
    LOCALS: localtypes(C.locals),
    LABELS: resulttypes(C.labels).toReversed(),
    RETURN: C.return === undefined ? [] : [resulttype.to(C.return)],
    REFS: C.refs instanceof Set ? [...C.refs] : [...C.funcs.keys()].filter((x) => C.refs.has(x)),
    RECS: subtypes(C.recs),
  });
}

const closedAlready = new WeakSet<Case>();

/** The term with each type index replaced by what `types` has there. A term without any stays the same object. */
export function closed(t: Term, types: readonly Term[]): Term {
  const each = (parts: readonly Term[]): readonly Term[] => {
    const results = parts.map((part) => closed(part, types));
    return results.every((part, i) => part === parts[i]) ? parts : results;
  };
  if (isList<Term>(t)) return each(elementsOf(t));
  if (!(t instanceof Case) || closedAlready.has(t)) return t;
  if (t.tag === '_IDX') return types[Number(t.args[0])] ?? t;
  const args = each(t.args);
  if (args !== t.args) return new Case(t.tag, args);
  if (t.tag === '_DEF' && types.length > 0) closedAlready.add(t);
  return t;
}

/** Defined types, each of which may name those before it. */
export function closedInTurn(dts: Term, before: readonly Term[]): readonly Term[] {
  const types = [...before];
  for (const dt of elementsOf(dts)) types.push(closed(dt, types));
  return types.slice(before.length);
}
