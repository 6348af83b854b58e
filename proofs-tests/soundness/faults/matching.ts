/** One fault for each premise of the matching chapter, and some in the conclusions of its rules. */
import { DefType, expand } from '../../../src/syntax/defined-types.js';
import { isNumType, isPackType } from '../../../src/syntax/types.js';
import { also, family, wrap } from './fault.js';

const heap = (extra) => also('Heaptype_sub', extra);
const isDef = (ht) => ht instanceof DefType;
const isRec = (ht) => ht.kind === 'rec';
const isIndex = (ht) => typeof ht === 'number';

const isComparable = (ht) =>
  isDef(ht) ? expand(ht).kind !== 'func' : ['eq', 'i31', 'struct', 'array', 'none'].includes(ht);

const definedAs = (kind) => heap((_, ht1, ht2) => isDef(ht1) && ht2 === kind);
const recAs = (kind) => heap((_, ht1, ht2) => isRec(ht1) && ht2 === kind);
const belowAllButBot = (bottom) => heap((_, ht1, ht2) => ht1 === bottom && ht2 !== 'bot');
/** What is below `bot` is below everything, by transitivity. */
const belowBot = (bottom) => heap((_, ht1) => ht1 === bottom);

const rolled = {
  nothing:
    'a rolled group is judged only once its indexed form has passed, and more matching cannot refuse it',
};

const fields = (mutable1, mutable2, holds) =>
  also('Fieldtype_sub', (C, ft1, ft2) => {
    const sub = (a, b) => C.rules.Storagetype_sub(C, a.type, b.type);
    return ft1.mutable === mutable1 && ft2.mutable === mutable2 && holds(sub, ft1, ft2);
  });
const globals = (mutable1, mutable2, holds) =>
  also('Globaltype_sub', (C, gt1, gt2) => {
    const sub = (a, b) => C.rules.Valtype_sub(C, a.type, b.type);
    return gt1.mutable === mutable1 && gt2.mutable === mutable2 && holds(sub, gt1, gt2);
  });
const always = () => true;
const covariant = (sub, a, b) => sub(a, b);
const contravariant = (sub, a, b) => sub(b, a);

/** The judgment, asked as if the left side had this part of the right. */
const ignoring = (entry, part, applies = always) =>
  wrap(entry, (standard, C, a, b) => standard(C, applies(a, b) ? { ...a, [part]: b[part] } : a, b));
const both = (kind) => (a, b) => a.kind === kind && b.kind === kind;
const anyOfKind = (entry, kind) => also(entry, (_, a, b) => both(kind)(a, b));

const tables = (holds) =>
  wrap('Tabletype_sub', (standard, C, tt1, tt2) => {
    const sub = (a, b) => C.rules.Reftype_sub(C, a.element, b.element);
    return holds(sub, tt1, tt2) && standard(C, { ...tt1, element: tt2.element }, tt2);
  });
const tags = (holds) =>
  also('Tagtype_sub', (C, jt1, jt2) => holds((a, b) => C.rules.Deftype_sub(C, a, b), jt1, jt2));

// prettier-ignore
export const matchingFaults = family('matching', [
  ['Heaptype_sub/trans#1', 'the type in the middle need not be valid', { nothing: 'the types above a valid type are valid, and only those are tried' }, heap(() => false)],
  ['Heaptype_sub/trans#2', 'the left type need not match `eq` in the middle', 'differs', heap((_, __, ht2) => ht2 === 'any')],
  ['Heaptype_sub/trans#3', '`eq` in the middle need not match the right type', 'unsound', heap((_, ht1) => isComparable(ht1))],
  ['Heaptype_sub/struct#1', 'any defined type matches `struct`', 'unsound', definedAs('struct')],
  ['Heaptype_sub/array#1', 'any defined type matches `array`', 'unsound', definedAs('array')],
  ['Heaptype_sub/func#1', 'any defined type matches `func`', 'differs', definedAs('func')],
  ['Heaptype_sub/def#1', 'any two defined types match', 'unsound', heap((_, ht1, ht2) => isDef(ht1) && isDef(ht2))],
  ['Heaptype_sub/typeidx-l#1', 'an index matches anything', 'unsound', heap((_, ht1) => isIndex(ht1))],
  ['Heaptype_sub/typeidx-r#1', 'anything matches an index', 'unsound', heap((_, __, ht2) => isIndex(ht2))],
  ['Heaptype_sub/rec-struct#1', 'any member of a group matches `struct`', rolled, recAs('struct')],
  ['Heaptype_sub/rec-array#1', 'any member of a group matches `array`', rolled, recAs('array')],
  ['Heaptype_sub/rec-func#1', 'any member of a group matches `func`', rolled, recAs('func')],
  ['Heaptype_sub/rec-sub#1', 'a member of a group matches any type use', rolled, heap((_, ht1, ht2) => isRec(ht1) && typeof ht2 !== 'string')],
  ['Heaptype_sub/none#1', '`none` is below every hierarchy', 'differs', belowAllButBot('none')],
  ['Heaptype_sub/none#2', '`none` matches `bot`', 'differs', belowBot('none')],
  ['Heaptype_sub/nofunc#1', '`nofunc` is below every hierarchy', 'differs', belowAllButBot('nofunc')],
  ['Heaptype_sub/nofunc#2', '`nofunc` matches `bot`', 'differs', belowBot('nofunc')],
  ['Heaptype_sub/noexn#1', '`noexn` is below every hierarchy', 'differs', belowAllButBot('noexn')],
  ['Heaptype_sub/noexn#2', '`noexn` matches `bot`', 'differs', belowBot('noexn')],
  ['Heaptype_sub/noextern#1', '`noextern` is below every hierarchy', 'differs', belowAllButBot('noextern')],
  ['Heaptype_sub/noextern#2', '`noextern` matches `bot`', 'differs', belowBot('noextern')],

  ['Reftype_sub/nonnull#1', 'any two references without null match', 'unsound', also('Reftype_sub', (_, rt1, rt2) => !rt1.nullable && !rt2.nullable)],
  ['Reftype_sub/nonnull', 'the left type may be nullable', 'differs', ignoring('Reftype_sub', 'nullable')],
  ['Reftype_sub/null#1', 'any reference matches a nullable one', 'unsound', also('Reftype_sub', (_, __, rt2) => rt2.nullable)],
  ['Valtype_sub/num#1', 'any two number types match', 'unsound', also('Valtype_sub', (_, t1, t2) => isNumType(t1) && isNumType(t2))],
  ['Valtype_sub/vec#1', 'any two vector types match', { nothing: 'there is only one vector type' }, also('Valtype_sub', (_, t1, t2) => t1 === 'v128' && t2 === 'v128')],
  ['Valtype_sub/ref#1', 'any two reference types match', 'unsound', also('Valtype_sub', (_, t1, t2) => typeof t1 === 'object' && typeof t2 === 'object')],
  ['Resulttype_sub#1', 'the first of several types is not compared', 'unsound', wrap('Resulttype_sub', (standard, C, ts1, ts2) => standard(C, ts1.length > 1 && ts2.length > 1 ? ts1.with(0, ts2[0]) : ts1, ts2))],
  ['Resulttype_sub', 'the left side may be longer', 'unsound', wrap('Resulttype_sub', (standard, C, ts1, ts2) => standard(C, ts1.slice(0, ts2.length), ts2))],
  ['Instrtype_sub#1', 'parameters are only counted', 'unsound', ignoring('Instrtype_sub', 'params', (a, b) => a.params.length === b.params.length)],
  ['Instrtype_sub#2', 'results are only counted', 'unsound', ignoring('Instrtype_sub', 'results', (a, b) => a.results.length === b.results.length)],
  ['Instrtype_sub#3', 'the difference of the locals is taken the other way round', 'unsound', wrap('Instrtype_sub', (standard, C, it1, it2) => standard(C, { ...it1, sets: it2.sets }, { ...it2, sets: it1.sets }))],
  ['Instrtype_sub#4', 'the further locals need only exist', 'unsound', wrap('Instrtype_sub', (standard, C, it1, it2) => standard(C, it1, { ...it2, sets: it2.sets?.filter((x) => !C.locals[x]) }))],

  ['Storagetype_sub/val#1', 'any two value types match', 'unsound', also('Storagetype_sub', (_, zt1, zt2) => !isPackType(zt1) && !isPackType(zt2))],
  ['Storagetype_sub/pack#1', '`i8` and `i16` match', 'unsound', also('Storagetype_sub', (_, zt1, zt2) => isPackType(zt1) && isPackType(zt2))],
  ['Fieldtype_sub/const#1', 'any two immutable fields match', 'unsound', fields(false, false, always)],
  ['Fieldtype_sub/const', 'the left field may be mutable', 'differs', fields(true, false, covariant)],
  ['Fieldtype_sub/var#1', 'mutable fields are contravariant', 'unsound', fields(true, true, contravariant)],
  ['Fieldtype_sub/var#2', 'mutable fields are covariant', 'unsound', fields(true, true, covariant)],
  ['Fieldtype_sub/var', 'the left field may be immutable', 'unsound', fields(false, true, (sub, a, b) => sub(a, b) && sub(b, a))],
  ['Comptype_sub/struct#1', 'fields are only counted', 'unsound', also('Comptype_sub', (_, a, b) => both('struct')(a, b) && a.fields.length >= b.fields.length)],
  ['Comptype_sub/struct', 'the subtype may have fewer fields', 'unsound', wrap('Comptype_sub', (standard, C, a, b) => standard(C, a, both('struct')(a, b) ? { ...b, fields: b.fields.slice(0, a.fields.length) } : b))],
  ['Comptype_sub/array#1', 'any two array types match', 'unsound', anyOfKind('Comptype_sub', 'array')],
  ['Comptype_sub/func#1', 'parameters are not compared', 'unsound', ignoring('Comptype_sub', 'params', both('func'))],
  ['Comptype_sub/func#2', 'results are not compared', 'unsound', ignoring('Comptype_sub', 'results', both('func'))],
  ['Deftype_sub/refl#1', 'all members of a group are the same type', 'unsound', also('Deftype_sub', (_, dt1, dt2) => dt1.group === dt2.group)],
  ['Deftype_sub/super#1', 'an open type of the same kind counts as a declared supertype', 'unsound', also('Deftype_sub', (_, dt1, dt2) => !dt2.unrolled.final && expand(dt1).kind === expand(dt2).kind)],
  ['Deftype_sub/super#2', 'a type with a supertype matches any other', 'unsound', also('Deftype_sub', (_, dt1) => dt1.unrolled.supers.length > 0)],

  ['Limits_sub/max#1', 'minima are not compared', 'differs', ignoring('Limits_sub', 'min', (lim1) => lim1.max !== undefined)],
  ['Limits_sub/max#2', 'maxima are not compared', 'differs', ignoring('Limits_sub', 'max', (lim1) => lim1.max !== undefined)],
  ['Limits_sub/eps#1', 'minima are not compared', 'differs', ignoring('Limits_sub', 'min', (lim1) => lim1.max === undefined)],
  ['Tagtype_sub#1', 'tags are contravariant', 'unsound', tags(contravariant)],
  ['Tagtype_sub#2', 'tags are covariant', 'unsound', tags(covariant)],
  ['Globaltype_sub/const#1', 'any two immutable globals match', 'unsound', globals(false, false, always)],
  ['Globaltype_sub/var#1', 'mutable globals are contravariant', 'unsound', globals(true, true, contravariant)],
  ['Globaltype_sub/var#2', 'mutable globals are covariant', 'unsound', globals(true, true, covariant)],
  ['Globaltype_sub/var', 'the export may be immutable', 'unsound', globals(false, true, (sub, a, b) => sub(a, b) && sub(b, a))],
  ['Memtype_sub#1', 'limits are not compared', 'differs', ignoring('Memtype_sub', 'limits')],
  ['Memtype_sub', 'address types may differ', 'unsound', ignoring('Memtype_sub', 'addr')],
  ['Tabletype_sub#1', 'limits are not compared', 'differs', ignoring('Tabletype_sub', 'limits')],
  ['Tabletype_sub#2', 'tables are contravariant', 'unsound', tables(contravariant)],
  ['Tabletype_sub#3', 'tables are covariant', 'unsound', tables(covariant)],
  ['Externtype_sub/tag#1', 'any two tags match', 'unsound', anyOfKind('Externtype_sub', 'tag')],
  ['Externtype_sub/global#1', 'any two globals match', 'unsound', anyOfKind('Externtype_sub', 'global')],
  ['Externtype_sub/mem#1', 'any two memories match', 'unsound', anyOfKind('Externtype_sub', 'mem')],
  ['Externtype_sub/table#1', 'any two tables match', 'unsound', anyOfKind('Externtype_sub', 'table')],
  ['Externtype_sub/func#1', 'any two functions match', 'unsound', anyOfKind('Externtype_sub', 'func')],
]);
