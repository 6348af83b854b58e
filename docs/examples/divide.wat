;; A trap, two calls deep:
;; vdash run docs/examples/divide.wat --invoke mean 10 0
(module
  (func $divide (export "divide") (param $a i32) (param $b i32) (result i32)
    (i32.div_s (local.get $a) (local.get $b)))
  (func $mean (export "mean") (param $sum i32) (param $count i32) (result i32)
    (call $divide (local.get $sum) (local.get $count))))
