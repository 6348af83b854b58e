/**
 * The module in which the directed cases run, and how one is run. A case is a sequence of instructions, valid or not.
 *
 * @module
 */
import { Source } from '../../../execution/machine/code.js';
import { Machine } from '../../../execution/machine/machine.js';
import { Run } from '../../../execution/machine/run.js';
import { instantiate } from '../../../execution/modules/instantiation.js';
import type { Observer } from '../../../execution/observer.js';
import type { ModuleInst } from '../../../execution/runtime.js';
import type { Coroutine, RuleBook } from '../../../execution/signatures.js';
import type { Store } from '../../../execution/store.js';
import { storeInit } from '../../../embedding/store.js';
import type { Caps } from '../../../execution/store.js';
import type { Expr } from '../../../syntax/instructions.js';
import { parse } from '../../../text/parse.js';

const pattern = '\\81\\02\\83\\04\\85\\06\\87\\08\\89\\0a\\8b\\0c\\8d\\0e\\8f\\10\\91\\12\\93\\14';

/** No two things of a kind have the same size or contents, and nothing that is used has index 0, so a slip shows. */
const fields = `
  (type $none (func)) (type $unary (sub (func (param i32) (result i32)))) (type $narrower (sub $unary (func (param i32) (result i32))))
  (type $mixed (func (param i32 i64) (result i64 i32 i32)))
  (type $point (sub (struct (field (mut i8)) (field (mut i64)) (field (mut i16)))))
  (type $point3 (sub $point (struct (field (mut i8)) (field (mut i64)) (field (mut i16)) (field anyref))))
  (type $strict (struct (field (ref any))))
  (type $bytes (array (mut i8))) (type $shorts (array (mut i16))) (type $longs (array (mut i64))) (type $floats (array (mut f32)))
  (type $vectors (array (mut v128))) (type $funcs (array (mut funcref))) (type $stricts (array (ref any)))
  (tag $plain) (tag $pair (param i32 i64)) (tag $twin (param i32 i64)) (tag $odd (result i32))
  (memory $unused 0) (memory $m 1 3) (memory $m64 i64 2 4) (memory $open 1) (memory $open64 i64 1)
  (table $spare 1 funcref) (table $t 5 8 funcref) (table $t64 i64 7 9 funcref) (table $free 2 funcref) (table $free64 i64 2 funcref)
  (global $first i32 (i32.const 5)) (global $g (mut i32) (i32.const 7))
  (global $point (ref $point3) (struct.new $point3 (i32.const 0x181) (i64.const -2) (i32.const 0x18003) (ref.null any)))
  (global $bytes (ref $bytes) (array.new_fixed $bytes 5 (i32.const 0x81) (i32.const 2) (i32.const 0x83) (i32.const 4) (i32.const 5)))
  (global $few (ref $bytes) (array.new_fixed $bytes 3 (i32.const 0x96) (i32.const 7) (i32.const 0x98)))
  (global $shorts (ref $shorts) (array.new $shorts (i32.const 0x8001) (i32.const 5)))
  (global $longs (ref $longs) (array.new $longs (i64.const -9) (i32.const 5)))
  (global $funcs (ref $funcs) (array.new_default $funcs (i32.const 5)))
  (global $exn (mut exnref) (ref.null exn)) (global $host (mut anyref) (ref.null any))
  (elem $nothing func) (elem $e func $double $mixed $raise)
  (elem (table $t) (i32.const 1) func $double $mixed) (elem (table $t64) (i64.const 1) func $mixed $double $raise)
  (data $empty "") (data $d "${pattern}")
  (data (memory $m) (i32.const 0) "${pattern}") (data (memory $m) (i32.const 65516) "${pattern}")
  (data (memory $m64) (i64.const 3) "${pattern}") (data (memory $m64) (i64.const 131052) "${pattern}")
  (func $raise (throw $pair (i32.const 1) (i64.const 2)))
  (func $double (type $narrower) (i32.add (local.get 0) (local.get 0)))
  (func $mixed (type $mixed) (local f32 (ref any) f64 v128 anyref) (local.get 1) (local.get 0) (i32.const 3))
  (func $setter (param i32) (result i32) (local i32) (local.set 1 (local.get 0)) (global.set $g (local.get 1)) (local.get 1))
  (func $early (result i32 i64) (i32.const 9) (block (try_table (i32.const 8) (i32.const 1) (i64.const 2) return nop)) nop)
  (func $short (result i32 i64) (i64.const 2) return) (func $long (result i32) (i32.const 1) (i32.const 2)) (func $bare (result i32))
  (func $fail (i32.const 1) (try_table (block (i32.const 2) unreachable nop)) nop)
  (func $tail (result i64 i32 i32) (i32.const 9) (block (try_table (i32.const 8) (i32.const 1) (i64.const 2) (return_call $mixed) nop)) nop)
  (func $tail_ref (param funcref) (result i32) (i32.const 9) (i32.const 4) (return_call_ref $unary (local.get 0)) nop)
  (func $tail_indirect (param i32) (result i32) (return_call_indirect $t (type $unary) (i32.const 4) (local.get 0)))
  (func $tail_short (return_call $mixed (i32.const 1))) (func $tail_i31 (return_call_ref $unary (ref.i31 (i32.const 1))))
  (func $escape (br 1))
  (func $start (global.set $exn (block (result exnref) (try_table (catch_all_ref 0) (call $raise)) (unreachable))))
  (start $start)`;

/** The cases as expressions of the module. They may use the locals `$i`, `$l` and the unset `$u`. */
export function parseCases(
  bodies: readonly string[],
  more = '',
  rules?: RuleBook,
): { instance: (store: Store) => ModuleInst | undefined; exprs: Expr[] } {
  const module = parse(
    `(module ${fields} ${more} ${bodies.map((body) => `(func (local $i i32) (local $l i64) (local $u (ref any)) ${body})`).join('\n')})`,
    undefined,
    rules,
  );
  const own = module.funcs.length - bodies.length;
  const bare = { ...module, funcs: module.funcs.slice(0, own) };
  return {
    exprs: module.funcs.slice(own).map(({ body }) => body),
    instance(store) {
      const outcome = new Run(store, instantiate(store, bare, []), 10_000).resume();
      if (outcome.kind !== 'instantiated') return undefined;
      const host = outcome.instance.globals[9];
      if (host !== undefined) host.value = { type: 'ref.host', value: 'host' };
      return outcome.instance;
    },
  };
}

/** Low enough that growth which a type allows is sometimes refused. */
const lowCaps: Partial<Caps> = { memoryPages: 3, tableSize: 8 };

export const storeFor = (rules: RuleBook, observer: Observer, caps = lowCaps): Store =>
  storeInit({ rules, observer, caps });

/** A case is cut short after this many steps. */
const fuel = 60;

export function machineFor(instance: ModuleInst, expr: Expr): Machine {
  const m = new Machine('constant', instance, new Source(instance, expr).sequence(expr, 0, 'top'), []);
  m.frame.locals.push(11, 12n, undefined);
  return m;
}

export function runCase(m: Machine): void {
  function* only(): Coroutine<{ kind: 'returned' }> {
    yield m;
    return { kind: 'returned' };
  }
  new Run(m.store, only(), fuel).resume();
}
