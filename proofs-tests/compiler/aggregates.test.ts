/** A field holds a tagged value, which compiled code packs and unpacks by the field's type. */
import { describe, test } from 'vitest';
import { constant, edges, expectAgreement } from './agreement.js';

describe.each(['i8', 'i16', 'i32', 'i64', 'f32', 'f64', 'v128'])(
  'fields of %s are as on the machine',
  (zt) => {
    const t = zt in edges ? zt : 'i32';
    const gets = zt in edges ? ['get'] : ['get_s', 'get_u'];
    const bytes = Array.from({ length: 50 }, (_, k) => `\\${(0xff - ((k * k) % 0x90)).toString(16)}`).join(
      '',
    );
    const types = `(type $s (struct (field i64 (mut ${zt})))) (type $a (array (mut ${zt}))) (data $d "${bytes}")`;

    test('when they are made, written and read', () => {
      const bodies = gets.flatMap((get) => [
        `(struct.${get} $s 1 (struct.new $s (i64.const -1) (local.get 0)))`,
        `(struct.${get} $s 1 (struct.new_default $s))`,
        `(struct.set $s 1 (local.tee $struct (struct.new_default $s)) (local.get 0)) (struct.${get} $s 1 (local.get $struct))`,
        `(array.${get} $a (array.new $a (local.get 0) (i32.const 2)) (i32.const 1))`,
        `(array.${get} $a (array.new_fixed $a 2 ${constant(t, edges[t][0])} (local.get 0)) (i32.const 1))`,
        // What was read is not changed by a later write, and nor is the element beside it.
        `(array.${get} $a (local.tee $array (array.new_default $a (i32.const 2))) (i32.const 0))
       (array.set $a (local.get $array) (i32.const 0) (local.get 0))`,
        `(array.set $a (local.tee $array (array.new_default $a (i32.const 2))) (i32.const 0) (local.get 0))
       (array.${get} $a (local.get $array) (i32.const 1))`,
      ]);
      const locals = '(local $struct (ref $s)) (local $array (ref $a))';
      expectAgreement(
        bodies.map((body) => [t, t, `${locals} ${body}`]),
        { fields: types },
      );
    });

    test('under bulk instructions, within bounds and past them', () => {
      const [array, i, j, n] = ['(global.get $array)', '(local.get 0)', '(local.get 1)', '(local.get 2)'];
      const fields = `${types} (global $array (mut (ref null $a)) (array.new_default $a (i32.const 3)))
      (func (export "state") (result ${t} ${t} ${t}) ${[0, 1, 2].map((k) => `(array.${gets[0]} $a ${array} (i32.const ${k}))`).join(' ')})`;
      const fresh = `(global.set $array (array.new_data $a $d (i32.const 1) (i32.const 3)))`;
      const funcs = [
        ['i32 i32 i32', '', `${fresh} (array.copy $a $a ${array} ${i} ${array} ${j} ${n})`],
        ['i32 i32 i32', '', `(array.init_data $a $d ${array} ${i} ${j} ${n})`],
        ['i32 i32', '', `${fresh} (array.fill $a ${array} ${i} ${constant(t, edges[t].at(-1))} ${j})`],
        ['i32 i32', 'i32', `(array.len (array.new_data $a $d ${i} ${j}))`],
        ['i32', t, `(array.${gets[0]} $a ${array} ${i})`],
      ];
      expectAgreement(funcs, { fields, literals: { i32: ['0', '1', '2', '-1'] } });
    });
  },
);

test('null traps before an index does, as on the machine, although the result is dropped', () => {
  const fields =
    '(type $s (struct (field (mut i32)))) (type $a (array (mut i31ref))) (elem $e i31ref (ref.i31 (i32.const 5)))';
  const [none, some, i] = ['(ref.null none)', '(array.new_default $a (i32.const 1))', '(local.get 0)'];
  const bodies = [
    `(drop (struct.get $s 0 ${none}))`,
    `(struct.set $s 0 ${none} ${i})`,
    `(drop (array.new_elem $a $e ${i} ${i}))`,
    ...[none, some].flatMap((array) => [
      `(drop (array.len ${array}))`,
      `(drop (array.get $a ${array} ${i}))`,
      `(array.set $a ${array} ${i} ${none})`,
      `(array.fill $a ${array} ${i} ${none} ${i})`,
      `(array.init_elem $a $e ${array} (i32.const 0) ${i} ${i})`,
      `(array.copy $a $a ${array} ${i} ${some} ${i} ${i})`,
      `(array.copy $a $a ${some} ${i} ${array} ${i} ${i})`,
    ]),
  ];
  expectAgreement(
    bodies.map((body) => ['i32', '', body]),
    { fields, literals: { i32: ['0', '1', '-1'] } },
  );
});
