;; vdash script, format 1
;; result at i32.shr_u (rule Step_pure/binop-val)
;; expected: (i32.const 1)
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): 0
;; replay: vdash fuzz i32.shr_u.wast --against shell:jsc
;;
;; The count of a shift is taken modulo 32, so this shifts by 31. It goes wrong when the operands are constants
;; and the function has a v128 local.
(module
  (func (export "run") (result i32) (local v128)
    (i32.shr_u (i32.const -1) (i32.const -1))))
(assert_return (invoke "run") (i32.const 1))
