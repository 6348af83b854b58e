;; vdash script, format 1
;; validity at br_on_cast_fail (rule Instr_ok/br_on_cast_fail)
;; expected: invalid
;; actual: V8 14.6 (Node 26): WebAssembly.validate accepts it
;; replay: vdash fuzz br_on_cast_fail.wast --against runtime:node
;;
;; A br_on_cast_fail leaves its target type, even where the cast cannot fail and the operand has a narrower type.
;; So the function ends with a structref where it needs a nullref.
(assert_invalid
  (module
    (func (result nullref)
      (block (result structref) (return (br_on_cast_fail 0 structref structref (ref.null none))))
      (unreachable)))
  "type mismatch")
