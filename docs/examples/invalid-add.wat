;; Invalid on purpose. Without validation it gets stuck:
;; vdash run docs/examples/invalid-add.wat --unchecked --invoke add 1 2
(module
  (func $add (export "add") (param $a i32) (param $b i64) (result i32)
    (i32.add (local.get $a) (local.get $b))))
