;; A script: a module, and what should be true of it.
;; vdash wast docs/examples/stack.wast
(module
  (memory 1)
  (global $top (export "top") (mut i32) (i32.const 0))
  (func (export "push") (param $x i32)
    (i32.store (global.get $top) (local.get $x))
    (global.set $top (i32.add (global.get $top) (i32.const 4))))
  (func (export "pop") (result i32)
    (global.set $top (i32.sub (global.get $top) (i32.const 4)))
    (i32.load (global.get $top))))

(invoke "push" (i32.const 7))
(assert_return (get "top") (i32.const 4))
(assert_return (invoke "pop") (i32.const 7))
(assert_trap (invoke "pop") "out of bounds memory access")
(assert_invalid (module (func (result i32) (i32.load (i32.const 0)))) "unknown memory")
