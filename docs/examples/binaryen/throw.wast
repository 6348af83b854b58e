;; vdash script, format 1
;; result at throw (rule Step_read/throw_ref-handler-catch)
;; expected: (i32.const 1)
;; actual: wasm-opt 131: its output returns (i32.const 0)
;; replay: vdash fuzz throw.wast --against 'tool:wasm-opt -O3 --enable-exception-handling --enable-reference-types {in} -o {out}'
;;
;; A handler matches by the address of its tag, and two imports may be one tag. So the first handler catches
;; this.
(module $m0
  (tag (export "e")))
(register "m0" $m0)
(module
  (import "m0" "e" (tag $a))
  (import "m0" "e" (tag $b))
  (func (export "run") (result i32)
    (block $first
      (block $second (try_table (catch $b $first) (catch $a $second) (throw $a)))
      (return (i32.const 0)))
    (i32.const 1)))
(assert_return (invoke "run") (i32.const 1))
