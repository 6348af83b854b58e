import { expect, test } from 'vitest';
import * as v from 'vdash';
import { waiveValidation } from '../../src/embedding/validity.js';
import { amend, standardRules } from '../../src/execution/book.js';
import { parse } from '../../src/text/parse.js';

const withBody = (body) =>
  waiveValidation(
    parse(`(type $t (func (param i32) (result i32))) (type $u (func (param i32) (result i64)))
  (memory 1) (global $g (mut i64) (i64.const 1)) (table 4 funcref) (elem (i32.const 0) $id $tail $other)
  (func $id (type $t) (block (try_table (return (local.get 0)))) (i32.const 0))
  (func $tail (type $t) (block (try_table (return_call $id (local.get 0)))) (i32.const 0))
  (func $far (type $t) (return_call_indirect (type $t) (local.get 0) (i32.const 1)))
  (func $ref (type $t) (return_call_ref $t (local.get 0) (ref.func $id)))
  (func $other (type $u) (i64.extend_i32_u (local.get 0)))
  (func $deep (type $t) (i32.add (i32.const 1) (call $deep (local.get 0))))
  (func (export "f") (result i32) (local $i i32) (local $x f64) (local $r (ref func)) ${body})`),
  );

/** Has every kind of superinstruction, and a branch that takes more fuel than any other. */
const everything = withBody(`
  (loop $again
    (local.set $x (f64.add (f64.neg (local.get $x)) (f64.convert_i32_s (local.get $i))))
    (f64.store (i32.const 8) (local.get $x))
    (global.set $g (i64.mul (global.get $g) (i64.load8_u offset=15 (i32.eqz (local.get $i)))))
    (drop (select (local.get $i) (i32.const 2) (f64.lt (f64.load (i32.const 8)) (f64.const 1))))
    (memory.fill (i32.const 0) (local.get $i) (i32.const 2))
    (if (local.get $i) (then (drop (call $far (call $ref (local.get $i))))) (else (drop (call $other (i32.const 0)))))
    (drop (block (result i32) ${'(block '.repeat(40)} (try_table (br_table 41 41 (i32.const 7) (local.get $i))) ${')'.repeat(40)} (i32.const 0)))
    (i32.add (call_ref $t (local.get $i) (ref.func $id)) (call_indirect (type $t) (i32.const 1) (i32.const 0)))
    (br_if $again (i32.lt_u (local.tee $i) (i32.const 2))))
  (br 0 (local.get $i))`);

function run(module, isFused, { fuel = Infinity, rules = standardRules } = {}) {
  const store = v.storeInit({
    rules,
    caps: { callDepth: 20 },
    observer: isFused ? undefined : { step() {} },
  });
  store.stepsBeforeFusing = 0;
  const { instance } = v.moduleInstantiate(store, module);
  const call = v.prepareInvocation(store, v.instanceExport(instance, 'f', 'func'), []);
  call.fuel = fuel;
  const { kind, message, values, stack } = call.resume();
  const state = [instance.globals[0].value, ...instance.mems[0].bytes.subarray(0, 16)];
  return { kind, message, values, state, places: stack?.map(({ place }) => place), steps: call.fuelUsed };
}

test('superinstructions stop where literal steps do, for any fuel', () => {
  const { steps, values } = run(everything, false);
  expect(values).toEqual([v.i32(2)]);
  for (let fuel = 0; fuel <= steps + 40; fuel++)
    expect(run(everything, true, { fuel })).toEqual(run(everything, false, { fuel }));
});

test.each([
  ['trapped', '(i32.add (i32.const 1) (i32.div_u (i32.const 1) (local.get $i)))'],
  ['trapped', '(i32.store (i32.const 65533) (i32.const -1))'],
  ['trapped', '(i32.load offset=65533 (local.get $i))'],
  ['trapped', '(i32.load (i32.const -1))'],
  ['trapped', '(call_indirect (type $t) (i32.const 0) (i32.const 2))'],
  ['trapped', '(call_indirect (type $t) (i32.const 0) (i32.const 3))'],
  ['trapped', '(return_call_indirect (type $t) (i32.const 0) (i32.const 4))'],
  ['exhausted', '(call $deep (i32.const 0))'],
  ['stuck', '(i32.add (local.get $x) (i32.const 1))'],
  ['stuck', '(i32.add (local.get $i) (local.get $x))'],
  ['stuck', '(f32.neg (local.get $x))'],
  ['stuck', '(i64.eqz (i32.const 0))'],
  ['stuck', '(select (local.get $r) (i32.const 1) (i32.const 0))'],
  ['stuck', '(local.set 9 (i32.const 1))'],
  ['stuck', '(i32.const 1) (block (local.set $i))'],
  ['stuck', '(i32.const 1) (block (call $id))'],
  ['stuck', '(block (param i32))'],
  ['stuck', '(i32.const 1) (block (result i32) (br 0))'],
  ['stuck', '(br_if 1 (i32.const 1))'],
  ['stuck', '(return)'],
  ['stuck', '(i32.const 1) (i32.const 1)'],
])('a run is %s at the same step with superinstructions: %s', (kind, body) => {
  const literal = run(withBody(body), false);
  expect(literal.kind).toBe(kind);
  expect(run(withBody(body), true)).toEqual(literal);
});

/** How often `entry` is applied, under a book that replaces it with one that counts. */
function applications(entry, isFused) {
  let count = 0;
  const counting = (...selection) => {
    const apply = standardRules[entry](...selection);
    return (...operands) => (count++, apply(...operands));
  };
  run(everything, isFused, { rules: amend(() => ({ [entry]: counting })) });
  return count;
}

test('no superinstruction passes over an amended entry', () => {
  const entries = [
    ...Object.keys(standardRules).filter((entry) => entry.startsWith('Step')),
    '$iadd_',
    '$fneg_',
  ];
  const counts = (isFused) =>
    Object.fromEntries(entries.map((entry) => [entry, applications(entry, isFused)]));
  const literal = counts(false);
  expect(Object.values(literal).filter((count) => count > 0).length).toBeGreaterThan(35);
  expect(counts(true)).toEqual(literal);
});

test('a book that amends one instruction keeps the superinstructions of the others', () => {
  const rules = amend((standard) => ({
    'Step_pure/br_if': (...selection) => standard['Step_pure/br_if'](...selection),
  }));
  const store = v.storeInit({ rules });
  const { instance } = v.moduleInstantiate(store, everything);
  const f = v.instanceExport(instance, 'f', 'func');
  for (let i = 0; i < 100; i++) v.funcInvoke(store, f);
  expect(f.activation.body.fused).toBeTypeOf('function');
});
