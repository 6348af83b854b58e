;; vdash script, format 1
;; validity (rule Instr_ok/local.set)
;; expected: invalid: type mismatch: instruction requires [(ref null 0)] but stack has [(ref null 1)]
;; actual: WebAssembly.validate accepts it
;; replay: vdash fuzz --against runtime:node --seed 1 --only 18947
(assert_invalid
  (module
    (type (sub (func))) (type (func)) (type (func (result exnref (ref 1))))
    (func (local (ref null 0) exnref)
      (block (type 2) (i64.const 0)
        (br_on_cast_fail 0 (ref null 1) (ref null 1) (ref.null exn) (ref.null nofunc)) (local.set 0)
        (drop) (drop) (ref.null exn) (ref.func 1))
      (call_ref 1) (local.set 1))
    (func)
    (elem declare func 1))
  "type mismatch")
