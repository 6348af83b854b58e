import { modules } from './cases.js';

export default modules({
  Type_ok: '(type (struct)) (rec (type (array (ref {2|3}))) (type (array (ref 0)))) (type (struct))',
  Tag_ok: '(tag {(param i32)|(result i32)})',
  Global_ok: '(type (struct)) (global (ref null {0|1}) {(ref.null none)|(ref.null any)|(ref.null none) nop})',
  Mem_ok: '(memory 1 {1|0})',
  Table_ok: '(table 1 {1|0} (ref eq) {(ref.i31 (i32.const 0))|(ref.null eq)|(ref.i31 (i32.const 0)) nop|})',
  'Local_ok/set': [
    '(func (local (ref null {0|1})))',
    '(func (local i32 anyref) (drop (local.get 0)) (drop (local.get 1)))',
  ],
  'Local_ok/unset': '(func (local (ref {0|1})))',
  Func_ok: [
    '(type (func)) (type (struct)) (func (type {0|1|2}))',
    '(func (param (ref any)) (result anyref) (local (ref any)) (local.get {0|1|2}))',
    '(func (result i32) (br_if {0|1} ({i32|i64}.const 0) (i32.const 0)) (return ({i32|i64}.const 0)))',
  ],
  Data_ok: '{(memory 1)|} (data (i32.const 0))',
  'Datamode_ok/passive': '(data "")',
  'Datamode_ok/active':
    '(memory 1) (memory i64 1) (data (memory {1|0|2}) (offset {i64.const 0|i32.const 0|i64.const 0 nop}))',
  Elem_ok: [
    '(elem (ref null {any|0}))',
    '(elem eqref (ref.null none) (item {ref.null i31|ref.null any|ref.null i31 nop}))',
    '{(table 0 funcref)|} (elem (i32.const 0) func)',
  ],
  'Elemmode_ok/passive': '(elem funcref)',
  'Elemmode_ok/declare': '(elem declare funcref)',
  'Elemmode_ok/active':
    '(table 0 eqref) (table i64 0 eqref) (elem (table {1|0|2}) (offset {i64.const 0|i64.const 0 nop}) {i31ref|anyref})',
  Start_ok: '(func {|(param i32)|(result i32)} unreachable) (start {0|1})',
  Import_ok: '(import "" "" (memory 1 {1|0}))',
  Export_ok: '(func) (export "" (func {0|1}))',
  'Externidx_ok/tag': '(tag) (export "" (tag {0|1}))',
  'Externidx_ok/global': '(global i32 (i32.const 0)) (export "" (global {0|1}))',
  'Externidx_ok/mem': '(memory 0) (export "" (memory {0|1}))',
  'Externidx_ok/table': '(table 0 funcref) (export "" (table {0|1}))',
  'Externidx_ok/func': '(import "" "" (func)) (func) (export "" (func {1|2}))',
});
