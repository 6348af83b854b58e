;; An exception unwinds labels and frames one at a time,
;; until a handler has a clause for its tag.
(module
  (tag $negative (param i32))
  (func $check (param $x i32) (result i32)
    (if (i32.lt_s (local.get $x) (i32.const 0))
      (then (throw $negative (local.get $x))))
    (local.get $x))
  (func $abs (export "abs") (param $x i32) (result i32)
    (block $caught (result i32)
      (try_table (result i32) (catch $negative $caught)
        (call $check (local.get $x)))
      (return))
    (i32.mul (i32.const -1))))
