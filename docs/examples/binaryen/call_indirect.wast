;; vdash script, format 1
;; result at call_indirect (rule Step_pure/call_indirect)
;; expected: (i32.const 1)
;; actual: wasm-opt 131: its output returns (i32.const 0)
;; replay: vdash fuzz call_indirect.wast --against 'tool:wasm-opt -O3 --enable-gc --enable-reference-types --enable-bulk-memory --enable-multimemory --enable-memory64 {in} -o {out}'
;;
;; The call reaches $set, whose type is a subtype of the call's, so the global is 1 when it is read. The pass
;; optimize-instructions moves the global.get before the call.
(module
  (type $super (sub (func (result i32))))
  (type $sub (sub $super (func (result i32))))
  (table 1 (ref null $sub))
  (global $g (mut i32) (i32.const 0))
  (elem declare func $set)
  (func $set (type $sub) (global.set $g (i32.const 1)) (i32.const 0))
  (func (export "run") (result i32)
    (table.set (i32.const 0) (ref.func $set))
    (i32.add (i32.popcnt (call_indirect (type $super) (i32.const 0))) (global.get $g))))
(assert_return (invoke "run") (i32.const 1))
