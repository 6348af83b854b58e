;; vdash script, format 1
;; result at f32.copysign (rule Step_pure/binop-val)
;; expected: (f32.const -0)
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): 0
;; replay: vdash fuzz f32.copysign.wast --against shell:jsc
;;
;; The result has the sign of the second operand, also where the first is zero. It goes wrong when only the
;; second is a constant and the function has a v128 local.
(module
  (func (export "run") (param f32) (result f32) (local v128)
    (f32.copysign (local.get 0) (f32.const -1))))
(assert_return (invoke "run" (f32.const 0)) (f32.const -0))
