import { modules } from './cases.js';

const uses = (x) => `(func (drop (ref.func ${x})))`;

export default modules({
  Module_ok: [
    '(func) (memory 0) (export "a" (func 0)) (export "{b|a}" (memory 0))',
    // Tables see the imported globals only, and segments see them all.
    '(import "" "" (global funcref)) (global funcref (ref.null func)) (table 1 funcref (global.get {0|1}))',
    '(global i32 (i32.const 0)) (memory 1) (table 1 funcref) (data (global.get {0|1})) (elem (global.get {0|1}) func)',
    // Imports come first in each index space.
    '(import "" "" (memory i64 0)) (memory 0) (data (memory {0|1}) (i64.const 0))',
    '(import "" "" (table i64 0 funcref)) (table 0 funcref) (elem (table {0|1}) (i64.const 0) func)',
    '(import "" "" (tag)) (tag (param i32)) (func (throw {0|1}))',
    // What declares a function for `ref.func`. The start function and other bodies do not.
    `${uses(0)} {(export "" (func 0))|(start 0)|${uses(0)}}`,
    `${uses(0)} (global funcref {(ref.func 0)|(ref.null func)})`,
    `${uses(0)} (table 0 funcref {(ref.func 0)|(ref.null func)})`,
    `${uses(0)} (elem funcref {(ref.func 0)|(ref.null func)})`,
  ],
  'Types_ok/empty': '',
  'Types_ok/cons': '(type (array (ref {0|1}))) (type (array (ref {0|2})))',
  'Globals_ok/empty': '',
  'Globals_ok/cons': '(global i32 {(i32.const 0)|(global.get 1)}) (global i32 (global.get {0|1}))',
});
