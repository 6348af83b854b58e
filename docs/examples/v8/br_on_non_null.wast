;; vdash script, format 1
;; validity (rule Instr_ok/br_on_non_null)
;; expected: invalid: type mismatch: the branch gives a reference but label 0 requires []
;; actual: WebAssembly.validate accepts it
;; replay: vdash fuzz --against runtime:node --seed 1 --only 6215
(assert_invalid
  (module
    (func (ref.null extern) (br_on_non_null 0)))
  "type mismatch")
