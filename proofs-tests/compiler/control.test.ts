/** Blocks, branches, calls, exceptions and variables each move values, of one word or two, in a way of their own. */
import { describe, test } from 'vitest';
import { constant, edges, expectAgreement } from './agreement.js';
import { layouts } from './scripts.js';

describe.each(layouts)('laid out with %j, compiled code agrees with the machine', (layout) => {
  test.each(Object.keys(edges))('on where values of %s go', (t) => {
    const [x, k, c] = ['(local.get 0)', '(local.get 1)', constant(t, edges[t].at(-1))];
    const [all, swapped] = [`${x} (i64.const -2) ${c}`, `${c} (i64.const 3) ${x}`];
    const ts = `${t} i64 ${t}`;
    const fields = `(type $turn (func (param ${ts}) (result ${ts}))) (tag $e (param ${ts})) (tag $other (param ${ts}))
      (global $g (mut ${t}) ${c}) (global $fixed ${t} ${c}) (table funcref (elem $turn))
      (func $turn (type $turn) (local.get 2) (local.get 1) (local.get 0))
      (func $throw (param ${t} i32) (if ${k} (then (throw $e ${all}))) (throw $other ${swapped}))`;
    const bodies = [
      `(block (result ${ts}) (f32.const 0) (br_if 0 ${all} ${k}) (br 0 ${swapped}))`,
      `(block (result ${ts}) (block (result ${ts}) (br_table 0 1 2 0 ${all} ${k})) call $turn) drop ${x}`,
      `${all} (if (type $turn) ${k} (then call $turn))`,
      `${all} (if (type $turn) ${k} (then (return ${swapped})) (else drop ${x}))`,
      `${all} (loop (type $turn) call $turn (br_if 0 (i32.eq (i32.const 2) (local.tee 1 (i32.add ${k} (i32.const 1))))))`,
      `(local ${t}) (select ${x} ${c} ${k}) (i64.const 0) (local.get 2)`,
      `(global.get $g) (global.set $g ${x}) (i64.const 0) (select (global.get $g) (global.get $fixed) ${k})`,
      // The results of one call wait on the stack during another.
      `(call $turn ${all}) (call $turn ${swapped}) drop drop drop`,
      ...['', 'return_'].flatMap((tail) => [
        `(${tail}call $turn ${all})`,
        `(${tail}call_ref $turn ${all} (select (result (ref null $turn)) (ref.func $turn) (ref.null $turn) ${k}))`,
        `(${tail}call_indirect (type $turn) ${all} ${k})`,
      ]),
      `(try_table (catch $e 0) (call $throw ${x} ${k})) unreachable`,
      `(block (result ${ts}) (try_table (catch $other 0) (try_table (catch $e 2) (call $throw ${x} ${k}))) unreachable) call $turn`,
      `(try_table (catch $e 0) (catch $other 0)
         (block (result ${ts} exnref) (try_table (catch_ref $e 0) (call $throw ${x} ${k})) unreachable) throw_ref) unreachable`,
    ];
    const literals = { [t]: edges[t].slice(0, 4), i32: ['0', '1', '2', '-1'] };
    expectAgreement(
      bodies.map((body) => [`${t} i32`, ts, body]),
      { fields, literals, layout },
    );
  });

  test('on which handler is in force', () => {
    const fields = '(tag $e) (func $throw (param i32) (if (local.get 0) (then (throw $e))))';
    const mayThrow = '(call $throw (local.get 0))';
    const bodies = [
      `(try_table (catch_all $caught) (catch $e $other) ${mayThrow})`,
      `(try_table (catch_all $caught)) ${mayThrow}`,
      `(try_table (catch_all $other) (block (try_table (catch_all $caught) (br 1))) ${mayThrow})`,
      `(try_table (catch_all $other) (block (try_table (catch_all 0) (throw $e))) ${mayThrow})`,
      `(loop $again ${mayThrow} (local.set 0 (i32.const 1)) (try_table (catch_all $caught) (br $again)))`,
      '(try_table (catch_all $caught) (drop (i32.div_u (i32.const 1) (local.get 0))) (throw_ref (ref.null exn)))',
    ];
    const within = (body) =>
      `(block $other (block $caught ${body} (return (i32.const 0))) (return (i32.const 1))) (i32.const 2)`;
    expectAgreement(
      bodies.map((body) => ['i32', 'i32', within(body)]),
      { fields, literals: { i32: ['0', '1'] }, layout },
    );
  });
});
