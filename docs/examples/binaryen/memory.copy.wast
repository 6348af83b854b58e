;; vdash script, format 1
;; crash at memory.copy (rule Instr_ok/memory.copy)
;; expected: instantiated
;; actual: wasm-opt 131: an assertion fails in ChildTyper::visitMemoryCopy
;; replay: vdash fuzz memory.copy.wast --against 'tool:wasm-opt -O3 --enable-gc --enable-reference-types --enable-bulk-memory --enable-multimemory --enable-memory64 {in} -o {out}'
;;
;; The two memories may have different address types. The length then has the narrower one.
(module
  (memory $narrow 1)
  (memory $wide i64 1)
  (func (memory.copy $wide $narrow (i64.const 0) (i32.const 0) (i32.const 0))))
