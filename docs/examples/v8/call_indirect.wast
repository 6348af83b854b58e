;; vdash script, format 1
;; unexpected-trap at call_indirect (rule Step_pure/call_indirect)
;; expected: it returns
;; actual: V8 14.6 (Node 26): RuntimeError: function signature mismatch
;; replay: vdash fuzz call_indirect.wast --against runtime:node
;;
;; An indirect call tests the type that the function was defined with, and not the supertype at which it was
;; imported.
(module $m0
  (type $super (sub (func)))
  (type $sub (sub $super (func)))
  (func (export "f") (type $sub)))
(register "m0" $m0)
(module
  (type $super (sub (func)))
  (type $sub (sub $super (func)))
  (import "m0" "f" (func $f (type $super)))
  (table funcref (elem $f))
  (func (export "run") (call_indirect (type $sub) (i32.const 0))))
(assert_return (invoke "run"))
