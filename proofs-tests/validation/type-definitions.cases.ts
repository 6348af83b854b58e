import { judgments, modules, within } from './cases.js';

const rec = (index) => ({ kind: 'rec', index });
const sub = (supers, types = [], final = false) => ({
  final,
  supers,
  comp: { kind: 'struct', fields: types.map((type) => ({ mutable: false, type })) },
});

export default [
  ...modules({
    Packtype_ok: '(type (struct (field i8 i16)))',
    'Storagetype_ok/val': '(type (array (ref {0|1})))',
    'Storagetype_ok/pack': '(type (array i8))',
    Fieldtype_ok: '(type (struct (field (ref {0|1}) (mut (ref {0|1})))))',
    'Comptype_ok/struct': '(type (struct (field (ref {0|1}) i32 (ref {0|1}))))',
    'Comptype_ok/array': '(type (array (ref {0|1})))',
    'Comptype_ok/func': '(type (func (param (ref {0|1})) (result (ref {0|1}))))',
    Subtype_ok: [
      '(type (sub {|final} (struct (field i32)))) (type (sub {0|0 0|1|2} (struct (field {i32|i64} (ref {1|2})))))',
      '(rec (type (sub {|1} (struct))) (type (sub (struct))))',
    ],
    'Rectype_ok/empty': '(rec)',
    'Rectype_ok/cons':
      '(rec (type (sub (array (ref {2|3})))) (type (sub (struct))) (type (sub {1|0|2} (struct))))',
  }),
  ...judgments({
    Subtype_ok2: [
      (or) => [
        sub(or([rec(0)], [rec(0), rec(0)], [rec(1)], [rec(2)]), [
          or('i32', 'i64'),
          { nullable: true, heap: rec(or(1, 2)) },
        ]),
        1,
        within({ recs: [sub([], ['i32'], or(false, true)), sub([], ['i32'])] }),
      ],
      (or, t) => [sub([or(t.$s, t.$final, t.$t, t.$afterFinal)]), 0],
    ],
    'Rectype_ok2/empty': () => [[], 0],
    'Rectype_ok2/cons': (or) => {
      const recs = [sub(or([], [rec(0)])), sub([rec(or(0, 1))])];
      return [recs, 0, within({ recs })];
    },
    Deftype_ok: (or, t) => [or(t.$second, t.$afterFinal, t.$usesInvalid)],
  }),
];
