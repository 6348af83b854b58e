/** Compiled code indexes a table's own array, and an indirect call has a quick way for the very type that it expects. */
import { describe, test } from 'vitest';
import { expectAgreement } from './agreement.js';

describe.each([
  ['i32', '0x80000000'],
  ['i64', '0x100000000'],
])('with %s indices, the machine and compiled code agree on', (at, far) => {
  const element = (i) =>
    `(if (result i32) (ref.test (ref $super) (table.get $t (${at}.const ${i})))
      (then (call_indirect $t (type $super) (${at}.const ${i}))) (else (i32.const -1)))`;
  const fields = `(type $super (sub (func (result i32)))) (type $sub (sub $super (func (result i32)))) (type $final (func (result i32)))
    (func $a (type $super) (i32.const 1)) (func $b (type $sub) (i32.const 2)) (func $c (type $final) (i32.const 3))
    (table $t ${at} 4 6 funcref) (elem (table $t) (${at}.const 0) func $a $b $c) (elem $e func $b $a $c)
    (func (export "state") (result i32 i32 i32 i32 ${at}) ${[0, 1, 2, 3].map(element).join(' ')} (table.size $t))`;
  const [i, j, n] = [0, 1, 2].map((x) => `(local.get ${x})`);
  const options = { fields, literals: { [at]: ['0', '1', '2', '3', '4', '-1', far] } };

  test('indirect calls of the same type, a subtype, another type, null and nothing', () => {
    const calls = ['call_indirect', 'return_call_indirect'].flatMap((call) =>
      ['$super', '$sub', '$final'].map((type) => [at, 'i32', `(${call} $t (type ${type}) ${i})`]),
    );
    expectAgreement(calls, options);
  });

  test('an element that is read, written, or called after the table has grown', () =>
    expectAgreement(
      [
        [
          at,
          'i32 i32',
          `(table.get $t ${i}) (table.set $t ${i} (ref.func $b)) ref.is_null (ref.is_null (table.get $t ${i}))`,
        ],
        [
          at,
          `i32 ${at} i32`,
          `(call_indirect $t (type $super) (${at}.const 0)) (table.grow $t (ref.func $a) ${i})
           (call_indirect $t (type $super) (${at}.sub (table.size $t) (${at}.const 1)))`,
        ],
      ],
      options,
    ));

  test('bulk instructions that overlap, are empty at the end, or pass it', () => {
    const narrow = (operand) => (at === 'i64' ? `(i32.wrap_i64 ${operand})` : operand);
    const reset = `(table.init $t $e (${at}.const 0) (i32.const 0) (i32.const 3))`;
    const init = `(table.init $t $e ${i} ${narrow(j)} ${narrow(n)})`;
    const bodies = [
      `${reset} (table.copy $t $t ${i} ${j} ${n})`,
      `${reset} (table.fill $t ${i} (ref.null func) ${n})`,
      init,
      `(elem.drop $e) ${init}`,
    ];
    expectAgreement(
      bodies.map((body) => [`${at} ${at} ${at}`, '', body]),
      { fields, literals: { [at]: ['0', '1', '2', '4', far] } },
    );
  });
});
