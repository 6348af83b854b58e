/**
 * Directed cases for instantiation and invocation, and for what they must refuse.
 *
 * @module
 */
import { UsageError } from '../../../execution/errors.js';
import { prepareInvocation } from '../../../embedding/functions.js';
import type { Val } from '../../../execution/runtime.js';
import { i32, i64 } from '../../../syntax/values.js';
import { parse } from '../../../text/parse.js';
import { addressOf } from '../../bridge/execution/addresses.js';
import { storeTerm } from '../../bridge/execution/store.js';
import { valueTerm } from '../../bridge/execution/values.js';
import { showInstrs } from './comparison.js';
import { parseCases, storeFor } from './fixture.js';
import type { Judge } from './judge.js';
import { Instantiations, checkInvocation } from './modules.js';

/** At least two of everything, and a different number of each, imported and defined, with types that need closing. */
const everything = `
  (type $f (func)) (rec (type $s (struct (field (ref null $a)))) (type $a (array (ref null $s)))) (type $g (func (param (ref null $s))))
  (import "" "a" (global $i i32)) (import "" "b" (func $f)) (import "" "c" (memory 1 2)) (import "" "d" (tag (type $g))) (import "" "e" (table 2 funcref))
  (import "" "f" (func (type $g))) (import "" "g" (global (mut (ref null $s)))) (import "" "h" (table i64 1 3 (ref null $a)))
  (import "" "i" (tag)) (import "" "j" (memory i64 0)) (import "" "k" (func)) (import "" "l" (global i64))
  (tag (type $g)) (tag) (tag (param i32))
  (global $j i32 (i32.sub (global.get $i) (i32.const 3))) (global $k (ref $s) (struct.new $s (array.new_default $a (i32.const 2))))
  (global $l i32 (i32.add (global.get $j) (i32.const 5))) (global (mut funcref) (ref.func $h))
  (memory $m 2 3) (memory i64 1)
  (table $t 3 4 (ref $f) (ref.func $start)) (table i64 2 (ref null $s) (struct.new_default $s)) (table 1 anyref (ref.i31 (global.get $i)))
  (func $h (type $g) (local i64) nop) (func $start) (func (param i32)) (func (type $g))
  (data "ab") (data (memory $m) (global.get $l) "cde") (data (memory 1) (i64.const 0) "")
  (elem (ref null $s) (struct.new_default $s) (global.get $k) (ref.null $s)) (elem declare func $h) (elem func)
  (elem (table $t) (global.get $l) (ref $f) (ref.func $f) (ref.func $start)) (elem anyref (array.new_default $a (i32.const 1)))
  (start $start)
  (export "a" (tag 3)) (export "b" (global 4)) (export "c" (memory 3)) (export "d" (table 2)) (export "e" (func 5))
  (export "f" (tag 1)) (export "g" (global 0)) (export "h" (memory 1)) (export "i" (table 1)) (export "j" (func 2))`;

const modules = [
  '',
  '(global $a i32 (i32.const 1)) (global $b i32 (global.get $a))',
  '(func) (func) (start 1)',
  '(memory 1 2) (table i64 2 3 externref) (global (mut i64) (i64.const 1)) (tag (param f32))',
  everything,
];

/** Imports of one module, and those of another from which they are made up. Some fit and some do not. */
// prettier-ignore
const offers = [
  ['(memory 2)', '(memory 1)'], ['(memory 1)', '(memory 2 3)'], ['(table 1 2 funcref)', '(table 1 funcref)'], ['(table 1 funcref)', '(table 2 2 funcref)'],
  ['(global i32)', '(global (mut i32))'], ['(global anyref)', '(global nullref)'], ['(func)', '(func (param i32))'], ['(tag)', '(tag (param i32))'],
  ['(func)', '(tag)'], ['(func)', ''], ['', '(func)'],
];

const importing = (type: string): string => (type === '' ? '' : `(import "" "" ${type})`);

function instantiation(judge: Judge, fields: string, offered = fields): void {
  const [module, instantiations] = [parse(`(module ${fields})`), new Instantiations(judge)];
  judge.subject = `(module ${fields})`;
  // The second time, no address is the same as its index.
  for (let round = 0; round < 2; round++)
    instantiations.check(
      module,
      instantiations.stubs(parse(`(module ${offered})`)) ?? [],
      instantiations.isValid(module),
    );
}

function invocations(judge: Judge): void {
  const store = storeFor(judge.rules, {
    started: (m) => m.purpose === 'invocation' && checkInvocation(judge, m),
  });
  const func = parseCases([]).instance(store)?.funcs[2];
  if (func === undefined) return;
  const all: Val[][] = [
    [i32(1), i64(2n)],
    [i64(2n), i32(1)],
    [i32(1), i32(2)],
    [i32(1)],
    [i32(1), i64(2n), i32(3)],
    [],
  ];
  for (const vals of all) {
    const args = vals.map((val) => valueTerm(store, val));
    try {
      prepareInvocation(store, func, vals, { fuel: 0 }).resume();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      judge.attempt(
        () => ['$invoke'],
        () => {
          if (judge.text.call('$invoke', [storeTerm(store), addressOf(func), args]) === undefined) return;
          const input = `a function of [i32 i64] with ${showInstrs(args)}`;
          judge.found(['$invoke', 'Val_ok'], '$invoke takes arguments that vdash refuses', {
            input,
            vdash: error.message,
            text: 'a configuration',
          });
        },
      );
    }
  }
}

export function* moduleCases(judge: Judge): Generator<() => void> {
  for (const fields of [...modules, '(func (result i32))']) yield () => instantiation(judge, fields);
  for (const [wanted, offered] of offers)
    yield () => instantiation(judge, importing(wanted!), importing(offered!));
  yield () => invocations(judge);
}
