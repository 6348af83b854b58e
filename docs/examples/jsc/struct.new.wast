;; vdash script, format 1
;; result at struct.new (rule Step/struct.new)
;; expected: (i32.const 7)
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): 0
;; replay: vdash fuzz struct.new.wast --against shell:jsc
;;
;; The initialiser of a global may read an earlier global. The value is lost when it is a v128 that goes into a
;; struct.
(module
  (type $s (struct (field v128)))
  (global $v v128 (v128.const i32x4 7 7 7 7))
  (global $g (ref $s) (struct.new $s (global.get $v)))
  (func (export "run") (result i32) (i32x4.extract_lane 0 (struct.get $s 0 (global.get $g)))))
(assert_return (invoke "run") (i32.const 7))
