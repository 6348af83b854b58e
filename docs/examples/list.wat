;; Garbage-collected structs and a tail call: the sum of the list n, ..., 2, 1.
;; vdash run docs/examples/list.wat --invoke sum 100
(module
  (type $list (struct (field $head i32) (field $tail (ref null $list))))
  (func $count-down (param $n i32) (result (ref null $list))
    (if (result (ref null $list)) (local.get $n)
      (then
        (struct.new $list
          (local.get $n)
          (call $count-down (i32.sub (local.get $n) (i32.const 1)))))
      (else (ref.null $list))))
  (func $add-up (param $list (ref null $list)) (param $sum i32) (result i32)
    (if (ref.is_null (local.get $list))
      (then (return (local.get $sum))))
    (return_call $add-up
      (struct.get $list $tail (local.get $list))
      (i32.add (local.get $sum) (struct.get $list $head (local.get $list)))))
  (func $sum (export "sum") (param $n i32) (result i32)
    (call $add-up (call $count-down (local.get $n)) (i32.const 0))))
