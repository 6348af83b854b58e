;; This is what validation is for. Run without it, the module
;; reaches a configuration to which no rule applies.
(module
  (func $add (export "add") (param $a i32) (param $b i64) (result i32)
    (i32.add (local.get $a) (local.get $b))))
