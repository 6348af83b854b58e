import { judgments, modules, within } from './cases.js';

const struct = { final: true, supers: [], comp: { kind: 'struct', fields: [] } };
const unknown = { nullable: true, heap: 99 };

export default [
  ...modules({
    Numtype_ok: '(type (func (param i32 i64 f32 f64)))',
    Vectype_ok: '(type (func (param v128)))',
    'Heaptype_ok/abs': '(type (func (param anyref nullfuncref exnref externref)))',
    'Heaptype_ok/typeuse': '(type (func (param (ref {0|1}))))',
    Reftype_ok: '(type (func (param (ref {0|1}) (ref null {0|1}))))',
    'Valtype_ok/num': '(type (func (param f64)))',
    'Valtype_ok/vec': '(type (func (param v128)))',
    'Valtype_ok/ref': '(type (func (param (ref {0|1}))))',
    Resulttype_ok: '(type (func (result (ref {0|1}) i32 (ref {0|1}))))',
    'Typeuse_ok/typeidx': '(type (struct)) (import "" "" (global (ref {0|1})))',
    Limits_ok: ['(memory {65536|65537})', '(memory {2|3} {2|1})', '(memory 0 {65536|65537})'],
    Tagtype_ok: '(type (func (param i32))) (type (func (result i32))) (type (struct)) (tag (type {0|1|2|3}))',
    Globaltype_ok: '(type (struct)) (import "" "" (global (mut (ref {0|1}))))',
    Memtype_ok: ['(memory {i64|i32} 65537)', '(memory i64 {0x1_0000_0000_0000|0x1_0000_0000_0001})'],
    Tabletype_ok: [
      '(table {0xffff_ffff|0x1_0000_0000} funcref)',
      '(table {i64|i32} 0 0xffff_ffff_ffff_ffff funcref)',
      '(type (struct)) (import "" "" (table 0 (ref {0|1})))',
    ],
    'Externtype_ok/tag': '(import "" "" (tag {(param i32)|(result i32)}))',
    'Externtype_ok/global': '(import "" "" (global (ref {any|0})))',
    'Externtype_ok/mem': '(import "" "" (memory 1 {1|0}))',
    'Externtype_ok/table': '(import "" "" (table 1 {1|0} funcref))',
    'Externtype_ok/func': '(type (func)) (type (struct)) (import "" "" (func (type {0|1|2})))',
  }),
  ...judgments({
    'Heaptype_ok/bot': () => ['bot'],
    'Valtype_ok/bot': () => ['bot'],
    Localtype_ok: (or, t) => [{ set: false, type: or(t('$s'), unknown) }],
    Instrtype_ok: (or) => [
      { params: [or('i32', unknown)], results: [or('i32', unknown)], sets: [or(0, 1)] },
      within({ locals: [{ set: false, type: 'i32' }] }),
    ],
    Expand: (_, t) => [t.$s],
    'Expand_use/deftype': (_, t) => [t.$a],
    'Expand_use/typeidx': (or) => [or(0, 99)],
    'Typeuse_ok/rec': (or) => [{ kind: 'rec', index: or(0, 1) }, within({ recs: [struct] })],
    'Typeuse_ok/deftype': (or, t) => [or(t.$t, t.$afterFinal)],
    Defaultable: [(or, t) => [or(t('any?'), t('any'))], () => ['f32'], () => ['v128']],
    Nondefaultable: (or, t) => [or(t('$s'), t('$s?'), 'i32', 'v128')],
  }),
];
