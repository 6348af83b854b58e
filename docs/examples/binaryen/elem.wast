;; vdash script, format 1
;; validity (rule Elemmode_ok/active)
;; expected: instantiated
;; actual: wasm-opt 131: wasm-validator error: element segment type must be a subtype of the table type
;; replay: vdash fuzz elem.wast --against 'tool:wasm-opt -O3 --enable-gc --enable-reference-types --enable-bulk-memory --enable-multimemory --enable-memory64 {in} -o {out}'
;;
;; Function indices make a segment of type (ref func), which matches the type of this table. Give the module to
;; wasm-opt in the binary format.
(module
  (table 1 (ref func) (ref.func $f))
  (func $f)
  (elem (i32.const 0) func $f))
