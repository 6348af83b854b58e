;; vdash script, format 1
;; validity at ref.eq (rule Instr_ok/ref.eq)
;; expected: invalid
;; actual: V8 14.6 (Node 26): WebAssembly.validate accepts it
;; replay: vdash fuzz ref.eq.wast --against runtime:node
;;
;; An operand whose type is known must match eqref, even in unreachable code.
(assert_invalid
  (module
    (func (result i32) (unreachable) (ref.eq (ref.null eq) (f32.const 0))))
  "type mismatch")
