;; call_indirect is table.get, a cast and call_ref.
;; Entry 2 has another type, and entry 3 is null.
(module
  (type $unary (func (param i32) (result i32)))
  (table $operators 4 funcref)
  (elem (i32.const 0) $double $square $nothing)
  (func $double (type $unary) (i32.shl (local.get 0) (i32.const 1)))
  (func $square (type $unary) (i32.mul (local.get 0) (local.get 0)))
  (func $nothing)
  (func $apply (export "apply")
    (param $entry i32) (param $x i32) (result i32)
    (call_indirect (type $unary) (local.get $x) (local.get $entry))))
