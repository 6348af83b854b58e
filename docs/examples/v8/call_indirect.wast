;; vdash script, format 1
;; unexpected-trap at call_indirect (rule Step_pure/call_indirect)
;; expected: it returns
;; actual: RuntimeError: function signature mismatch
;; replay: vdash fuzz --against runtime:node --seed 1 --only 34689
(module $m0
  (type (sub (struct))) (type (sub final 0 (struct)))
  (type (sub (func (param v128 (ref 1)) (result anyref))))
  (type (sub 2 (func (param v128 (ref 0)) (result arrayref))))
  (func (export "func0") (type 3) (param v128 (ref 0)) (result arrayref) (ref.null array)))
(register "m0" $m0)
(module $m1
  (type (sub (struct))) (type (sub final 0 (struct)))
  (type (sub (func (param v128 (ref 1)) (result anyref))))
  (type (sub 2 (func (param v128 (ref 0)) (result arrayref))))
  (import "m0" "func0" (func (type 2) (param v128 (ref 1)) (result anyref)))
  (table 5 7 funcref)
  (func (export "run0") (local arrayref)
    (local.set 0
      (call_indirect (type 3) (v128.const i32x4 0x00000000 0x00000000 0x00000000 0x00000000)
        (struct.new 0) (i32.const 0))))
  (elem (i32.const 0) func 0))
(assert_return (invoke $m1 "run0"))
