;; vdash script, format 1
;; unexpected-trap at i32.div_u (rule Step_pure/binop-val)
;; expected: (i32.const 0)
;; actual: JavaScriptCore (WebKitGTK 2.50.6, x86-64): RuntimeError: Integer overflow
;; replay: vdash fuzz i32.div_u.wast --against shell:jsc
;;
;; Unsigned division cannot overflow. i32.rem_u traps on these operands too. It goes wrong when the operands are
;; constants and the function has a v128 local.
(module
  (func (export "run") (result i32) (local v128)
    (i32.div_u (i32.const 0x80000000) (i32.const 0xffffffff))))
(assert_return (invoke "run") (i32.const 0))
