import { judgments, within } from './cases.js';

const rec = (index) => ({ kind: 'rec', index });
const field = (type, mutable = false) => ({ mutable, type });
const struct = (...types) => ({ kind: 'struct', fields: types.map((type) => field(type)) });
const array = (type) => ({ kind: 'array', element: field(type) });
const func = (params, results) => ({ kind: 'func', params, results });

/** A structure, an array, a function, and a subtype of the first. */
const group = within({
  recs: [struct(), array('i8'), func([], []), struct()].map((comp, i) => ({
    final: false,
    supers: i === 3 ? [rec(0)] : [],
    comp,
  })),
});

export default judgments({
  Numtype_sub: (or) => ['i32', or('i32', 'i64', 'f32')],
  Vectype_sub: () => ['v128', 'v128'],
  Packtype_sub: (or) => ['i8', or('i8', 'i16')],

  'Heaptype_sub/refl': (or) => ['exn', or('exn', 'extern')],
  'Heaptype_sub/trans': [(or, t) => [or(t.$s, t.$f), 'any'], (or) => ['i31', or('any', 'extern')]],
  'Heaptype_sub/eq-any': (or) => [or('eq', 'func', 'extern', 'exn'), or('any', 'i31')],
  'Heaptype_sub/i31-eq': (or) => [or('i31', 'any'), or('eq', 'struct')],
  'Heaptype_sub/struct-eq': (or, t) => ['struct', or('eq', 'array', t.$s)],
  'Heaptype_sub/array-eq': (or, t) => ['array', or('eq', 'struct', t.$a)],
  'Heaptype_sub/struct': (or, t) => [or(t.$s, t.$a, t.$f), 'struct'],
  'Heaptype_sub/array': (or, t) => [or(t.$a, t.$s, t.$f), 'array'],
  'Heaptype_sub/func': (or, t) => [or(t.$f, t.$s, t.$a), 'func'],
  'Heaptype_sub/def': (or, t) => [t.$t, or(t.$s, t.$u)],
  'Heaptype_sub/typeidx-l': (or) => [or(0, 3, 99), 'func'],
  'Heaptype_sub/typeidx-r': (or, t) => [t.$g, or(0, 3, 99)],
  'Heaptype_sub/rec-struct': (or) => [rec(or(0, 1, 2, 9)), 'struct', group],
  'Heaptype_sub/rec-array': (or) => [rec(or(1, 0, 2, 9)), 'array', group],
  'Heaptype_sub/rec-func': (or) => [rec(or(2, 0, 1, 9)), 'func', group],
  'Heaptype_sub/rec-sub': (or) => [rec(or(3, 1)), rec(or(0, 1)), group],
  'Heaptype_sub/none': (or, t) => ['none', or(t.$s, t.$f, 'extern', 'bot')],
  'Heaptype_sub/nofunc': (or, t) => ['nofunc', or(t.$f, t.$s, 'none', 'bot')],
  'Heaptype_sub/noexn': (or) => ['noexn', or('exn', 'extern', 'bot')],
  'Heaptype_sub/noextern': (or) => ['noextern', or('extern', 'any', 'bot')],
  'Heaptype_sub/bot': (or) => [or('bot', 'none'), 'nofunc'],

  'Reftype_sub/nonnull': (or, t) => [t(or('i31', 'i31?', 'any')), t('eq')],
  'Reftype_sub/null': [
    (or, t) => [t(or('i31?', 'any?')), t('eq?')],
    (or, t) => [t(or('i31', 'any')), t('eq?')],
  ],
  'Valtype_sub/num': (or, t) => ['i32', or('i32', 'i64', 'v128', t('i31'))],
  'Valtype_sub/vec': (or) => ['v128', or('v128', 'i32', 'bot')],
  'Valtype_sub/ref': (or, t) => [t('i31'), or(t('eq'), t('struct'), 'i32')],
  'Valtype_sub/bot': (or, t) => [or('bot', t('none')), 'f64'],
  Resulttype_sub: (or, t) => [
    [t(or('i31', 'any')), or('i32', 'i64'), ...or([], ['i32'])],
    [t('eq'), 'i32', ...or([], ['i32'])],
  ],
  Instrtype_sub: (or, t) => [
    { params: [t(or('any', 'i31'))], results: [t(or('i31', 'any'))], sets: or([0, 2], [2]) },
    { params: [t('eq')], results: [t('eq')], sets: [0, 1] },
    within({ locals: [false, or(true, false), false].map((set) => ({ set, type: t('any') })) }),
  ],

  'Storagetype_sub/val': (or, t) => [t('i31'), or(t('eq'), t('none'), 'i8')],
  'Storagetype_sub/pack': (or) => [or('i8', 'i32', 'bot'), or('i8', 'i16', 'i32')],
  'Fieldtype_sub/const': (or, t) => [
    field(t(or('i31', 'any')), or(false, true)),
    field(t('eq'), or(false, true)),
  ],
  'Fieldtype_sub/var': (or, t) => [
    field(t(or('eq', 'i31', 'any')), or(true, false)),
    field(t('eq'), or(true, false)),
  ],
  'Comptype_sub/struct': (or, t) => [
    struct('i8', t(or('i31', 'any')), 'f32'),
    or(struct('i8', t('eq')), struct('i8', t('eq'), 'f32', 'f32'), struct(t('eq')), array('i8')),
  ],
  'Comptype_sub/array': (or, t) => [array(t(or('i31', 'any'))), or(array, struct)(t('eq'))],
  'Comptype_sub/func': (or, t) => [
    func([t(or('any', 'i31'))], [t(or('i31', 'any'))]),
    func([t('eq')], [t('eq')]),
  ],
  'Deftype_sub/refl': [(or, t) => [t.$f, or(t.$sameAsF, t.$g)], (or, t) => [t.$s, or(t.$s, t.$final)]],
  'Deftype_sub/super': [
    (or, t) => [or(t.$u, t.$final), t.$s],
    (or, t) => or([t.$second, t.$first], [t.$first, t.$second]),
  ],
});
