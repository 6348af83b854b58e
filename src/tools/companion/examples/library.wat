;; The modules to the right import from this one by the name of its tab.
(module
  (memory (export "memory") 1 10)
  (global (export "calls") (mut i32) (i32.const 0))
  (func $square (export "square") (param $x i32) (result i32)
    (global.set 0 (i32.add (global.get 0) (i32.const 1)))
    (i32.mul (local.get $x) (local.get $x))))
