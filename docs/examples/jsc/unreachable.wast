;; vdash script, format 1
;; validity (rules Instr_ok/binop and Expr_ok)
;; expected: invalid
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): WebAssembly.validate accepts it
;; replay: vdash fuzz unreachable.wast --against shell:jsc
;;
;; Unreachable code is validated like any other. Only the operands that it takes from below are unconstrained.
(assert_invalid
  (module
    (func (result i32) (unreachable) (i32.add (i32.const 0) (f32.const 0))))
  "type mismatch")
(assert_invalid
  (module
    (func (return) (i32.const 0)))
  "type mismatch")
