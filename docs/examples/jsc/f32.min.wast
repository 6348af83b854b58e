;; vdash script, format 1
;; result at f32.min (rule Step_pure/binop-val)
;; expected: (f32.const -0)
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): 0
;; replay: vdash fuzz f32.min.wast --against shell:jsc
;;
;; The minimum of two zeros of opposite signs is the negative one. It goes wrong when the operands are constants
;; and the function has a v128 local.
(module
  (func (export "run") (result f32) (local v128)
    (f32.min (f32.const 0) (f32.const -0))))
(assert_return (invoke "run") (f32.const -0))
