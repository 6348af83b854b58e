;; vdash script, format 1
;; unexpected-trap at i64.rem_s (rule Step_pure/binop-val)
;; expected: (i64.const 0)
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): RuntimeError: Integer overflow
;; replay: vdash fuzz i64.rem_s.wast --against shell:jsc
;;
;; This quotient overflows, but the remainder is defined. It goes wrong when the operands are constants and the
;; function has a v128 local.
(module
  (func (export "run") (result i64) (local v128)
    (i64.rem_s (i64.const -0x8000000000000000) (i64.const -1))))
(assert_return (invoke "run") (i64.const 0))
