/** A cast is compiled to a test of its own for each type. */
import { test } from 'vitest';
import { expectAgreement } from './agreement.js';

const fields = `(type $s (sub (struct))) (type $t (sub $s (struct))) (type $twin (sub (struct))) (type $a (array i8))
  (type $f (sub (func))) (type $g (sub $f (func))) (func $f (type $f)) (func $g (type $g)) (elem declare func $f $g) (tag $e)`;

const i31 = '(ref.i31 (i32.const 1))';
const internal = ['(ref.null none)', i31, '(struct.new $s)', '(struct.new $t)', '(array.new_fixed $a 0)'];
const exception = '(block (result exnref) (try_table (catch_all_ref 0) (throw $e)) unreachable)';

test.each([
  [
    'any',
    'eq i31 struct array none $s $t $twin $a',
    [...internal, ...internal.map((ref) => `(any.convert_extern (extern.convert_any ${ref}))`).slice(0, 3)],
  ],
  ['func', 'nofunc $f $g', ['(ref.null func)', '(ref.func $f)', '(ref.func $g)']],
  [
    'extern',
    'noextern',
    ['(ref.null extern)', '(extern.convert_any (ref.null any))', `(extern.convert_any ${i31})`],
  ],
  ['exn', 'noexn', ['(ref.null exn)', exception]],
])('each cast of each kind of reference under %s goes as on the machine', (top, heaps, refs) => {
  const source = `(func $ref (param i32) (result (ref null ${top}))
    ${refs.map((ref, k) => `(if (i32.eq (local.get 0) (i32.const ${k})) (then (return ${ref})))`).join(' ')} unreachable)`;
  const targets = [top, ...heaps.split(' ')].flatMap((ht) => [`(ref ${ht})`, `(ref null ${ht})`]);
  const branch = (br) =>
    `(block (result i32 (ref null ${top})) i32.const 7 (call $ref (local.get 0)) ${br} (return (i32.const 8))) drop`;
  const bodies = [
    ...targets.flatMap((rt) => [
      `(ref.test ${rt} (call $ref (local.get 0)))`,
      `(ref.is_null (ref.cast ${rt} (call $ref (local.get 0))))`,
      ...['br_on_cast', 'br_on_cast_fail'].map((br) => branch(`${br} 0 (ref null ${top}) ${rt}`)),
    ]),
    branch('br_on_non_null 0'),
    '(drop (br_on_null 0 (i32.const 7) (call $ref (local.get 0)))) i32.const 1 i32.add',
    '(drop (ref.as_non_null (call $ref (local.get 0)))) i32.const 0',
  ];
  expectAgreement(
    bodies.map((body) => ['i32', 'i32', body]),
    { fields: fields + source, literals: { i32: [...refs.keys()] } },
  );
});

test('an i31 keeps 31 bits, and is equal to another by them', () =>
  expectAgreement([
    [
      'i32',
      'i32 i32',
      '(i31.get_s (ref.i31 (local.get 0))) (i31.get_u (ref.i31 (i32.shr_u (local.get 0) (i32.const 1))))',
    ],
    ['i32 i32', 'i32', '(ref.eq (ref.i31 (local.get 0)) (ref.i31 (local.get 1)))'],
    ['', 'i32', '(i31.get_u (ref.null i31))'],
  ]));

test('an object is equal to itself alone, also after a trip outside', () =>
  expectAgreement(
    internal.flatMap((ref) =>
      [ref, '(local.get 0)', '(ref.cast eqref (any.convert_extern (extern.convert_any (local.get 0))))'].map(
        (other) => ['', 'i32', `(local eqref) (ref.eq (local.tee 0 ${ref}) ${other})`],
      ),
    ),
    { fields },
  ));
