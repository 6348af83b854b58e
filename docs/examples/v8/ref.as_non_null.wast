;; vdash script, format 1
;; validity at ref.as_non_null (rules Instr_ok/ref.as_non_null and Instr_ok/br_on_null)
;; expected: invalid
;; actual: V8 14.6 (Node 26): WebAssembly.validate accepts it
;; replay: vdash fuzz ref.as_non_null.wast --against runtime:node
;;
;; Both instructions leave a reference, even in unreachable code, and no reference matches a number type.
(assert_invalid
  (module
    (func (result i64) (unreachable) (ref.as_non_null)))
  "type mismatch")
(assert_invalid
  (module
    (func (block (result i64) (unreachable) (br_on_null 1)) (drop)))
  "type mismatch")
