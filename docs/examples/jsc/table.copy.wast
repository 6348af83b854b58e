;; vdash script, format 1
;; result at table.copy (rule Step_read/table.copy-gt)
;; expected: (i32.const 1)
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): 0
;; replay: vdash fuzz table.copy.wast --against shell:jsc
;;
;; A copy to a higher index goes from the end backwards. That matters here too, since both imports are one table.
(module $m0
  (table (export "t") 3 funcref)
  (func $f)
  (elem (i32.const 0) func $f))
(register "m0" $m0)
(module
  (import "m0" "t" (table $a 3 funcref))
  (import "m0" "t" (table $b 3 funcref))
  (func (export "run") (result i32)
    (table.copy $a $b (i32.const 1) (i32.const 0) (i32.const 2))
    (ref.is_null (table.get $a (i32.const 2)))))
(assert_return (invoke "run") (i32.const 1))
