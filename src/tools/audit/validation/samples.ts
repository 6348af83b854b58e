/**
 * Small modules on both sides of each premise about modules, definitions and sequences. `{a|b}` stands for either,
 * and every combination is a module. Whether it is valid is for the two sides to say.
 *
 * @module
 */

const types =
  '(type $f (func)) (type $s (sub (struct))) (type $t (sub $s (struct (field i32)))) (type $a (array (mut i8)))';
const refs = '{funcref|(ref func)|anyref|(ref null $s)|(ref $t)|(ref null 9)}';
const initialisers =
  '{(ref.null func)|(ref.func $g)|(ref.null none)|(struct.new_default $t)|(i32.const 0)|(ref.func $g) (nop)|}';
const offsets =
  '{(i32.const 0)|(i64.const 0)|(global.get 0)|(global.get 1)|(global.get 2)|(i32.const 0) (nop)|(i32.const 0) (i32.const 0)}';
const globals = '(import "" "g" (global i32)) (global i32 (i32.const 0)) (global (mut i32) (i32.const 0))';
const code =
  '{|(i32.const 0)|(drop)|(unreachable)|(i32.add)|(ref.null eq)|(local.set 0)|(local.get 0)|(ref.as_non_null)|(select)|(br 0)}';

const templates = [
  '',
  '(type (sub {|final} (struct (field {i32|(mut i32)|anyref})))) (type (sub {|0|1|2|0 0} ' +
    '{(struct)|(struct (field {i32|(mut i32)|eqref}) (field i8))|(array i32)}))',
  '(rec (type (sub {|1} (struct (field (ref null {0|1|2|3}))))) (type (sub {|0|1} (struct (field (ref null {0|1})))))) (type (func (param (ref {1|2|3}))))',
  '(type (struct)) (rec (type (sub (func))) (type (sub {0|1|2|3} (func))) (type (sub {1|2|3} (func)))) (rec)',
  `${types} (import "" "" {(func (type {0|1|9}))|(tag (type {0|1|9}))|(global {|(mut (ref null 2))}${'{i32|(ref 9)}'})|` +
    `(memory {1 0|1 1|65537})|(table {1 0|1 1} ${refs})})`,
  '(type (func (param i32) {|(result i32)})) (type (struct)) (tag (type {0|1|2})) (export "t" (tag {0|1}))',
  `${types} (func $g) (global {|(mut }${refs}{|)} ${initialisers})`,
  `${types} (func $g) (table {|i64} {0|2 1} ${refs} ${initialisers})`,
  `${types} (func $g) (elem {|declare} ${refs} (item ${initialisers}) {|(item (ref.null none))})`,
  `${types} ${globals} (table {|i64} 1 {funcref|anyref}) (elem (table {0|1}) (offset ${offsets}) {funcref|nullfuncref|eqref})`,
  `${globals} (memory {|i64} 1) (data (memory {0|1}) (offset ${offsets}) "") (data "")`,
  `${globals} (global i32 (global.get {0|1|2|3|4})) (global i32 (i32.const 0))`,
  '(import "" "g" (global funcref)) (global funcref (ref.null func)) (table 1 funcref (global.get {0|1}))',
  '(memory {|i64} {0|65536|65537|281474976710656|281474976710657} {|65536|65537|281474976710656|281474976710657})',
  '(table {|i64} {0|4294967295|4294967296|18446744073709551615} {|4294967295|4294967296} funcref)',
  '(func {|(param i32)|(result i32)} unreachable) (start {0|1})',
  '(func) (global i32 (i32.const 0)) (memory 0) (table 0 funcref) (tag) (export "a" ({func|global|memory|table|tag} {0|1})) (export "{a|b}" (func 0))',
  `(import "" "" (func (param i32))) (import "" "" (global f32)) (import "" "" (memory i64 0)) (import "" "" (table 0 externref)) ` +
    `(import "" "" (tag (param i64)))
   (func) (global i32 (i32.const 0)) (memory 0) (table 0 funcref) (tag) (export "a" ({func|global|memory|table|tag} {0|1|2}))`,
  '(memory 1) (func $g (drop (ref.func $g))) ' +
    '{|(export "g" (func $g))|(elem declare func $g)|(global funcref (ref.func $g))|(table 1 funcref (ref.func $g))|(start $g)}',
  '(memory 1) (table 1 funcref) {|(data "")} {|(elem func)|(elem externref)} ' +
    '(func {(data.drop {0|1})|(elem.drop {0|1})|(table.init 0 (i32.const 0) (i32.const 0) (i32.const 0))})',
  `${types} (func (type {0|1|9}) (local {i32|(ref $s)|(ref null $s)|(ref 9)|(ref null 9)}) {|(drop (local.get 0))})`,
  '(func (param {i32|i64}) (result {i32|i64}) (local {i32|f32}) (local.get {0|1|2}) {|(return)|(br 0)|(br 1)})',
  '(func (param (ref any)) (local (ref any)) ' +
    '{|(local.set 1 (local.get 0))|(block (local.set 1 (local.get 0)))|(drop (local.tee 1 (local.get 0)))} ' +
    '{(drop (local.get 1))|(block (drop (local.get 1)))})',
  `(func {|(result i32)|(result anyref)} (local (ref eq)) ${code} ${code} {|(drop)|(i32.const 0)|(local.get 0)})`,
  `(func (result {i32|i64}) (i64.const 0) {(i32.const 0)|} ({block|loop|try_table} (param i64) {|(result i64)|(result i32)} {|(drop) ` +
    `(i32.const 0)|(br 0)|(drop) (i32.const 0) (br 0)|(br 1)|(drop)}))`,
  '(func (result i32) (i64.const 0) ({i32|i64}.const 0) (if (param i64) (result i32) (then {|(drop) ' +
    '(i32.const 0)|(br 0)|(i32.const 0) (br 0)}) (else {|(drop) (i32.const 0)|(br 0)|(i32.const 0) (br 0)})))',
  '(tag (param i32)) (func (result i32) (block (try_table ({catch|catch_ref} {0|1} {0|1|2}))) (unreachable))',
];

/** Each way to choose, the innermost braces first. */
export function choices(template: string): string[] {
  const found = /\{([^{}]*)\}/.exec(template);
  if (found === null) return [template];
  const [before, after] = [template.slice(0, found.index), template.slice(found.index + found[0].length)];
  return [...new Set((found[1] ?? '').split('|').flatMap((choice) => choices(before + choice + after)))];
}

/** Some combinations are not well-formed text, and are no modules. */
export const sampleTexts = (): string[] => templates.flatMap(choices).map((fields) => `(module ${fields})`);
